// Branch and bound. On a span the squared distance is a quotient n / d of polynomials, whose coefficients bound it.
// That bound is exact where the distance is constant, so the centre of a sphere costs no more than any other point.
// Newton's method supplies the candidates.
#include "intersect/closest.h"

#include <float.h>
#include <string.h>

enum { MOST_STEPS = 40, MOST_HALVINGS = 8, DEEPEST = 80 };
// Roundings in a coefficient of the squared distance, or in a distance, against the magnitudes that made it.
static const double NOISE = 16 * DBL_EPSILON;
// As shares of a span: a longer step could jump over a bend, and after a shorter one only rounding is left.
static const double LONGEST_STEP = 0.5, LAST_STEP = 1e-9;

typedef struct search {
    const cb_surface_index *index;
    cb_vec3 target;
    double slack;
    cb_accept_function *accept;
    void *data;
    cb_closest best;
    cb_tile_stack tiles; // n, and d if rational
    cb_bernstein factor, work[3];
    const cb_surface *span;
    double noise; // in the squared distance on that span
} search;

static cb_vec2 clamp_to(cb_vec2 uv, cb_vec2 low, cb_vec2 high) {
    return (cb_vec2){cb_clamp(uv.x, low.x, high.x), cb_clamp(uv.y, low.y, high.y)};
}

// Newton's step where the squared distance is convex, and the paper's step along the tangents elsewhere. A parameter
// that pushes against its bound is held.
static cb_vec2 downhill(const cb_surface_jet *jet, cb_vec3 target, cb_vec2 uv, cb_vec2 low, cb_vec2 high) {
    cb_vec3 miss = cb_sub(target, jet->point);
    cb_vec2 pull = {cb_dot(jet->du, miss), cb_dot(jet->dv, miss)};
    double uu = cb_dot(jet->du, jet->du), vv = cb_dot(jet->dv, jet->dv);
    double bend_u = uu - cb_dot(jet->duu, miss), bend_v = vv - cb_dot(jet->dvv, miss);
    double twist = cb_dot(jet->du, jet->dv) - cb_dot(jet->duv, miss), determinant = bend_u * bend_v - twist * twist;
    bool u_free = uu > 0 && (pull.x < 0 ? uv.x > low.x : uv.x < high.x);
    bool v_free = vv > 0 && (pull.y < 0 ? uv.y > low.y : uv.y < high.y);
    if (u_free && v_free && bend_u > 0 && determinant > NOISE * uu * vv) {
        cb_vec2 step = {(bend_v * pull.x - twist * pull.y) / determinant,
                        (bend_u * pull.y - twist * pull.x) / determinant};
        u_free = step.x < 0 ? uv.x > low.x : uv.x < high.x;
        v_free = step.y < 0 ? uv.y > low.y : uv.y < high.y;
        if (u_free && v_free) return step;
    }
    return (cb_vec2){u_free ? pull.x / (bend_u > NOISE * uu ? bend_u : uu) : 0,
                     v_free ? pull.y / (bend_v > NOISE * vv ? bend_v : vv) : 0};
}

// To a locally nearest point of the span.
static cb_closest descend(const cb_surface *span, cb_vec3 target, cb_vec2 uv) {
    cb_vec2 low = cb_surface_low(span), high = cb_surface_high(span), size = cb_sub2(high, low);
    cb_surface_jet jet = cb_surface_evaluate(span, uv, 2);
    double distance = cb_distance(jet.point, target), noise = NOISE * (cb_length(target) + distance);
    for (int steps = 0, halvings = 0; steps < MOST_STEPS && halvings <= MOST_HALVINGS; steps++) {
        cb_vec2 step = downhill(&jet, target, uv, low, high);
        double share = cb_max(fabs(step.x) / size.x, fabs(step.y) / size.y);
        if (!(share > 0)) break;
        double damping = cb_min(1, LONGEST_STEP / share) / (1 << halvings);
        cb_vec2 next = clamp_to(cb_add2(uv, cb_scale2(step, damping)), low, high);
        cb_surface_jet there = cb_surface_evaluate(span, next, share < LAST_STEP ? 0 : 2);
        double next_distance = cb_distance(there.point, target);
        halvings = next_distance <= distance + noise ? 0 : halvings + 1;
        if (halvings == 0) {
            uv = next;
            jet = there;
            distance = next_distance;
        }
        if (share < LAST_STEP) break;
    }
    return (cb_closest){uv, jet.point, distance};
}

