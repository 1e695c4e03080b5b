// Points and NURBS of the surfaces that surfaces.c reads.
#include "formats/step/surfaces.h"

#include "formats/geometry/curves.h"
#include "formats/geometry/moving.h"
#include "formats/geometry/offsets.h"
#include "formats/geometry/sweeps.h"
#include "nurbs/carrier.h"

// The step of a central difference, as a share of the parameter's size.
static const double DIFFERENCE_STEP = 1e-5;
// A range of angles within this of a whole turn is one.
static const double WHOLE_TURN = 1e-5;
// Control points within this share of the size are one.
static const double SAME_POINT = 1e-7;

static cb_vec3 point_at(const cb_step_surface *surface, cb_vec2 uv);

static cb_vec3 derivative(const cb_step_surface *surface, cb_vec2 uv, int axis) {
    if (surface->kind == CB_STEP_SPLINE) {
        cb_surface_jet jet = cb_surface_evaluate(surface->spline, uv, 1);
        return axis ? jet.dv : jet.du;
    }
    cb_vec2 step = cb_on_axis2(axis, DIFFERENCE_STEP * (1 + fabs(cb_at2(uv, axis))), 0);
    return cb_sub(point_at(surface, cb_add2(uv, step)), point_at(surface, cb_sub2(uv, step)));
}

static cb_vec3 point_at(const cb_step_surface *surface, cb_vec2 uv) {
    switch (surface->kind) {
    case CB_STEP_ANALYTIC:
        return cb_analytic_point(&surface->analytic, uv);
    case CB_STEP_SPLINE:
        return cb_surface_point(surface->spline, uv);
    case CB_STEP_REVOLUTION: {
        cb_vec3 p = cb_frame_local(surface->map, cb_path_point(surface->swept, uv.y));
        double c = cos(uv.x), s = sin(uv.x);
        return cb_map_point(surface->map, (cb_vec3){p.x * c - p.y * s, p.x * s + p.y * c, p.z});
    }
    case CB_STEP_EXTRUSION:
        return cb_add_scaled(cb_path_point(surface->swept, uv.x), surface->map.z, uv.y);
    case CB_STEP_OFFSET: {
        cb_vec3 normal = cb_cross(derivative(surface->basis, uv, 0), derivative(surface->basis, uv, 1));
        return cb_add_scaled(point_at(surface->basis, uv), cb_unit(normal), surface->distance);
    }
    default:
        return cb_map_point(surface->map, point_at(surface->basis, uv));
    }
}

cb_vec3 cb_step_surface_point(cb_step_file *file, const cb_step_surface *surface, cb_vec2 written) {
    cb_vec2 units = cb_step_parameter_units(file, surface);
    return point_at(surface, (cb_vec2){written.x * units.x, written.y * units.y});
}

typedef struct lifting {
    cb_step_file *file;
    const cb_step_surface *surface;
    const cb_curve *flat;
} lifting;

static cb_vec3 lifted_point(double t, void *data) {
    const lifting *lift = data;
    return cb_step_surface_point(lift->file, lift->surface, cb_flat(cb_curve_point(lift->flat, t)));
}

// The line or circle on an analytic surface along which one parameter is constant. Returns false if there is none.
static bool lift_isoline(cb_step_file *file, const cb_step_surface *surface, const cb_path *flat, cb_path *path) {
    cb_vec2 units = cb_step_parameter_units(file, surface), start = cb_flat(flat->axes.origin);
    cb_vec2 step = {flat->axes.x.x * units.x, flat->axes.x.y * units.y};
    if (flat->kind != CB_PATH_LINE || (step.x != 0 && step.y != 0)) return false;
    start = (cb_vec2){start.x * units.x, start.y * units.y};
    cb_vec3 first = point_at(surface, start);
    *path = *flat;
    if (step.x == 0 && surface->analytic.kind == CB_CONE) {
        path->axes = (cb_affine){.x = cb_sub(point_at(surface, cb_add2(start, step)), first), .origin = first};
        return true;
    }
    double rate = cb_length2(step);
    cb_vec3 centre = cb_mix3(first, point_at(surface, cb_add2(start, cb_scale2(step, CB_PI / rate))), 0.5);
    cb_vec3 quarter = point_at(surface, cb_add2(start, cb_scale2(step, CB_PI / 2 / rate)));
    path->kind = CB_PATH_ELLIPSE;
    path->axes = (cb_affine){.x = cb_sub(first, centre), .y = cb_sub(quarter, centre), .origin = centre};
    path->from *= rate;
    path->to = path->to * rate - path->from > 2 * CB_PI - WHOLE_TURN ? path->from : path->to * rate;
    return true;
}

