// NURBS curves. They never change once made, so they may be shared. One in a parameter plane has z = 0.
#ifndef CB_CURVE_H
#define CB_CURVE_H

#include "base/vector.h"
#include "nurbs/basis.h"

typedef struct cb_curve {
    cb_basis basis;        // clamped; no inner knot is repeated more than `degree` times
    const cb_vec4 *points; // basis.count
    bool rational;         // false: all weights are 1
} cb_curve;

typedef struct cb_curve_jet {
    cb_vec3 point, first, second;
} cb_curve_jet;

// Copies, clamps and checks: fails with C2B_ERROR_INPUT and the bare cause. `weights` may be NULL.
const cb_curve *cb_curve_new(cb_arena *arena, cb_basis basis, const cb_vec3 *points, const double *weights);
const cb_curve *cb_curve_from_weighted(cb_arena *arena, cb_basis basis, const cb_vec4 *points);

static inline double cb_curve_start(const cb_curve *curve) {
    return cb_basis_start(&curve->basis);
}
static inline double cb_curve_end(const cb_curve *curve) {
    return cb_basis_end(&curve->basis);
}

// Beyond the domain these continue the end span. At a knot they use the span after it.
cb_vec3 cb_curve_point(const cb_curve *curve, double t);
// Derivatives above `derivatives` (0 to 2) are left zero.
cb_curve_jet cb_curve_evaluate(const cb_curve *curve, double t, int derivatives);
// The box of the control points.
cb_box cb_curve_box(const cb_curve *curve);

const cb_curve *cb_curve_transform(cb_arena *arena, const cb_curve *curve, cb_affine map);
// The same domain, run backwards.
const cb_curve *cb_curve_reverse(cb_arena *arena, const cb_curve *curve);
// The part from < to, with its parameters kept. Beyond the domain it continues the end span, and weights may then fall
// to zero or below.
const cb_curve *cb_curve_restrict(cb_arena *arena, const cb_curve *curve, double from, double to);
// The same curve on the domain from < to.
const cb_curve *cb_curve_rescale(cb_arena *arena, const cb_curve *curve, double from, double to);
// `knots` rise; those that would pass a multiplicity of `degree` are left out.
const cb_curve *cb_curve_insert_knots(cb_arena *arena, const cb_curve *curve, const double *knots, int count);
// Every inner knot `degree` times: span k has the Bezier points k * degree to (k + 1) * degree.
const cb_curve *cb_curve_bezier_form(cb_arena *arena, const cb_curve *curve);
// In Bezier form, unless the degree is that high already.
const cb_curve *cb_curve_elevate(cb_arena *arena, const cb_curve *curve, int degree);

#endif