// Returns false if the place is nearer than the best one, but not accepted.
static bool try_place(search *self, cb_vec2 uv) {
    cb_vec3 point = cb_surface_point(self->span, uv);
    cb_closest sample = {uv, point, cb_distance(point, self->target)};
    if (!(sample.distance < self->best.distance - self->slack / 2)) return true;
    if (self->accept && !self->accept(uv, self->data)) return false;
    cb_closest bottom = descend(self->span, self->target, uv);
    self->best = !self->accept || self->accept(bottom.uv, self->data) ? bottom : sample;
    return true;
}

// A tile whose squared distance is nowhere below this is of no interest.
static double level(const search *self) {
    double distance = cb_max(0, self->best.distance - self->slack);
    return distance * distance - self->noise;
}

// n - square * d, which is negative just where the squared distance is below `square`.
static cb_bernstein excess(const search *self, const cb_tile *tile, double square) {
    cb_bernstein result = self->work[0];
    for (int i = 0; i < cb_bernstein_count(result); i++)
        result.at[i] = tile->parts[0].at[i] - square * (self->span->rational ? tile->parts[1].at[i] : 1);
    return result;
}

// The least of slope * x + bend * x^2 / 2 for x from -start to 1 - start.
static double lowest_on_parabola(double slope, double bend, double start) {
    double x = cb_clamp(-slope / bend, -start, 1 - start);
    return x * (slope + bend * x / 2);
}

static double share_of(double x, double low, double high) {
    return high > low ? cb_clamp((x - low) / (high - low), 0, 1) : 0;
}

// Round a minimum the coefficients alone would need many halvings. Where the excess is convex, Taylor's formula at
// the place nearest to the best one bounds it at once.
static bool stays_above_by_convexity(const search *self, const cb_tile *tile) {
    cb_bernstein g = excess(self, tile, level(self));
    double p = g.size[0] - 1, q = g.size[1] - 1;
    cb_bernstein steps = cb_bernstein_steps(g, 0, self->work[1].at);
    double bend_u = p * (p - 1) * cb_bernstein_step_range(steps, 0).low;
    if (!(bend_u > 0)) return false;
    double twist = p * q * cb_range_reach(cb_bernstein_step_range(steps, 1));
    double bend_v = q * (q - 1) * cb_bernstein_step_range(cb_bernstein_steps(g, 1, self->work[1].at), 1).low;
    if (!(bend_u * bend_v > twist * twist)) return false;
    double kept = 1 - twist / sqrt(bend_u * bend_v); // of each bend, once the twist is paid for
    cb_vec2 place = {share_of(self->best.uv.x, tile->low.x, tile->high.x),
                     share_of(self->best.uv.y, tile->low.y, tile->high.y)};
    cb_vec3 at = cb_bernstein_evaluate(g, place, self->work[1].at);
    return at.x + lowest_on_parabola(at.y, kept * bend_u, place.x) + lowest_on_parabola(at.z, kept * bend_v, place.y) >=
           0;
}

// The end of the axis towards which the distance falls everywhere in the tile, or -1.
static int falling_end(const search *self, const cb_tile *tile, int axis, cb_range squares) {
    cb_range a = cb_bernstein_step_range(excess(self, tile, squares.low), axis);
    cb_range b = cb_bernstein_step_range(excess(self, tile, squares.high), axis);
    if (a.low > 0 && b.low > 0) return 0;
    return a.high < 0 && b.high < 0 ? 1 : -1;
}

