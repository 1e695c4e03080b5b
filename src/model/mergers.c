#include "model/mergers.h"

#include "base/parallel.h"
#include "base/sets.h"
#include "intersect/closest.h"
#include "model/carrying.h"
#include "model/hosts.h"
#include "model/smooth_parts.h"

// Faces whose normals differ by more than this at their edge are not compared.
static const double TANGENT = 0.1 * CB_DEGREE;
// Round the borders on a new plane, as a share of their size.
static const double MARGIN = 0.05;
enum { PIECES_AT_ONCE = 64 };

typedef struct merger {
    cb_ints members;    // regions; the first takes in the others
    cb_carrier carrier; // on which all of them lie; for faces on one surface it is still to be chosen
    double reach;       // how far off it they may be
    cb_border *borders; // their pieces on it, in order; NULL if they stay apart
    bool *turned;       // by member: the carrier faces the other way than its own
} merger;

typedef struct merging {
    const cb_regions *regions;
    const cb_pieces *pieces;
    const cb_tolerances *tolerances;
    bool *flush;    // by piece: its partner's region lies on the same surface
    cb_ints *owned; // by region: its pieces
    int *leaders;   // by region: the first of its set
    CB_LIST(merger) mergers;
} merging;

static bool lies_in_plane(const cb_surface *surface, cb_vec3 point, cb_vec3 normal, double reach) {
    for (int i = 0; i < surface->basis[0].count * surface->basis[1].count; i++)
        if (fabs(cb_dot(cb_sub(cb_unweighted(surface->points[i]), point), normal)) > reach) return false;
    return true;
}

static bool is_flush(cb_arena *arena, const merging *self, const cb_piece *piece, const cb_piece *other) {
    const cb_region *a = &self->regions->items[piece->region], *b = &self->regions->items[other->region];
    if (a->face == b->face || piece->gap > self->tolerances->fit || !cb_is_whole_face(a) || !cb_is_whole_face(b) ||
        !cb_faces_are_alike(a->face, b->face))
        return false;
    cb_vec2 here = cb_border_start(&piece->border).uv,
            there = (piece->same_way ? cb_border_start(&other->border) : cb_border_end(&other->border)).uv;
    cb_vec3 normal, point = cb_carrier_frame(&a->carrier, here, &normal);
    if (cb_dot(normal, cb_carrier_normal(&b->carrier, there)) * (piece->same_way ? -1 : 1) < cos(TANGENT)) return false;
    int flat = lies_in_plane(a->carrier.surface, point, normal, self->tolerances->curve) +
               lies_in_plane(b->carrier.surface, point, normal, self->tolerances->curve);
    return flat ? flat == 2
                : cb_carries(arena, &a->carrier, b, here, self->tolerances->curve, self->tolerances) ||
                      cb_carries(arena, &b->carrier, a, there, self->tolerances->curve, self->tolerances);
}

static void compare_sides(cb_arena *arena, int first, int end, void *data) {
    const merging *self = data;
    const cb_piece *pieces = self->pieces->items;
    cb_arena *scratch = cb_arena_child(arena);
    for (int i = first; i < end; i++)
        self->flush[i] = pieces[i].partner > i && is_flush(scratch, self, &pieces[i], &pieces[pieces[i].partner]);
    cb_arena_free(scratch);
}

static void find_flush_faces(cb_arena *arena, merging *self) {
    const cb_piece *pieces = self->pieces->items;
    int count = self->regions->count;
    self->flush = CB_NEW(arena, bool, self->pieces->count);
    cb_parallel_ranges(arena, self->pieces->count, PIECES_AT_ONCE, compare_sides, self);
    cb_sets sets = cb_sets_new(arena, count);
    for (int i = 0; i < self->pieces->count; i++)
        if (self->flush[i]) cb_sets_join(sets, pieces[i].region, pieces[pieces[i].partner].region, false);
    cb_ints *members = CB_NEW(arena, cb_ints, count);
    for (int r = 0; r < count; r++) {
        int leader = cb_sets_find(sets, r);
        CB_PUSH(arena, members[leader], r);
    }
    for (int r = 0; r < count; r++)
        if (members[r].count > 1) CB_PUSH(arena, self->mergers, (merger){members[r], .reach = self->tolerances->curve});
}

