#include "model/vertices.h"

#include "base/box_tree.h"
#include "base/sets.h"

typedef struct welder {
    cb_arena *arena;
    const cb_pieces *pieces;
    const cb_tolerances *tolerances;
    cb_sets ends;
    cb_box *spread; // of each set of ends
} welder;

static cb_vec3 end_point(const cb_pieces *pieces, int end) {
    const cb_border *border = &pieces->items[end / 2].border;
    return (end % 2 ? cb_border_end(border) : cb_border_start(border)).point;
}

static cb_box joint_spread(const welder *self, int a, int b) {
    return cb_box_join(self->spread[cb_sets_find(self->ends, a)], self->spread[cb_sets_find(self->ends, b)]);
}

static void weld(const welder *self, int a, int b) {
    cb_box spread = joint_spread(self, a, b);
    cb_sets_join(self->ends, a, b, false);
    self->spread[cb_sets_find(self->ends, a)] = spread;
}

// Each end takes the nearest start that is still open. A piece much shorter than its gaps does not close on itself.
static void link_region(const welder *self, cb_ints members) {
    cb_arena *scratch = cb_arena_child(self->arena);
    cb_box *starts = CB_NEW(scratch, cb_box, members.count);
    for (int i = 0; i < members.count; i++)
        starts[i].low = starts[i].high = end_point(self->pieces, 2 * members.items[i]);
    const cb_box_tree *tree = cb_box_tree_new(scratch, starts, members.count);
    bool *ended = CB_NEW(scratch, bool, members.count), *started = CB_NEW(scratch, bool, members.count);
    cb_ints near = {0};
    int open = members.count;
    for (double reach = self->tolerances->solve; open > 0 && reach < 8 * self->tolerances->gap;) {
        for (int i = 0; i < members.count; i++) {
            if (ended[i]) continue;
            cb_vec3 point = end_point(self->pieces, 2 * members.items[i] + 1);
            cb_box_tree_find(scratch, tree, cb_box_widen((cb_box){point, point}, reach), &near);
            for (int k = 0; k < near.count; k++) {
                int next = near.items[k];
                bool spins = next == i && self->pieces->items[members.items[i]].length < 4 * reach;
                // All that meet exactly are one vertex, however many loops pass through it.
                if (spins || (reach > self->tolerances->solve && (started[next] || ended[i]))) continue;
                weld(self, 2 * members.items[i] + 1, 2 * members.items[next]);
                if (started[next] || ended[i]) continue;
                started[next] = ended[i] = true;
                open--;
            }
        }
        reach *= 3;
    }
    cb_arena_free(scratch);
}

// Also if it is a little longer, but the welds at its ends have all but used it up.
static bool is_tiny(const welder *self, int piece) {
    double length = self->pieces->items[piece].length, sliver = self->tolerances->sliver;
    cb_box start = joint_spread(self, 2 * piece, 2 * piece), end = joint_spread(self, 2 * piece + 1, 2 * piece + 1);
    double loose = cb_box_diagonal(start) + cb_box_diagonal(end);
    return length <= sliver ||
           (length <= 2 * (sliver + loose) && cb_distance(cb_box_centre(start), cb_box_centre(end)) <= sliver);
}

// Shortest first, and with a cap on the vertex's size, so that a chain of short edges cannot swallow a feature.
static void collapse_tiny_edges(const welder *self) {
    cb_ranking tiny = {0};
    for (int i = 0; i < self->pieces->count; i++)
        if (is_tiny(self, i)) CB_PUSH(self->arena, tiny, (cb_ranked){self->pieces->items[i].length, i});
    cb_sort_ranked(tiny.items, tiny.count);
    for (int k = 0; k < tiny.count; k++) {
        int start = 2 * tiny.items[k].index;
        double before = cb_max(cb_box_diagonal(joint_spread(self, start, start)),
                               cb_box_diagonal(joint_spread(self, start + 1, start + 1)));
        double cap = tiny.items[k].key <= self->tolerances->curve ? self->tolerances->gap
                                                                  : cb_max(2 * self->tolerances->sliver, 1.5 * before);
        if (cb_box_diagonal(joint_spread(self, start, start + 1)) <= cap) weld(self, start, start + 1);
    }
}