static void shrink_to_side(const search *self, cb_tile *tile, int axis, int end) {
    for (int k = 0; k < self->tiles.part_count; k++) {
        cb_bernstein a = tile->parts[k];
        int along = cb_bernstein_stride(a, axis), across = cb_bernstein_stride(a, !axis);
        for (int line = 0; line < a.size[!axis]; line++) {
            double *row = a.at + line * across, value = row[end * (a.size[axis] - 1) * along];
            for (int i = 0; i < a.size[axis]; i++) row[i * along] = value;
        }
    }
    double side = cb_at2(end ? tile->high : tile->low, axis);
    tile->low = cb_on_axis2(axis, side, cb_at2(tile->low, !axis));
    tile->high = cb_on_axis2(axis, side, cb_at2(tile->high, !axis));
}

// Bounds cannot dismiss what is near but not accepted. But the outline is no nearer than the best point, so any
// better one is a local minimum, and a tile that slopes throughout can hold one only on the rim of the span.
static bool settle_slope(search *self, cb_tile *tile, cb_range squares) {
    for (int axis = 0; axis < 2; axis++) {
        int end = falling_end(self, tile, axis, squares);
        if (end < 0) continue;
        cb_vec2 rim = end ? cb_surface_high(self->span) : cb_surface_low(self->span);
        if (cb_at2(end ? tile->high : tile->low, axis) == cb_at2(rim, axis))
            shrink_to_side(self, tile, axis, end);
        else
            self->tiles.count--;
        return true;
    }
    return false;
}

// The quotients of the coefficients, between which the squared distance lies.
static cb_bernstein bounds(const search *self, const cb_tile *tile) {
    if (!self->span->rational) return tile->parts[0];
    for (int i = 0; i < cb_bernstein_count(tile->parts[0]); i++)
        self->work[2].at[i] = tile->parts[0].at[i] / tile->parts[1].at[i];
    return self->work[2];
}

static cb_vec2 place_of_value(cb_bernstein a, double value) {
    int at = 0;
    while (at + 1 < cb_bernstein_count(a) && a.at[at] != value) at++;
    int row = at / a.size[0];
    return (cb_vec2){(double)(at % a.size[0]) / (a.size[0] - 1), (double)row / (a.size[1] - 1)};
}

static void examine_top(search *self) {
    cb_tile *tile = cb_tiles_top(&self->tiles);
    cb_bernstein squares = bounds(self, tile);
    cb_range range = cb_bernstein_range(squares);
    bool open = cb_max(0, range.low) < level(self) && tile->depth < DEEPEST;
    cb_vec2 lowest = open ? place_of_value(squares, range.low) : tile->low;
    // No outline crosses a tile that is nearer than the best point throughout, so one rejected place rejects it all.
    if (open && !try_place(self, cb_tile_place(tile, lowest.x, lowest.y)))
        open = range.high >= self->best.distance * self->best.distance;
    if (!open || stays_above_by_convexity(self, tile)) {
        self->tiles.count--;
    } else if (!self->accept || !settle_slope(self, tile, range)) {
        int axis = cb_range_reach(cb_bernstein_step_range(squares, 1)) * (squares.size[1] - 1) >
                   cb_range_reach(cb_bernstein_step_range(squares, 0)) * (squares.size[0] - 1);
        cb_tiles_halve(&self->tiles, axis, cb_at2(lowest, axis) > 0.5);
    }
}

// The weighted vector from the target to a control point.
static cb_vec3 offset(const search *self, int i) {
    cb_vec4 p = self->span->points[i];
    return cb_add_scaled((cb_vec3){p.x, p.y, p.z}, self->target, -p.w);
}