cb_path cb_step_lift(cb_step_file *file, const cb_step_surface *surface, const cb_path *flat) {
    cb_path path;
    if (surface->kind == CB_STEP_ANALYTIC) {
        if (surface->analytic.kind == CB_PLANE) return cb_path_transform(file->arena, *flat, surface->analytic.frame);
        if (lift_isoline(file, surface, flat, &path)) return path;
    }
    lifting lift = {file, surface, cb_path_whole(file->arena, flat)};
    return (cb_path){.kind = CB_PATH_SPLINE, .spline = cb_curve_like(file->arena, lift.flat, lifted_point, &lift)};
}

bool cb_step_surface_is_endless(const cb_step_surface *surface) {
    if (surface->trimmed) return false;
    if (surface->basis) return cb_step_surface_is_endless(surface->basis);
    if (surface->kind == CB_STEP_ANALYTIC)
        return surface->analytic.kind == CB_PLANE || surface->analytic.kind == CB_CONE;
    return surface->kind == CB_STEP_EXTRUSION || (surface->swept && cb_path_is_endless(surface->swept));
}

// The end of a range of angles that may pass 0.
static double turn_end(double from, double to) {
    double turn = remainder(to - from, 2 * CB_PI);
    return from + (turn > WHOLE_TURN ? turn : turn < -WHOLE_TURN ? turn + 2 * CB_PI : 2 * CB_PI);
}

static const cb_curve *swept_piece(cb_step_file *file, const cb_path *path, double from, double to) {
    bool swapped = to < from && !cb_path_is_closed(path);
    if (path->kind == CB_PATH_ELLIPSE) to = turn_end(from, to);
    const cb_curve *piece = cb_path_cut(file->arena, path, swapped ? to : from, swapped ? from : to);
    if (!piece) CB_STEP_FAIL(file, "the range of parameters is empty");
    return piece;
}

// As a swept surface: the curve at u = 0, or for a plane the one at v = 0.
static cb_step_surface as_swept(const cb_step_surface *surface, cb_path *path) {
    const cb_analytic *shape = &surface->analytic;
    cb_affine frame = shape->frame;
    cb_vec3 side = cb_add_scaled(frame.origin, frame.x, shape->radius);
    if (shape->kind == CB_PLANE) {
        *path = (cb_path){.kind = CB_PATH_LINE, .axes = frame};
        return (cb_step_surface){.kind = CB_STEP_EXTRUSION, .swept = path, .map = {.z = frame.y}};
    }
    double radius = shape->kind == CB_TORUS ? shape->tube : shape->radius;
    cb_affine axes = {cb_scale(frame.x, radius), cb_scale(frame.z, radius), frame.y,
                      shape->kind == CB_SPHERE ? frame.origin : side};
    if (shape->kind == CB_CONE) axes.x = cb_add_scaled(frame.z, frame.x, shape->slope);
    *path = (cb_path){.kind = shape->kind == CB_CONE ? CB_PATH_LINE : CB_PATH_ELLIPSE, .axes = axes};
    return (cb_step_surface){.kind = CB_STEP_REVOLUTION, .swept = path, .map = frame};
}

static const cb_surface *spline_range(cb_step_file *file, const cb_surface *spline, int axis, double from, double to) {
    double start = cb_basis_start(&spline->basis[axis]), end = cb_basis_end(&spline->basis[axis]);
    double size = cb_box_diagonal(cb_surface_box(spline));
    if (cb_at2(cb_carrier_new(spline, SAME_POINT * size).period, axis) > 0 &&
        (to <= from || to > end + WHOLE_TURN * (end - start) || from < start - WHOLE_TURN * (end - start)))
        CB_STEP_FAIL(file, "the range of parameters crosses the seam of a B-spline surface");
    double low = cb_max(cb_min(from, to), start), high = cb_min(cb_max(from, to), end);
    if (!(low < high)) CB_STEP_FAIL(file, "the range of parameters is empty");
    return cb_surface_restrict(file->arena, spline, axis, low, high);
}

