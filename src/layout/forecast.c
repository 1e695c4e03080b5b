#include "layout/forecast.h"

#include "base/parallel.h"
#include "layout/layout.h"

// Errors fall with this power of a span's length: less than its degree allows, since CAD splines are not very smooth.
static const double CONVERGENCE = 3.5;
// A miss along the side is an error only through its curvature.
static const double SLIDE_WEIGHT = 0.05;
// Roughness is rounded to this step, so that a small move seldom changes it.
static const double ROUGHNESS_STEP = 0.25;
enum { SAMPLES = 13, DEGREE = 5, LONGEST_WALK = 8000, QUADS_AT_ONCE = 32 };

// Lane 2q + a is quad q as a part of the strip that crosses its sides a and a + 2.
struct cb_forecast {
    cb_arena *arena;
    cb_quilt *quilt;
    double shares[SAMPLES], tail[SAMPLES][SAMPLES]; // Chebyshev's points, and the part of the series beyond the degree
    double *spans, *proposed;                       // by lane
    int *walks, walk;                               // by lane: the last walk that came by
    cb_ints walked;
    double mean; // spans of a quad, at the start
};

static void find_tail(cb_forecast *self) {
    double step = CB_PI / (SAMPLES - 1), cosines[2 * SAMPLES - 2];
    for (int i = 0; i < CB_COUNT(cosines); i++) cosines[i] = cos(i * step);
    for (int i = 0; i < SAMPLES; i++) {
        self->shares[i] = (1 - cosines[i]) / 2;
        for (int j = 0; j < SAMPLES; j++)
            for (int k = DEGREE + 1; k < SAMPLES; k++)
                self->tail[i][j] += (j % (SAMPLES - 1) ? 2.0 : 1.0) / (k % (SAMPLES - 1) ? 1 : 2) / (SAMPLES - 1) *
                                    cosines[k * i % CB_COUNT(cosines)] * cosines[k * j % CB_COUNT(cosines)];
    }
}

// False if the side is a polynomial of low degree anyway.
static bool sample_side(const cb_forecast *self, int side, cb_vec3 points[SAMPLES]) {
    const cb_corner *corner = cb_corner_at(self->quilt, side);
    const cb_sheet *sheet = cb_sheet_at(self->quilt, side);
    if (corner->trace >= 0) {
        const cb_curve *curve = self->quilt->model->edges.items[sheet->traces[corner->trace].edge].curve;
        if (cb_basis_span(&curve->basis, corner->bend.from) == cb_basis_span(&curve->basis, corner->bend.to))
            return false;
        for (int i = 0; i < SAMPLES; i++)
            points[i] = cb_curve_point(curve, cb_mix(corner->bend.from, corner->bend.to, self->shares[i]));
        return true;
    }
    if (sheet->chart.kind == CB_CHART_FLAT && !corner->bend.curve) return false;
    cb_arc arc = cb_quad_side(&self->quilt->quads.items[side / 4], side % 4);
    for (int i = 0; i < SAMPLES; i++) points[i] = cb_chart_point(&sheet->chart, cb_arc_point(&arc, self->shares[i]));
    return true;
}

double cb_side_roughness(const cb_forecast *forecast, int side) {
    cb_vec3 points[SAMPLES];
    if (!sample_side(forecast, side, points)) return 0;
    double error = 0, length = 0;
    for (int i = 1; i + 1 < SAMPLES; i++) {
        cb_vec3 miss = {0, 0, 0}, along = cb_sub(points[i + 1], points[i - 1]);
        for (int j = 0; j < SAMPLES; j++) miss = cb_add_scaled(miss, points[j], forecast->tail[i][j]);
        double square = cb_dot(along, along), slide = cb_dot(miss, along);
        if (square > 0)
            error = cb_max(error, cb_dot(miss, miss) - (1 - SLIDE_WEIGHT * SLIDE_WEIGHT) * slide * slide / square);
        length += sqrt(square) / 2;
    }
    double excess = sqrt(error) / cb_side_tolerance(&forecast->quilt->model->tolerances, length, true);
    return excess > 1 ? ROUGHNESS_STEP * floor((pow(excess, 1 / CONVERGENCE) - 1) / ROUGHNESS_STEP + 0.5) : 0;
}

