// The tracks show which steps of the two curves come near each other. Two steps whose directions clearly differ meet
// once at most, where Newton's method finds it. Any others are left to the search for a curve's meetings with a
// surface: a low wall that stands on the fixed curve.
#include "trim/crossings.h"

#include "intersect/curve_surface.h"

// A wall is this share of the shortest step of its track high, so that it folds nowhere.
static const double WALL_HEIGHT = 0.05;
// Within a step a curve leaves the direction of the chord by at most this many times the sine that its ends show.
static const double INNER_SWERVE = 1.5;
enum { STEPS_IN_CHUNK = 8, NEWTON_STEPS = 10 };

typedef struct encounter {
    cb_arena *arena, *scratch;
    const cb_field *field;
    const cb_border *borders[2]; // the mover and the fixed one
    double reach;
    cb_doubles *parameters;
} encounter;

// Step i of a border leads from station i to station i + 1.
typedef struct step_pair {
    int steps[2];
} step_pair;
typedef CB_LIST(step_pair) step_pairs;

static cb_border steps_of(const cb_border *border, int first, int last) {
    return (cb_border){border->curve, border->track + first, .count = cb_min_int(last + 2, border->count) - first};
}

static cb_box step_box(const cb_border *border, int step) {
    return cb_box_add((cb_box){border->track[step].point, border->track[step].point}, border->track[step + 1].point);
}

// By rising step of the mover.
static step_pairs near_steps(const encounter *self, cb_box fixed_box) {
    const cb_border *mover = self->borders[0], *fixed = self->borders[1];
    double margin = self->reach + CB_NEAR_IN_SAGS * self->field->tolerances->track;
    int chunk_count = (fixed->count - 2) / STEPS_IN_CHUNK + 1;
    cb_box *chunks = CB_NEW(self->scratch, cb_box, chunk_count);
    for (int c = 0; c < chunk_count; c++) {
        cb_border chunk = steps_of(fixed, c * STEPS_IN_CHUNK, (c + 1) * STEPS_IN_CHUNK - 1);
        chunks[c] = cb_border_box(&chunk);
    }
    step_pairs pairs = {0};
    for (int i = 0; i + 1 < mover->count; i++) {
        cb_box box = cb_box_widen(step_box(mover, i), margin);
        if (!cb_boxes_meet(box, fixed_box)) continue;
        for (int c = 0; c < chunk_count; c++) {
            if (!cb_boxes_meet(box, chunks[c])) continue;
            for (int k = c * STEPS_IN_CHUNK; k < cb_min_int((c + 1) * STEPS_IN_CHUNK, fixed->count - 1); k++)
                if (cb_boxes_meet(box, step_box(fixed, k))) CB_PUSH(self->scratch, pairs, (step_pair){{i, k}});
        }
    }
    return pairs;
}

static bool runs_along(const cb_field *field, const cb_border *border, const cb_border *other, double reach) {
    double t;
    for (int i = 0; i < border->count; i++)
        if (cb_border_nearest(other, border->track[i].point, &t) > reach) return false;
    cb_station foot;
    return cb_field_border_distance(field, other, cb_field_station(field, border, CB_OFF_CENTRE), &foot) <= reach;
}

static void add_if_on_fixed(const encounter *self, double t) {
    const cb_field *field = self->field;
    cb_station foot, place = cb_border_station(self->borders[0], field->carrier, t, field->tolerances);
    if (cb_field_border_distance(field, self->borders[1], place, &foot) <= 2 * self->reach)
        CB_PUSH(self->arena, *self->parameters, t);
}

