#include "formats/step/placements.h"

#include "formats/geometry/curves.h"
#include "formats/step/curves.h"
#include "formats/step/surfaces.h"
#include "formats/units.h"

// Exporters cut a degree to as few as five digits.
static const double DEGREE_ROUNDING = 1e-4;

cb_vec3 cb_step_point(cb_step_file *file, cb_step_value reference) {
    cb_step_entity *entity = cb_step_get(file, reference, STEP_POINT);
    if (entity->type == STEP_CARTESIAN_POINT) return cb_step_coordinates(file, entity);
    const cb_step_value *at = cb_step_enter(file, entity);
    cb_vec3 point;
    if (entity->type == STEP_POINT_ON_CURVE) {
        point = cb_step_curve_point(file, cb_step_read_curve(file, at[1]), cb_step_number(file, at[2]));
    } else if (entity->type == STEP_POINT_ON_SURFACE) {
        cb_vec2 uv = {cb_step_number(file, at[2]), cb_step_number(file, at[3])};
        point = cb_step_surface_point(file, cb_step_read_surface(file, at[1]), uv);
    } else if (entity->type == STEP_POINT_REPLICA) {
        point = cb_map_point(cb_step_placement(file, at[2]), cb_step_point(file, at[1]));
    } else {
        CB_STEP_FAIL(file, "it has no coordinates");
    }
    cb_step_leave(file);
    return point;
}

// Of length 1; `otherwise` if it is unset or zero.
static cb_vec3 direction_or(cb_step_file *file, cb_step_value reference, cb_vec3 otherwise) {
    if (reference.form == STEP_UNSET) return otherwise;
    cb_vec3 direction = cb_step_coordinates(file, cb_step_get(file, reference, STEP_DIRECTION));
    return cb_length(direction) > 0 ? cb_unit(direction) : otherwise;
}

cb_vec3 cb_step_vector(cb_step_file *file, cb_step_value reference) {
    const cb_step_value *at = cb_step_enter(file, cb_step_get(file, reference, STEP_VECTOR));
    cb_vec3 direction = direction_or(file, at[1], (cb_vec3){0, 0, 0});
    double magnitude = cb_step_number(file, at[2]);
    cb_step_leave(file);
    // A line of magnitude 0 has no parameter, but it still has a direction.
    return cb_scale(direction, magnitude != 0 ? magnitude : 1);
}

static cb_affine read_frame(cb_step_file *file, cb_step_value origin, cb_step_value axis, cb_step_value reference) {
    cb_vec3 z = direction_or(file, axis, (cb_vec3){0, 0, 1});
    cb_vec3 x = direction_or(file, reference, fabs(z.x) == 1 ? (cb_vec3){0, 1, 0} : (cb_vec3){1, 0, 0});
    return cb_frame(file->arena, cb_step_point(file, origin), z, x);
}

static cb_affine read_operator(cb_step_file *file, const cb_step_value *at, bool spatial) {
    cb_affine map = read_frame(file, at[5], spatial ? at[7] : (cb_step_value){0}, at[3]);
    if (cb_dot(direction_or(file, at[4], map.y), map.y) < 0) map.y = cb_scale(map.y, -1);
    double scale = at[6].form == STEP_UNSET ? 1 : cb_step_number(file, at[6]);
    if (!(scale > 0)) CB_STEP_FAIL(file, "the scale is not positive");
    return cb_affine_compose(map, cb_affine_scaling(scale));
}

cb_affine cb_step_placement(cb_step_file *file, cb_step_value reference) {
    cb_step_entity *entity = cb_step_find(file, reference, STEP_CARTESIAN_TRANSFORMATION_OPERATOR);
    if (!entity) entity = cb_step_get(file, reference, STEP_PLACEMENT);
    const cb_step_value *at = cb_step_enter(file, entity), unset = {0};
    cb_affine map;
    if (entity->type == STEP_AXIS2_PLACEMENT_3D)
        map = read_frame(file, at[1], at[2], at[3]);
    else if (entity->type == STEP_AXIS2_PLACEMENT_2D)
        map = read_frame(file, at[1], unset, at[2]);
    else if (entity->type == STEP_AXIS1_PLACEMENT)
        map = read_frame(file, at[1], at[2], unset);
    else if (entity->type == STEP_PLACEMENT)
        map = read_frame(file, at[1], unset, unset);
    else
        map = read_operator(file, at, entity->type == STEP_CARTESIAN_TRANSFORMATION_OPERATOR_3D);
    cb_step_leave(file);
    return map;
}

