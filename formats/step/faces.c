#include "formats/step/faces.h"

#include "formats/geometry/curves.h"
#include "formats/geometry/trims.h"
#include "formats/step/curves.h"
#include "formats/step/placements.h"
#include "formats/step/surfaces.h"

#include <limits.h>

// An edge in the direction in which it is used. The curve is NULL if it has no length.
typedef struct edge_use {
    cb_trim trim;
    long long start, end; // the ids of its vertices
} edge_use;

static edge_use turned(edge_use use) {
    return (edge_use){{use.trim.curve, !use.trim.reversed, use.trim.edge}, use.end, use.start};
}

static cb_vec3 read_vertex(cb_step_file *file, cb_step_value reference) {
    cb_vec3 point = cb_step_point(file, cb_step_enter(file, cb_step_get(file, reference, STEP_VERTEX_POINT))[1]);
    cb_step_leave(file);
    return point;
}

static edge_use cut_edge(cb_step_file *file, cb_step_entity *entity, const cb_step_value *at) {
    cb_vec3 start = read_vertex(file, at[1]), end = read_vertex(file, at[2]);
    const cb_step_value *whole = at;
    if (entity->type == STEP_SUBEDGE)
        whole = cb_step_attributes(file, cb_step_get(file, at[3], STEP_EDGE_CURVE));
    else if (entity->type != STEP_EDGE_CURVE)
        CB_STEP_FAIL(file, "it has no curve");
    edge_use use = {cb_step_edge_piece(file, whole[3], start, end, cb_step_flag(file, whole[4])), at[1].id, at[2].id};
    use.trim.edge = entity->id <= INT_MAX ? (int)entity->id : 0;
    return use;
}

static edge_use read_edge(cb_step_file *file, cb_step_value reference) {
    cb_step_entity *entity = cb_step_get(file, reference, STEP_EDGE);
    if (entity->converted) return *(const edge_use *)entity->converted;
    const cb_step_value *at = cb_step_enter(file, entity);
    edge_use use;
    if (cb_step_is(entity, STEP_ORIENTED_EDGE)) {
        use = read_edge(file, at[3]);
        if (!cb_step_flag(file, at[4])) use = turned(use);
    } else {
        use = cut_edge(file, entity, at);
        entity->converted = CB_COPY(file->scratch, edge_use, &use, 1);
    }
    cb_step_leave(file);
    return use;
}

// Some exporters list the edges of a loop backwards or in no order. Each is followed by one that starts at its end.
static void chain(edge_use *uses, int count) {
    for (int i = 1; i < count; i++) {
        int next = i;
        while (next < count && uses[next].start != uses[i - 1].end) next++;
        if (next == count) return;
        edge_use found = uses[next];
        uses[next] = uses[i];
        uses[i] = found;
    }
}

static cb_trims read_edge_loop(cb_step_file *file, cb_step_value edges) {
    edge_use *uses = CB_NEW(file->scratch, edge_use, edges.count);
    for (int i = 0; i < edges.count; i++) uses[i] = read_edge(file, edges.items[i]);
    chain(uses, edges.count);
    cb_trims trims = {CB_NEW(file->arena, cb_trim, edges.count), 0, edges.count};
    for (int i = 0; i < edges.count; i++)
        if (uses[i].trim.curve) trims.items[trims.count++] = uses[i].trim;
    return trims;
}

static cb_trims read_poly_loop(cb_step_file *file, cb_step_value points) {
    cb_trims trims = {CB_NEW(file->arena, cb_trim, points.count), 0, points.count};
    for (int i = 0; i < points.count; i++) {
        cb_vec3 start = cb_step_point(file, points.items[i]);
        cb_vec3 end = cb_step_point(file, points.items[(i + 1) % points.count]);
        if (cb_distance(start, end) > 0)
            trims.items[trims.count++] = (cb_trim){cb_line(file->arena, start, end), false, 0};
    }
    return trims;
}

// With the material to its left, seen from the face's normal. A vertex loop is empty.
static cb_trims read_bound(cb_step_file *file, cb_step_value reference) {
    const cb_step_value *bound = cb_step_enter(file, cb_step_get(file, reference, STEP_FACE_BOUND));
    bool forwards = cb_step_flag(file, bound[2]);
    cb_step_entity *loop = cb_step_get(file, bound[1], STEP_LOOP);
    const cb_step_value *at = cb_step_enter(file, loop);
    cb_trims trims = {0};
    if (cb_step_is(loop, STEP_PATH))
        trims = read_edge_loop(file, cb_step_list(file, at[1]));
    else if (loop->type == STEP_POLY_LOOP)
        trims = read_poly_loop(file, cb_step_list(file, at[1]));
    else if (loop->type != STEP_VERTEX_LOOP)
        CB_STEP_FAIL(file, "it has no edges");
    if (!forwards) cb_reverse_trims(trims);
    cb_step_leave(file);
    cb_step_leave(file);
    return trims;
}

static void add_loop(cb_step_file *file, cb_face *face, cb_trims trims) {
    if (trims.count) CB_PUSH(file->arena, face->loops, (cb_loop){.space = trims});
}