// Exactly the rectangle of parameters.
static const cb_surface *rectangle(cb_step_file *file, const cb_step_surface *surface, cb_vec2 low, cb_vec2 high) {
    cb_arena *arena = file->arena;
    switch (surface->kind) {
    case CB_STEP_ANALYTIC: {
        cb_path path;
        cb_step_surface swept = as_swept(surface, &path);
        return rectangle(file, &swept, low, high);
    }
    case CB_STEP_SPLINE:
        return spline_range(file, spline_range(file, surface->spline, 0, low.x, high.x), 1, low.y, high.y);
    case CB_STEP_REVOLUTION:
        return cb_revolve(arena, swept_piece(file, surface->swept, low.y, high.y), surface->map, low.x,
                          turn_end(low.x, high.x));
    case CB_STEP_EXTRUSION:
        return cb_extrude(arena, swept_piece(file, surface->swept, low.x, high.x), surface->map.z,
                          cb_min(low.y, high.y), cb_max(low.y, high.y));
    case CB_STEP_OFFSET:
        return cb_offset_surface(arena, rectangle(file, surface->basis, low, high), surface->distance);
    default:
        return cb_surface_transform(arena, rectangle(file, surface->basis, low, high), surface->map);
    }
}

// Where the line along `step` through a point meets the plane of an endless curve, or the line itself.
static double extruded_parameter(const cb_path *path, cb_vec3 step, cb_vec3 point) {
    cb_vec3 across = path->kind == CB_PATH_LINE ? cb_cross(path->axes.x, step) : path->axes.y;
    cb_vec3 normal = cb_cross(path->axes.x, across);
    double height = cb_dot(cb_sub(point, path->axes.origin), normal) / cb_dot(step, normal);
    return cb_path_parameter(path, cb_add_scaled(point, step, -height));
}

// A parabola or hyperbola that is revolved: the parameter that reaches at least as far from its vertex as the point.
static double revolved_reach(const cb_path *path, cb_affine frame, cb_vec3 point) {
    double reach = cb_distance(point, frame.origin) + cb_distance(path->axes.origin, frame.origin);
    double along = reach / cb_length(path->axes.x), across = reach / cb_length(path->axes.y);
    return path->kind == CB_PATH_PARABOLA ? cb_min(sqrt(along), across) : asinh(cb_min(along, across));
}

static const cb_curve *swept_curve(cb_step_file *file, const cb_step_surface *surface, const cb_boundary *boundary) {
    const cb_path *path = surface->swept;
    if (!cb_path_is_endless(path)) return cb_path_whole(file->arena, path);
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < boundary->points.count; i++) {
        bool revolved = surface->kind == CB_STEP_REVOLUTION;
        cb_vec3 point = boundary->points.items[i];
        double t =
            revolved ? revolved_reach(path, surface->map, point) : extruded_parameter(path, surface->map.z, point);
        low = cb_min(low, revolved ? -t : t);
        high = cb_max(high, t);
    }
    if (!(low < high)) CB_STEP_FAIL(file, "the boundary does not span the swept curve");
    return swept_piece(file, path, low - CB_COVER_MARGIN * (high - low), high + CB_COVER_MARGIN * (high - low));
}

static const cb_surface *cover(cb_step_file *file, const cb_step_surface *surface, const cb_boundary *boundary) {
    cb_arena *arena = file->arena;
    const cb_path *swept = surface->swept;
    switch (surface->kind) {
    case CB_STEP_ANALYTIC:
        return cb_cover_analytic(arena, &surface->analytic, boundary);
    case CB_STEP_SPLINE:
        return surface->spline;
    case CB_STEP_REVOLUTION:
        if (swept->kind == CB_PATH_LINE && boundary->points.count)
            return cb_cover_revolved_line(arena, swept->axes.origin, swept->axes.x, surface->map, boundary);
        return cb_cover_revolution(arena, swept_curve(file, surface, boundary), surface->map, boundary);
    case CB_STEP_EXTRUSION:
        return cb_cover_extrusion(arena, swept_curve(file, surface, boundary), surface->map.z, boundary);
    case CB_STEP_OFFSET:
        return cb_offset_surface(arena, cb_step_surface_nurbs(file, surface->basis, boundary), surface->distance);
    default: {
        cb_boundary original = cb_move_boundary(file->scratch, *boundary, cb_inverse(surface->map));
        return cb_surface_transform(arena, cb_step_surface_nurbs(file, surface->basis, &original), surface->map);
    }
    }
}

const cb_surface *cb_step_surface_nurbs(cb_step_file *file, const cb_step_surface *surface,
                                        const cb_boundary *boundary) {
    if (boundary->points.count) return cover(file, surface, boundary);
    if (cb_step_surface_is_endless(surface)) CB_STEP_FAIL(file, "the surface is endless and has no boundary");
    return surface->trimmed ? rectangle(file, surface, surface->low, surface->high) : cover(file, surface, boundary);
}
