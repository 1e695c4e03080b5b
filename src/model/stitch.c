#include "model/stitch.h"

#include "base/box_tree.h"
#include "base/parallel.h"
#include "model/fans.h"

#include <assert.h>

// Each pass reaches this much further than the one before.
static const double REACH_GROWTH = 3;
// Faces that leave an edge within this angle of each other lie on top of each other.
static const double FOLD_ANGLE = 1 * CB_DEGREE;
enum { PROBES = 3 };

typedef struct stitcher {
    cb_arena *arena;
    const cb_regions *regions;
    const cb_tolerances *tolerances;
    cb_repairs *repairs;
    cb_pieces pieces;
    cb_sets shells;    // of regions, each flipped as its neighbours need
    cb_matches rivals; // between the waiting pieces
    double reach;
    bool across_bodies, across_solids;
} stitcher;

static const cb_region *region_of(const stitcher *self, const cb_piece *piece) {
    return &self->regions->items[piece->region];
}

static bool may_join(const stitcher *self, const cb_piece *a, const cb_piece *b) {
    const cb_region *first = region_of(self, a), *second = region_of(self, b);
    return first->body == second->body ||
           (self->across_bodies && (self->across_solids || !(first->solid || second->solid)));
}

static cb_station station_at(const stitcher *self, const cb_piece *piece, double t) {
    return cb_border_station(&piece->border, &region_of(self, piece)->carrier, t, self->tolerances);
}

// Two borders of one region that are apart are a seam only if the surface between them goes the long way round.
// Otherwise they are the sides of a narrow face or a narrow slot.
static bool is_seam(const stitcher *self, const cb_piece *a, const cb_piece *b) {
    cb_station here = station_at(self, a, cb_border_parameter(&a->border, 0.5));
    double t;
    cb_border_nearest(&b->border, here.point, &t);
    const cb_carrier *carrier = &region_of(self, a)->carrier;
    cb_vec2 there = cb_carrier_unwrap(carrier, station_at(self, b, t).uv, here.uv);
    return cb_distance(cb_carrier_point(carrier, cb_mix2(here.uv, there, 0.5)), here.point) > 2 * self->reach;
}

static bool is_folded(const stitcher *self, const cb_piece *a, const cb_piece *b) {
    cb_station here = station_at(self, a, cb_border_parameter(&a->border, 0.5));
    double t;
    cb_border_nearest(&b->border, here.point, &t);
    return cb_angle(cb_border_inward(&a->border, &region_of(self, a)->carrier, here),
                    cb_border_inward(&b->border, &region_of(self, b)->carrier, station_at(self, b, t))) < FOLD_ANGLE;
}

static double gap_from(const cb_border *a, const cb_border *b, double reach) {
    double gap = 0, t;
    for (int i = 1; i <= PROBES && gap <= reach; i++)
        gap =
            cb_max(gap, cb_border_nearest(b, cb_curve_point(a->curve, cb_border_parameter(a, i / (PROBES + 1.0))), &t));
    return gap;
}

static bool runs_same_way(const cb_border *a, const cb_border *b) {
    double here = cb_border_parameter(a, 0.4), there;
    cb_border_nearest(b, cb_curve_point(a->curve, here), &there);
    return cb_dot(cb_border_direction(a, here), cb_border_direction(b, there)) > 0;
}

// As where a file gives two faces one edge.
static bool share_curve(const cb_border *a, const cb_border *b) {
    double a0 = cb_border_start(a).t, a1 = cb_border_end(a).t, b0 = cb_border_start(b).t, b1 = cb_border_end(b).t;
    return a->curve == b->curve && ((a0 == b0 && a1 == b1) || (a0 == b1 && a1 == b0));
}

static bool measure_match(const stitcher *self, cb_match *found) {
    const cb_piece *a = &self->pieces.items[found->a], *b = &self->pieces.items[found->b];
    if (!may_join(self, a, b)) return false;
    double reach = cb_min(self->reach, cb_min(a->length, b->length) / 2);
    cb_vec3 a0 = cb_border_start(&a->border).point, a1 = cb_border_end(&a->border).point;
    cb_vec3 b0 = cb_border_start(&b->border).point, b1 = cb_border_end(&b->border).point;
    double along = cb_max(cb_distance(a0, b0), cb_distance(a1, b1)),
           against = cb_max(cb_distance(a0, b1), cb_distance(a1, b0)), between = 0;
    if (cb_min(along, against) > reach) return false;
    if (!share_curve(&a->border, &b->border) &&
        !(cb_border_is_straight(&a->border) && cb_border_is_straight(&b->border))) {
        between = gap_from(&a->border, &b->border, reach);
        if (between <= reach) between = cb_max(between, gap_from(&b->border, &a->border, reach));
        if (between > reach) return false;
    }
    found->same_way = cb_max(along, against) <= reach ? runs_same_way(&a->border, &b->border) : along < against;
    found->gap = cb_max(between, cb_min(along, against));
    return a->region != b->region || (!found->same_way && found->gap <= self->tolerances->point) || is_seam(self, a, b);
}

