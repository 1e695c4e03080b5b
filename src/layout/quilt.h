// Quadrilaterals that tile a model, in a form that can be changed: nodes move and merge, and quads go.
//
// Quad p has the corners 4p to 4p + 3, counter-clockwise. A corner's number also names the side that leaves it.
#ifndef CB_QUILT_H
#define CB_QUILT_H

#include "layout/atlas.h"
#include "layout/coons.h"

// Of two that merge, the later kind stays where it is.
typedef enum cb_knob_kind { CB_KNOB_FREE, CB_KNOB_SLIDING, CB_KNOB_FIXED } cb_knob_kind;

// A node of the quilt. The model's vertices come first.
typedef struct cb_knob {
    cb_knob_kind kind;
    int edge;   // that it lies within, or -1
    int heir;   // the one that it was merged into, or itself
    double t;   // on that edge
    cb_vec2 at; // within a region: in its chart, up to whole periods
} cb_knob;

// The surface at a knob, as one region sees it.
typedef struct cb_seat {
    cb_vec2 at;
    double xx, xy, yy, area; // the chart's metric, and the root of its determinant
    cb_vec3 point, normal;   // zero where the chart's lengths and angles are taken for the true ones
    double opening;          // the angle that the region's quads share there
} cb_seat;

// How a side leaves its chord. That stays the same when its ends move.
typedef struct cb_bend {
    const cb_curve *curve; // without one, the side is a parabola through its middle
    double from, to;
    cb_vec2 middle, tangents[2]; // less those of the chord
    bool curved;
} cb_bend;

typedef struct cb_corner {
    int knob;
    int twin;         // the side that runs back along this one, also in another region; -1 if there is not just one
    int trace;        // that the side follows, or -1
    bool shrinks;     // the side, in a quad that is being removed
    int valence;      // how many quads share the seat's opening
    double fine;      // that which they can be expected to get for it
    double roughness; // of the side, as in the forecast
    cb_seat seat;
    cb_bend bend;
} cb_corner;

typedef struct cb_quad {
    cb_corner corners[4];
    int region; // -1 once it is gone
    double cost;
} cb_quad;

enum { CB_MOST_VALENCE = 32 };

typedef struct cb_quilt {
    const cb_model *model;
    const cb_sheet *sheets;
    CB_LIST(cb_knob) knobs;
    CB_LIST(cb_quad) quads;
    cb_seat **starts;                                  // by region and trace: at the vertex where it starts
    double even_fines[CB_KNOB_FIXED][CB_MOST_VALENCE]; // by the kind of a knob and its valence
    const bool *frozen;                                // by region: its quads stay as they are
} cb_quilt;

// The corners round a knob, counter-clockwise: those in one region, or in both if the knob slides.
typedef struct cb_fan {
    int count;
    int second; // where those of the second region start, or else the count
    int corners[2 * CB_MOST_VALENCE];
} cb_fan;

static inline int cb_turn_corner(int corner, int steps) {
    return (corner & ~3) | ((corner + steps) & 3);
}
static inline cb_corner *cb_corner_at(const cb_quilt *quilt, int corner) {
    return &quilt->quads.items[corner >> 2].corners[corner & 3];
}
static inline cb_knob *cb_knob_at(const cb_quilt *quilt, int corner) {
    return &quilt->knobs.items[cb_corner_at(quilt, corner)->knob];
}
static inline const cb_sheet *cb_sheet_at(const cb_quilt *quilt, int corner) {
    return &quilt->sheets[quilt->quads.items[corner >> 2].region];
}
static inline cb_vec2 cb_side_step(const cb_quilt *quilt, int side) {
    return cb_sub2(cb_corner_at(quilt, cb_turn_corner(side, 1))->seat.at, cb_corner_at(quilt, side)->seat.at);
}
static inline int cb_last_heir(const cb_quilt *quilt, int knob) {
    while (quilt->knobs.items[knob].heir != knob) knob = quilt->knobs.items[knob].heir;
    return knob;
}

cb_bend cb_bend_along(const cb_curve *curve, double from, double to);
cb_bend cb_bend_through(cb_vec2 middle);
cb_seat cb_seat_new(const cb_chart *chart, cb_vec2 at, double opening);
cb_arc cb_quad_side(const cb_quad *quad, int side);
cb_coons cb_quad_map(const cb_quad *quad);

// With no corners if there are too many. On a boundary each region's part starts with a side along it.
cb_fan cb_fan_round(const cb_quilt *quilt, int corner);
// Brings the corners of a fan to where their knob is.
void cb_seat_fan(cb_quilt *quilt, const cb_fan *fan);

#endif