// A low strip that stands upright on the surface, with the border along its middle.
static cb_carrier wall_on(cb_arena *arena, const cb_field *field, const cb_border *border, double reach) {
    double step = INFINITY;
    for (int i = 1; i < border->count; i++)
        step = cb_min(step, cb_distance(border->track[i - 1].point, border->track[i].point));
    double height = cb_max(2 * reach, WALL_HEIGHT * step);
    const cb_curve *curve = cb_border_curve(arena, border);
    int count = curve->basis.count;
    cb_vec3 *points = CB_NEW(arena, cb_vec3, 2 * count);
    cb_vec3 up = {0, 0, 0};
    for (int i = 0; i < count; i++) {
        cb_station foot =
            cb_border_station(border, field->carrier, cb_basis_anchor(&curve->basis, i), field->tolerances);
        // Where the surface folds back, its normal turns round. That must not twist the wall.
        cb_vec3 normal = cb_carrier_normal(field->carrier, foot.uv);
        up = cb_scale(normal, cb_dot(normal, up) < 0 ? -height : height);
        points[i] = cb_sub(cb_unweighted(curve->points[i]), up);
        points[count + i] = cb_add(cb_unweighted(curve->points[i]), up);
    }
    cb_basis across = cb_basis_on_breaks(arena, 1, (const double[]){0, 1}, 2, 1);
    const cb_surface *wall = cb_surface_new(arena, curve->basis, across, points, NULL);
    return (cb_carrier){.surface = wall, .low = cb_surface_low(wall), .high = cb_surface_high(wall)};
}

static void search_by_wall(const encounter *self, step_pairs pairs) {
    int first = pairs.items[0].steps[1], last = first;
    for (int i = 1; i < pairs.count; i++) {
        first = cb_min_int(first, pairs.items[i].steps[1]);
        last = cb_max_int(last, pairs.items[i].steps[1]);
    }
    cb_border standing = steps_of(self->borders[1], first, last);
    cb_border moving = steps_of(self->borders[0], pairs.items[0].steps[0], pairs.items[pairs.count - 1].steps[0]);
    cb_carrier wall = wall_on(self->scratch, self->field, &standing, self->reach);
    cb_facets facets = cb_facets_new(self->scratch, cb_spans_of_surface(self->scratch, &wall));
    const cb_spans *spans = cb_spans_of_curve(self->scratch, cb_border_curve(self->scratch, &moving));
    cb_meetings found = cb_curve_meets_surface(self->scratch, spans, &facets, facets.spans->box, self->reach);
    for (const cb_meeting *meeting = found.list.items; meeting < found.list.items + found.list.count; meeting++) {
        add_if_on_fixed(self, meeting->from);
        if (meeting->to > meeting->from) add_if_on_fixed(self, meeting->to);
    }
}

// The greatest sine of the angle between a step's chord, whose direction this is, and its curve.
static double swerve(const cb_border *border, int step, cb_vec3 direction) {
    double sine = 0;
    for (int end = 0; end < 2; end++) {
        double t = cb_mix(border->track[step + end].t, border->track[step + !end].t, 1e-6);
        double cosine = cb_dot(cb_unit(cb_curve_evaluate(border->curve, t, 1).first), direction);
        sine = cb_max(sine, sqrt(fabs(1 - cosine * cosine)));
    }
    return INNER_SWERVE * sine;
}

// Towards the nearest points of two lines, each within its range. Returns the longer move.
static double approach(const cb_curve_jet jets[2], double ranges[2][2], double t[2]) {
    cb_vec3 a = jets[0].first, b = jets[1].first, miss = cb_sub(jets[1].point, jets[0].point), across = cb_cross(a, b);
    double s = cb_dot(cb_cross(miss, b), across) / cb_dot(across, across);
    s = cb_clamp(s, ranges[0][0] - t[0], ranges[0][1] - t[0]);
    double r =
        cb_clamp(cb_dot(cb_sub(cb_scale(a, s), miss), b) / cb_dot(b, b), ranges[1][0] - t[1], ranges[1][1] - t[1]);
    s = cb_clamp(cb_dot(cb_add_scaled(miss, b, r), a) / cb_dot(a, a), ranges[0][0] - t[0], ranges[0][1] - t[0]);
    t[0] = cb_clamp(t[0] + s, ranges[0][0], ranges[0][1]);
    t[1] = cb_clamp(t[1] + r, ranges[1][0], ranges[1][1]);
    return cb_max(fabs(s) * cb_length(a), fabs(r) * cb_length(b));
}

typedef struct crossing {
    double t, distance;
    cb_vec3 point;
} crossing;
typedef CB_LIST(crossing) crossings;

