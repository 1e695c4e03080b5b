#include "formats/iges/surfaces.h"

#include "formats/geometry/curves.h"
#include "formats/geometry/moving.h"
#include "formats/geometry/offsets.h"
#include "formats/geometry/sweeps.h"
#include "formats/iges/rails.h"
#include "formats/iges/splines.h"

// A sweep that misses a whole turn by less than this angle is one, written with few digits.
static const double TURN_ROUNDING = 2e-5;
// Exporters add a margin to a sweep, but one beyond this many radians is in degrees.
static const double WIDEST_SWEEP = 4 * CB_PI + 0.5;

static void add_reading(cb_iges_axis *axis, double scale, double shift) {
    if (isfinite(scale)) axis->readings[axis->reading_count++] = (cb_iges_reading){scale, shift};
}

// Exporters also count from 0, or from 0 to 1.
static cb_iges_axis bounded_axis(const cb_basis *basis) {
    cb_iges_axis axis = {.low = cb_basis_start(basis), .high = cb_basis_end(basis)};
    add_reading(&axis, 1, 0);
    if (axis.low != 0 || axis.high != 1) add_reading(&axis, axis.high - axis.low, axis.low);
    if (axis.low != 0) add_reading(&axis, 1, axis.low);
    return axis;
}

static void set_nurbs(cb_iges_surface *surface, const cb_surface *nurbs) {
    surface->whole = surface->part = nurbs;
    for (int axis = 0; axis < 2; axis++) surface->axes[axis] = bounded_axis(&nurbs->basis[axis]);
}

// For an axis that runs along a curve. Exporters also use the curve's own parameter, degrees on an arc, and the
// length along a line.
static void follow_curve(cb_iges_axis *axis, const cb_iges_curve *curve) {
    double scale = (axis->high - axis->low) / curve->range;
    if (scale != 1 || axis->low != curve->start) add_reading(axis, scale, axis->low - scale * curve->start);
    if (cb_iges_is_warped(curve)) axis->warp = curve;
    if (curve->pieces.count > 1) return;
    cb_iges_piece only = curve->pieces.items[0];
    if (only.pace == CB_IGES_ANGLE_PACE) {
        axis->turn = 2 * CB_PI * scale;
        add_reading(axis, scale * CB_DEGREE, axis->low - scale * curve->start);
    } else if (only.curve->basis.count == 2) {
        add_reading(axis, (axis->high - axis->low) / cb_box_diagonal(cb_curve_box(only.curve)), axis->low);
    }
}

static void read_revolution(cb_iges_record *record, cb_iges_surface *surface) {
    cb_arena *arena = record->file->arena;
    const cb_curve *line = cb_iges_join(arena, cb_iges_read_curve(record, cb_iges_pointer(record)), 0, 1);
    const cb_iges_curve *profile = cb_iges_read_curve(record, cb_iges_pointer(record));
    double from = cb_iges_real(record), sweep = cb_iges_real(record) - from;
    if (fabs(sweep) > WIDEST_SWEEP) {
        from *= CB_DEGREE;
        sweep *= CB_DEGREE;
    }
    if (sweep <= 0) sweep += 2 * CB_PI;
    if (sweep > 2 * CB_PI - TURN_ROUNDING) sweep = 2 * CB_PI;
    cb_vec3 origin = cb_curve_point(line, 0);
    cb_affine frame = cb_frame(arena, origin, cb_sub(cb_curve_point(line, 1), origin), (cb_vec3){0, 0, 0});
    const cb_curve *curve = cb_iges_join(arena, profile, profile->start, profile->start + profile->range);
    set_nurbs(surface, cb_surface_transpose(arena, cb_revolve(arena, curve, frame, from, from + sweep)));
    follow_curve(&surface->axes[0], profile);
    const cb_curve *arc = cb_arc(arena, cb_affine_scaling(1), from, from + sweep);
    follow_curve(&surface->axes[1], cb_iges_single(arena, arc, CB_IGES_ANGLE_PACE));
    add_reading(&surface->axes[1], -1, 0);
}

