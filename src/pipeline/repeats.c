#include "pipeline/repeats.h"

#include "base/sets.h"
#include "formats/geometry/moving.h"
#include "model/carrying.h"
#include "model/outline.h"

// What rounding may leave between a body and its copy, as a share of the numbers' size.
static const double ROUNDING = 1e-11;
// Bodies are compared if the lengths of their control polygons agree to this share.
static const double SIMILAR = 1e-6;
// Among similar bodies, so many are tried as originals. A file with few digits can have thousands, all different.
enum { MOST_ORIGINALS = 32 };

// The control points of a surface or curve.
typedef struct net {
    const cb_basis *bases;
    int dimension, count;
    const cb_vec4 *points;
    bool in_space; // not in (u,v)
} net;

typedef struct body {
    cb_ints faces;
    CB_LIST(net) nets;
    double length, reach; // of all nets in space; their greatest distance from the origin
    bool mapped;          // a face has subsurfaces, which are not compared
} body;

static void add_net(cb_arena *arena, body *self, net added) {
    CB_PUSH(arena, self->nets, added);
    cb_vec3 last = cb_unweighted(added.points[0]);
    for (int i = 0; i < added.count && added.in_space; i++) {
        cb_vec3 point = cb_unweighted(added.points[i]);
        self->length += cb_distance(last, point);
        self->reach = cb_max(self->reach, fabs(point.x) + fabs(point.y) + fabs(point.z));
        last = point;
    }
}

static void add_trims(cb_arena *arena, body *self, cb_trims trims, bool in_space) {
    for (int i = 0; i < trims.count; i++) {
        const cb_curve *curve = trims.items[i].curve;
        add_net(arena, self, (net){&curve->basis, 1, curve->basis.count, curve->points, in_space});
    }
}

static void gather_nets(cb_arena *arena, const cb_faces *faces, body *self) {
    for (int k = 0; k < self->faces.count; k++) {
        const cb_face *face = &faces->list.items[self->faces.items[k]];
        const cb_basis *bases = face->surface->basis;
        add_net(arena, self, (net){bases, 2, bases[0].count * bases[1].count, face->surface->points, true});
        for (int i = 0; i < face->loops.count; i++) {
            add_trims(arena, self, face->loops.items[i].space, true);
            add_trims(arena, self, face->loops.items[i].plane, false);
        }
        self->mapped |= face->subsurfaces.count > 0;
    }
}

typedef struct place {
    int net, point;
} place;

static cb_vec3 point_at(const body *self, place at) {
    return cb_unweighted(self->nets.items[at.net].points[at.point]);
}

// From the line through `origin` along a unit vector, or from `origin` itself if that is zero.
static place farthest(const body *self, cb_vec3 origin, cb_vec3 along) {
    place best = {0, 0};
    double most = 0;
    for (place at = {0, 0}; at.net < self->nets.count; at.net++)
        for (at.point = 0; self->nets.items[at.net].in_space && at.point < self->nets.items[at.net].count; at.point++) {
            cb_vec3 offset = cb_sub(point_at(self, at), origin);
            double square = cb_dot(offset, offset) - cb_dot(offset, along) * cb_dot(offset, along);
            if (square > most) best = at;
            most = cb_max(most, square);
        }
    return best;
}

typedef struct original {
    int body;
    place marks[2]; // with the first point, they span a wide triangle
} original;

static original mark(const body *bodies, int index) {
    const body *self = &bodies[index];
    cb_vec3 origin = point_at(self, (place){0, 0});
    place far = farthest(self, origin, (cb_vec3){0, 0, 0});
    return (original){index, {far, farthest(self, origin, cb_unit(cb_sub(point_at(self, far), origin)))}};
}

static cb_affine frame_of(const body *self, const place marks[2], bool mirrored) {
    cb_vec3 origin = point_at(self, (place){0, 0}), x = cb_unit(cb_sub(point_at(self, marks[0]), origin));
    cb_vec3 z = cb_unit(cb_cross(x, cb_sub(point_at(self, marks[1]), origin)));
    return (cb_affine){x, cb_cross(z, x), cb_scale(z, mirrored ? -1 : 1), origin};
}