// Where the corners of several faces just miss each other, a ring of free edges no wider than the gap is left.
static void collapse_pinholes(const welder *self) {
    const cb_pieces *pieces = self->pieces;
    int ends = 2 * pieces->count;
    cb_sets rings = cb_sets_new(self->arena, ends);
    for (int end = 0; end < ends; end += 2)
        if (pieces->items[end / 2].partner < 0)
            cb_sets_join(rings, cb_sets_find(self->ends, end), cb_sets_find(self->ends, end + 1), false);
    struct ring {
        cb_box box;
        int region; // of its first edge, plus one
        bool between_regions;
    } *found = CB_NEW(self->arena, struct ring, ends);
    int *ring_of = CB_NEW(self->arena, int, pieces->count);
    for (int i = 0; i < pieces->count; i++) {
        const cb_piece *piece = &pieces->items[i];
        if (piece->partner >= 0) continue;
        ring_of[i] = cb_sets_find(rings, cb_sets_find(self->ends, 2 * i));
        struct ring *ring = &found[ring_of[i]];
        if (!ring->region) *ring = (struct ring){cb_box_empty(), piece->region + 1, false};
        ring->box = cb_box_join(ring->box, cb_border_box(&piece->border));
        ring->between_regions |= ring->region != piece->region + 1;
    }
    for (int i = 0; i < pieces->count; i++)
        if (pieces->items[i].partner < 0 && found[ring_of[i]].between_regions &&
            cb_box_diagonal(found[ring_of[i]].box) <= 2 * self->tolerances->gap)
            weld(self, 2 * i, 2 * i + 1);
}

static bool has_shrunk(const welder *self, int index) {
    int vertex = cb_sets_find(self->ends, 2 * index);
    return vertex == cb_sets_find(self->ends, 2 * index + 1) &&
           self->pieces->items[index].length <= self->tolerances->sliver + 3 * cb_box_diagonal(self->spread[vertex]);
}

// A seam that the surface crosses smoothly, or a slit, separates nothing.
static bool is_inner_seam(const cb_regions *regions, const cb_piece *a, const cb_piece *b,
                          const cb_tolerances *tolerances) {
    if (a->region != b->region || a->same_way) return false;
    const cb_carrier *carrier = &regions->items[a->region].carrier;
    cb_station here = cb_border_station(&a->border, carrier, cb_border_parameter(&a->border, 0.5), tolerances);
    double t;
    cb_border_nearest(&b->border, here.point, &t);
    cb_vec2 apart =
        cb_sub2(cb_carrier_unwrap(carrier, cb_border_station(&b->border, carrier, t, tolerances).uv, here.uv), here.uv);
    cb_vec2 size = cb_sub2(carrier->high, carrier->low);
    return fabs(apart.x) < size.x / 4 && fabs(apart.y) < size.y / 4 &&
           cb_distance(cb_carrier_point(carrier, cb_add2(here.uv, cb_scale2(apart, 0.5))),
                       cb_carrier_point(carrier, here.uv)) <= a->gap + tolerances->point;
}

cb_joints cb_find_vertices(cb_arena *arena, const cb_regions *regions, const cb_pieces *pieces,
                           const cb_tolerances *tolerances, cb_repairs *repairs) {
    int ends = 2 * pieces->count;
    cb_arena *scratch = cb_arena_child(arena);
    welder self = {scratch, pieces, tolerances, cb_sets_new(scratch, ends), CB_NEW(scratch, cb_box, ends)};
    for (int end = 0; end < ends; end++) self.spread[end].low = self.spread[end].high = end_point(pieces, end);
    cb_ints *members = CB_NEW(scratch, cb_ints, regions->count);
    for (int i = 0; i < pieces->count; i++) {
        const cb_piece *piece = &pieces->items[i];
        CB_PUSH(scratch, members[piece->region], i);
        for (int end = 0; end < 2 && piece->partner > i; end++)
            weld(&self, 2 * i + end, 2 * piece->partner + (piece->same_way ? end : !end));
    }
    for (int r = 0; r < regions->count; r++) link_region(&self, members[r]);
    collapse_tiny_edges(&self);
    collapse_pinholes(&self);

    cb_joints joints = {CB_NEW(arena, int, ends), CB_NEW(arena, cb_vec3, ends), CB_NEW(arena, bool, pieces->count)};
    for (int end = 0; end < ends; end++) {
        joints.vertex[end] = cb_sets_find(self.ends, end);
        joints.point[end] = cb_box_centre(self.spread[joints.vertex[end]]);
    }
    for (int i = 0; i < pieces->count; i++) {
        const cb_piece *piece = &pieces->items[i];
        if (piece->partner >= 0 && piece->partner < i) {
            joints.dropped[i] = joints.dropped[piece->partner];
        } else if (has_shrunk(&self, i)) {
            joints.dropped[i] = true;
            repairs->tiny_edges += 1 + regions->items[piece->region].copies;
        } else if (piece->partner >= 0) {
            joints.dropped[i] = is_inner_seam(regions, piece, &pieces->items[piece->partner], tolerances);
        }
    }
    cb_arena_free(scratch);
    return joints;
}
