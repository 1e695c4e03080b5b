// Seen along the line, the hits are the zeros of two polynomials (a, b) on each span. A tile is dropped if its
// coefficients keep clear of the origin. Where the view is one to one, Newton's method finds the only zero. Where the
// tile is seen edge on, the line grazes it along a range of t. Ranges that join up become one touch or one stretch.
#include "intersect/pierce.h"

#include "base/sets.h"

#include <float.h>

enum { DEEPEST = 110, MOST_STEPS = 12, BISECTIONS = 52 };
// The least tolerance: against the surface's size, where it bounds the work, and against its distance from the origin.
static const double FINEST_SHARE = 1e-11, NOISE = 64 * DBL_EPSILON;
// A line that touches a bend of radius R stays within tolerance T for sqrt(8 R T). Up to this R, in sizes of the
// surface, such a contact is one touch and not a stretch.
static const double FLATTEST_BEND = 100;
// In tolerances: tiles within the first are kept, so those within the second are sure to end; the third covers both.
static const double GRAZING = 2, JOINING = 4;
// Where the normal vanishes it is taken this share of the domain further in, near enough to tell a tangent.
static const double BESIDE_POLE = 1e-6;

typedef struct contact {
    cb_hit first, last;
} contact;

typedef struct search {
    const cb_surface_index *index;
    cb_vec3 origin, direction;
    cb_vec3 base, along, right, up; // a point of the line near the surface, and unit vectors
    double from, to, tolerance, size;
    cb_tile_stack tiles; // a, b and w
    cb_bernstein ahead;  // an edge-on tile's coordinate in its own plane
    const cb_surface *span;
    CB_LIST(contact) contacts;
} search;

static cb_vec2 view(const search *self, cb_vec3 offset) {
    return (cb_vec2){cb_dot(offset, self->right), cb_dot(offset, self->up)};
}

static cb_hit hit_at(const search *self, cb_vec2 uv, cb_vec3 point) {
    return (cb_hit){
        .t = cb_dot(cb_sub(point, self->origin), self->along) / cb_length(self->direction), .uv = uv, .point = point};
}

static double miss(const search *self, cb_vec3 point) {
    return cb_length2(view(self, cb_sub(point, self->base)));
}

static cb_vec2 coefficient(const cb_tile *tile, int i) {
    return (cb_vec2){tile->parts[0].at[i], tile->parts[1].at[i]};
}

// The sum of the tile's two sides along an axis.
static cb_vec2 chord(const cb_tile *tile, int axis) {
    cb_vec2 sum = {0, 0};
    for (int corner = 0; corner < 4; corner++) {
        cb_vec2 point = coefficient(tile, cb_bernstein_corner(tile->parts[0], corner));
        sum = corner >> axis & 1 ? cb_add2(sum, point) : cb_sub2(sum, point);
    }
    return sum;
}

// The signed distances of the tile from the line through the origin with this direction.
static cb_range beside(const cb_tile *tile, cb_vec2 direction) {
    double length = cb_length2(direction);
    cb_vec2 unit = length > 0 ? cb_scale2(direction, 1 / length) : (cb_vec2){1, 0};
    cb_range range = {INFINITY, -INFINITY};
    for (int i = 0; i < cb_bernstein_count(tile->parts[0]); i++) {
        double distance = cb_cross2(unit, coefficient(tile, i)) / tile->parts[2].at[i];
        range = (cb_range){cb_min(range.low, distance), cb_max(range.high, distance)};
    }
    return range;
}

static bool keeps_clear(const search *self, cb_range range) {
    return range.low > self->tolerance || range.high < -self->tolerance;
}

static cb_vec2 farthest_direction(const cb_tile *tile) {
    cb_vec2 farthest = {0, 0};
    for (int i = 0; i < cb_bernstein_count(tile->parts[0]); i++) {
        cb_vec2 point = coefficient(tile, i);
        if (cb_dot2(point, point) > cb_dot2(farthest, farthest)) farthest = point;
    }
    double length = cb_length2(farthest);
    return length > 0 ? cb_scale2(farthest, 1 / length) : (cb_vec2){1, 0};
}