static void read_extrusion(cb_iges_record *record, cb_iges_surface *surface) {
    cb_arena *arena = record->file->arena;
    const cb_iges_curve *profile = cb_iges_read_curve(record, cb_iges_pointer(record));
    const cb_curve *curve = cb_iges_join(arena, profile, 0, 1);
    cb_vec3 step = cb_sub(cb_iges_vector(record), cb_curve_point(curve, 0));
    if (!(cb_length(step) > 0)) cb_iges_fail(record, "it has no length");
    set_nurbs(surface, cb_extrude(arena, curve, step, 0, 1));
    follow_curve(&surface->axes[0], profile);
    add_reading(&surface->axes[1], 1 / cb_length(step), 0);
}

static void read_ruled(cb_iges_record *record, cb_iges_surface *surface) {
    const cb_iges_curve *leader;
    bool warped;
    set_nurbs(surface, cb_iges_ruled(record, &leader, &warped));
    follow_curve(&surface->axes[0], leader);
    if (!warped) surface->axes[0].warp = NULL;
}

static void read_plane(cb_iges_record *record, cb_iges_surface *surface) {
    cb_vec3 normal = cb_iges_vector(record);
    double level = cb_iges_real(record);
    if (!(cb_length(normal) > 0)) cb_iges_fail(record, "its normal has no direction");
    cb_vec3 origin = cb_scale(normal, level / cb_dot(normal, normal));
    surface->shape.frame = cb_frame(record->file->arena, origin, normal, (cb_vec3){1, 0, 0});
    cb_iges_entity *rim = cb_iges_optional(record);
    if (rim) surface->rim = cb_iges_read_curve(record, rim);
    cb_iges_skip(record, 4);
}

static cb_vec3 read_location(cb_iges_record *record) {
    cb_iges_record point = cb_iges_follow(record, CB_IGES_POINT);
    return cb_map_point(cb_iges_placement(&point), cb_iges_vector(&point));
}

static cb_vec3 read_direction(cb_iges_record *record) {
    cb_iges_record direction = cb_iges_follow(record, CB_IGES_DIRECTION);
    return cb_map_direction(cb_iges_placement(&direction), cb_iges_vector(&direction));
}

// Angles are in degrees, though exporters also use radians, either way round.
static cb_iges_axis endless_axis(bool angle) {
    cb_iges_axis axis = {.low = -INFINITY, .high = INFINITY, .turn = angle ? 360 : 0};
    add_reading(&axis, 1, 0);
    if (!angle) return axis;
    add_reading(&axis, 1 / CB_DEGREE, 0);
    add_reading(&axis, -1, 0);
    add_reading(&axis, -1 / CB_DEGREE, 0);
    return axis;
}

static void read_analytic(cb_iges_record *record, cb_iges_surface *surface) {
    int type = record->entity->type;
    bool parametrised = record->entity->form == 1;
    cb_analytic *shape = &surface->shape;
    shape->kind = type == CB_IGES_PLANE_SURFACE ? CB_PLANE
                  : type == CB_IGES_SPHERE      ? CB_SPHERE
                  : type == CB_IGES_TORUS       ? CB_TORUS
                                                : CB_CONE;
    cb_vec3 origin = read_location(record), axis = {0, 0, 1}, reference = {1, 0, 0};
    if (type != CB_IGES_SPHERE) axis = read_direction(record);
    if (type != CB_IGES_PLANE_SURFACE) shape->radius = cb_iges_real(record);
    if (type == CB_IGES_CONE) shape->slope = tan(cb_iges_real(record) * CB_DEGREE);
    if (type == CB_IGES_TORUS) shape->tube = cb_iges_real(record);
    if (parametrised && type == CB_IGES_SPHERE) axis = read_direction(record);
    if (parametrised) reference = read_direction(record);
    shape->frame = cb_frame(record->file->arena, origin, axis, reference);
    if (!parametrised) return;
    surface->axes[0] = endless_axis(shape->kind != CB_PLANE);
    surface->axes[1] = endless_axis(shape->kind == CB_SPHERE || shape->kind == CB_TORUS);
    // Some measure v along the slant of a cone.
    if (type == CB_IGES_CONE) add_reading(&surface->axes[1], 1 / hypot(1, shape->slope), 0);
}

