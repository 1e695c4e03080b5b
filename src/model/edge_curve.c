#include "model/edge_curve.h"

// A small edge keeps its shape to this share of its length.
static const double RELATIVE_ERROR = 5e-5;
// Tangents are taken this share of a span inside it, away from knots and from ends where the derivative vanishes.
static const double INSIDE = 1e-6;
// The formula for a span's length holds while its end tangents differ from its chord by less than this.
static const double STEEPEST_END = 0.4;
enum { MOST_HALVINGS = 18, NEWTON_STEPS = 3 };

typedef struct span {
    cb_vec3 points[4];
    double length;
} span;

typedef struct builder {
    cb_arena *arena;
    const cb_border *border;
    int station; // the first of the border that the spans so far have not passed
    double tolerance;
    CB_LIST(span) spans;
} builder;

// One end of a span to be.
typedef struct node {
    double t;
    cb_vec3 point, tangent;
} node;

// `toward` is the span's other end; `way` is the sign of the travel in t.
static node node_at(const cb_curve *curve, double t, cb_vec3 point, double toward, double way) {
    return (node){t, point, cb_unit(cb_scale(cb_curve_evaluate(curve, cb_mix(t, toward, INSIDE), 1).first, way))};
}

// The Hermite cubic at unit speed. With a and b the end tangents' deviations from the chord c, as angles,
// length = c (1 + (2aa + 2bb - ab) / 30).
static span hermite(const node *from, const node *to, bool *gentle) {
    cb_vec3 chord = cb_unit(cb_sub(to->point, from->point)), tangents[2] = {from->tangent, to->tangent}, deviations[2];
    *gentle = true;
    for (int i = 0; i < 2; i++) {
        double cosine = cb_dot(tangents[i], chord), square = 1 - cosine * cosine;
        double angle_over_sine = 1 + square * (1.0 / 6 + square * (3.0 / 40 + square * 15 / 336));
        deviations[i] = cb_scale(cb_add_scaled(tangents[i], chord, -cosine), angle_over_sine);
        if (cosine >= cos(STEEPEST_END)) continue;
        *gentle = false;
        tangents[i] = chord;
    }
    double bend = 2 * cb_dot(deviations[0], deviations[0]) + 2 * cb_dot(deviations[1], deviations[1]) -
                  cb_dot(deviations[0], deviations[1]);
    double length = cb_distance(from->point, to->point) * (1 + (*gentle ? bend / 30 : 0));
    return (span){{from->point, cb_add_scaled(from->point, tangents[0], length / 3),
                   cb_add_scaled(to->point, tangents[1], -length / 3), to->point},
                  length};
}

static bool passes(const span *cubic, cb_vec3 point, double tolerance) {
    const cb_vec3 *p = cubic->points;
    double s = cb_segment_nearest(p[0], p[3], point);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        cb_vec3 middle = cb_mix3(p[1], p[2], s);
        cb_vec3 before = cb_mix3(cb_mix3(p[0], p[1], s), middle, s), after = cb_mix3(middle, cb_mix3(p[2], p[3], s), s);
        cb_vec3 miss = cb_sub(point, cb_mix3(before, after, s)), velocity = cb_scale(cb_sub(after, before), 3);
        if (cb_dot(miss, miss) <= tolerance * tolerance) return true;
        if (cubic->length > 0) s = cb_clamp(s + cb_dot(miss, velocity) / cb_dot(velocity, velocity), 0, 1);
    }
    return false;
}

// At its quarters, and at the stations within it.
static bool follows_border(builder *self, const span *cubic, double from, double to, cb_vec3 middle) {
    const cb_border *border = self->border;
    if (!passes(cubic, middle, self->tolerance)) return false;
    for (int i = 1; i < 4; i += 2)
        if (!passes(cubic, cb_curve_point(border->curve, cb_mix(from, to, i / 4.0)), self->tolerance)) return false;
    while (self->station + 1 < border->count && (border->track[self->station].t - from) * (to - from) <= 0)
        self->station++;
    for (int i = self->station; i + 1 < border->count && (to - border->track[i].t) * (to - from) > 0; i++)
        if (!passes(cubic, border->track[i].point, self->tolerance)) return false;
    return true;
}

