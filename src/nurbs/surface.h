// NURBS surfaces. They never change once made, so they may be shared. Axis 0 is u and axis 1 is v.
#ifndef CB_SURFACE_H
#define CB_SURFACE_H

#include "nurbs/curve.h"

typedef struct cb_surface {
    cb_basis basis[2];     // as a curve's
    const cb_vec4 *points; // (i, j) is at i + j * basis[0].count
    bool rational;         // false: all weights are 1
} cb_surface;

typedef struct cb_surface_jet {
    cb_vec3 point, du, dv, duu, duv, dvv;
} cb_surface_jet;

// Copies, clamps and checks: fails with C2B_ERROR_INPUT and the bare cause. `weights` may be NULL.
const cb_surface *cb_surface_new(cb_arena *arena, cb_basis u, cb_basis v, const cb_vec3 *points, const double *weights);
const cb_surface *cb_surface_from_weighted(cb_arena *arena, cb_basis u, cb_basis v, const cb_vec4 *points);

static inline cb_vec2 cb_surface_low(const cb_surface *surface) {
    return (cb_vec2){cb_basis_start(&surface->basis[0]), cb_basis_start(&surface->basis[1])};
}
static inline cb_vec2 cb_surface_high(const cb_surface *surface) {
    return (cb_vec2){cb_basis_end(&surface->basis[0]), cb_basis_end(&surface->basis[1])};
}

// Beyond the domain these continue the end span. At a knot they use the span after it.
cb_vec3 cb_surface_point(const cb_surface *surface, cb_vec2 uv);
// Derivatives above `derivatives` (0 to 2) are left zero.
cb_surface_jet cb_surface_evaluate(const cb_surface *surface, cb_vec2 uv, int derivatives);
// Fills points[i + j * u_count], and `du` and `dv` alike unless they are NULL. Much faster than point by point.
void cb_surface_grid(cb_arena *arena, const cb_surface *surface, const double *u, int u_count, const double *v,
                     int v_count, cb_vec3 *points, cb_vec3 *du, cb_vec3 *dv);
// The box of the control points.
cb_box cb_surface_box(const cb_surface *surface);
// The curve on which parameter `axis` has this value; its own parameter is the other one.
const cb_curve *cb_surface_isocurve(cb_arena *arena, const cb_surface *surface, int axis, double value);

const cb_surface *cb_surface_transform(cb_arena *arena, const cb_surface *surface, cb_affine map);
// Exchanges u and v, which turns the normal round.
const cb_surface *cb_surface_transpose(cb_arena *arena, const cb_surface *surface);
// These act along one axis as their namesakes act on a curve.
const cb_surface *cb_surface_reverse(cb_arena *arena, const cb_surface *surface, int axis);
const cb_surface *cb_surface_restrict(cb_arena *arena, const cb_surface *surface, int axis, double from, double to);
const cb_surface *cb_surface_insert_knots(cb_arena *arena, const cb_surface *surface, int axis, const double *knots,
                                          int count);
// Along both axes.
const cb_surface *cb_surface_bezier_form(cb_arena *arena, const cb_surface *surface);

#endif
