#include "formats/iges/curves.h"

#include "formats/geometry/curves.h"
#include "formats/geometry/trims.h"
#include "formats/iges/splines.h"

static double range_of(const cb_curve *curve) {
    return cb_curve_end(curve) - cb_curve_start(curve);
}

const cb_iges_curve *cb_iges_single(cb_arena *arena, const cb_curve *curve, cb_iges_pace pace) {
    cb_iges_piece piece = {.curve = curve, .pace = pace};
    cb_iges_curve single = {{CB_COPY(arena, cb_iges_piece, &piece, 1), 1, 1}, cb_curve_start(curve), range_of(curve)};
    return CB_COPY(arena, cb_iges_curve, &single, 1);
}

const cb_curve *cb_iges_join(cb_arena *arena, const cb_iges_curve *curve, double from, double to) {
    int count = curve->pieces.count;
    const cb_curve **parts = CB_NEW(arena, const cb_curve *, count);
    for (int i = 0; i < count; i++) {
        cb_iges_piece piece = curve->pieces.items[i];
        parts[i] = piece.reversed ? cb_curve_reverse(arena, piece.curve) : piece.curve;
    }
    const cb_curve *joined = count == 1 ? parts[0] : cb_join_curves(arena, parts, count);
    if (cb_curve_start(joined) == from && cb_curve_end(joined) == to) return joined;
    return cb_curve_rescale(arena, joined, from, to);
}

static double warp_piece(cb_iges_piece piece, double share) {
    double from = cb_curve_start(piece.curve), to = cb_curve_end(piece.curve), t = cb_mix(from, to, share);
    if (piece.pace == CB_IGES_OWN_PACE) return share;
    if (piece.pace == CB_IGES_ANGLE_PACE) return (cb_arc_parameter(from, to, t) - from) / (to - from);
    t = asinh(tan(cb_clamp(t, from, to)));
    from = asinh(tan(from));
    to = asinh(tan(to));
    return (cb_hyperbola_parameter(from, to, t) - from) / (to - from);
}

double cb_iges_warp(const cb_iges_curve *curve, double share) {
    double along = share * curve->range;
    int low = 0;
    for (int high = curve->pieces.count; high - low > 1;) {
        int middle = (low + high) / 2;
        *(curve->pieces.items[middle].before <= along ? &low : &high) = middle;
    }
    cb_iges_piece piece = curve->pieces.items[low];
    double range = range_of(piece.curve), local = (along - piece.before) / range;
    local = piece.reversed ? 1 - warp_piece(piece, 1 - local) : warp_piece(piece, local);
    return (piece.before + local * range) / curve->range;
}

bool cb_iges_is_warped(const cb_iges_curve *curve) {
    for (int i = 0; i < curve->pieces.count; i++)
        if (curve->pieces.items[i].pace != CB_IGES_OWN_PACE) return true;
    return false;
}

static bool is_point(int type) {
    return type == CB_IGES_POINT || type == CB_IGES_CONNECT_POINT;
}

// While they are chained, trims carry the index of their piece as `edge`.
static cb_iges_pieces chained(cb_arena *arena, cb_iges_pieces pieces) {
    cb_trims trims = {CB_NEW(arena, cb_trim, pieces.count), pieces.count, pieces.count};
    for (int i = 0; i < pieces.count; i++)
        trims.items[i] = (cb_trim){pieces.items[i].curve, pieces.items[i].reversed, i};
    cb_chain_trims(trims);
    cb_iges_pieces result = {CB_NEW(arena, cb_iges_piece, pieces.count), pieces.count, pieces.count};
    for (int i = 0; i < pieces.count; i++) {
        result.items[i] = pieces.items[trims.items[i].edge];
        result.items[i].reversed = trims.items[i].reversed;
    }
    return result;
}

static const cb_iges_curve *read_composite(cb_iges_record *record) {
    cb_arena *arena = record->file->arena;
    cb_iges_curve *curve = CB_NEW(arena, cb_iges_curve, 1);
    for (int count = cb_iges_count(record); count > 0; count--) {
        cb_iges_entity *entity = cb_iges_pointer(record);
        if (is_point(entity->type)) continue;
        const cb_iges_curve *member = cb_iges_read_curve(record, entity);
        // A seam may be a member twice. Nested composites that repeat their members would grow without bound.
        if (curve->pieces.count + member->pieces.count > 2 * record->file->count)
            cb_iges_fail(record, "it repeats its members too often");
        for (int i = 0; i < member->pieces.count; i++) CB_PUSH(arena, curve->pieces, member->pieces.items[i]);
    }
    if (!curve->pieces.count) cb_iges_fail(record, "it has no curve among its members");
    curve->pieces = chained(arena, curve->pieces);
    for (int i = 0; i < curve->pieces.count; i++) {
        curve->pieces.items[i].before = curve->range;
        curve->range += range_of(curve->pieces.items[i].curve);
    }
    return curve;
}