// Adds the loops that are left when each edge that is run there and back is taken out.
static void add_without_seams(cb_step_file *file, cb_face *face, cb_trims trims) {
    cb_trims open = {0};
    for (int i = 0; i < trims.count; i++) {
        int twin = open.count - 1;
        while (twin >= 0 && !(trims.items[i].edge && open.items[twin].edge == trims.items[i].edge)) twin--;
        if (twin < 0) {
            CB_PUSH(file->arena, open, trims.items[i]);
            continue;
        }
        cb_trims inner = {0};
        for (int k = twin + 1; k < open.count; k++) CB_PUSH(file->arena, inner, open.items[k]);
        add_loop(file, face, inner);
        open.count = twin;
    }
    add_loop(file, face, open);
}

// For a face without a surface: the plane whose normal is the area vector of its loops.
static cb_step_surface plane_through(cb_step_file *file, const cb_face *face) {
    cb_boundary boundary = cb_sample_boundary(file->scratch, face->loops.items, face->loops.count);
    if (!boundary.points.count) CB_STEP_FAIL(file, "it has neither a surface nor a boundary");
    const cb_vec3 *points = boundary.points.items;
    cb_vec3 normal = {0, 0, 0};
    for (int loop = 0, i = 1; loop < boundary.loop_ends.count; loop++, i++)
        for (; i < boundary.loop_ends.items[loop]; i++)
            normal = cb_add(normal, cb_cross(cb_sub(points[i - 1], points[0]), cb_sub(points[i], points[0])));
    if (!(cb_length(normal) > 0)) normal = cb_perpendicular(cb_sub(points[1], points[0]));
    cb_affine frame = cb_frame(file->arena, points[0], normal, cb_sub(points[1], points[0]));
    return (cb_step_surface){.kind = CB_STEP_ANALYTIC, .analytic = {.kind = CB_PLANE, .frame = frame}};
}

static void put_on_surface(cb_step_file *file, cb_face *face, const cb_step_surface *surface) {
    // A spline needs no boundary, and is the most common surface with long ones.
    bool needed = face->bounds != CB_BOUNDS_HOLES && (surface->kind != CB_STEP_SPLINE || surface->trimmed);
    cb_boundary boundary = cb_sample_boundary(file->scratch, face->loops.items, needed ? face->loops.count : 0);
    face->surface = cb_step_surface_nurbs(file, surface, &boundary);
}

// The attributes of the face that has the surface; NULL if there is none.
static const cb_step_value *surface_holder(cb_step_file *file, cb_step_entity *entity) {
    const cb_step_value *at = cb_step_enter(file, entity);
    if (entity->type == STEP_SUBFACE)
        at = surface_holder(file, cb_step_get(file, at[2], STEP_FACE));
    else if (!cb_step_is(entity, STEP_FACE_SURFACE))
        at = NULL;
    cb_step_leave(file);
    return at;
}

static cb_face read_bounded_face(cb_step_file *file, cb_step_entity *entity, const cb_step_value *at) {
    cb_face face = {.bounds = CB_BOUNDS_DIRECTED};
    const cb_step_value *holder = surface_holder(file, entity);
    const cb_step_surface *surface = holder ? cb_step_read_surface(file, holder[2]) : NULL;
    face.reversed = surface && cb_step_flag(file, holder[3]) == surface->flipped;
    // Without its seam a sphere may take the axis that suits the face.
    bool sphere = surface && surface->kind == CB_STEP_ANALYTIC && surface->analytic.kind == CB_SPHERE;
    cb_step_value bounds = cb_step_list(file, at[1]);
    for (int i = 0; i < bounds.count; i++) {
        cb_trims trims = read_bound(file, bounds.items[i]);
        if (face.reversed) cb_reverse_trims(trims);
        (sphere ? add_without_seams : add_loop)(file, &face, trims);
    }
    if (surface) {
        put_on_surface(file, &face, surface);
    } else {
        cb_step_surface plane = plane_through(file, &face);
        put_on_surface(file, &face, &plane);
    }
    return face;
}

static cb_face read_bounded_surface(cb_step_file *file, cb_step_entity *entity, const cb_step_value *at) {
    const cb_step_surface *surface = cb_step_read_surface(file, (cb_step_value){STEP_REFERENCE, .id = entity->id});
    cb_face face = {.bounds = CB_BOUNDS_HOLES, .reversed = surface->flipped};
    cb_step_value curves = entity->type == STEP_CURVE_BOUNDED_SURFACE ? cb_step_list(file, at[2]) : (cb_step_value){0};
    if (curves.count && !cb_step_flag(file, at[3])) face.bounds = CB_BOUNDS_UNORDERED;
    for (int outer = 1; outer >= 0; outer--)
        for (int i = 0; i < curves.count; i++) {
            if ((cb_step_find(file, curves.items[i], STEP_OUTER_BOUNDARY_CURVE) != NULL) != outer) continue;
            if (outer) face.bounds = CB_BOUNDS_OUTER_FIRST;
            cb_trims trims = {0};
            cb_step_curve_pieces(file, curves.items[i], false, &trims);
            cb_chain_trims(trims);
            if (surface->flipped) cb_reverse_trims(trims);
            add_loop(file, &face, trims);
        }
    put_on_surface(file, &face, surface);
    if (face.bounds != CB_BOUNDS_HOLES && cb_has_no_rim(face.surface)) face.bounds = CB_BOUNDS_DIRECTED;
    return face;
}

cb_face cb_step_read_face(cb_step_file *file, cb_step_entity *entity) {
    const cb_step_value *at = cb_step_enter(file, entity);
    cb_face face =
        cb_step_is(entity, STEP_FACE) ? read_bounded_face(file, entity, at) : read_bounded_surface(file, entity, at);
    cb_step_leave(file);
    return face;
}