// How the steps along an axis lean towards the other chord, for each unit of their own; infinite if one turns back.
static double greatest_lean(const cb_tile *tile, int axis, const cb_vec2 chords[2]) {
    cb_bernstein a = tile->parts[0];
    double lean = 0, area = cb_cross2(chords[axis], chords[!axis]);
    for (int j = 0; j < a.size[1] - (axis == 1); j++)
        for (int i = 0; i < a.size[0] - (axis == 0); i++) {
            int at = i + j * a.size[0];
            cb_vec2 step = cb_sub2(coefficient(tile, at + cb_bernstein_stride(a, axis)), coefficient(tile, at));
            double own = cb_cross2(step, chords[!axis]);
            if (!(own * area > 0)) return INFINITY;
            lean = cb_max(lean, fabs(cb_cross2(chords[axis], step) / own));
        }
    return lean;
}

static bool find_crossing(search *self, const cb_tile *tile) {
    cb_vec2 uv = cb_tile_place(tile, 0.5, 0.5), size = cb_sub2(tile->high, tile->low);
    for (int steps = 0; steps < MOST_STEPS; steps++) {
        cb_surface_jet jet = cb_surface_evaluate(self->span, uv, 1);
        cb_vec2 du = view(self, jet.du), dv = view(self, jet.dv), gap = view(self, cb_sub(self->base, jet.point));
        double determinant = cb_cross2(du, dv);
        if (determinant == 0) return false;
        cb_vec2 next = {cb_clamp(uv.x + cb_cross2(gap, dv) / determinant, tile->low.x, tile->high.x),
                        cb_clamp(uv.y + cb_cross2(du, gap) / determinant, tile->low.y, tile->high.y)};
        double share = cb_max(fabs(next.x - uv.x) / size.x, fabs(next.y - uv.y) / size.y);
        uv = next;
        if (share * share > DBL_EPSILON) continue;
        cb_hit hit = hit_at(self, uv, cb_surface_point(self->span, uv));
        if (miss(self, hit.point) > self->tolerance) return false;
        CB_PUSH(self->tiles.arena, self->contacts, (contact){hit, hit});
        return true;
    }
    return false;
}

static void extend(contact *range, cb_hit hit) {
    if (hit.t < range->first.t) range->first = hit;
    if (hit.t > range->last.t) range->last = hit;
}

// The zero of the coordinate `ahead` between a place where it is negative and one where it is positive.
static cb_vec2 bisect(const search *self, cb_vec2 ahead, cb_vec2 negative, cb_vec2 positive) {
    for (int i = 0; i < BISECTIONS; i++) {
        cb_vec2 middle = cb_scale2(cb_add2(negative, positive), 0.5);
        double value = cb_dot2(ahead, view(self, cb_sub(cb_surface_point(self->span, middle), self->base)));
        *(value < 0 ? &negative : &positive) = middle;
    }
    return positive;
}

// The line lies in the plane of the tile. If the coordinate across the line rises or falls along both axes, its zeros
// are one piece, which ends on the tile's sides.
static bool find_graze(search *self, const cb_tile *tile, cb_vec2 ahead) {
    for (int i = 0; i < cb_bernstein_count(self->ahead); i++) self->ahead.at[i] = cb_dot2(ahead, coefficient(tile, i));
    double slack = GRAZING * self->tolerance * tile->parts[2].at[0];
    for (int axis = 0; axis < 2; axis++) {
        cb_range steps = cb_bernstein_step_range(self->ahead, axis);
        if (steps.low < -slack && steps.high > slack) return false;
    }
    contact range = {.first.t = INFINITY, .last.t = -INFINITY};
    for (int corner = 0; corner < 4; corner++) {
        int at = cb_bernstein_corner(self->ahead, corner);
        cb_vec2 uv = cb_tile_corner(tile, corner);
        if (fabs(self->ahead.at[at]) <= GRAZING * self->tolerance * tile->parts[2].at[at])
            extend(&range, hit_at(self, uv, cb_surface_point(self->span, uv)));
        for (int other = 1; other <= 2 && self->ahead.at[at] < 0; other++) {
            if (self->ahead.at[cb_bernstein_corner(self->ahead, corner ^ other)] < 0) continue;
            cb_vec2 zero = bisect(self, ahead, uv, cb_tile_corner(tile, corner ^ other));
            extend(&range, hit_at(self, zero, cb_surface_point(self->span, zero)));
        }
    }
    if (range.first.t <= range.last.t) CB_PUSH(self->tiles.arena, self->contacts, range);
    return true;
}