static const cb_curve *read_polyline(cb_iges_record *record) {
    enum { FLAT = 1, WITH_VECTORS = 3, CLOSED_FORM = 63 };
    int layout = cb_iges_integer(record), count = cb_iges_count(record);
    if (layout < FLAT || layout > WITH_VECTORS) cb_iges_fail(record, "its kind of data is %d, not 1, 2 or 3", layout);
    double height = layout == FLAT ? cb_iges_real(record) : 0;
    cb_vec3 *points = CB_NEW(record->file->arena, cb_vec3, count + 1);
    for (int i = 0; i < count; i++) {
        cb_iges_expect(record, 1);
        points[i].x = cb_iges_real(record);
        points[i].y = cb_iges_real(record);
        points[i].z = layout == FLAT ? height : cb_iges_real(record);
        if (layout == WITH_VECTORS) cb_iges_skip(record, 3);
    }
    if (record->entity->form == CLOSED_FORM && count && cb_distance(points[0], points[count - 1]) > 0)
        points[count++] = points[0];
    return cb_polyline(record->file->arena, points, count);
}

static const cb_curve *read_line(cb_iges_record *record) {
    cb_vec3 start = cb_iges_vector(record);
    return cb_line(record->file->arena, start, is_point(record->entity->type) ? start : cb_iges_vector(record));
}

static const cb_iges_curve *read_unplaced(cb_iges_record *record) {
    cb_arena *arena = record->file->arena;
    switch (record->entity->type) {
    case CB_IGES_ARC:
        return cb_iges_arc(record);
    case CB_IGES_COMPOSITE:
        return read_composite(record);
    case CB_IGES_CONIC:
        return cb_iges_conic(record);
    case CB_IGES_POLYLINE:
        return cb_iges_single(arena, read_polyline(record), CB_IGES_OWN_PACE);
    case CB_IGES_SPLINE_CURVE:
        return cb_iges_single(arena, cb_iges_spline_curve(record), CB_IGES_OWN_PACE);
    case CB_IGES_NURBS_CURVE:
        return cb_iges_single(arena, cb_iges_nurbs_curve(record), CB_IGES_OWN_PACE);
    case CB_IGES_OFFSET_CURVE:
        return cb_iges_offset_curve(record);
    case CB_IGES_CURVE_ON_SURFACE:
        cb_iges_skip(record, 3);
        return cb_iges_read_curve(record, cb_iges_pointer(record));
    default:
        return cb_iges_single(arena, read_line(record), CB_IGES_OWN_PACE);
    }
}

static const void *build_curve(cb_iges_record *record) {
    cb_arena *arena = record->file->arena;
    const cb_iges_curve *curve = read_unplaced(record);
    if (!record->entity->matrix) return curve;
    cb_affine map = cb_iges_placement(record);
    cb_iges_curve *placed = CB_COPY(arena, cb_iges_curve, curve, 1);
    placed->pieces.items = CB_COPY(arena, cb_iges_piece, curve->pieces.items, curve->pieces.count);
    placed->pieces.capacity = curve->pieces.count;
    for (int i = 0; i < curve->pieces.count; i++)
        placed->pieces.items[i].curve = cb_curve_transform(arena, curve->pieces.items[i].curve, map);
    return placed;
}

bool cb_iges_is_curve(int type) {
    return type == CB_IGES_ARC || type == CB_IGES_COMPOSITE || type == CB_IGES_CONIC || type == CB_IGES_POLYLINE ||
           type == CB_IGES_LINE || type == CB_IGES_SPLINE_CURVE || type == CB_IGES_NURBS_CURVE ||
           type == CB_IGES_OFFSET_CURVE || type == CB_IGES_CURVE_ON_SURFACE;
}

const cb_iges_curve *cb_iges_read_curve(const cb_iges_record *user, cb_iges_entity *entity) {
    if (!cb_iges_is_curve(entity->type) && !is_point(entity->type))
        cb_iges_fail(user, "D%d should be a curve, but is an entity %d", entity->number, entity->type);
    return cb_iges_build(user->file, entity, build_curve);
}
