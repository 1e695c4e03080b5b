#include "formats/step/curves.h"

#include "formats/geometry/curves.h"
#include "formats/geometry/offsets.h"
#include "formats/geometry/trims.h"
#include "formats/step/placements.h"
#include "formats/step/splines.h"
#include "formats/step/surfaces.h"

// Nested composite curves could double at each level.
enum { MAX_JOINED_POINTS = 1000000 };
// An offset along a normal that leans by less than this keeps a circle round.
static const double UPRIGHT = 1e-9;

static cb_path spline_path(const cb_curve *curve) {
    return (cb_path){.kind = CB_PATH_SPLINE, .spline = curve};
}

double cb_step_curve_parameter(const cb_step_file *file, const cb_path *path, double written) {
    return path->kind == CB_PATH_ELLIPSE ? written * file->angle_unit : written;
}

cb_vec3 cb_step_curve_point(const cb_step_file *file, const cb_path *path, double written) {
    return cb_path_point(path, cb_step_curve_parameter(file, path, written));
}

static cb_path read_line(cb_step_file *file, const cb_step_value *at) {
    cb_affine axes = {.origin = cb_step_point(file, at[1])};
    axes.x = cb_step_vector(file, at[2]);
    if (!(cb_length(axes.x) > 0)) CB_STEP_FAIL(file, "it has no direction");
    return (cb_path){.kind = CB_PATH_LINE, .axes = axes};
}

static cb_path read_conic(cb_step_file *file, cb_step_type type, const cb_step_value *at) {
    double x = cb_step_number(file, at[2]);
    double y = type == STEP_CIRCLE ? x : type == STEP_PARABOLA ? 2 * x : cb_step_number(file, at[3]);
    if (x == 0 || y == 0) CB_STEP_FAIL(file, "its size is 0");
    cb_path_kind kind = type == STEP_PARABOLA    ? CB_PATH_PARABOLA
                        : type == STEP_HYPERBOLA ? CB_PATH_HYPERBOLA
                                                 : CB_PATH_ELLIPSE;
    return (cb_path){.kind = kind, .axes = cb_frame_stretch(cb_step_placement(file, at[1]), x, y)};
}

static cb_path read_polyline(cb_step_file *file, cb_step_value list) {
    cb_vec3 *points = CB_NEW(file->scratch, cb_vec3, list.count);
    for (int i = 0; i < list.count; i++) points[i] = cb_step_point(file, list.items[i]);
    return spline_path(cb_polyline(file->arena, points, list.count));
}

// A point is preferred to a parameter, because exporters mix up degrees and radians.
static double read_trim(cb_step_file *file, const cb_path *path, cb_step_value list) {
    if (!cb_step_list(file, list).count) CB_STEP_FAIL(file, "an end is missing");
    for (int i = 0; i < list.count; i++)
        if (list.items[i].form == STEP_REFERENCE) return cb_path_parameter(path, cb_step_point(file, list.items[i]));
    return cb_step_curve_parameter(file, path, cb_step_number(file, list.items[0]));
}

static cb_path read_trimmed(cb_step_file *file, const cb_step_value *at) {
    cb_path path = *cb_step_read_curve(file, at[1]);
    double first = read_trim(file, &path, at[2]), second = read_trim(file, &path, at[3]);
    path.trimmed = true;
    path.reversed ^= !cb_step_flag(file, at[4]);
    // On an open curve the order of the ends outweighs the flag.
    if (!cb_path_is_closed(&path)) path.reversed = second < first;
    path.from = path.reversed ? second : first;
    path.to = path.reversed ? first : second;
    // A whole turn whose end was rounded up is no tiny arc.
    if (path.kind == CB_PATH_ELLIPSE && path.to - path.from > 2 * CB_PI && path.to - path.from < 2 * CB_PI + CB_DEGREE)
        path.to = path.from;
    return path;
}

static cb_path read_composite(cb_step_file *file, cb_step_value self) {
    cb_trims pieces = {0};
    cb_step_curve_pieces(file, self, false, &pieces);
    cb_chain_trims(pieces);
    const cb_curve **curves = CB_NEW(file->scratch, const cb_curve *, pieces.count);
    for (int i = 0, points = 0; i < pieces.count; i++) {
        cb_trim piece = pieces.items[i];
        points += piece.curve->basis.count;
        if (points > MAX_JOINED_POINTS) CB_STEP_FAIL(file, "it has more than %d control points", MAX_JOINED_POINTS);
        curves[i] = piece.reversed ? cb_curve_reverse(file->arena, piece.curve) : piece.curve;
    }
    return spline_path(cb_join_curves(file->arena, curves, pieces.count));
}

// Lines and circles stay exact.
static cb_path offset_path(cb_step_file *file, cb_path path, cb_vec3 normal, double distance) {
    double forward = path.reversed ? -distance : distance, radius = cb_length(path.axes.x);
    if (path.kind == CB_PATH_LINE) {
        path.axes.origin = cb_add_scaled(path.axes.origin, cb_unit(cb_cross(normal, path.axes.x)), forward);
        return path;
    }
    cb_vec3 axis = cb_unit(cb_cross(path.axes.x, path.axes.y));
    if (path.kind == CB_PATH_ELLIPSE && fabs(cb_length(path.axes.y) - radius) <= UPRIGHT * radius &&
        cb_length(cb_cross(axis, cb_unit(normal))) <= UPRIGHT) {
        double factor = 1 - (cb_dot(axis, normal) > 0 ? forward : -forward) / radius;
        path.axes = cb_frame_stretch(path.axes, factor, factor);
        return path;
    }
    return spline_path(cb_offset_curve(file->arena, cb_path_whole(file->arena, &path), normal, distance));
}

