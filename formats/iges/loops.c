#include "formats/iges/loops.h"

#include "formats/geometry/moving.h"
#include "formats/geometry/trims.h"

// Vertices that fit the ends of their curve this much better when exchanged say that it runs against its edge.
static const double CLEARLY_NEARER = 0.1;

static void add_trim(cb_arena *arena, cb_trims *trims, cb_trim trim, bool backwards) {
    trim.reversed ^= backwards;
    if (cb_box_diagonal(cb_curve_box(trim.curve)) > 0) CB_PUSH(arena, *trims, trim);
}

static void add_curve(cb_arena *arena, cb_trims *trims, const cb_iges_curve *curve, bool backwards) {
    for (int i = 0, count = curve->pieces.count; i < count; i++) {
        cb_iges_piece piece = curve->pieces.items[backwards ? count - 1 - i : i];
        add_trim(arena, trims, (cb_trim){piece.curve, piece.reversed, 0}, backwards);
    }
}

// Returns how many curves there were. Each is preceded by `flags` other parameters.
static int add_plane_curves(cb_iges_record *record, cb_trims *pieces, int flags) {
    int count = cb_iges_count(record);
    for (int i = 0; i < count; i++) {
        cb_iges_skip(record, flags);
        add_curve(record->file->arena, pieces, cb_iges_read_curve(record, cb_iges_pointer(record)), false);
    }
    return count;
}

static cb_trims chained(cb_trims trims) {
    cb_chain_trims(trims);
    return trims;
}

static cb_trims trims_along(cb_arena *arena, const cb_iges_curve *curve) {
    cb_trims pieces = {0};
    add_curve(arena, &pieces, curve, false);
    return chained(pieces);
}

cb_loop cb_iges_loop_along(cb_arena *arena, const cb_iges_curve *curve, cb_affine map) {
    return (cb_loop){.space = cb_move_trims(arena, trims_along(arena, curve), map)};
}

typedef struct attempt {
    cb_iges_record *record;
    cb_trims *trims;
    bool present;
} attempt;

static void try_form(cb_arena *arena, void *data) {
    attempt *job = data;
    cb_iges_entity *entity = cb_iges_optional(job->record);
    if (entity) *job->trims = trims_along(arena, cb_iges_read_curve(job->record, entity));
    job->present = entity != NULL;
}

// Either of the two forms is enough, so one may be damaged.
static cb_loop read_curve_on_surface(cb_iges_record *record) {
    cb_arena *arena = record->file->arena;
    cb_loop loop = {0};
    attempt forms[] = {{record, &loop.plane, false}, {record, &loop.space, false}};
    c2b_error error;
    error.status = C2B_OK;
    cb_iges_skip(record, 2);
    for (int i = 0; i < CB_COUNT(forms); i++)
        if (cb_try(arena, try_form, &forms[i], &error) == C2B_ERROR_MEMORY)
            cb_fail(arena, error.status, "%s", error.message);
    bool present = forms[0].present || forms[1].present;
    if (error.status == C2B_OK && !present) cb_iges_fail(record, "it has no curve");
    if (error.status != C2B_OK && !present) cb_fail(arena, error.status, "%s", error.message);
    if (error.status != C2B_OK)
        cb_warn(arena, "%s: %s; the boundary's other form is used", record->file->path, error.message);
    return loop;
}

static cb_loop read_boundary(cb_iges_record *record) {
    enum { BACKWARDS = 2 };
    cb_arena *arena = record->file->arena;
    cb_trims space = {0}, plane = {0};
    bool has_space = true, has_plane = true;
    cb_iges_skip(record, 3);
    for (int count = cb_iges_count(record); count > 0; count--) {
        cb_iges_entity *curve = cb_iges_optional(record);
        bool backwards = cb_iges_integer(record) == BACKWARDS;
        if (curve) add_curve(arena, &space, cb_iges_read_curve(record, curve), backwards);
        has_space &= curve != NULL;
        has_plane &= add_plane_curves(record, &plane, 0) > 0;
    }
    if (!has_space && !has_plane) cb_iges_fail(record, "some of its curves are missing");
    return (cb_loop){has_space ? chained(space) : (cb_trims){0}, has_plane ? chained(plane) : (cb_trims){0}};
}