static void find_thin_faces(cb_arena *lasting, cb_arena *arena, merging *self) {
    cb_hosts hosts = cb_find_hosts(lasting, arena, self->regions, self->pieces, self->tolerances);
    for (const cb_host *host = hosts.items; host < hosts.items + hosts.count; host++)
        CB_PUSH(arena, self->mergers, (merger){host->members, host->carrier, .reach = self->tolerances->sliver});
}

// A rectangle round the members in the plane of the first; NULL unless all lie in that.
static const cb_surface *common_plane(cb_arena *arena, const merging *self, cb_ints members) {
    const cb_region *first = &self->regions->items[members.items[0]];
    cb_affine frame;
    frame.origin = cb_carrier_frame(&first->carrier, cb_border_start(&first->borders.items[0]).uv, &frame.z);
    frame.x = cb_unit(cb_perpendicular(frame.z));
    frame.y = cb_cross(frame.z, frame.x);
    cb_box box = cb_box_empty();
    for (int k = 0; k < members.count; k++) {
        const cb_region *region = &self->regions->items[members.items[k]];
        if (!lies_in_plane(region->carrier.surface, frame.origin, frame.z, self->tolerances->curve)) return NULL;
        for (int b = 0; b < region->borders.count; b++)
            for (int i = 0; i < region->borders.items[b].count; i++) {
                cb_vec3 offset = cb_sub(region->borders.items[b].track[i].point, frame.origin);
                box = cb_box_add(box, (cb_vec3){cb_dot(offset, frame.x), cb_dot(offset, frame.y), 0});
            }
    }
    box = cb_box_widen(box, MARGIN * cb_box_diagonal(box));
    const double u[] = {box.low.x, box.low.x, box.high.x, box.high.x},
                 v[] = {box.low.y, box.low.y, box.high.y, box.high.y};
    cb_vec3 corners[4];
    for (int i = 0; i < 4; i++) corners[i] = cb_map_point(frame, (cb_vec3){u[2 * (i % 2)], v[i], 0});
    return cb_surface_new(arena, (cb_basis){1, 2, u}, (cb_basis){1, 2, v}, corners, NULL);
}

// Fills the set's borders, and gives `whole` those that are not between members. False if one is not on its carrier.
static bool move_onto(cb_arena *arena, cb_arena *scratch, const merging *self, const merger *set, cb_region *whole) {
    const cb_carrier *carrier = &set->carrier;
    const cb_tolerances *tolerances = self->tolerances;
    const cb_surface_index *index = NULL;
    cb_vec2 uv = cb_mix2(carrier->low, carrier->high, 0.5);
    *whole = (cb_region){self->regions->items[set->members.items[0]].face, .carrier = *carrier};
    for (int k = 0, count = 0; k < set->members.count; k++) {
        const cb_region *region = &self->regions->items[set->members.items[k]];
        cb_ints owned = self->owned[set->members.items[k]];
        for (int i = 0; i < owned.count; i++) {
            const cb_piece *piece = &self->pieces->items[owned.items[i]];
            const double ends[2] = {cb_border_start(&piece->border).t, cb_border_end(&piece->border).t};
            cb_vec2 own = cb_border_rough_uv(&piece->border, (ends[0] + ends[1]) / 2);
            cb_vec3 normal, point = cb_carrier_frame(&region->carrier, own, &normal);
            if (!cb_carrier_reaches(carrier, point, set->reach, tolerances, &uv)) {
                if (!index) index = cb_surface_index_new(scratch, carrier->surface);
                uv = cb_closest_point(scratch, index, point, tolerances->curve).uv;
            }
            if (i == 0 && !carrier->flat && !cb_carries(scratch, carrier, region, uv, set->reach, tolerances))
                return false;
            if (i == 0) set->turned[k] = cb_dot(normal, cb_carrier_normal(carrier, uv)) < 0;
            cb_border moved = cb_border_new(arena, carrier, piece->border.curve, ends[set->turned[k]],
                                            ends[!set->turned[k]], cb_carrier_wrap(carrier, uv), tolerances);
            moved.key = piece->border.key;
            set->borders[count++] = moved;
            if (piece->partner < 0 ||
                self->leaders[self->pieces->items[piece->partner].region] != set->members.items[0])
                CB_PUSH(scratch, whole->borders, moved);
        }
    }
    return true;
}