static void add_spans(builder *self, const node *from, const node *to, int halvings) {
    const cb_curve *curve = self->border->curve;
    double half = (from->t + to->t) / 2;
    cb_vec3 middle = cb_curve_point(curve, half);
    bool gentle;
    span cubic = hermite(from, to, &gentle);
    bool settled = gentle || cubic.length <= 4 * self->tolerance;
    if (halvings == MOST_HALVINGS || (settled && follows_border(self, &cubic, from->t, to->t, middle))) {
        CB_PUSH(self->arena, self->spans, cubic);
        return;
    }
    node end = node_at(curve, half, middle, from->t, to->t - from->t);
    node start = node_at(curve, half, middle, to->t, to->t - from->t);
    add_spans(self, from, &end, halvings + 1);
    add_spans(self, &start, to, halvings + 1);
}

static void add_border(builder *self, const cb_border *border) {
    double from = cb_border_start(border).t, to = cb_border_end(border).t;
    node start = node_at(border->curve, from, cb_curve_point(border->curve, from), to, to - from);
    node end = node_at(border->curve, to, cb_curve_point(border->curve, to), from, to - from);
    self->border = border;
    self->station = 1;
    add_spans(self, &start, &end, 0);
}

static void bend_to_corners(span *spans, int count, cb_vec3 start, cb_vec3 end) {
    double total = 0, done = 0;
    for (int i = 0; i < count; i++) total += spans[i].length;
    cb_vec3 first = cb_sub(start, spans[0].points[0]), last = cb_sub(end, spans[count - 1].points[3]);
    for (int i = 0; i < count && total > 0; i++) {
        for (int k = 0; k < 4; k++)
            spans[i].points[k] =
                cb_add(spans[i].points[k], cb_mix3(first, last, (done + spans[i].length * k / 3) / total));
        done += spans[i].length;
    }
}

const cb_curve *cb_edge_curve(cb_arena *arena, const cb_border *borders, const cb_vec3 *corners, int count,
                              const cb_tolerances *tolerances) {
    builder self = {.arena = cb_arena_child(arena)};
    double length = 0;
    for (int i = 0; i < count; i++) length += cb_border_length(&borders[i]);
    self.tolerance = cb_clamp(RELATIVE_ERROR * length, 10 * tolerances->solve, tolerances->curve);
    for (int i = 0; i < count; i++) {
        int first = self.spans.count;
        add_border(&self, &borders[i]);
        bend_to_corners(self.spans.items + first, self.spans.count - first, corners[i], corners[i + 1]);
    }
    cb_doubles breaks = {0};
    CB_LIST(cb_vec3) points = {0};
    CB_PUSH(self.arena, breaks, 0);
    CB_PUSH(self.arena, points, corners[0]);
    for (int i = 0; i < self.spans.count; i++) {
        const span *cubic = &self.spans.items[i];
        // A span as short as the error is noise, and its tangent would mislead.
        if (cubic->length <= cb_min(self.tolerance, RELATIVE_ERROR * length) &&
            (breaks.count > 1 || i + 1 < self.spans.count))
            continue;
        double reached = breaks.items[breaks.count - 1] + cb_max(cubic->length, tolerances->solve);
        CB_PUSH(self.arena, breaks, reached);
        for (int k = 1; k < 4; k++) CB_PUSH(self.arena, points, cubic->points[k]);
    }
    points.items[points.count - 1] = corners[count];
    const cb_curve *curve =
        cb_curve_new(arena, cb_basis_on_breaks(self.arena, 3, breaks.items, breaks.count, 3), points.items, NULL);
    cb_arena_free(self.arena);
    return curve;
}