// Returns whether the tile needs no more work.
static bool settle(search *self, const cb_tile *tile) {
    cb_vec2 chords[2] = {chord(tile, 0), chord(tile, 1)};
    if (keeps_clear(self, beside(tile, chords[0])) || keeps_clear(self, beside(tile, chords[1]))) return true;
    cb_vec2 ahead = farthest_direction(tile);
    if (keeps_clear(self, beside(tile, (cb_vec2){-ahead.y, ahead.x}))) return true;
    if (cb_range_reach(beside(tile, ahead)) <= GRAZING * self->tolerance) return find_graze(self, tile, ahead);
    return greatest_lean(tile, 0, chords) * greatest_lean(tile, 1, chords) < 1 && find_crossing(self, tile);
}

// As seen along the line, so that a direction in which the surface follows the line is not halved.
static double extent(const cb_tile *tile, int axis) {
    cb_bernstein a = tile->parts[0];
    const double *weights = tile->parts[2].at;
    double longest = 0;
    for (int j = 0; j < a.size[1] - (axis == 1); j++)
        for (int i = 0; i < a.size[0] - (axis == 0); i++) {
            int at = i + j * a.size[0], next = at + cb_bernstein_stride(a, axis);
            cb_vec2 step = cb_sub2(cb_scale2(coefficient(tile, next), 1 / weights[next]),
                                   cb_scale2(coefficient(tile, at), 1 / weights[at]));
            longest = cb_max(longest, cb_dot2(step, step));
        }
    return sqrt(longest) * (a.size[axis] - 1);
}

static void search_span(search *self, const cb_surface *span) {
    self->span = span;
    cb_tile *tile = cb_tiles_push(&self->tiles, cb_surface_low(span), cb_surface_high(span));
    for (int i = 0; i < cb_bernstein_count(tile->parts[0]); i++) {
        cb_vec4 p = span->points[i];
        cb_vec2 seen = view(self, cb_add_scaled((cb_vec3){p.x, p.y, p.z}, self->base, -p.w));
        tile->parts[0].at[i] = seen.x;
        tile->parts[1].at[i] = seen.y;
        tile->parts[2].at[i] = p.w;
    }
    while (self->tiles.count > 0) {
        tile = cb_tiles_top(&self->tiles);
        if (settle(self, tile) || tile->depth == DEEPEST)
            self->tiles.count--;
        else
            cb_tiles_halve(&self->tiles, extent(tile, 1) > extent(tile, 0), 0);
    }
}

static bool meets_box(const search *self, cb_box box) {
    box = cb_box_widen(box, JOINING * self->tolerance);
    double from = self->from, to = self->to;
    for (int axis = 0; axis < 3; axis++) {
        double low = cb_at(box.low, axis) - cb_at(self->origin, axis), speed = cb_at(self->direction, axis);
        double high = cb_at(box.high, axis) - cb_at(self->origin, axis);
        if (speed == 0 && (low > 0 || high < 0)) return false;
        if (speed == 0) continue;
        from = cb_max(from, (speed > 0 ? low : high) / speed);
        to = cb_min(to, (speed > 0 ? high : low) / speed);
    }
    return from <= to;
}

static void visit(search *self, const cb_span_node *node) {
    if (!meets_box(self, node->box)) return;
    if (node->span) {
        search_span(self, node->span);
    } else {
        visit(self, node + 1);
        visit(self, &self->index->nodes[node->second_child]);
    }
}

static cb_hit nearest_to(const search *self, double t) {
    cb_closest foot = cb_closest_point(self->tiles.arena, self->index, cb_add_scaled(self->origin, self->direction, t),
                                       self->tolerance / JOINING);
    return (cb_hit){.t = t, .uv = foot.uv, .point = foot.point};
}

static bool is_on_line(const search *self, cb_hit hit) {
    return cb_distance(hit.point, cb_add_scaled(self->origin, self->direction, hit.t)) <= JOINING * self->tolerance;
}

static double longest_touch(const search *self) {
    return sqrt(8 * FLATTEST_BEND * self->size * self->tolerance);
}

static bool joins(const search *self, cb_hit before, cb_hit after) {
    double gap = (after.t - before.t) * cb_length(self->direction);
    return gap <= JOINING * self->tolerance ||
           (gap <= longest_touch(self) && is_on_line(self, nearest_to(self, (before.t + after.t) / 2)));
}

