#include "layout/trace.h"

#include "nurbs/approximate.h"

// The trace of a small edge keeps its shape to this share of its length, so that its end tangents are right.
static const double RELATIVE_ERROR = 1e-4, ABOVE_NOISE = 20;
// Halving a span must gain this much in the end, or else it is only closing in on a jump.
static const double LEAST_GAIN = 12;
// A leg of the control polygon that advances less than this share of the chord, or leaves it by more than this slope,
// may make a hook.
static const double SHORTEST_LEG = 0.04, STEEPEST_LEG = 1.2;
enum { MOST_HALVINGS = 7 };

typedef struct tracing {
    cb_arena *arena;
    const cb_chart *chart;
    const cb_border *border;
    double tolerance, precision;
    CB_LIST(cb_cubic_span) spans;
} tracing;

static cb_vec3 locate(double t, void *data) {
    const tracing *self = data;
    return cb_lift(cb_chart_locate(self->chart, cb_curve_point(self->border->curve, t),
                                   cb_border_rough_uv(self->border, t), self->precision));
}

// Returns the greatest error of the spans that it adds.
static double add_span(tracing *self, cb_cubic_span span, int halvings) {
    if (span.error > self->tolerance && halvings < MOST_HALVINGS) {
        int before = self->spans.count;
        double middle = (span.from + span.to) / 2;
        double error = add_span(self, cb_cubic_span_new(locate, self, span.from, middle, span.samples), halvings + 1);
        error = cb_max(
            error, add_span(self, cb_cubic_span_new(locate, self, middle, span.to, span.samples + 3), halvings + 1));
        if (error <= self->tolerance || error * LEAST_GAIN <= span.error) return error;
        self->spans.count = before;
    }
    CB_PUSH(self->arena, self->spans, span);
    return span.error;
}

// Moves the inner points towards the chord, no further than it takes.
static void unhook(cb_vec3 points[4]) {
    cb_vec2 chord = cb_flat(cb_sub(points[3], points[0]));
    double square = cb_dot2(chord, chord), kept = 1;
    for (int i = 0; i < 3 && square > 0; i++) {
        cb_vec2 leg = cb_flat(cb_sub(points[i + 1], points[i]));
        double along = cb_dot2(leg, chord) / square, across = fabs(cb_cross2(chord, leg)) / square;
        double lack = cb_max(SHORTEST_LEG, across / STEEPEST_LEG) - along;
        if (lack > 0) kept = cb_min(kept, (1.0 / 3 - SHORTEST_LEG) / (1.0 / 3 - SHORTEST_LEG + lack));
    }
    for (int i = 1; i < 3 && kept < 1; i++)
        points[i] = cb_mix3(cb_mix3(points[0], points[3], i / 3.0), points[i], kept);
}

static const cb_curve *trace_on_surface(cb_arena *arena, tracing *self) {
    cb_doubles given = cb_basis_breaks(self->arena, &self->border->curve->basis);
    cb_vec3 nodes[4] = {[3] = locate(0, self)};
    for (int i = 1; i < given.count; i++) {
        nodes[0] = nodes[3];
        for (int k = 1; k < 4; k++) nodes[k] = locate(cb_mix(given.items[i - 1], given.items[i], k / 3.0), self);
        add_span(self, cb_cubic_span_new(locate, self, given.items[i - 1], given.items[i], nodes), 0);
    }
    int count = self->spans.count;
    double *breaks = CB_NEW(self->arena, double, count + 1);
    cb_vec3 *points = CB_NEW(self->arena, cb_vec3, 3 * count + 1);
    for (ptrdiff_t i = 0; i < count; i++) {
        breaks[i + 1] = self->spans.items[i].to;
        cb_cubic_span_bezier(&self->spans.items[i], points + 3 * i);
        unhook(points + 3 * i);
    }
    return cb_curve_new(arena, cb_basis_on_breaks(self->arena, 3, breaks, count + 1, 3), points, NULL);
}

static const cb_curve *trace_in_plane(cb_arena *arena, const tracing *self) {
    const cb_curve *edge = self->border->curve;
    cb_vec3 *points = CB_NEW(self->arena, cb_vec3, edge->basis.count);
    for (int i = 0; i < edge->basis.count; i++)
        points[i] =
            cb_lift(cb_chart_locate(self->chart, cb_unweighted(edge->points[i]), self->chart->centre, self->precision));
    return cb_curve_new(arena, edge->basis, points, NULL);
}

const cb_curve *cb_trace_border(cb_arena *arena, const cb_chart *chart, const cb_border *border,
                                const cb_tolerances *tolerances) {
    double tolerance =
        cb_clamp(RELATIVE_ERROR * cb_curve_end(border->curve), ABOVE_NOISE * tolerances->solve, tolerances->curve);
    tracing self = {cb_arena_child(arena), chart, border, tolerance, tolerance / ABOVE_NOISE, {0}};
    const cb_curve *trace =
        chart->kind == CB_CHART_FLAT ? trace_in_plane(arena, &self) : trace_on_surface(arena, &self);
    cb_arena_free(self.arena);
    return trace;
}