static bool are_alike(double a, double b, double size) {
    return fabs(a - b) <= ROUNDING * size;
}

static bool same_basis(const cb_basis *a, const cb_basis *b) {
    if (a->degree != b->degree || a->count != b->count) return false;
    for (int i = 0; i <= a->count + a->degree; i++)
        if (!are_alike(a->knots[i], b->knots[i], fabs(cb_basis_start(a)) + fabs(cb_basis_end(a)))) return false;
    return true;
}

static bool same_directions(cb_trims a, cb_trims b) {
    for (int i = 0; i < a.count && a.count == b.count; i++)
        if (a.items[i].reversed != b.items[i].reversed) return false;
    return a.count == b.count;
}

static bool same_loops(const cb_face *a, const cb_face *b) {
    if (a->bounds != b->bounds || a->solid != b->solid || a->loops.count != b->loops.count) return false;
    for (int i = 0; i < a->loops.count; i++)
        if (!same_directions(a->loops.items[i].space, b->loops.items[i].space) ||
            !same_directions(a->loops.items[i].plane, b->loops.items[i].plane))
            return false;
    return true;
}

static bool same_structure(const cb_faces *faces, const body *a, const body *b) {
    if (a->faces.count != b->faces.count || !(fabs(a->length - b->length) <= SIMILAR * a->length)) return false;
    for (int k = 0; k < a->faces.count; k++)
        if (!same_loops(&faces->list.items[a->faces.items[k]], &faces->list.items[b->faces.items[k]])) return false;
    for (int k = 0; k < a->nets.count; k++)
        for (int axis = 0; axis < a->nets.items[k].dimension; axis++)
            if (!same_basis(&a->nets.items[k].bases[axis], &b->nets.items[k].bases[axis])) return false;
    return true;
}

static bool maps_onto(const body *a, const body *b, cb_affine map) {
    for (int k = 0; k < a->nets.count; k++) {
        const net *from = &a->nets.items[k], *to = &b->nets.items[k];
        for (int i = 0; i < from->count && (from->in_space || from->points != to->points); i++) {
            cb_vec3 point = cb_unweighted(from->points[i]);
            double miss = cb_distance(from->in_space ? cb_map_point(map, point) : point, cb_unweighted(to->points[i]));
            if (!are_alike(miss, 0, from->in_space ? a->reach + b->reach : cb_length(point)) ||
                !are_alike(from->points[i].w, to->points[i].w, from->points[i].w))
                return false;
        }
    }
    return true;
}

// A mirror turns Su x Sv against the outside.
static bool same_outside(const cb_face *faces, const body *a, const body *b, bool mirrored) {
    for (int k = 0; k < a->faces.count; k++)
        if ((faces[a->faces.items[k]].reversed != faces[b->faces.items[k]].reversed) != mirrored) return false;
    return true;
}

static bool try_as_copy(cb_repeats *repeats, const body *bodies, original first, int index) {
    const body *a = &bodies[first.body], *b = &bodies[index];
    if (!same_structure(repeats->faces, a, b)) return false;
    cb_affine frame = frame_of(a, first.marks, false);
    const cb_face *faces = repeats->faces->list.items;
    bool mirrored = faces[a->faces.items[0]].reversed != faces[b->faces.items[0]].reversed;
    if (!(cb_affine_determinant(frame) > 0) || !same_outside(faces, a, b, mirrored)) return false;
    cb_affine map = cb_affine_compose(frame_of(b, first.marks, mirrored), cb_inverse(frame));
    if (!maps_onto(a, b, map)) return false;
    repeats->count++;
    repeats->originals[index] = first.body;
    repeats->maps[index] = map;
    for (int k = 0; k < b->faces.count; k++) repeats->sources[b->faces.items[k]] = a->faces.items[k];
    return true;
}