// Rough places seldom line up, so they add, though less than in full.
static void walk_strip(cb_forecast *self, int lane) {
    const cb_quilt *quilt = self->quilt;
    int first = self->walked.count, start = lane / 2 * 4 + lane % 2;
    double squares = 0;
    self->walks[lane] = self->walk;
    CB_PUSH(self->arena, self->walked, lane);
    for (int way = 0; way < 2; way++)
        for (int side = start + 2 * way;;) {
            const cb_corner *corner = cb_corner_at(quilt, side);
            squares += corner->roughness * corner->roughness;
            int next = corner->twin / 4 * 2 + corner->twin % 2;
            if (corner->twin < 0 || self->walks[next] == self->walk) break;
            self->walks[next] = self->walk;
            CB_PUSH(self->arena, self->walked, next);
            side = corner->twin ^ 2;
        }
    for (int i = first; i < self->walked.count; i++) self->proposed[self->walked.items[i]] = 1 + sqrt(squares);
}

double cb_forecast_change(cb_forecast *forecast, const int *quads, int count) {
    forecast->walk++;
    forecast->walked.count = 0;
    double change = 0;
    const double *spans = forecast->spans;
    for (int i = 0; i < 2 * count; i++) {
        int lane = 2 * quads[i / 2] + i % 2;
        if (forecast->walked.count > LONGEST_WALK) return INFINITY;
        if (forecast->quilt->quads.items[lane / 2].region < 0) {
            forecast->walks[lane] = forecast->walk;
            forecast->proposed[lane] = 1;
            CB_PUSH(forecast->arena, forecast->walked, lane);
        } else if (forecast->walks[lane] != forecast->walk)
            walk_strip(forecast, lane);
    }
    for (int i = 0; i < forecast->walked.count; i++) {
        int lane = forecast->walked.items[i];
        bool both = forecast->walks[lane ^ 1] == forecast->walk;
        change +=
            (forecast->proposed[lane] * (both ? forecast->proposed : spans)[lane ^ 1] - spans[lane] * spans[lane ^ 1]) /
            (1 + both);
    }
    return change / forecast->mean;
}

void cb_forecast_adopt(cb_forecast *forecast) {
    for (int i = 0; i < forecast->walked.count; i++)
        forecast->spans[forecast->walked.items[i]] = forecast->proposed[forecast->walked.items[i]];
    forecast->walked.count = 0;
}

bool cb_forecast_is_rough(const cb_forecast *forecast, int quad) {
    return forecast->spans[2 * quad] > 1 || forecast->spans[2 * quad + 1] > 1;
}

static void measure_quads(cb_arena *arena, int first, int end, void *data) {
    (void)arena;
    const cb_forecast *self = data;
    for (int side = 4 * first; side < 4 * end; side++) {
        cb_corner *corner = cb_corner_at(self->quilt, side);
        if (corner->twin > side) continue;
        corner->roughness = cb_side_roughness(self, side);
        if (corner->twin >= 0) cb_corner_at(self->quilt, corner->twin)->roughness = corner->roughness;
    }
}

static cb_forecast *blank_forecast(cb_arena *arena, cb_quilt *quilt, double mean_spans) {
    cb_forecast *self = CB_NEW(arena, cb_forecast, 1);
    int lanes = 2 * quilt->quads.count;
    *self = (cb_forecast){arena,
                          quilt,
                          .spans = CB_NEW(arena, double, lanes),
                          CB_NEW(arena, double, lanes),
                          CB_NEW(arena, int, lanes),
                          .walk = 1,
                          .mean = mean_spans};
    find_tail(self);
    return self;
}

static void walk_all_strips(cb_forecast *self) {
    for (int lane = 0; lane < 2 * self->quilt->quads.count; lane++)
        if (self->quilt->quads.items[lane / 2].region < 0)
            self->spans[lane] = 1;
        else if (!self->walks[lane])
            walk_strip(self, lane);
    cb_forecast_adopt(self);
}

double cb_measure_roughness(cb_arena *arena, cb_quilt *quilt) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_forecast *self = blank_forecast(scratch, quilt, 1);
    cb_parallel_ranges(scratch, quilt->quads.count, QUADS_AT_ONCE, measure_quads, self);
    walk_all_strips(self);
    double mean = 0;
    for (int lane = 0; lane < 2 * quilt->quads.count; lane += 2)
        mean += self->spans[lane] * self->spans[lane + 1] / quilt->quads.count;
    cb_arena_free(scratch);
    return mean;
}

cb_forecast *cb_forecast_new(cb_arena *arena, cb_quilt *quilt, double mean_spans) {
    cb_forecast *self = blank_forecast(arena, quilt, mean_spans);
    walk_all_strips(self);
    return self;
}