static bool is_free(const cb_piece *piece) {
    return piece->partner < 0 && !piece->waiting;
}

static cb_ints free_pieces(cb_arena *arena, const stitcher *self) {
    cb_ints found = {0};
    for (int i = 0; i < self->pieces.count; i++)
        if (is_free(&self->pieces.items[i])) CB_PUSH(arena, found, i);
    return found;
}

// For each free piece, what the ends of the others near it give.
typedef struct search {
    const stitcher *stitcher;
    cb_ints loose;
    const cb_box *places; // for each piece the middle between its ends, or those two ends
    const cb_box_tree *tree;
    cb_matches *matches;
    cb_doubles *cuts;
} search;

static void match_piece(cb_arena *arena, int index, void *data) {
    const search *job = data;
    cb_arena *scratch = cb_arena_child(arena);
    cb_ints near = {0};
    cb_box_tree_find(scratch, job->tree, cb_box_widen(job->places[index], job->stitcher->reach), &near);
    for (int k = 0; k < near.count; k++) {
        cb_match candidate = {.a = job->loose.items[index], .b = job->loose.items[near.items[k]]};
        if (candidate.a < candidate.b && measure_match(job->stitcher, &candidate))
            CB_PUSH(arena, job->matches[index], candidate);
    }
    cb_arena_free(scratch);
}

static cb_matches find_matches(cb_arena *arena, const stitcher *self) {
    cb_ints loose = free_pieces(arena, self);
    assert(self->pieces.items || !loose.count);
    cb_box *centres = CB_NEW(arena, cb_box, loose.count);
    for (int i = 0; i < loose.count; i++) {
        const cb_border *border = &self->pieces.items[loose.items[i]].border;
        centres[i].low = centres[i].high = cb_mix3(cb_border_start(border).point, cb_border_end(border).point, 0.5);
    }
    search job = {self, loose, centres, cb_box_tree_new(arena, centres, loose.count),
                  .matches = CB_NEW(arena, cb_matches, loose.count)};
    cb_parallel(arena, loose.count, match_piece, &job);
    cb_matches found = {0};
    for (int i = 0; i < loose.count; i++)
        for (int k = 0; k < job.matches[i].count; k++) CB_PUSH(arena, found, job.matches[i].items[k]);
    return found;
}

static bool join(stitcher *self, cb_match pair) {
    cb_piece *a = &self->pieces.items[pair.a], *b = &self->pieces.items[pair.b];
    if (a->partner >= 0 || b->partner >= 0) return false;
    if (!cb_sets_join(self->shells, a->region, b->region, pair.same_way)) {
        a->twisted = b->twisted = true;
        return false;
    }
    a->partner = pair.b;
    b->partner = pair.a;
    a->same_way = b->same_way = pair.same_way;
    a->gap = b->gap = pair.gap;
    return true;
}

// Joins those of the chosen pairs of which neither piece is in another. Clears `chosen` for them.
static void join_unrivalled(cb_arena *arena, stitcher *self, cb_matches found, bool *chosen) {
    int *offers = CB_NEW(arena, int, self->pieces.count);
    for (int i = 0; i < found.count; i++) {
        offers[found.items[i].a] += chosen[i];
        offers[found.items[i].b] += chosen[i];
    }
    for (int i = 0; i < found.count; i++)
        if (chosen[i] && offers[found.items[i].a] == 1 && offers[found.items[i].b] == 1) {
            join(self, found.items[i]);
            found.items[i].tried = true;
            chosen[i] = false;
        }
}

// A solid says which way its faces look, and they must then run along their edge against each other.
static bool is_doubtful(const stitcher *self, cb_match pair) {
    const cb_piece *a = &self->pieces.items[pair.a], *b = &self->pieces.items[pair.b];
    const cb_region *first = region_of(self, a), *second = region_of(self, b);
    return is_folded(self, a, b) ||
           (first->solid && first->body == second->body && pair.same_way == (first->reversed == second->reversed));
}