static double prefix_factor(cb_step_file *file, cb_step_value prefix) {
    static const struct {
        const char *name;
        double factor;
    } prefixes[] = {{"MILLI", 1e-3}, {"CENTI", 1e-2}, {"DECI", 1e-1},   {"MICRO", 1e-6}, {"NANO", 1e-9}, {"KILO", 1e3},
                    {"DECA", 1e1},   {"HECTO", 1e2},  {"MEGA", 1e6},    {"GIGA", 1e9},   {"TERA", 1e12}, {"PETA", 1e15},
                    {"EXA", 1e18},   {"PICO", 1e-12}, {"FEMTO", 1e-15}, {"ATTO", 1e-18}};
    // OpenVSP spells the missing prefix out.
    if (prefix.form == STEP_UNSET || cb_step_word_is(prefix, "UNSET")) return 1;
    for (int i = 0; i < CB_COUNT(prefixes); i++)
        if (cb_step_word_is(prefix, prefixes[i].name)) return prefixes[i].factor;
    CB_STEP_FAIL(file, "the prefix is not one of the SI");
}

// The size of a unit of length or of angle; the other member, or both, are 0.
static cb_step_units read_unit(cb_step_file *file, cb_step_value reference) {
    cb_step_entity *entity = cb_step_get(file, reference, STEP_UNKNOWN);
    const cb_step_value *at = cb_step_enter(file, entity);
    cb_step_units unit = {0, 0};
    if (entity->type == STEP_SI_UNIT) {
        if (cb_step_word_is(at[2], "METRE") || cb_step_word_is(at[2], "METER"))
            unit.length = prefix_factor(file, at[1]);
        if (cb_step_word_is(at[2], "RADIAN")) unit.angle = prefix_factor(file, at[1]);
    } else if (entity->type == STEP_CONVERSION_BASED_UNIT &&
               cb_step_part(file, entity, "SOLID_ANGLE_UNIT").form == STEP_UNSET &&
               cb_step_part(file, entity, "MASS_UNIT").form == STEP_UNSET) {
        const cb_step_value *measure = cb_step_attributes(file, cb_step_get(file, at[2], STEP_MEASURE_WITH_UNIT));
        double factor = cb_step_number(file, measure[0]);
        if (!(factor > 0)) CB_STEP_FAIL(file, "the size of the unit is not positive");
        unit = read_unit(file, measure[1]);
        if (unit.length + unit.angle > 0 && !cb_is_sound_unit((unit.length + unit.angle) * factor))
            CB_STEP_FAIL(file, "the size of the unit is out of range");
        unit = (cb_step_units){unit.length * factor, unit.angle * factor};
    }
    cb_step_leave(file);
    return unit;
}

cb_step_units cb_step_units_of(cb_step_file *file, cb_step_entity *representation) {
    cb_step_units units = {0, 1};
    cb_step_value reference = cb_step_attributes(file, representation)[2];
    cb_step_entity *context = cb_step_find(file, reference, STEP_GLOBAL_UNIT_ASSIGNED_CONTEXT);
    if (!context) return units;
    if (context->converted) return *(const cb_step_units *)context->converted;
    cb_step_value list = cb_step_list(file, cb_step_enter(file, context)[2]);
    for (int i = 0; i < list.count; i++) {
        cb_step_units unit = read_unit(file, list.items[i]);
        if (unit.length > 0) units.length = unit.length;
        if (unit.angle > 0) units.angle = fabs(unit.angle / CB_DEGREE - 1) < DEGREE_ROUNDING ? CB_DEGREE : unit.angle;
    }
    cb_step_leave(file);
    context->converted = CB_COPY(file->scratch, cb_step_units, &units, 1);
    return units;
}
