#include "model/edge_curve.h"

// A small edge keeps its shape to this share of its length.
static const double RELATIVE_ERROR = 5e-5;
// Tangents are taken this share of a span inside it, away from knots and from ends where the derivative vanishes.
static const double INSIDE = 1e-6;
// The formula for a span's length holds while its end tangents differ from its chord by less than this.
static const double STEEPEST_END = 0.4;
enum { MOST_HALVINGS = 18 };

typedef struct span {
    cb_vec3 points[4];
    double length;
} span;

typedef struct builder {
    cb_arena *arena;
    const cb_border *border;
    double tolerance;
    CB_LIST(span) spans;
} builder;

// The Hermite cubic at unit speed. With a and b the end tangents' deviations from the chord c,
// length = c (1 + (2aa + 2bb - ab) / 30).
static span hermite(const cb_curve *curve, double from, double to, bool *gentle) {
    cb_vec3 start = cb_curve_point(curve, from), end = cb_curve_point(curve, to), chord = cb_unit(cb_sub(end, start));
    cb_vec3 tangents[2], deviations[2];
    *gentle = true;
    for (int i = 0; i < 2; i++) {
        tangents[i] =
            cb_unit(cb_scale(cb_curve_evaluate(curve, cb_mix(from, to, i ? 1 - INSIDE : INSIDE), 1).first, to - from));
        double angle = cb_length(tangents[i]) > 0 ? cb_angle(tangents[i], chord) : CB_PI;
        if (angle > STEEPEST_END) {
            *gentle = false;
            tangents[i] = chord;
        }
        deviations[i] = cb_scale(cb_unit(cb_add_scaled(tangents[i], chord, -cb_dot(tangents[i], chord))), angle);
    }
    double bend = 2 * cb_dot(deviations[0], deviations[0]) + 2 * cb_dot(deviations[1], deviations[1]) -
                  cb_dot(deviations[0], deviations[1]);
    double length = cb_distance(start, end) * (1 + (*gentle ? bend / 30 : 0));
    return (span){
        {start, cb_add_scaled(start, tangents[0], length / 3), cb_add_scaled(end, tangents[1], -length / 3), end},
        length};
}

static double distance_to_span(const span *cubic, cb_vec3 point) {
    const cb_vec3 *p = cubic->points;
    double s = cb_segment_nearest(p[0], p[3], point), distance = 0;
    for (int step = 0; step < 3; step++) {
        cb_vec3 middle = cb_mix3(p[1], p[2], s);
        cb_vec3 before = cb_mix3(cb_mix3(p[0], p[1], s), middle, s), after = cb_mix3(middle, cb_mix3(p[2], p[3], s), s);
        cb_vec3 miss = cb_sub(point, cb_mix3(before, after, s)), velocity = cb_scale(cb_sub(after, before), 3);
        distance = cb_length(miss);
        if (cubic->length > 0) s = cb_clamp(s + cb_dot(miss, velocity) / cb_dot(velocity, velocity), 0, 1);
    }
    return distance;
}

static bool follows_border(const builder *self, const span *cubic, double from, double to) {
    const cb_border *border = self->border;
    for (int i = 1; i < 4; i++)
        if (distance_to_span(cubic, cb_curve_point(border->curve, cb_mix(from, to, i / 4.0))) > self->tolerance)
            return false;
    for (int i = 1; i + 1 < border->count; i++)
        if ((border->track[i].t - from) * (to - border->track[i].t) > 0 &&
            distance_to_span(cubic, border->track[i].point) > self->tolerance)
            return false;
    return true;
}

static void add_spans(builder *self, double from, double to, int halvings) {
    bool gentle;
    span cubic = hermite(self->border->curve, from, to, &gentle);
    bool settled = gentle || cubic.length <= 4 * self->tolerance;
    if (halvings == MOST_HALVINGS || (settled && follows_border(self, &cubic, from, to))) {
        CB_PUSH(self->arena, self->spans, cubic);
        return;
    }
    add_spans(self, from, (from + to) / 2, halvings + 1);
    add_spans(self, (from + to) / 2, to, halvings + 1);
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
        self.border = &borders[i];
        add_spans(&self, cb_border_start(self.border).t, cb_border_end(self.border).t, 0);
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
