#include "formats/step/surfaces.h"

#include "formats/step/curves.h"
#include "formats/step/placements.h"
#include "formats/step/splines.h"

static double read_slope(cb_step_file *file, cb_step_value written) {
    double angle = cb_step_number(file, written) * file->angle_unit;
    // So many radians would be no cone, so the context is wrong about degrees.
    if (fabs(angle) >= CB_PI / 2 && file->angle_unit == 1) angle *= CB_DEGREE;
    if (fabs(angle) >= CB_PI / 2) CB_STEP_FAIL(file, "the semi-angle of %g degrees is not below 90", angle / CB_DEGREE);
    return tan(angle);
}

static cb_step_surface read_analytic(cb_step_file *file, cb_step_type type, const cb_step_value *at) {
    cb_analytic shape = {.kind = CB_PLANE, .frame = cb_step_placement(file, at[1])};
    if (type != STEP_PLANE) {
        shape.kind = type == STEP_SPHERICAL_SURFACE ? CB_SPHERE : CB_CONE;
        shape.radius = cb_step_number(file, at[2]);
    }
    if (type == STEP_CONICAL_SURFACE) shape.slope = read_slope(file, at[3]);
    if (cb_step_derives(type, STEP_TOROIDAL_SURFACE)) {
        shape.kind = CB_TORUS;
        shape.tube = cb_step_number(file, at[3]);
    }
    // The inner part, with its normal outward, is what the tube of the opposite side leaves on this side of the axis.
    if (type == STEP_DEGENERATE_TOROIDAL_SURFACE && !cb_step_flag(file, at[4])) shape.radius = -fabs(shape.radius);
    return (cb_step_surface){.kind = CB_STEP_ANALYTIC, .analytic = shape};
}

static cb_step_surface read_swept(cb_step_file *file, cb_step_type type, const cb_step_value *at) {
    cb_path swept = *cb_step_read_curve(file, at[1]);
    cb_step_surface surface = {.kind = CB_STEP_REVOLUTION, .flipped = swept.reversed};
    swept.reversed = false;
    surface.swept = CB_COPY(file->scratch, cb_path, &swept, 1);
    if (type == STEP_SURFACE_OF_REVOLUTION) {
        surface.map = cb_step_placement(file, at[2]);
    } else {
        surface.kind = CB_STEP_EXTRUSION;
        surface.map.z = cb_step_vector(file, at[2]);
    }
    return surface;
}

static cb_step_surface read_offset(cb_step_file *file, const cb_step_value *at) {
    const cb_step_surface *basis = cb_step_read_surface(file, at[1]);
    cb_step_surface surface = *basis;
    double distance = cb_step_number(file, at[2]) * (basis->flipped ? -1 : 1);
    if (basis->kind == CB_STEP_ANALYTIC) {
        surface.analytic = cb_analytic_offset(basis->analytic, distance);
    } else {
        surface.kind = CB_STEP_OFFSET;
        surface.basis = basis->kind == CB_STEP_OFFSET ? basis->basis : basis;
        surface.distance = distance + (basis->kind == CB_STEP_OFFSET ? basis->distance : 0);
    }
    return surface;
}

static cb_step_surface read_replica(cb_step_file *file, const cb_step_value *at) {
    const cb_step_surface *basis = cb_step_read_surface(file, at[1]);
    cb_step_surface surface = *basis;
    surface.kind = CB_STEP_REPLICA;
    surface.basis = basis;
    surface.map = cb_step_placement(file, at[2]);
    return surface;
}

cb_vec2 cb_step_parameter_units(const cb_step_file *file, const cb_step_surface *surface) {
    while (surface->basis) surface = surface->basis;
    double angle = file->angle_unit, along = surface->swept ? cb_step_curve_parameter(file, surface->swept, 1) : 1;
    if (surface->kind == CB_STEP_REVOLUTION) return (cb_vec2){angle, along};
    if (surface->kind != CB_STEP_ANALYTIC || surface->analytic.kind == CB_PLANE) return (cb_vec2){along, 1};
    return (cb_vec2){angle, surface->analytic.kind == CB_CONE ? 1 : angle};
}

static cb_step_surface read_trimmed(cb_step_file *file, const cb_step_value *at) {
    cb_step_surface surface = *cb_step_read_surface(file, at[1]);
    cb_vec2 units = cb_step_parameter_units(file, &surface);
    double ends[2][2];
    for (int axis = 0; axis < 2; axis++) {
        bool backwards = !cb_step_flag(file, at[6 + axis]);
        for (int end = 0; end < 2; end++)
            ends[axis][end != backwards] = cb_step_number(file, at[2 + 2 * axis + end]) * cb_at2(units, axis);
        surface.flipped ^= backwards;
    }
    surface.trimmed = true;
    surface.low = (cb_vec2){ends[0][0], ends[1][0]};
    surface.high = (cb_vec2){ends[0][1], ends[1][1]};
    return surface;
}

static cb_step_surface convert(cb_step_file *file, cb_step_entity *entity, const cb_step_value *at) {
    if (cb_step_is(entity, STEP_B_SPLINE_SURFACE))
        return (cb_step_surface){.kind = CB_STEP_SPLINE, .spline = cb_step_spline_surface(file, entity)};
    switch (entity->type) {
    case STEP_PLANE:
    case STEP_CYLINDRICAL_SURFACE:
    case STEP_CONICAL_SURFACE:
    case STEP_SPHERICAL_SURFACE:
    case STEP_TOROIDAL_SURFACE:
    case STEP_DEGENERATE_TOROIDAL_SURFACE:
        return read_analytic(file, entity->type, at);
    case STEP_SURFACE_OF_REVOLUTION:
    case STEP_SURFACE_OF_LINEAR_EXTRUSION:
        return read_swept(file, entity->type, at);
    case STEP_OFFSET_SURFACE:
        return read_offset(file, at);
    case STEP_SURFACE_REPLICA:
        return read_replica(file, at);
    case STEP_RECTANGULAR_TRIMMED_SURFACE:
        return read_trimmed(file, at);
    case STEP_CURVE_BOUNDED_SURFACE:
        return *cb_step_read_surface(file, at[1]);
    default:
        CB_STEP_FAIL(file, "this kind of surface cannot carry a face");
    }
}

const cb_step_surface *cb_step_read_surface(cb_step_file *file, cb_step_value reference) {
    cb_step_entity *entity = cb_step_get(file, reference, STEP_SURFACE);
    if (!entity->converted) {
        cb_step_surface surface = convert(file, entity, cb_step_enter(file, entity));
        cb_step_leave(file);
        entity->converted = CB_COPY(file->scratch, cb_step_surface, &surface, 1);
    }
    return entity->converted;
}
