// Control points seen along one axis, so that curves and surfaces share every operation on knots.
#ifndef CB_NET_H
#define CB_NET_H

#include "base/vector.h"
#include "nurbs/basis.h"

// inner * outer curves in one basis. Point i of curve (a, b) is at a + inner * (i + basis.count * b).
typedef struct cb_net {
    cb_basis basis;
    const cb_vec4 *points;
    int inner, outer;
    bool rational; // false: all weights are 1, and stay exactly 1
} cb_net;

// `weights` may be NULL.
const cb_vec4 *cb_points_weigh(cb_arena *arena, const cb_vec3 *points, const double *weights, int count);
// These fail with C2B_ERROR_INPUT and the bare cause.
void cb_points_check(cb_arena *arena, const cb_vec4 *points, int count);
cb_basis cb_basis_checked_copy(cb_arena *arena, cb_basis basis);

bool cb_points_rational(const cb_vec4 *points, int count);
cb_box cb_points_box(const cb_vec4 *points, int count);
const cb_vec4 *cb_points_transform(cb_arena *arena, const cb_vec4 *points, int count, cb_affine map);

// Clamps the ends, and repeats no inner knot more than `degree` times. Fails with C2B_ERROR_INPUT if the geometry
// jumps at such a knot. A net that needs no change is returned as it is.
cb_net cb_net_tidy(cb_arena *arena, cb_net net);

// These take and return tidy nets, and act as their namesakes on a curve. The result shares nothing with `net`.
cb_net cb_net_reverse(cb_arena *arena, cb_net net);
cb_net cb_net_restrict(cb_arena *arena, cb_net net, double from, double to);
cb_net cb_net_rescale(cb_arena *arena, cb_net net, double from, double to);
cb_net cb_net_insert_knots(cb_arena *arena, cb_net net, const double *knots, int count);
cb_net cb_net_bezier_form(cb_arena *arena, cb_net net);

#endif