// Chooses the pairs that are, within `point`, the narrowest of both their pieces. Doubtful ones count as the widest.
static void choose_narrowest(cb_arena *arena, const stitcher *self, cb_matches found, bool *chosen) {
    double *least = CB_NEW(arena, double, self->pieces.count), *widths = CB_NEW(arena, double, found.count);
    for (int i = 0; i < found.count; i++) least[found.items[i].a] = least[found.items[i].b] = INFINITY;
    for (int i = 0; i < found.count; i++) {
        cb_match pair = found.items[i];
        widths[i] = pair.gap + (pair.doubtful ? 3 * self->reach : 0);
        least[pair.a] = cb_min(least[pair.a], widths[i]);
        least[pair.b] = cb_min(least[pair.b], widths[i]);
    }
    for (int i = 0; i < found.count; i++)
        chosen[i] = widths[i] <= cb_min(least[found.items[i].a], least[found.items[i].b]) + self->tolerances->point;
}

// The pieces of the chosen pairs wait, with all the pairs between them.
static void put_off(stitcher *self, cb_matches found, const bool *chosen) {
    cb_piece *pieces = self->pieces.items;
    for (int i = 0; i < found.count; i++)
        if (chosen[i]) pieces[found.items[i].a].waiting = pieces[found.items[i].b].waiting = true;
    for (int i = 0; i < found.count; i++) {
        cb_match pair = found.items[i];
        if (chosen[i] || (pair.doubtful && pieces[pair.a].waiting && pieces[pair.b].waiting))
            CB_PUSH(self->arena, self->rivals, pair);
    }
}

// Drops the pairs that cannot be joined any more, and returns whether any is left.
static bool keep_open(const stitcher *self, cb_matches *found) {
    int count = 0;
    for (int i = 0; i < found->count; i++) {
        cb_match pair = found->items[i];
        const cb_piece *a = &self->pieces.items[pair.a], *b = &self->pieces.items[pair.b];
        if (is_free(a) && is_free(b) && !pair.tried) found->items[count++] = pair;
    }
    found->count = count;
    return count > 0;
}

// First by the file's edge numbers, then where there is no choice, then by the gap.
static void join_matches(stitcher *self) {
    cb_arena *scratch = cb_arena_child(self->arena);
    cb_matches found = find_matches(scratch, self);
    const cb_piece *pieces = self->pieces.items;
    bool *chosen = CB_NEW(scratch, bool, found.count);
    for (int any_key = 0; any_key < 2 && keep_open(self, &found); any_key++) {
        for (int i = 0; i < found.count; i++) {
            int key = pieces[found.items[i].a].border.key;
            chosen[i] = any_key || (key > 0 && key == pieces[found.items[i].b].border.key);
        }
        join_unrivalled(scratch, self, found, chosen);
    }
    keep_open(self, &found);
    for (int i = 0; i < found.count; i++) found.items[i].doubtful = is_doubtful(self, found.items[i]);
    while (keep_open(self, &found)) {
        choose_narrowest(scratch, self, found, chosen);
        join_unrivalled(scratch, self, found, chosen);
        put_off(self, found, chosen);
    }
    cb_arena_free(scratch);
}

// The parameters, times the border's sense, at which the ends of other free pieces lie on this one.
static cb_doubles junctions_on(cb_arena *arena, const stitcher *self, int index, cb_ints loose, cb_ints ends) {
    const cb_piece *piece = &self->pieces.items[index];
    double sense = cb_border_end(&piece->border).t > cb_border_start(&piece->border).t ? 1 : -1, t;
    cb_doubles cuts = {0};
    for (int k = 0; k < ends.count; k++) {
        const cb_piece *other = &self->pieces.items[loose.items[ends.items[k] / 2]];
        if (other == piece || !may_join(self, piece, other)) continue;
        cb_station end = ends.items[k] % 2 ? cb_border_end(&other->border) : cb_border_start(&other->border);
        if (cb_min(cb_distance(end.point, cb_border_start(&piece->border).point),
                   cb_distance(end.point, cb_border_end(&piece->border).point)) <= self->reach / 2 ||
            cb_border_nearest(&piece->border, end.point, &t) > self->reach)
            continue;
        if (other->region == piece->region && !is_seam(self, other, piece) &&
            gap_from(&other->border, &piece->border, self->reach) > self->tolerances->point)
            continue;
        CB_PUSH(arena, cuts, sense * t);
    }
    if (!cuts.items) return cuts;
    cuts.count = cb_sort_distinct(cuts.items, cuts.count, 0);
    for (int k = 0; k < cuts.count; k++) cuts.items[k] *= sense;
    return cuts;
}

static cb_piece new_piece(int region, cb_border border) {
    return (cb_piece){.region = region, .border = border, .length = cb_border_length(&border), .partner = -1};
}

