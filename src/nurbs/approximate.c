#include "nurbs/approximate.h"

enum { MOST_HALVINGS = 30, SPARE_SPANS = 4096, SPANS_PER_BREAK = 16 };
// The error of a cubic through evenly spaced points peaks near the ends, 16/15 of its value at the first sixth.
static const double PEAK_OVER_SAMPLE = 16.0 / 15;

typedef CB_LIST(cb_cubic_span) spans;

typedef struct target {
    cb_curve_function *function;
    void *data;
    double tolerance;
} target;

// Taken relative to the first node, so that a constant coordinate stays exact.
static cb_vec3 blend_nodes(const cb_cubic_span *piece, double second, double third, double fourth) {
    const cb_vec3 *at = piece->samples;
    cb_vec3 step = cb_add_scaled(cb_scale(cb_sub(at[2], at[0]), second), cb_sub(at[4], at[0]), third);
    return cb_add(at[0], cb_add_scaled(step, cb_sub(at[6], at[0]), fourth));
}

cb_cubic_span cb_cubic_span_new(cb_curve_function *function, void *data, double from, double to,
                                const cb_vec3 nodes[4]) {
    static const double lagrange[3][3] = {
        {15.0 / 16, -5.0 / 16, 1.0 / 16}, {9.0 / 16, 9.0 / 16, -1.0 / 16}, {-5.0 / 16, 15.0 / 16, 5.0 / 16}};
    cb_cubic_span piece = {.from = from, .to = to};
    for (int i = 0; i < 7; i++) piece.samples[i] = i % 2 ? function(from + (to - from) * i / 6, data) : nodes[i / 2];
    for (int i = 0; i < 3; i++) {
        cb_vec3 cubic = blend_nodes(&piece, lagrange[i][0], lagrange[i][1], lagrange[i][2]);
        piece.error = cb_max(piece.error, PEAK_OVER_SAMPLE * cb_distance(cubic, piece.samples[2 * i + 1]));
    }
    return piece;
}

void cb_cubic_span_bezier(const cb_cubic_span *span, cb_vec3 points[4]) {
    for (int i = 0; i < 4; i++) points[i] = span->samples[2 * i];
    cb_thirds_to_bezier(points[0].x, &points[1].x, &points[2].x, points[3].x);
    cb_thirds_to_bezier(points[0].y, &points[1].y, &points[2].y, points[3].y);
    cb_thirds_to_bezier(points[0].z, &points[1].z, &points[2].z, points[3].z);
}

static bool needs_halving(const target *goal, const cb_cubic_span *piece) {
    double middle = (piece->from + piece->to) / 2;
    return piece->error > goal->tolerance && piece->from < middle && middle < piece->to;
}

// One round over all spans, so that a noisy stretch cannot use up the budget of the others. Returns whether it halved.
static bool halve(cb_arena *arena, const target *goal, spans *list, int most) {
    int added = 0;
    for (int i = 0; i < list->count; i++) added += needs_halving(goal, &list->items[i]);
    if (added == 0 || list->count + added > most) return false;
    spans finer = {CB_NEW(arena, cb_cubic_span, list->count + added), 0, list->count + added};
    for (int i = 0; i < list->count; i++) {
        const cb_cubic_span *piece = &list->items[i];
        if (needs_halving(goal, piece)) {
            double middle = (piece->from + piece->to) / 2;
            finer.items[finer.count++] =
                cb_cubic_span_new(goal->function, goal->data, piece->from, middle, piece->samples);
            finer.items[finer.count++] =
                cb_cubic_span_new(goal->function, goal->data, middle, piece->to, piece->samples + 3);
        } else {
            finer.items[finer.count++] = *piece;
        }
    }
    *list = finer;
    return true;
}

static const cb_curve *join(cb_arena *arena, cb_arena *scratch, spans list) {
    double *breaks = CB_NEW(scratch, double, list.count + 1);
    cb_vec3 *points = CB_NEW(scratch, cb_vec3, 3 * list.count + 1);
    for (ptrdiff_t i = 0; i < list.count; i++) {
        const cb_cubic_span *piece = &list.items[i];
        breaks[i] = piece->from;
        breaks[i + 1] = piece->to;
        cb_cubic_span_bezier(piece, points + 3 * i);
    }
    return cb_curve_new(arena, cb_basis_on_breaks(scratch, 3, breaks, list.count + 1, 3), points, NULL);
}

const cb_curve *cb_curve_approximate(cb_arena *arena, cb_curve_function *function, void *data, const double *breaks,
                                     int count, double tolerance, double *error) {
    cb_arena *scratch = cb_arena_child(arena);
    target goal = {function, data, tolerance};
    spans list = {CB_NEW(scratch, cb_cubic_span, count - 1), count - 1, count - 1};
    cb_vec3 nodes[4] = {[3] = function(breaks[0], data)};
    for (int i = 0; i < list.count; i++) {
        nodes[0] = nodes[3];
        for (int k = 1; k < 3; k++) nodes[k] = function(cb_mix(breaks[i], breaks[i + 1], k / 3.0), data);
        nodes[3] = function(breaks[i + 1], data);
        list.items[i] = cb_cubic_span_new(function, data, breaks[i], breaks[i + 1], nodes);
    }
    for (int round = 0; round < MOST_HALVINGS; round++)
        if (!halve(scratch, &goal, &list, SPARE_SPANS + SPANS_PER_BREAK * count)) break;
    if (error) {
        *error = 0;
        for (int i = 0; i < list.count; i++) *error = cb_max(*error, list.items[i].error);
    }
    const cb_curve *curve = join(arena, scratch, list);
    cb_arena_free(scratch);
    return curve;
}
