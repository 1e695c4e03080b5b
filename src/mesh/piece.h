// The mesh of one region.
#ifndef CB_PIECE_H
#define CB_PIECE_H

#include "mesh/job.h"

typedef struct cb_mesh_node {
    cb_vec2 at;       // in the chart, up to whole periods
    cb_chart_jet jet; // on the rim, the point is that of the edge's curve
    cb_vec3 normal;
} cb_mesh_node;

typedef struct cb_element {
    int nodes[4]; // counter-clockwise seen from outside; the last one is -1 in a triangle
} cb_element;

// Four times the index of an element, plus that of the corner in it.
typedef unsigned cb_corner_id;

typedef struct cb_piece {
    const cb_sheet *sheet;
    CB_LIST(cb_mesh_node) nodes; // first the sheet's corners
    int rim_count, fixed_count;  // the nodes of the rim come first, and then the tip of a cone, which also stays put
    // Places are those of the chart, but a radius r becomes r / (1 - spread r). So a polar chart keeps angles roughly
    // even where the surface closes up again, as on a ball with a small hole.
    double spread;
    int pole;   // the node at a pole, or -1; its normal is zero, since it has no single one
    int **rims; // for each trace, the node at each stop of its edge
    CB_LIST(cb_element) elements;
    // The corners at node i are those of `around` from first_around[i] to first_around[i + 1].
    int *first_around;
    cb_corner_id *around;
    bool *resting; // by node: room for smoothing to work in
} cb_piece;

static inline int cb_corner_count(const cb_element *element) {
    return element->nodes[3] < 0 ? 3 : 4;
}
// The node that follows this corner in its element.
static inline int cb_node_after(const cb_piece *piece, cb_corner_id corner) {
    const int *nodes = piece->elements.items[corner / 4].nodes, next = nodes[(corner + 1) % 4];
    return next < 0 ? nodes[0] : next;
}
static inline cb_vec3 cb_piece_point(const cb_piece *piece, int node) {
    return piece->nodes.items[node].jet.point;
}

// In the chart, by the shortest way round.
static inline cb_vec2 cb_step_between(const cb_piece *piece, int from, int to) {
    cb_vec2 step = cb_sub2(piece->nodes.items[to].at, piece->nodes.items[from].at);
    const cb_chart *chart = &piece->sheet->chart;
    return 2 * fabs(step.x) > chart->period ? cb_turned(chart, step, cb_turns_between(chart, step, (cb_vec2){0, 0}))
                                            : step;
}

// With the nodes of the rim and the tip, and room for `capacity` nodes in all.
cb_piece cb_piece_new(cb_arena *arena, const cb_mesh_job *job, int region, int capacity);
// Makes the last three members.
void cb_index_elements(cb_arena *arena, cb_piece *piece);
// Without the room to grow, and with its elements indexed.
cb_piece cb_piece_copy(cb_arena *arena, const cb_mesh_job *job, const cb_piece *piece);

cb_mesh_node cb_node_at(const cb_piece *piece, cb_vec2 at);
cb_mesh_node cb_node_on_trace(const cb_mesh_job *job, const cb_piece *piece, const cb_trace *trace, double t);
// Takes up to `steps` of Newton's steps over the surface toward the point nearest to `target`.
cb_mesh_node cb_node_toward(const cb_piece *piece, cb_mesh_node node, cb_vec3 target, int steps);
// The mean of some nodes of one element in the chart.
cb_vec2 cb_place_amid(const cb_piece *piece, const int *nodes, const double *weights, int count);
// The node of the surface that is nearest to their mean in space.
cb_mesh_node cb_node_amid(const cb_piece *piece, const int *nodes, int count);

#endif