static void compare_similar(cb_arena *arena, cb_repeats *repeats, const body *bodies, cb_ranked *similar, int count) {
    for (int i = 0; i < count; i++) similar[i].key = 0;
    cb_sort_ranked(similar, count);
    CB_LIST(original) originals = {0};
    for (int i = 0; i < count; i++) {
        int k = 0;
        while (k < originals.count && !try_as_copy(repeats, bodies, originals.items[k], similar[i].index)) k++;
        if (k == originals.count && k < MOST_ORIGINALS && i + 1 < count)
            CB_PUSH(arena, originals, mark(bodies, similar[i].index));
    }
}

// Those whose number of faces another has too, by the length of their nets. A single face that is no solid could be a
// duplicate, which sewing removes.
static cb_ranking rank_bodies(cb_arena *arena, const cb_faces *faces, body *bodies) {
    for (int f = 0; f < faces->list.count; f++) CB_PUSH(arena, bodies[faces->list.items[f].body].faces, f);
    int *alike = CB_NEW(arena, int, faces->list.count + 1);
    for (int b = 1; b <= faces->body_count; b++) alike[bodies[b].faces.count]++;
    cb_ranking ranking = {0};
    for (int b = 1; b <= faces->body_count; b++) {
        cb_ints own = bodies[b].faces;
        if (!own.count || alike[own.count] < 2 || (own.count == 1 && !faces->list.items[own.items[0]].solid)) continue;
        gather_nets(arena, faces, &bodies[b]);
        if (!bodies[b].mapped) CB_PUSH(arena, ranking, (cb_ranked){bodies[b].length, b});
    }
    cb_sort_ranked(ranking.items, ranking.count);
    return ranking;
}

cb_repeats cb_no_repeats(cb_arena *arena, const cb_faces *faces) {
    return (cb_repeats){faces, .originals = CB_NEW(arena, int, faces->body_count + 1)};
}

cb_repeats cb_find_repeats(cb_arena *arena, const cb_faces *faces) {
    cb_repeats repeats = cb_no_repeats(arena, faces);
    repeats.maps = CB_NEW(arena, cb_affine, faces->body_count + 1);
    repeats.sources = CB_NEW(arena, int, faces->list.count);
    cb_arena *scratch = cb_arena_child(arena);
    body *bodies = CB_NEW(scratch, body, faces->body_count + 1);
    cb_ranking ranking = rank_bodies(scratch, faces, bodies);
    for (int first = 0, end = 1; first < ranking.count; first = end++) {
        while (end < ranking.count && ranking.items[end].key <= (1 + SIMILAR) * ranking.items[end - 1].key) end++;
        compare_similar(scratch, &repeats, bodies, ranking.items + first, end - first);
    }
    cb_arena_free(scratch);
    return repeats;
}

const int *cb_count_copies(cb_arena *arena, const cb_repeats *repeats) {
    int *counts = CB_NEW(arena, int, repeats->faces->body_count + 1);
    for (int b = 1; b <= repeats->faces->body_count; b++) counts[repeats->originals[b]] += repeats->originals[b] > 0;
    return counts;
}

static cb_box box_of_copies(cb_arena *arena, const cb_repeats *repeats, const cb_regions *regions) {
    int bodies = repeats->faces->body_count + 1;
    CB_LIST(cb_vec3) *points = cb_alloc(arena, (size_t)bodies, sizeof *points);
    for (const cb_region *region = regions->items; region < regions->items + regions->count; region++) {
        if (!region->copies) continue;
        cb_samples samples = cb_region_samples(arena, region);
        for (int i = 0; i < samples.count; i++) CB_PUSH(arena, points[region->body], samples.items[i].point);
        for (int k = 0; k < region->borders.count; k++)
            for (int i = 0; i < region->borders.items[k].count; i++)
                CB_PUSH(arena, points[region->body], region->borders.items[k].track[i].point);
    }
    cb_box box = cb_box_empty();
    for (int b = 0; b < bodies; b++)
        for (int i = 0; i < points[repeats->originals[b]].count; i++)
            box = cb_box_add(box, cb_map_point(repeats->maps[b], points[repeats->originals[b]].items[i]));
    return box;
}