// Cuts nearer than the reach to an end, or to each other, would leave pieces that are only gap.
static void cut_piece(stitcher *self, int index, cb_doubles cuts) {
    const cb_piece whole = self->pieces.items[index];
    cb_station from = cb_border_start(&whole.border), end = cb_border_end(&whole.border);
    double least = cb_max(self->reach, self->tolerances->point);
    for (int k = 0; k < cuts.count; k++) {
        cb_station cut = station_at(self, &whole, cuts.items[k]);
        if (cb_distance(cut.point, from.point) <= least || cb_distance(cut.point, end.point) <= least) continue;
        cb_piece part = new_piece(whole.region, cb_border_part(self->arena, &whole.border, from, cut));
        CB_PUSH(self->arena, self->pieces, part);
        self->pieces.items[index] = new_piece(whole.region, cb_border_part(self->arena, &whole.border, cut, end));
        self->repairs->junctions_split += 1 + region_of(self, &whole)->copies;
        from = cut;
    }
}

static void find_junctions(cb_arena *arena, int index, void *data) {
    const search *job = data;
    const stitcher *self = job->stitcher;
    cb_arena *scratch = cb_arena_child(arena);
    cb_ints near = {0};
    cb_box box = cb_border_box(&self->pieces.items[job->loose.items[index]].border);
    cb_box_tree_find(scratch, job->tree, cb_box_widen(box, self->reach + 2 * self->tolerances->track), &near);
    job->cuts[index] = junctions_on(arena, self, job->loose.items[index], job->loose, near);
    cb_arena_free(scratch);
}

static void cut_at_junctions(stitcher *self) {
    cb_arena *scratch = cb_arena_child(self->arena);
    cb_ints loose = free_pieces(scratch, self);
    cb_box *ends = CB_NEW(scratch, cb_box, 2 * (size_t)loose.count);
    for (int i = 0; i < 2 * loose.count; i++) {
        const cb_border *border = &self->pieces.items[loose.items[i / 2]].border;
        ends[i].low = ends[i].high = (i % 2 ? cb_border_end(border) : cb_border_start(border)).point;
    }
    search job = {self, loose, ends, cb_box_tree_new(scratch, ends, 2 * loose.count),
                  .cuts = CB_NEW(scratch, cb_doubles, loose.count)};
    cb_parallel(scratch, loose.count, find_junctions, &job);
    for (int i = 0; i < loose.count; i++) cut_piece(self, loose.items[i], job.cuts[i]);
    cb_arena_free(scratch);
}

static void stitch_within_reach(stitcher *self) {
    join_matches(self);
    int count = self->pieces.count;
    cut_at_junctions(self);
    if (self->pieces.count > count) join_matches(self);
}

// Returns whether it joined any. The pieces that are left over are free again.
static bool settle_rivals(stitcher *self) {
    if (!self->rivals.count) return false;
    cb_matches ranked =
        cb_settle_fans(self->arena, self->regions, &self->pieces, self->shells, self->rivals, self->tolerances);
    bool joined = false;
    for (int i = 0; i < ranked.count; i++) joined |= join(self, ranked.items[i]);
    for (int i = 0; i < self->pieces.count; i++) self->pieces.items[i].waiting = false;
    self->rivals.count = 0;
    return joined;
}

// Crowded edges come last, since it takes all the others to know what the faces enclose.
static void stitch_in_passes(stitcher *self, bool several_bodies) {
    const cb_tolerances *tolerances = self->tolerances;
    do {
        self->reach = 0;
        while (self->reach < tolerances->gap) {
            self->reach = cb_clamp(self->reach * REACH_GROWTH, tolerances->point, tolerances->gap);
            for (int across = self->across_solids; across <= several_bodies; across++) {
                self->across_bodies = across;
                stitch_within_reach(self);
            }
        }
    } while (settle_rivals(self));
}

cb_pieces cb_stitch(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances, cb_repairs *repairs) {
    stitcher self = {arena, regions, tolerances, repairs, .shells = cb_sets_new(arena, regions->count)};
    bool several_bodies = false;
    for (int r = 0; r < regions->count; r++) {
        several_bodies |= regions->items[r].body != regions->items[0].body;
        for (int i = 0; i < regions->items[r].borders.count; i++)
            CB_PUSH(arena, self.pieces, new_piece(r, regions->items[r].borders.items[i]));
    }
    stitch_in_passes(&self, several_bodies);
    // A solid that is still open was no solid, whatever the file says.
    for (int i = 0; i < self.pieces.count; i++)
        self.across_solids |= self.pieces.items[i].partner < 0 && region_of(&self, &self.pieces.items[i])->solid;
    if (self.across_solids) stitch_in_passes(&self, several_bodies);
    return self.pieces;
}