// The place at which the mover is nearest to the other within two steps. False if there may be more than one.
static bool cross_steps(const encounter *self, step_pair pair, crossing *found) {
    cb_vec3 ways[2];
    double doubt = sin(CB_KINK_ANGLE), t[2], ranges[2][2];
    for (int k = 0; k < 2; k++) {
        const cb_station *ends = self->borders[k]->track + pair.steps[k];
        ways[k] = cb_unit(cb_sub(ends[1].point, ends[0].point));
        doubt += swerve(self->borders[k], pair.steps[k], ways[k]);
        t[k] = (ends[0].t + ends[1].t) / 2;
        ranges[k][0] = cb_min(ends[0].t, ends[1].t);
        ranges[k][1] = cb_max(ends[0].t, ends[1].t);
    }
    if (!(cb_length(cb_cross(ways[0], ways[1])) > doubt)) return false;
    for (int count = 0; count < NEWTON_STEPS; count++) {
        cb_curve_jet jets[2];
        for (int k = 0; k < 2; k++) jets[k] = cb_curve_evaluate(self->borders[k]->curve, t[k], 1);
        double distance = cb_distance(jets[0].point, jets[1].point), move = approach(jets, ranges, t);
        *found = (crossing){t[0], distance, jets[0].point};
        if (move <= self->field->tolerances->solve || (count && distance > 2 * (self->reach + 4 * move))) return true;
    }
    return false;
}

// Whether the curves miss each other within the surface, whatever their heights over it.
static bool is_miss(const encounter *self, crossing at) {
    if (at.distance <= self->reach) return false;
    const cb_field *field = self->field;
    cb_station foot, place = cb_border_station(self->borders[0], field->carrier, at.t, field->tolerances);
    cb_field_border_distance(field, self->borders[1], place, &foot);
    return cb_length(cb_cross(cb_sub(place.point, foot.point), cb_carrier_normal(field->carrier, foot.uv))) >
           self->reach;
}

// Returns false, and adds nothing, unless all the pairs cross clearly.
static bool search_by_newton(const encounter *self, step_pairs pairs) {
    crossings found = {0};
    for (int i = 0; i < pairs.count; i++) {
        crossing next;
        if (!cross_steps(self, pairs.items[i], &next)) return false;
        if (next.distance > 2 * self->reach) continue;
        // The steps beside a crossing offer their ends, which are farther from the other curve.
        crossing *same = found.items;
        while (same < found.items + found.count && cb_distance(same->point, next.point) * sin(CB_KINK_ANGLE) >
                                                       same->distance + next.distance + self->field->tolerances->solve)
            same++;
        if (same == found.items + found.count)
            CB_PUSH(self->scratch, found, next);
        else if (next.distance < same->distance)
            *same = next;
    }
    for (int i = 0; i < found.count; i++)
        if (!is_miss(self, found.items[i])) add_if_on_fixed(self, found.items[i].t);
    return true;
}

static void search(const encounter *self, step_pairs pairs) {
    const cb_border *mover = self->borders[0], *fixed = self->borders[1];
    if (!pairs.count || runs_along(self->field, mover, fixed, self->reach)) return;
    if (runs_along(self->field, fixed, mover, self->reach)) {
        double ends[2];
        cb_border_nearest(mover, cb_border_start(fixed).point, &ends[0]);
        cb_border_nearest(mover, cb_border_end(fixed).point, &ends[1]);
        for (int k = 0; k < 2; k++) CB_PUSH(self->arena, *self->parameters, ends[k]);
        return;
    }
    // Pairs are taken in groups, between which a step of the mover is clear of the other curve.
    for (int first = 0, end = 1; first < pairs.count; first = end++) {
        while (end < pairs.count && pairs.items[end].steps[0] <= pairs.items[end - 1].steps[0] + 1) end++;
        step_pairs group = {pairs.items + first, end - first, 0};
        if (!search_by_newton(self, group)) search_by_wall(self, group);
    }
}

void cb_add_crossings(cb_arena *arena, const cb_field *field, const cb_fence *mover, const cb_fence *fixed,
                      cb_doubles *parameters) {
    if (!cb_boxes_meet(mover->box, fixed->box)) return;
    encounter self = {
        arena,     cb_arena_child(arena), field, {&mover->border, &fixed->border}, cb_max(mover->reach, fixed->reach),
        parameters};
    search(&self, near_steps(&self, fixed->box));
    cb_arena_free(self.scratch);
}
