#include "nurbs/surface.h"

#include "nurbs/kernel.h"
#include "nurbs/net.h"

#include <limits.h>

static int point_count(const cb_surface *surface) {
    return surface->basis[0].count * surface->basis[1].count;
}

static cb_net net_along(const cb_surface *surface, int axis) {
    int across = surface->basis[1 - axis].count;
    return (cb_net){surface->basis[axis], surface->points, axis ? across : 1, axis ? 1 : across, surface->rational};
}

static const cb_surface *with_net(cb_arena *arena, const cb_surface *surface, int axis, cb_net net) {
    cb_surface *result = CB_COPY(arena, cb_surface, surface, 1);
    result->basis[axis] = net.basis;
    result->basis[1 - axis] = cb_basis_copy(arena, surface->basis[1 - axis]);
    result->points = net.points;
    result->rational = net.rational && cb_points_rational(net.points, point_count(result));
    return result;
}

static cb_surface with_bases(cb_arena *arena, cb_basis u, cb_basis v) {
    if ((double)u.count * v.count > INT_MAX) cb_fail(arena, C2B_ERROR_INPUT, "there are too many control points");
    u = cb_basis_checked_copy(arena, u);
    return (cb_surface){.basis = {u, cb_basis_checked_copy(arena, v)}};
}

static const cb_surface *adopt(cb_arena *arena, cb_surface raw, const cb_vec4 *points) {
    cb_points_check(arena, points, point_count(&raw));
    raw.points = points;
    raw.rational = cb_points_rational(points, point_count(&raw));
    const cb_surface *half = with_net(arena, &raw, 0, cb_net_tidy(arena, net_along(&raw, 0)));
    return with_net(arena, half, 1, cb_net_tidy(arena, net_along(half, 1)));
}

const cb_surface *cb_surface_new(cb_arena *arena, cb_basis u, cb_basis v, const cb_vec3 *points,
                                 const double *weights) {
    cb_surface raw = with_bases(arena, u, v);
    return adopt(arena, raw, cb_points_weigh(arena, points, weights, point_count(&raw)));
}

const cb_surface *cb_surface_from_weighted(cb_arena *arena, cb_basis u, cb_basis v, const cb_vec4 *points) {
    cb_surface raw = with_bases(arena, u, v);
    return adopt(arena, raw, CB_COPY(arena, cb_vec4, points, point_count(&raw)));
}

cb_box cb_surface_box(const cb_surface *surface) {
    return cb_points_box(surface->points, point_count(surface));
}

const cb_curve *cb_surface_isocurve(cb_arena *arena, const cb_surface *surface, int axis, double value) {
    const cb_basis *fixed = &surface->basis[axis], *running = &surface->basis[1 - axis];
    ptrdiff_t row = surface->basis[0].count, across = axis ? row : 1, along = axis ? 1 : row;
    int span = cb_find_span(fixed, value);
    double values[1][CB_MAX_ORDER];
    cb_basis_values(fixed, span, value, 0, values);
    const cb_vec4 *first = surface->points + (span - fixed->degree) * across;
    cb_vec4 *points = CB_NEW(arena, cb_vec4, running->count);
    for (int i = 0; i < running->count; i++) {
        cb_combine(first + i * along, across, values[0], fixed->degree, (cb_quad *)&points[i]);
        if (!surface->rational) points[i].w = 1;
    }
    cb_curve curve = {cb_basis_copy(arena, *running), points, cb_points_rational(points, running->count)};
    return CB_COPY(arena, cb_curve, &curve, 1);
}

const cb_surface *cb_surface_transform(cb_arena *arena, const cb_surface *surface, cb_affine map) {
    cb_net net = net_along(surface, 0);
    net.basis = cb_basis_copy(arena, net.basis);
    net.points = cb_points_transform(arena, surface->points, point_count(surface), map);
    return with_net(arena, surface, 0, net);
}

const cb_surface *cb_surface_transpose(cb_arena *arena, const cb_surface *surface) {
    int u_count = surface->basis[0].count, v_count = surface->basis[1].count;
    cb_vec4 *points = CB_NEW(arena, cb_vec4, point_count(surface));
    for (int j = 0; j < v_count; j++)
        for (int i = 0; i < u_count; i++) points[j + i * v_count] = surface->points[i + j * u_count];
    cb_surface result = {
        {cb_basis_copy(arena, surface->basis[1]), cb_basis_copy(arena, surface->basis[0])}, points, surface->rational};
    return CB_COPY(arena, cb_surface, &result, 1);
}

const cb_surface *cb_surface_reverse(cb_arena *arena, const cb_surface *surface, int axis) {
    return with_net(arena, surface, axis, cb_net_reverse(arena, net_along(surface, axis)));
}

const cb_surface *cb_surface_restrict(cb_arena *arena, const cb_surface *surface, int axis, double from, double to) {
    return with_net(arena, surface, axis, cb_net_restrict(arena, net_along(surface, axis), from, to));
}

const cb_surface *cb_surface_insert_knots(cb_arena *arena, const cb_surface *surface, int axis, const double *knots,
                                          int count) {
    return with_net(arena, surface, axis, cb_net_insert_knots(arena, net_along(surface, axis), knots, count));
}

const cb_surface *cb_surface_bezier_form(cb_arena *arena, const cb_surface *surface) {
    const cb_surface *half = with_net(arena, surface, 0, cb_net_bezier_form(arena, net_along(surface, 0)));
    return with_net(arena, half, 1, cb_net_bezier_form(arena, net_along(half, 1)));
}
