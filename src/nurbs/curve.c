#include "nurbs/curve.h"

#include "nurbs/kernel.h"
#include "nurbs/net.h"

static cb_net net_of(const cb_curve *curve) {
    return (cb_net){curve->basis, curve->points, 1, 1, curve->rational};
}

static const cb_curve *curve_of(cb_arena *arena, cb_net net) {
    cb_curve curve = {net.basis, net.points, net.rational && cb_points_rational(net.points, net.basis.count)};
    return CB_COPY(arena, cb_curve, &curve, 1);
}

static const cb_curve *adopt(cb_arena *arena, cb_basis basis, const cb_vec4 *points) {
    cb_points_check(arena, points, basis.count);
    return curve_of(arena, cb_net_tidy(arena, (cb_net){basis, points, 1, 1, cb_points_rational(points, basis.count)}));
}

const cb_curve *cb_curve_new(cb_arena *arena, cb_basis basis, const cb_vec3 *points, const double *weights) {
    basis = cb_basis_checked_copy(arena, basis);
    return adopt(arena, basis, cb_points_weigh(arena, points, weights, basis.count));
}

const cb_curve *cb_curve_from_weighted(cb_arena *arena, cb_basis basis, const cb_vec4 *points) {
    basis = cb_basis_checked_copy(arena, basis);
    return adopt(arena, basis, CB_COPY(arena, cb_vec4, points, basis.count));
}

cb_box cb_curve_box(const cb_curve *curve) {
    return cb_points_box(curve->points, curve->basis.count);
}

const cb_curve *cb_curve_transform(cb_arena *arena, const cb_curve *curve, cb_affine map) {
    cb_net net = net_of(curve);
    net.basis = cb_basis_copy(arena, net.basis);
    net.points = cb_points_transform(arena, curve->points, curve->basis.count, map);
    return curve_of(arena, net);
}

const cb_curve *cb_curve_reverse(cb_arena *arena, const cb_curve *curve) {
    return curve_of(arena, cb_net_reverse(arena, net_of(curve)));
}

const cb_curve *cb_curve_restrict(cb_arena *arena, const cb_curve *curve, double from, double to) {
    return curve_of(arena, cb_net_restrict(arena, net_of(curve), from, to));
}

const cb_curve *cb_curve_rescale(cb_arena *arena, const cb_curve *curve, double from, double to) {
    return curve_of(arena, cb_net_rescale(arena, net_of(curve), from, to));
}

const cb_curve *cb_curve_insert_knots(cb_arena *arena, const cb_curve *curve, const double *knots, int count) {
    return curve_of(arena, cb_net_insert_knots(arena, net_of(curve), knots, count));
}

const cb_curve *cb_curve_bezier_form(cb_arena *arena, const cb_curve *curve) {
    return curve_of(arena, cb_net_bezier_form(arena, net_of(curve)));
}

// Raises Bezier points in place by one degree, to `degree`.
static void elevate_span(cb_vec4 *points, int degree) {
    points[degree] = points[degree - 1];
    for (int i = degree - 1; i > 0; i--) {
        cb_quad *point = (cb_quad *)&points[i];
        *point += (point[-1] - *point) * ((double)i / degree);
    }
}

const cb_curve *cb_curve_elevate(cb_arena *arena, const cb_curve *curve, int degree) {
    int lower = curve->basis.degree;
    if (degree <= lower) return cb_curve_from_weighted(arena, curve->basis, curve->points);
    if (degree > CB_MAX_DEGREE) cb_fail(arena, C2B_ERROR_INPUT, "the degree is above %d", CB_MAX_DEGREE);
    cb_net net = cb_net_bezier_form(arena, net_of(curve));
    cb_doubles breaks = cb_basis_breaks(arena, &net.basis);
    net.basis = cb_basis_on_breaks(arena, degree, breaks.items, breaks.count, degree);
    cb_vec4 *points = CB_NEW(arena, cb_vec4, net.basis.count);
    for (ptrdiff_t span = 0; span + 1 < breaks.count; span++) {
        for (int i = 0; i <= lower; i++) points[span * degree + i] = net.points[span * lower + i];
        for (int step = lower + 1; step <= degree; step++) elevate_span(points + span * degree, step);
    }
    net.points = points;
    return curve_of(arena, net);
}