// Whether a plane parts the span from the ball within which a better point would lie.
static bool is_behind_a_plane(const search *self, cb_vec2 uv) {
    cb_vec3 away = cb_unit(cb_sub(cb_surface_point(self->span, uv), self->target));
    for (int i = 0; i < cb_bernstein_count(self->index->binomials); i++)
        if (cb_dot(offset(self, i), away) < (self->best.distance - self->slack) * self->span->points[i].w) return false;
    return true;
}

static void push_span(search *self) {
    const cb_bernstein binomials = self->index->binomials, squared = self->index->squared_binomials;
    if (!self->factor.at) {
        self->factor = cb_bernstein_new(self->tiles.arena, binomials.size[0], binomials.size[1]);
        for (int k = 0; k < CB_COUNT(self->work); k++)
            self->work[k] = cb_bernstein_new(self->tiles.arena, squared.size[0], squared.size[1]);
    }
    cb_tile *tile = cb_tiles_push(&self->tiles, cb_surface_low(self->span), cb_surface_high(self->span));
    for (int k = 0; k < self->tiles.part_count; k++)
        memset(tile->parts[k].at, 0, (size_t)cb_bernstein_count(squared) * sizeof(double));
    for (int axis = 0; axis < 2 + self->tiles.part_count; axis++) {
        for (int i = 0; i < cb_bernstein_count(binomials); i++)
            self->factor.at[i] = binomials.at[i] * (axis < 3 ? cb_at(offset(self, i), axis) : self->span->points[i].w);
        cb_bernstein_multiply_add(tile->parts[axis == 3], 1, self->factor, self->factor);
    }
    for (int k = 0; k < self->tiles.part_count; k++)
        for (int i = 0; i < cb_bernstein_count(squared); i++) tile->parts[k].at[i] /= squared.at[i];
    self->noise = NOISE * cb_bernstein_range(bounds(self, tile)).high;
}

static void search_span(search *self, const cb_surface *span) {
    cb_vec2 low = cb_surface_low(span), high = cb_surface_high(span);
    self->span = span;
    if (isinf(self->best.distance)) try_place(self, cb_mix2(low, high, 0.5));
    if (self->best.distance <= self->slack || is_behind_a_plane(self, clamp_to(self->best.uv, low, high))) return;
    push_span(self);
    while (self->tiles.count > 0) examine_top(self);
}

static void visit(search *self, const cb_span_node *node, double distance) {
    if (!(distance < self->best.distance - self->slack)) return;
    if (node->span) {
        search_span(self, node->span);
        return;
    }
    const cb_span_node *children[2] = {node + 1, &self->index->nodes[node->second_child]};
    double distances[2] = {cb_box_distance(children[0]->box, self->target),
                           cb_box_distance(children[1]->box, self->target)};
    int first = distances[1] < distances[0];
    visit(self, children[first], distances[first]);
    visit(self, children[!first], distances[!first]);
}

bool cb_closest_within(cb_arena *arena, const cb_surface_index *index, cb_vec3 point, double slack,
                       cb_accept_function *accept, void *data, cb_closest *best) {
    search self = {.index = index, .target = point, .accept = accept, .data = data, .best = *best};
    self.slack = cb_max(slack, NOISE * cb_length(point));
    self.tiles = (cb_tile_stack){.arena = cb_arena_child(arena),
                                 .size = {index->squared_binomials.size[0], index->squared_binomials.size[1]},
                                 .part_count = index->surface->rational ? 2 : 1};
    visit(&self, index->nodes, cb_box_distance(index->nodes->box, point));
    cb_arena_free(self.tiles.arena);
    bool found = self.best.distance < best->distance;
    if (found) *best = self.best;
    return found;
}

cb_closest cb_closest_point(cb_arena *arena, const cb_surface_index *index, cb_vec3 point, double slack) {
    cb_closest best = {.uv = cb_surface_low(index->surface), .distance = INFINITY};
    cb_closest_within(arena, index, point, slack, NULL, NULL, &best);
    return best;
}
