// Curved sides in a chart, and the Coons patch between four of them.
#ifndef CB_COONS_H
#define CB_COONS_H

#include "nurbs/curve.h"

// On s from 0 to 1: curve(from .. to) + (offsets[0] .. offsets[1]) + 4 s (1 - s) bulge. The curve may be NULL.
typedef struct cb_arc {
    const cb_curve *curve; // cubic and polynomial
    double from, to;
    cb_vec2 offsets[2], bulge;
} cb_arc;

// The places of the sides round the unit square. Each runs the way of the other parameter.
enum { CB_U_LOW, CB_U_HIGH, CB_V_LOW, CB_V_HIGH };

// Of the side that lies so many turns counter-clockwise from v = 0.
static inline int cb_place_of_turn(int turn) {
    return (turn % 2 ? CB_U_LOW : CB_V_LOW) + (turn == 1 || turn == 2);
}

// The fit turns tangents by a little, so a patch needs this much to spare below a straight angle.
#define CB_WIDEST_CORNER (176 * CB_DEGREE)

typedef struct cb_coons {
    cb_arc rim[4]; // by place
} cb_coons;

// The part of `curve`, which may be NULL, bent evenly to run from `start` to `end`.
cb_arc cb_arc_new(const cb_curve *curve, double from, double to, cb_vec2 start, cb_vec2 end);
cb_vec2 cb_arc_point(const cb_arc *arc, double s);
cb_vec2 cb_arc_tangent(const cb_arc *arc, double s);
cb_arc cb_arc_part(const cb_arc *arc, double from, double to);
// The number of the curve's spans that it touches.
int cb_arc_spans(const cb_arc *arc);
// The s of a locally nearest point, starting from the nearest point of the chord.
double cb_arc_nearest(const cb_arc *arc, cb_vec2 point);

// From four arcs that run counter-clockwise, the first along v = 0.
cb_coons cb_coons_new(const cb_arc arcs[4]);
// A map at each corner of a polygon, between the spokes that run from a centre to the middles of its sides.
void cb_coons_star(const cb_arc *sides, const cb_arc *spokes, int count, cb_coons *maps);
// The arc that it was made from.
cb_arc cb_coons_side(const cb_coons *map, int turn);
// Cuts the first map at u = 1/2 into two. A part of a Coons patch is the Coons patch of its own sides.
void cb_coons_halve(cb_arena *arena, cb_coons maps[2]);
// Likewise into four, each of which starts at its corner of the whole.
void cb_coons_quarter(cb_arena *arena, cb_coons maps[4]);
cb_vec2 cb_coons_point(const cb_coons *map, cb_vec2 uv);
// Fills points[i + j * u_count].
void cb_coons_grid(const cb_coons *map, const double *u, int u_count, const double *v, int v_count, cb_vec2 *points);
// Proves that the Jacobian is positive.
bool cb_coons_is_regular(cb_arena *arena, const cb_coons *map);

#endif