cb_regions cb_outline_originals(cb_arena *arena, const cb_repeats *repeats, double fit, double gap,
                                cb_tolerances *tolerances, cb_faults *faults) {
    const cb_faces *faces = repeats->faces;
    if (!repeats->count) return cb_outline_faces(arena, faces, fit, gap, tolerances, faults);
    cb_arena *scratch = cb_arena_child(arena);
    bool *copies = CB_NEW(scratch, bool, faces->list.count);
    for (int f = 0; f < faces->list.count; f++) copies[f] = repeats->originals[faces->list.items[f].body] > 0;
    cb_tolerances rough = cb_tolerances_new(cb_rough_diagonal(scratch, faces), fit, gap);
    cb_box box;
    cb_regions regions = cb_trace_faces(arena, faces, copies, &rough, faults, &box);
    const int *counts = cb_count_copies(scratch, repeats);
    for (int r = 0; r < regions.count; r++) regions.items[r].copies = counts[regions.items[r].body];
    *tolerances =
        cb_tolerances_new(cb_box_diagonal(cb_box_join(box, box_of_copies(scratch, repeats, &regions))), fit, gap);
    cb_arena_free(scratch);
    return regions;
}

static void forget(cb_repeats *repeats, int copy) {
    repeats->count -= repeats->originals[copy] > 0;
    repeats->originals[copy] = 0;
}

bool cb_forget_open_repeats(cb_arena *arena, cb_repeats *repeats, const cb_model *distinct) {
    int before = repeats->count;
    if (!before) return false;
    bool *open = CB_NEW(arena, bool, repeats->faces->body_count + 1);
    for (const cb_edge *edge = distinct->edges.items; edge < distinct->edges.items + distinct->edges.count; edge++) {
        int a = distinct->regions.items[edge->uses[0].region].body;
        int b = distinct->regions.items[edge->uses[edge->use_count - 1].region].body;
        if (edge->use_count == 1 || a != b) open[a] = open[b] = true;
    }
    for (int b = 1; b <= repeats->faces->body_count; b++)
        if (open[repeats->originals[b]]) forget(repeats, b);
    if (distinct->repairs.free_edges) cb_forget_loose_repeats(repeats);
    return repeats->count < before;
}

void cb_forget_loose_repeats(cb_repeats *repeats) {
    for (int f = 0; f < repeats->faces->list.count; f++)
        if (!repeats->faces->list.items[f].solid) forget(repeats, repeats->faces->list.items[f].body);
}

bool cb_forget_relabelled_repeats(cb_arena *arena, cb_repeats *repeats, const cb_model *distinct) {
    int before = repeats->count, count = repeats->faces->list.count;
    if (!before) return false;
    const cb_face *faces = repeats->faces->list.items;
    const cb_face **leaders = CB_NEW(arena, const cb_face *, count); // by merged face
    for (int r = 0; r < distinct->regions.count; r++) {
        const cb_region *region = &distinct->regions.items[r];
        for (int i = 0; i < region->merged.count; i++) leaders[region->merged.items[i] - faces] = region->face;
    }
    int *latest = CB_NEW(arena, int, count); // by face of an original: its last copy so far
    for (int f = 0; f < count; f++) {
        if (!repeats->originals[faces[f].body]) continue;
        latest[repeats->sources[f]] = f;
        const cb_face *leader = leaders[repeats->sources[f]];
        if (leader && !cb_faces_are_alike(&faces[f], &faces[latest[leader - faces]])) forget(repeats, faces[f].body);
    }
    return repeats->count < before;
}

void cb_repeat_faults(cb_arena *arena, const cb_repeats *repeats, cb_faults *faults) {
    if (!repeats->count) return;
    const cb_face *faces = repeats->faces->list.items;
    int *first = CB_NEW(arena, int, repeats->faces->list.count); // each face's fault, plus one
    for (int i = faults->count; i > 0; i--) first[faults->items[i - 1].face - faces] = i;
    for (int f = 0; f < repeats->faces->list.count; f++) {
        if (!repeats->originals[faces[f].body] || !first[repeats->sources[f]]) continue;
        cb_fault fault = faults->items[first[repeats->sources[f]] - 1];
        CB_PUSH(arena, *faults,
                (cb_fault){&faces[f], cb_map_point(repeats->maps[faces[f].body], fault.position), fault.cause});
    }
}