static void plan_merger(cb_arena *arena, int index, void *data) {
    const merging *self = data;
    merger *set = &self->mergers.items[index];
    int count = 0;
    for (int k = 0; k < set->members.count; k++) count += self->owned[set->members.items[k]].count;
    set->borders = CB_NEW(arena, cb_border, count);
    set->turned = CB_NEW(arena, bool, set->members.count);
    bool chosen = set->carrier.surface;
    const cb_surface *plane = chosen ? NULL : common_plane(arena, self, set->members);
    cb_arena *scratch = cb_arena_child(arena);
    cb_region whole;
    bool fits = chosen && move_onto(arena, scratch, self, set, &whole);
    for (int k = 0; k < set->members.count && !fits && !chosen; k++) {
        set->carrier = plane ? cb_carrier_for_region(plane, self->tolerances)
                             : self->regions->items[set->members.items[k]].carrier;
        fits = (plane || !set->carrier.flat) && move_onto(arena, scratch, self, set, &whole);
    }
    if (!fits || !whole.borders.count || cb_smooth_parts(scratch, &whole, self->tolerances).count != 1)
        set->borders = NULL;
    cb_arena_free(scratch);
}

// The others lose their faces.
static void carry_out(cb_arena *arena, const merging *self, const merger *set, cb_region *regions, cb_piece *pieces) {
    cb_region *first = &regions[set->members.items[0]];
    first->carrier = set->carrier;
    first->reversed ^= set->turned[0];
    for (int k = 0, count = 0; k < set->members.count; k++) {
        cb_ints owned = self->owned[set->members.items[k]];
        for (int i = 0; i < owned.count; i++) {
            cb_piece *piece = &pieces[owned.items[i]];
            piece->region = set->members.items[0];
            piece->border = set->borders[count++];
            if (piece->partner < 0 || !set->turned[k]) continue;
            piece->same_way ^= true;
            pieces[piece->partner].same_way ^= true;
        }
        if (k == 0) continue;
        CB_PUSH(arena, first->merged, regions[set->members.items[k]].face);
        regions[set->members.items[k]].face = NULL;
    }
}

static void merge(cb_arena *arena, cb_regions *regions, cb_pieces *pieces, const cb_tolerances *tolerances, bool thin) {
    cb_arena *scratch = cb_arena_child(arena);
    merging self = {regions, pieces, tolerances, .owned = CB_NEW(scratch, cb_ints, regions->count),
                    .leaders = CB_NEW(scratch, int, regions->count)};
    if (thin)
        find_thin_faces(arena, scratch, &self);
    else
        find_flush_faces(scratch, &self);
    for (int i = 0; i < pieces->count; i++) CB_PUSH(scratch, self.owned[pieces->items[i].region], i);
    for (int r = 0; r < regions->count; r++) self.leaders[r] = r;
    for (const merger *set = self.mergers.items; set < self.mergers.items + self.mergers.count; set++)
        for (int k = 0; k < set->members.count; k++) self.leaders[set->members.items[k]] = set->members.items[0];
    cb_parallel(arena, self.mergers.count, plan_merger, &self);
    for (int i = 0; i < self.mergers.count; i++)
        if (self.mergers.items[i].borders)
            carry_out(arena, &self, &self.mergers.items[i], regions->items, pieces->items);
    int *numbers = CB_NEW(scratch, int, regions->count), kept = 0;
    for (int r = 0; r < regions->count; r++) {
        numbers[r] = kept;
        if (regions->items[r].face) regions->items[kept++] = regions->items[r];
    }
    regions->count = kept;
    for (int i = 0; i < pieces->count; i++) pieces->items[i].region = numbers[pieces->items[i].region];
    cb_arena_free(scratch);
}

void cb_merge_regions(cb_arena *arena, cb_regions *regions, cb_pieces *pieces, const cb_tolerances *tolerances) {
    merge(arena, regions, pieces, tolerances, false);
    merge(arena, regions, pieces, tolerances, true);
}