typedef struct vertex_list {
    const cb_vec3 *points;
    int count;
} vertex_list;

static const void *build_vertices(cb_iges_record *record) {
    vertex_list *list = CB_NEW(record->file->arena, vertex_list, 1);
    list->count = cb_iges_count(record);
    list->points = cb_iges_vectors(record->file->arena, record, list->count);
    return list;
}

static const void *read_list(cb_iges_record *record, cb_iges_type type, cb_iges_builder *build) {
    return cb_iges_build(record->file, cb_iges_follow(record, type).entity, build);
}

static int read_index(cb_iges_record *record, int count) {
    int index = cb_iges_integer(record);
    if (index < 1 || index > count) cb_iges_fail(record, "it asks for item %d of a list of %d", index, count);
    return index - 1;
}

static cb_vec3 read_vertex(cb_iges_record *record) {
    const vertex_list *list = read_list(record, CB_IGES_VERTICES, build_vertices);
    return list->points[read_index(record, list->count)];
}

// Edges are read when a loop first asks for them, so that a bad one costs only its own faces.
typedef struct edge {
    cb_iges_record record;
    cb_trim piece;
} edge;

typedef struct edge_list {
    edge *edges;
    int count;
} edge_list;

static const void *build_edges(cb_iges_record *record) {
    edge_list *list = CB_NEW(record->file->arena, edge_list, 1);
    list->count = cb_iges_count(record);
    cb_iges_expect(record, 5.0 * list->count);
    list->edges = CB_NEW(record->file->arena, edge, list->count);
    for (int i = 0; i < list->count; i++) {
        list->edges[i] = (edge){*record, {.edge = ++record->file->edge_count}};
        cb_iges_skip(record, 5);
    }
    return list;
}

static cb_trim read_edge(cb_iges_record *user) {
    const edge_list *list = read_list(user, CB_IGES_EDGES, build_edges);
    edge *item = &list->edges[read_index(user, list->count)];
    if (item->piece.curve) return item->piece;
    cb_iges_record record = item->record;
    const cb_iges_curve *source = cb_iges_read_curve(&record, cb_iges_pointer(&record));
    cb_vec3 start = read_vertex(&record), end = read_vertex(&record);
    const cb_curve *curve = cb_iges_join(record.file->arena, source, source->start, source->start + source->range);
    cb_vec3 first = cb_unweighted(curve->points[0]), last = cb_unweighted(curve->points[curve->basis.count - 1]);
    item->piece.curve = curve;
    item->piece.reversed = cb_distance(start, last) + cb_distance(end, first) <
                           CLEARLY_NEARER * (cb_distance(start, first) + cb_distance(end, last));
    return item->piece;
}

static cb_loop read_edge_loop(cb_iges_record *record) {
    cb_arena *arena = record->file->arena;
    cb_trims space = {0}, plane = {0};
    bool has_plane = true;
    for (int count = cb_iges_count(record); count > 0; count--) {
        bool vertex = cb_iges_integer(record) == 1;
        if (vertex) {
            cb_iges_skip(record, 3);
        } else {
            cb_trim piece = read_edge(record);
            add_trim(arena, &space, piece, cb_iges_integer(record) == 0);
        }
        has_plane &= add_plane_curves(record, &plane, 1) > 0 || vertex;
    }
    return (cb_loop){chained(space), has_plane && space.count ? chained(plane) : (cb_trims){0}};
}

cb_loop cb_iges_read_loop(const cb_iges_record *user, cb_iges_entity *entity) {
    cb_arena *arena = user->file->arena;
    int type = entity->type;
    if (type != CB_IGES_CURVE_ON_SURFACE && type != CB_IGES_BOUNDARY && type != CB_IGES_LOOP)
        return (cb_loop){.space = trims_along(arena, cb_iges_read_curve(user, entity))};
    cb_iges_record record = cb_iges_parameters(user->file, entity);
    cb_loop loop = type == CB_IGES_BOUNDARY ? read_boundary(&record)
                   : type == CB_IGES_LOOP   ? read_edge_loop(&record)
                                            : read_curve_on_surface(&record);
    loop.space = cb_move_trims(arena, loop.space, cb_iges_placement(&record));
    return loop;
}
