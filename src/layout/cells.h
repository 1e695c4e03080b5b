// A region's chart cut into cells: polygons with straight inner sides and curved sides on the boundary.
#ifndef CB_CELLS_H
#define CB_CELLS_H

#include "layout/atlas.h"
#include "layout/coons.h"
#include "layout/cost.h"

// No cell has more sides.
enum { CB_MOST_SIDES = 24 };

typedef struct cb_node {
    cb_vec2 at; // up to whole periods
    bool fixed; // on the boundary, or an apex
    // True angles are measured about `normal` from `reference`, which has this heading in the chart. With a zero
    // normal the chart's angles are the true ones.
    cb_vec3 point, normal, reference;
    double reference_heading;
} cb_node;

// One side of a cell, which lies to its left.
typedef struct cb_link {
    cb_course course;
    int node; // at its start; -1 if the link is no longer in use
    int next, previous;
    int twin, trace; // one of them is -1
    double from, to; // on the trace
} cb_link;

// How a region is to be cut.
typedef struct cb_temper {
    double split_price, odd_price; // as in cb_prices
    double truth;                  // 1 to go by angles on the surface, 0 by those in the chart
} cb_temper;

typedef struct cb_cells {
    const cb_model *model;
    const cb_sheet *sheet;
    cb_temper temper;
    CB_LIST(cb_node) nodes;
    CB_LIST(cb_link) links;
} cb_cells;

static inline bool cb_node_is_true(const cb_node *node) {
    return cb_dot(node->normal, node->normal) == 0;
}
// The angle of its cell at the start of a link.
static inline double cb_wedge_before(const cb_cells *cells, int link) {
    return cb_wedge(&cells->links.items[cells->links.items[link].previous].course, &cells->links.items[link].course);
}

// With no cut to come.
static inline cb_prices cb_final_prices(const cb_cells *cells) {
    return (cb_prices){INFINITY, INFINITY, cells->temper.odd_price};
}

// The links of one cell, or round several, and where they start.
typedef struct cb_ring {
    int count;
    int links[CB_MOST_SIDES];
    cb_vec2 at[CB_MOST_SIDES];
} cb_ring;

cb_node cb_inner_node(const cb_cells *cells, cb_vec2 at);
// The node at t on a trace.
cb_node cb_boundary_node(const cb_cells *cells, int trace, double t, cb_vec2 at);
// A straight side that goes by `step` from one node to the other.
cb_course cb_course_between(const cb_cells *cells, const cb_node *from, const cb_node *to, cb_vec2 step);
// That of a link whose trace and parameters are set.
cb_course cb_course_along(const cb_cells *cells, const cb_link *link, const cb_node *from, const cb_node *to,
                          cb_vec2 step);
cb_arc cb_link_arc(const cb_cells *cells, const cb_link *link, cb_vec2 start);

// Starts with `link`.
cb_ring cb_ring_of_cell(const cb_cells *cells, int link);
// Sets the places from the links.
void cb_ring_place(const cb_cells *cells, cb_ring *ring);
// Whether the chord between two of its corners runs inside the polygon of its chords.
bool cb_ring_sees(const cb_ring *ring, int from, int to);
// Whether `link` is in use, and the lowest of its cell.
bool cb_link_leads(const cb_cells *cells, int link);
double cb_ring_cost(const cb_cells *cells, const cb_ring *ring, const cb_prices *prices);

// A link cut in two at a share s of its way.
typedef struct cb_split {
    cb_node node;
    cb_link halves[2];
} cb_split;

cb_split cb_split_plan(const cb_cells *cells, int link, double s);
// Also splits the twin. Returns the second half.
int cb_split_link(cb_arena *arena, cb_cells *cells, int link, const cb_split *split);
// Cuts a cell from the start of one of its links to the start of another. Returns the new link that runs that way.
int cb_join_nodes(cb_arena *arena, cb_cells *cells, int from, int to, cb_course course);
// Merges the cells on the two sides of an inner link.
void cb_remove_link(cb_cells *cells, int link);

#endif