static cb_vec2 shape_uv(cb_analytic_kind kind, cb_vec2 uv) {
    if (kind == CB_PLANE) return uv;
    if (kind == CB_CONE) return (cb_vec2){uv.x * CB_DEGREE, uv.y};
    return cb_scale2(kind == CB_TORUS ? (cb_vec2){-uv.y, uv.x} : uv, CB_DEGREE);
}

// The entity's vector only tells on which side a positive distance lies, in the middle of the base or at (0,0).
static void read_offset(cb_iges_record *record, cb_iges_surface *surface) {
    cb_arena *arena = record->file->arena;
    cb_vec3 side = cb_iges_vector(record);
    double distance = cb_iges_real(record);
    const cb_iges_surface *base = cb_iges_read_surface(record, cb_iges_pointer(record));
    *surface = *base;
    if (base->whole) {
        cb_vec2 middle = cb_mix2(cb_surface_low(base->part), cb_surface_high(base->part), 0.5);
        cb_surface_jet jet = cb_surface_evaluate(base->part, middle, 1);
        if (cb_dot(side, cb_cross(jet.du, jet.dv)) < 0) distance = -distance;
        surface->whole = surface->part = cb_offset_surface(arena, base->part, distance);
        return;
    }
    cb_analytic moved = cb_analytic_offset(base->shape, 1);
    cb_vec3 normal =
        cb_sub(cb_analytic_point(&moved, (cb_vec2){0, 0}), cb_analytic_point(&base->shape, (cb_vec2){0, 0}));
    normal = cb_map_direction(base->placement, normal);
    distance /= cb_dot(side, normal) < 0 ? -cb_length(normal) : cb_length(normal);
    if (base->shape.kind == CB_PLANE)
        surface->placement.origin = cb_add_scaled(base->placement.origin, normal, distance);
    else
        surface->shape = cb_analytic_offset(base->shape, distance);
}

static void read_unplaced(cb_iges_record *record, cb_iges_surface *surface) {
    const cb_surface *part;
    switch (record->entity->type) {
    case CB_IGES_PLANE:
        read_plane(record, surface);
        break;
    case CB_IGES_SPLINE_SURFACE:
        set_nurbs(surface, cb_iges_spline_surface(record));
        break;
    case CB_IGES_RULED:
        read_ruled(record, surface);
        break;
    case CB_IGES_REVOLUTION:
        read_revolution(record, surface);
        break;
    case CB_IGES_EXTRUSION:
        read_extrusion(record, surface);
        break;
    case CB_IGES_NURBS_SURFACE:
        set_nurbs(surface, cb_iges_nurbs_surface(record, &part));
        surface->part = part;
        break;
    case CB_IGES_OFFSET_SURFACE:
        read_offset(record, surface);
        break;
    default:
        read_analytic(record, surface);
    }
}

static const void *build_surface(cb_iges_record *record) {
    cb_arena *arena = record->file->arena;
    cb_iges_surface *surface = CB_NEW(arena, cb_iges_surface, 1);
    surface->placement = cb_affine_scaling(1);
    read_unplaced(record, surface);
    surface->rest = *record;
    if (!record->entity->matrix) return surface;
    cb_affine map = cb_iges_placement(record);
    surface->placement = cb_affine_compose(map, surface->placement);
    if (!surface->whole) return surface;
    bool same = surface->part == surface->whole;
    surface->whole = cb_surface_transform(arena, surface->whole, map);
    surface->part = same ? surface->whole : cb_surface_transform(arena, surface->part, map);
    return surface;
}

