#include "formats/geometry/analytic.h"

#include "formats/geometry/curves.h"

// A torus whose radii differ by less than this share touches its axis.
static const double TOUCHING = 1e-7;
// Another axis must move a sphere's poles this much farther from the boundary, as a cosine, to be preferred.
static const double CLEARER = 1e-3;
enum { AXIS_GRID = 2 };

cb_vec3 cb_analytic_point(const cb_analytic *shape, cb_vec2 uv) {
    if (shape->kind == CB_PLANE) return cb_map_point(shape->frame, cb_lift(uv));
    cb_vec2 profile = {shape->radius + uv.y * shape->slope, uv.y};
    if (shape->kind == CB_SPHERE) profile = (cb_vec2){shape->radius * cos(uv.y), shape->radius * sin(uv.y)};
    if (shape->kind == CB_TORUS) profile = (cb_vec2){shape->radius + shape->tube * cos(uv.y), shape->tube * sin(uv.y)};
    return cb_map_point(shape->frame, (cb_vec3){profile.x * cos(uv.x), profile.x * sin(uv.x), profile.y});
}

cb_analytic cb_analytic_offset(cb_analytic shape, double distance) {
    double rise = 0;
    if (shape.kind == CB_PLANE) rise = distance;
    if (shape.kind == CB_SPHERE) shape.radius += distance;
    if (shape.kind == CB_TORUS) shape.tube += shape.radius < -shape.tube ? -distance : distance;
    if (shape.kind == CB_CONE) {
        double outward = distance / sqrt(1 + shape.slope * shape.slope);
        shape.radius += outward;
        rise = -outward * shape.slope;
    }
    shape.frame.origin = cb_add_scaled(shape.frame.origin, shape.frame.z, rise);
    return shape;
}

static const cb_surface *cover_plane(cb_arena *arena, cb_affine frame, const cb_boundary *boundary) {
    cb_vec2 u = cb_boundary_extent(arena, boundary, frame.origin, frame.x);
    cb_vec2 v = cb_boundary_extent(arena, boundary, frame.origin, frame.y);
    cb_vec3 corners[4];
    for (int i = 0; i < 4; i++) corners[i] = cb_map_point(frame, (cb_vec3){cb_at2(u, i % 2), cb_at2(v, i / 2), 0});
    return cb_surface_new(arena, (cb_basis){1, 2, (const double[]){u.x, u.x, u.y, u.y}},
                          (cb_basis){1, 2, (const double[]){v.x, v.x, v.y, v.y}}, corners, NULL);
}

// An arc in the plane of x and z, round a centre on the x axis.
static const cb_curve *meridian_arc(cb_arena *arena, cb_affine frame, double centre, double radius, double from,
                                    double to) {
    cb_affine axes = {frame.x, frame.z, frame.y, cb_add_scaled(frame.origin, frame.x, centre)};
    return cb_arc(arena, cb_frame_stretch(axes, radius, radius), from, to);
}

// Of the axes through a small grid in the frame, the one whose poles lie farthest from the boundary.
static cb_vec3 clearest_axis(cb_affine frame, const cb_boundary *boundary) {
    cb_vec3 best = frame.z;
    double least = INFINITY;
    const int side = 2 * AXIS_GRID + 1;
    for (int k = -1; k < side * side * side / 2; k++) {
        int x = k % side - AXIS_GRID, y = k / side % side - AXIS_GRID, z = k / (side * side) - AXIS_GRID;
        cb_vec3 axis = k < 0 ? frame.z : cb_unit(cb_map_direction(frame, (cb_vec3){x, y, z}));
        double nearest = 0;
        for (int i = 0; i < boundary->points.count && nearest < least; i++)
            nearest = cb_max(nearest, fabs(cb_dot(axis, cb_unit(cb_sub(boundary->points.items[i], frame.origin)))));
        if (nearest >= least - CLEARER) continue;
        least = nearest;
        best = axis;
    }
    return best;
}

static const cb_surface *cover_sphere(cb_arena *arena, const cb_analytic *shape, const cb_boundary *boundary) {
    cb_affine frame = shape->frame;
    if (!boundary->has_seam) frame = cb_frame(arena, frame.origin, clearest_axis(frame, boundary), frame.x);
    return cb_cover_revolution(arena, meridian_arc(arena, frame, 0, shape->radius, -CB_PI / 2, CB_PI / 2), frame,
                               boundary);
}

static double tube_angle(const cb_analytic *shape, cb_vec3 point) {
    cb_vec3 local = cb_frame_local(shape->frame, point);
    return atan2(local.z, copysign(cb_length2(cb_flat(local)), shape->radius) - shape->radius);
}

// A tube that touches the axis starts and ends there. One that crosses it is cut by cb_cover_revolution.
static const cb_surface *cover_torus(cb_arena *arena, const cb_analytic *shape, const cb_boundary *boundary) {
    double from = 0, clearance = fabs(shape->radius) / shape->tube - 1;
    if (fabs(clearance) <= TOUCHING) from = shape->radius > 0 ? -CB_PI : 0;
    if (clearance > TOUCHING && boundary->points.count) {
        double *angles = CB_NEW(arena, double, boundary->points.count);
        for (int i = 0; i < boundary->points.count; i++) angles[i] = tube_angle(shape, boundary->points.items[i]);
        from = cb_free_angle(boundary, angles, angles[0]);
    }
    const cb_curve *tube = meridian_arc(arena, shape->frame, shape->radius, shape->tube, from, from + 2 * CB_PI);
    return cb_cover_revolution(arena, tube, shape->frame, boundary);
}

const cb_surface *cb_cover_analytic(cb_arena *arena, const cb_analytic *shape, const cb_boundary *boundary) {
    cb_affine frame = shape->frame;
    if (shape->kind == CB_PLANE) return cover_plane(arena, frame, boundary);
    bool sized = shape->kind == CB_TORUS ? shape->tube > 0 : shape->radius > 0;
    if (!sized && (shape->kind != CB_CONE || shape->slope == 0))
        cb_fail(arena, C2B_ERROR_INPUT, "the radius is not positive");
    if (shape->kind == CB_SPHERE) return cover_sphere(arena, shape, boundary);
    if (shape->kind == CB_TORUS) return cover_torus(arena, shape, boundary);
    return cb_cover_revolved_line(arena, cb_add_scaled(frame.origin, frame.x, shape->radius),
                                  cb_add_scaled(frame.z, frame.x, shape->slope), frame, boundary);
}
