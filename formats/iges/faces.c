#include "formats/iges/faces.h"

#include "formats/geometry/moving.h"
#include "formats/geometry/trims.h"
#include "formats/iges/conventions.h"
#include "formats/iges/loops.h"

// Curves in space that are farther from an analytic surface than this share of their size yield to the (u,v) curves.
static const double OFF_SURFACE = 1e-3;
// A surface with less than this share of its squared size as area has collapsed to a curve or a point.
static const double NO_AREA = 1e-10;
enum { AREA_SAMPLES = 16 };

static void add_loop(cb_arena *arena, cb_face *face, cb_loop loop, bool outer) {
    bool empty = !loop.space.count && !loop.plane.count;
    if (outer) face->bounds = empty ? CB_BOUNDS_UNORDERED : CB_BOUNDS_OUTER_FIRST;
    if (!empty) CB_PUSH(arena, face->loops, loop);
}

static void add_loops(cb_iges_record *record, cb_face *face, int count, bool outer_first) {
    for (int i = 0; i < count; i++)
        add_loop(record->file->arena, face, cb_iges_read_loop(record, cb_iges_pointer(record)), outer_first && i == 0);
}

static void add_rim(cb_arena *arena, cb_face *face, const cb_iges_surface *surface, bool outer) {
    if (surface->rim) add_loop(arena, face, cb_iges_loop_along(arena, surface->rim, surface->placement), outer);
}

static const cb_iges_surface *read_surface(cb_iges_record *record) {
    return cb_iges_read_surface(record, cb_iges_pointer(record));
}

static bool has_no_area(const cb_surface *surface) {
    cb_vec2 low = cb_surface_low(surface), width = cb_sub2(cb_surface_high(surface), low);
    double size = cb_box_diagonal(cb_surface_box(surface));
    for (int i = 0; i < AREA_SAMPLES; i++)
        for (int j = 0; j < AREA_SAMPLES; j++) {
            cb_vec2 uv = {low.x + width.x * (i + 0.5) / AREA_SAMPLES, low.y + width.y * (j + 0.5) / AREA_SAMPLES};
            cb_surface_jet jet = cb_surface_evaluate(surface, uv, 1);
            if (size > 0 && cb_length(cb_cross(jet.du, jet.dv)) * width.x * width.y > NO_AREA * size * size)
                return false;
        }
    return true;
}

static void read_trimmed(cb_iges_record *record, cb_iges_face *result) {
    cb_arena *arena = record->file->arena;
    result->surface = read_surface(record);
    cb_iges_skip(record, 1);
    int holes = cb_iges_count(record);
    cb_iges_entity *outer = cb_iges_optional(record);
    // Open CASCADE gives a collapsed surface a boundary without curves.
    if (result->surface->whole && has_no_area(result->surface->whole)) {
        cb_iges_skip(record, holes);
        return;
    }
    if (outer)
        add_loop(arena, &result->face, cb_iges_read_loop(record, outer), true);
    else
        add_rim(arena, &result->face, result->surface, true);
    add_loops(record, &result->face, holes, false);
}

static void read_bounded(cb_iges_record *record, cb_iges_face *result) {
    cb_iges_skip(record, 1);
    result->surface = read_surface(record);
    int count = cb_iges_count(record);
    if (count) result->face.bounds = CB_BOUNDS_UNORDERED;
    add_loops(record, &result->face, count, false);
}

static void read_shell_face(cb_iges_record *record, cb_iges_face *result) {
    result->surface = read_surface(record);
    int count = cb_iges_count(record);
    if (count) result->face.bounds = CB_BOUNDS_UNORDERED;
    add_loops(record, &result->face, count, cb_iges_integer(record) == 1);
}

static void read_perforated_plane(cb_iges_record *record, cb_iges_face *result) {
    cb_iges_skip(record, 1);
    int holes = cb_iges_count(record);
    result->surface = read_surface(record);
    add_rim(record->file->arena, &result->face, result->surface, true);
    for (int i = 0; i < holes; i++) add_rim(record->file->arena, &result->face, read_surface(record), false);
}

static bool is_closed_shape(const cb_iges_surface *surface) {
    return surface->shape.kind == CB_SPHERE || surface->shape.kind == CB_TORUS;
}

static bool is_rimless(const cb_iges_surface *surface) {
    return surface->whole ? cb_has_no_rim(surface->whole) : is_closed_shape(surface);
}

// Loops that close in (u,v) tell inside from outside without their directions. The widest then comes first.
static bool nest_in_plane(cb_arena *arena, cb_face *face) {
    int widest = 0;
    double most = 0;
    for (int i = 0; i < face->loops.count; i++) {
        double area = fabs(cb_iges_enclosed_area(arena, face->loops.items[i].plane));
        if (area == 0) return false;
        if (area > most) widest = i;
        most = cb_max(most, area);
    }
    cb_loop outer = face->loops.items[widest];
    face->loops.items[widest] = face->loops.items[0];
    face->loops.items[0] = outer;
    face->bounds = CB_BOUNDS_OUTER_FIRST;
    return true;
}