bool cb_iges_is_surface(int type) {
    return type == CB_IGES_PLANE || type == CB_IGES_SPLINE_SURFACE || type == CB_IGES_RULED ||
           type == CB_IGES_REVOLUTION || type == CB_IGES_EXTRUSION || type == CB_IGES_NURBS_SURFACE ||
           type == CB_IGES_OFFSET_SURFACE || (type >= CB_IGES_PLANE_SURFACE && type <= CB_IGES_TORUS && type % 2 == 0);
}

const cb_iges_surface *cb_iges_read_surface(const cb_iges_record *user, cb_iges_entity *entity) {
    if (!cb_iges_is_surface(entity->type))
        cb_iges_fail(user, "D%d should be a surface, but is an entity %d", entity->number, entity->type);
    return cb_iges_build(user->file, entity, build_surface);
}

static double warp_along(const cb_iges_axis *axis, double t) {
    if (!axis->warp) return t;
    return cb_mix(axis->low, axis->high, cb_iges_warp(axis->warp, (t - axis->low) / (axis->high - axis->low)));
}

cb_vec2 cb_iges_nurbs_uv(const cb_iges_surface *surface, cb_vec2 uv) {
    return (cb_vec2){warp_along(&surface->axes[0], uv.x), warp_along(&surface->axes[1], uv.y)};
}

static double into_domain(const cb_iges_axis *axis, double t) {
    double middle = (axis->low + axis->high) / 2;
    if (axis->turn > 0) t = middle + remainder(t - middle, axis->turn);
    return cb_clamp(t, axis->low, axis->high);
}

cb_vec3 cb_iges_surface_point(const cb_iges_surface *surface, cb_vec2 uv) {
    if (!surface->whole)
        return cb_map_point(surface->placement, cb_analytic_point(&surface->shape, shape_uv(surface->shape.kind, uv)));
    uv = (cb_vec2){into_domain(&surface->axes[0], uv.x), into_domain(&surface->axes[1], uv.y)};
    return cb_surface_point(surface->whole, cb_iges_nurbs_uv(surface, uv));
}

static cb_boundary unplaced_boundary(cb_arena *arena, cb_affine placement, const cb_loop *loops, int count) {
    if (cb_affine_determinant(placement) == 0) cb_fail(arena, C2B_ERROR_INPUT, "the matrix of its surface is singular");
    return cb_move_boundary(arena, cb_sample_boundary(arena, loops, count), cb_inverse(placement));
}

const cb_surface *cb_iges_cover(cb_arena *arena, const cb_iges_surface *surface, const cb_loop *loops, int count) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_boundary boundary = unplaced_boundary(scratch, surface->placement, loops, count);
    const cb_surface *cover = cb_cover_analytic(arena, &surface->shape, &boundary);
    cb_arena_free(scratch);
    return cb_surface_transform(arena, cover, surface->placement);
}

static double shape_distance(const cb_analytic *shape, cb_vec3 point) {
    cb_vec3 local = cb_frame_local(shape->frame, point);
    double out = cb_length2(cb_flat(local));
    if (shape->kind == CB_PLANE) return fabs(local.z);
    if (shape->kind == CB_SPHERE) return fabs(cb_length(local) - shape->radius);
    if (shape->kind == CB_CONE)
        return fabs(out - fabs(shape->radius + local.z * shape->slope)) / hypot(1, shape->slope);
    return cb_min(fabs(hypot(out - shape->radius, local.z) - shape->tube),
                  fabs(hypot(out + shape->radius, local.z) - shape->tube));
}

double cb_iges_stray(cb_arena *arena, const cb_iges_surface *surface, const cb_loop *loop) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_boundary boundary = unplaced_boundary(scratch, surface->placement, loop, 1);
    cb_box box = cb_box_empty();
    double worst = 0;
    for (int i = 0; i < boundary.points.count; i++) {
        box = cb_box_add(box, boundary.points.items[i]);
        worst = cb_max(worst, shape_distance(&surface->shape, boundary.points.items[i]));
    }
    cb_arena_free(scratch);
    return worst > 0 ? worst / cb_box_diagonal(box) : 0;
}