static cb_path read_offset(cb_step_file *file, cb_step_entity *entity, double side) {
    const cb_step_value *at = cb_step_attributes(file, entity);
    cb_vec3 normal = {0, 0, 1};
    if (entity->type == STEP_OFFSET_CURVE_3D)
        normal = cb_step_coordinates(file, cb_step_get(file, at[4], STEP_DIRECTION));
    return offset_path(file, *cb_step_read_curve(file, at[1]), normal, side * cb_step_number(file, at[2]));
}

static cb_path read_pcurve(cb_step_file *file, const cb_step_value *at) {
    cb_step_entity *holder = cb_step_get(file, at[2], STEP_REPRESENTATION);
    cb_step_value items = cb_step_list(file, cb_step_attributes(file, holder)[1]);
    if (!items.count) CB_STEP_FAIL(file, "it has no curve");
    const cb_path *flat = cb_step_read_curve(file, items.items[0]);
    return cb_step_lift(file, cb_step_read_surface(file, at[1]), flat);
}

static cb_path convert(cb_step_file *file, cb_step_entity *entity, const cb_step_value *at) {
    if (entity->type == STEP_LINE) return read_line(file, at);
    if (cb_step_schema[entity->type].parent == STEP_CONIC) return read_conic(file, entity->type, at);
    if (cb_step_is(entity, STEP_B_SPLINE_CURVE)) return spline_path(cb_step_spline_curve(file, entity));
    if (cb_step_is(entity, STEP_SURFACE_CURVE)) {
        bool has_curve = at[1].form == STEP_REFERENCE || !cb_step_list(file, at[2]).count;
        return *cb_step_read_curve(file, has_curve ? at[1] : at[2].items[0]);
    }
    if (cb_step_is(entity, STEP_PCURVE)) return read_pcurve(file, at);
    if (cb_step_is(entity, STEP_COMPOSITE_CURVE))
        return read_composite(file, (cb_step_value){STEP_REFERENCE, .id = entity->id});
    switch (entity->type) {
    case STEP_POLYLINE:
        return read_polyline(file, cb_step_list(file, at[1]));
    case STEP_TRIMMED_CURVE:
        return read_trimmed(file, at);
    case STEP_OFFSET_CURVE_2D:
    case STEP_OFFSET_CURVE_3D:
        return read_offset(file, entity, 1);
    case STEP_CURVE_REPLICA: {
        cb_affine map = cb_step_placement(file, at[2]);
        return cb_path_transform(file->arena, *cb_step_read_curve(file, at[1]), map);
    }
    default:
        CB_STEP_FAIL(file, "this kind of curve is not read");
    }
}

const cb_path *cb_step_read_curve(cb_step_file *file, cb_step_value reference) {
    cb_step_entity *entity = cb_step_get(file, reference, STEP_CURVE);
    if (!entity->converted) {
        cb_path path = convert(file, entity, cb_step_enter(file, entity));
        cb_step_leave(file);
        entity->converted = CB_COPY(file->scratch, cb_path, &path, 1);
    }
    return entity->converted;
}

static double distance_to(const cb_path *path, cb_vec3 point) {
    return cb_distance(cb_path_point(path, cb_path_parameter(path, point)), point);
}

cb_trim cb_step_edge_piece(cb_step_file *file, cb_step_value reference, cb_vec3 start, cb_vec3 end, bool same_sense) {
    cb_path path = *cb_step_read_curve(file, reference);
    // Open CASCADE offsets to the side opposite to the standard's; the vertices tell which is meant.
    cb_step_entity *offset = cb_step_find(file, reference, STEP_OFFSET_CURVE_3D);
    if (offset) {
        cb_path opposite = read_offset(file, offset, -1);
        if (distance_to(&opposite, start) < distance_to(&path, start)) path = opposite;
    }
    bool reversed = same_sense == path.reversed;
    return (cb_trim){cb_path_between(file->arena, &path, reversed ? end : start, reversed ? start : end), reversed, 0};
}

void cb_step_curve_pieces(cb_step_file *file, cb_step_value reference, bool reversed, cb_trims *pieces) {
    cb_step_entity *entity = cb_step_get(file, reference, STEP_CURVE);
    const cb_step_value *at = cb_step_enter(file, entity);
    if (cb_step_is(entity, STEP_COMPOSITE_CURVE)) {
        cb_step_value segments = cb_step_list(file, at[1]);
        int before = pieces->count;
        for (int i = 0; i < segments.count; i++) {
            cb_step_value item = segments.items[reversed ? segments.count - 1 - i : i];
            const cb_step_value *segment =
                cb_step_attributes(file, cb_step_get(file, item, STEP_COMPOSITE_CURVE_SEGMENT));
            cb_step_curve_pieces(file, segment[2], reversed == cb_step_flag(file, segment[1]), pieces);
        }
        if (pieces->count == before) CB_STEP_FAIL(file, "it has no length");
    } else {
        const cb_path *path = cb_step_read_curve(file, reference);
        const cb_curve *curve =
            path->trimmed ? cb_path_cut(file->arena, path, path->from, path->to) : cb_path_whole(file->arena, path);
        // A seam may be a segment twice.
        if (pieces->count > 2 * file->entities.count) CB_STEP_FAIL(file, "it repeats its segments too often");
        if (curve) CB_PUSH(file->arena, *pieces, (cb_trim){curve, reversed != path->reversed, 0});
    }
    cb_step_leave(file);
}