// The sine of the angle between the line and the surface.
static double steepness(const search *self, cb_hit hit) {
    const cb_surface *surface = self->index->surface;
    cb_vec2 low = cb_surface_low(surface), high = cb_surface_high(surface);
    cb_surface_jet jet = cb_surface_evaluate(surface, hit.uv, 1);
    double area = cb_length(cb_cross(jet.du, jet.dv)) * (high.x - low.x) * (high.y - low.y);
    if (area < BESIDE_POLE * self->size * self->size)
        jet = cb_surface_evaluate(surface, cb_mix2(hit.uv, cb_mix2(low, high, 0.5), BESIDE_POLE), 1);
    return cb_dot(cb_unit(cb_cross(jet.du, jet.dv)), self->along);
}

// One hit for a short contact: where the line is parallel to the surface if there is such a place, or else `nearest`.
static cb_hit touch(const search *self, contact range, cb_hit nearest) {
    double before = steepness(self, range.first);
    double after = range.last.t > range.first.t ? steepness(self, range.last) : before;
    if (before * after < 0) {
        cb_hit hit = nearest_to(self, cb_mix(range.first.t, range.last.t, before / (before - after)));
        if (is_on_line(self, hit)) nearest = hit;
    }
    if (range.last.t > range.first.t) before = steepness(self, nearest);
    nearest.tangent = before * before * self->size <= JOINING * self->tolerance;
    return nearest;
}

static void report(cb_arena *arena, const search *self, contact range, cb_hit nearest, cb_hits *hits) {
    double speed = cb_length(self->direction), slack = self->tolerance / speed;
    if (range.last.t < self->from - slack || range.first.t > self->to + slack) return;
    if ((range.last.t - range.first.t) * speed <= longest_touch(self)) {
        cb_hit hit = touch(self, range, nearest);
        double t = cb_clamp(hit.t, self->from, self->to);
        if (fabs(t - hit.t) > slack) {
            hit = nearest_to(self, t);
            hit.tangent = true;
        }
        hit.t = t;
        CB_PUSH(arena, *hits, hit);
        return;
    }
    if (range.first.t < self->from || range.first.t > self->to)
        range.first = nearest_to(self, cb_clamp(range.first.t, self->from, self->to));
    if (range.last.t < self->from || range.last.t > self->to)
        range.last = nearest_to(self, cb_clamp(range.last.t, self->from, self->to));
    range.first.tangent = range.last.tangent = true;
    range.first.runs_on = range.last.t - range.first.t > slack;
    CB_PUSH(arena, *hits, range.first);
    if (range.first.runs_on) CB_PUSH(arena, *hits, range.last);
}

static cb_hits gather(cb_arena *arena, const search *self) {
    int count = self->contacts.count;
    cb_ranked *order = CB_NEW(self->tiles.arena, cb_ranked, count);
    for (int i = 0; i < count; i++) order[i] = (cb_ranked){self->contacts.items[i].first.t, i};
    cb_sort_ranked(order, count);
    cb_hits hits = {0};
    for (int i = 0; i < count;) {
        contact range = self->contacts.items[order[i].index];
        cb_hit nearest = range.first;
        do {
            const contact *next = &self->contacts.items[order[i++].index];
            extend(&range, next->last);
            if (miss(self, next->first.point) < miss(self, nearest.point)) nearest = next->first;
        } while (i < count && joins(self, range.last, self->contacts.items[order[i].index].first));
        report(arena, self, range, nearest, &hits);
    }
    return hits;
}

cb_hits cb_pierce(cb_arena *arena, const cb_surface_index *index, cb_vec3 origin, cb_vec3 direction, double from,
                  double to, double tolerance) {
    cb_box box = index->nodes->box;
    cb_vec3 centre = cb_box_centre(box), along = cb_unit(direction), right = cb_perpendicular(along);
    search self = {.index = index,
                   .origin = origin,
                   .direction = direction,
                   .along = along,
                   .right = right,
                   .up = cb_cross(along, right),
                   .from = from,
                   .to = to,
                   .size = cb_box_diagonal(box)};
    self.base = cb_add_scaled(origin, along, cb_dot(cb_sub(centre, origin), along));
    self.tolerance = cb_max(tolerance, FINEST_SHARE * self.size + NOISE * (cb_length(centre) + cb_length(origin)));
    if (!(cb_length(along) > 0) || !meets_box(&self, box)) return (cb_hits){0};
    const int *size = index->binomials.size;
    self.tiles = (cb_tile_stack){.arena = cb_arena_child(arena), .size = {size[0], size[1]}, .part_count = 3};
    self.ahead = cb_bernstein_new(self.tiles.arena, size[0], size[1]);
    visit(&self, index->nodes);
    cb_hits hits = gather(arena, &self);
    cb_arena_free(self.tiles.arena);
    return hits;
}