// On a sphere or a torus a loop has material on either side, and only the plane curves say which is inside. The face
// takes the direction from them, since it will not keep them.
static void direct_by_plane(cb_arena *arena, const cb_iges_surface *surface, cb_face *face) {
    for (int i = 0; i < face->loops.count; i++)
        if (cb_iges_enclosed_area(arena, face->loops.items[i].plane) == 0) return;
    for (int i = 0; i < face->loops.count; i++) {
        cb_loop *loop = &face->loops.items[i];
        bool outer = i == 0 && face->bounds == CB_BOUNDS_OUTER_FIRST;
        loop->space = cb_iges_to_space(arena, surface, loop->plane);
        if ((cb_iges_enclosed_area(arena, loop->plane) > 0) != outer) cb_reverse_trims(loop->space);
    }
    face->bounds = CB_BOUNDS_DIRECTED;
}

// The NURBS of an analytic surface has its own (u,v), so the loops are given in space alone.
static void settle_analytic(const cb_iges_record *record, const cb_iges_surface *surface, cb_face *face,
                            bool directed) {
    cb_arena *arena = record->file->arena;
    bool parametrised = surface->axes[0].reading_count > 0;
    if (parametrised) cb_iges_standardise(arena, surface, face->loops.items, face->loops.count);
    if (parametrised && is_closed_shape(surface) && !directed) direct_by_plane(arena, surface, face);
    for (int i = 0; i < face->loops.count; i++) {
        cb_loop *loop = &face->loops.items[i];
        if (!parametrised && !loop->space.count)
            cb_iges_fail(record, "a boundary is given only in (u,v), on a surface that has no parameters");
        if (parametrised && loop->plane.count &&
            (!loop->space.count || cb_iges_stray(arena, surface, loop) > OFF_SURFACE))
            loop->space = cb_iges_to_space(arena, surface, loop->plane);
        loop->plane = (cb_trims){0};
    }
    if (face->bounds == CB_BOUNDS_HOLES && !is_closed_shape(surface))
        cb_iges_fail(record, "its surface is endless, and it has no outer boundary");
    face->surface = cb_iges_cover(arena, surface, face->loops.items, face->loops.count);
}

static void settle_nurbs(cb_arena *arena, const cb_iges_surface *surface, cb_face *face) {
    face->surface = face->bounds == CB_BOUNDS_HOLES ? surface->part : surface->whole;
    cb_iges_standardise(arena, surface, face->loops.items, face->loops.count);
    for (int i = 0; i < face->loops.count; i++)
        face->loops.items[i].plane = cb_iges_to_nurbs_plane(arena, surface, face->loops.items[i].plane);
}

cb_iges_face cb_iges_read_face(cb_iges_record record) {
    cb_affine map = cb_affine_scaling(1);
    cb_arena *arena = record.file->arena;
    int type = record.entity->type;
    cb_iges_face result = {.face.bounds = CB_BOUNDS_HOLES};
    if (cb_iges_is_surface(type)) {
        result.surface = cb_iges_read_surface(&record, record.entity);
        add_rim(arena, &result.face, result.surface, true);
        record = result.surface->rest;
    } else {
        if (type == CB_IGES_TRIMMED)
            read_trimmed(&record, &result);
        else if (type == CB_IGES_BOUNDED)
            read_bounded(&record, &result);
        else if (type == CB_IGES_FACE)
            read_shell_face(&record, &result);
        else
            read_perforated_plane(&record, &result);
        if (type != CB_IGES_GROUP) map = cb_iges_placement(&record);
    }
    cb_face *face = &result.face;
    // Only a closed surface can be bounded by a point.
    bool pinched = !face->loops.count && face->bounds != CB_BOUNDS_HOLES;
    if (pinched) face->bounds = CB_BOUNDS_HOLES;
    // Exporters are careless about directions, so these count only where nothing else tells inside from outside.
    result.as_stated =
        (type == CB_IGES_BOUNDED || type == CB_IGES_FACE) && face->loops.count && is_rimless(result.surface);
    if (result.as_stated && (type == CB_IGES_BOUNDED || face->bounds == CB_BOUNDS_OUTER_FIRST))
        result.as_stated = !nest_in_plane(arena, face);
    if (result.surface->whole)
        settle_nurbs(arena, result.surface, face);
    else
        settle_analytic(&record, result.surface, face, result.as_stated);
    if (pinched && !is_rimless(result.surface)) face->surface = NULL;
    if (result.as_stated) face->bounds = CB_BOUNDS_DIRECTED;
    if (face->surface) cb_move_faces(arena, face, 1, map);
    result.rest = record;
    return result;
}
