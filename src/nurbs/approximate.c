#include "nurbs/approximate.h"

enum { MOST_HALVINGS = 30, SPARE_SPANS = 4096, SPANS_PER_BREAK = 16 };
// The error of a cubic through evenly spaced points peaks near the ends, 16/15 of its value at the first sixth.
static const double PEAK_OVER_SAMPLE = 16.0 / 15;

// The cubic passes through the even samples. The odd ones measure it, and are nodes of the halves.
typedef struct span {
    double from, to, error;
    cb_vec3 samples[7];
} span;
typedef CB_LIST(span) spans;

// Taken relative to the first node, so that a constant coordinate stays exact.
static cb_vec3 blend_nodes(const span *piece, double second, double third, double fourth) {
    const cb_vec3 *at = piece->samples;
    cb_vec3 step = cb_add_scaled(cb_scale(cb_sub(at[2], at[0]), second), cb_sub(at[4], at[0]), third);
    return cb_add(at[0], cb_add_scaled(step, cb_sub(at[6], at[0]), fourth));
}

static cb_vec3 sample(const cb_curve_goal *goal, double from, double to, int sixths) {
    return goal->function(from + (to - from) * sixths / 6, goal->data);
}

static span measure(const cb_curve_goal *goal, double from, double to, const cb_vec3 nodes[4]) {
    static const double lagrange[3][3] = {
        {15.0 / 16, -5.0 / 16, 1.0 / 16}, {9.0 / 16, 9.0 / 16, -1.0 / 16}, {-5.0 / 16, 15.0 / 16, 5.0 / 16}};
    span piece = {.from = from, .to = to};
    for (int i = 0; i < 7; i++) piece.samples[i] = i % 2 ? sample(goal, from, to, i) : nodes[i / 2];
    for (int i = 0; i < 3; i++) {
        cb_vec3 cubic = blend_nodes(&piece, lagrange[i][0], lagrange[i][1], lagrange[i][2]);
        double error = PEAK_OVER_SAMPLE * cb_distance(cubic, piece.samples[2 * i + 1]);
        if (goal->distance && error > goal->tolerance)
            error = cb_min(error, PEAK_OVER_SAMPLE * goal->distance(cubic, piece.samples[2 * i + 1], goal->data));
        piece.error = cb_max(piece.error, error);
    }
    return piece;
}

static bool needs_halving(const cb_curve_goal *goal, const span *piece) {
    double middle = (piece->from + piece->to) / 2;
    return piece->error > goal->tolerance && middle - piece->from > goal->shortest && middle < piece->to;
}

// One round over all spans, so that a noisy stretch cannot use up the budget of the others. Returns whether it halved.
static bool halve(cb_arena *arena, const cb_curve_goal *goal, spans *list, int most) {
    int added = 0;
    for (int i = 0; i < list->count; i++) added += needs_halving(goal, &list->items[i]);
    if (added == 0 || list->count + added > most) return false;
    spans finer = {CB_NEW(arena, span, list->count + added), 0, list->count + added};
    for (int i = 0; i < list->count; i++) {
        const span *piece = &list->items[i];
        if (needs_halving(goal, piece)) {
            double middle = (piece->from + piece->to) / 2;
            finer.items[finer.count++] = measure(goal, piece->from, middle, piece->samples);
            finer.items[finer.count++] = measure(goal, middle, piece->to, piece->samples + 3);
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
        const span *piece = &list.items[i];
        breaks[i] = piece->from;
        breaks[i + 1] = piece->to;
        points[3 * i] = piece->samples[0];
        points[3 * i + 1] = blend_nodes(piece, 3, -1.5, 1.0 / 3);
        points[3 * i + 2] = blend_nodes(piece, -1.5, 3, -5.0 / 6);
        points[3 * i + 3] = piece->samples[6];
    }
    return cb_curve_new(arena, cb_basis_on_breaks(scratch, 3, breaks, list.count + 1, 3), points, NULL);
}

const cb_curve *cb_curve_approximate(cb_arena *arena, cb_curve_function *function, void *data, const double *breaks,
                                     int count, double tolerance, double *error) {
    return cb_curve_approach(arena, &(cb_curve_goal){function, NULL, data, tolerance, 0}, breaks, count, error);
}

const cb_curve *cb_curve_approach(cb_arena *arena, const cb_curve_goal *goal, const double *breaks, int count,
                                  double *error) {
    cb_arena *scratch = cb_arena_child(arena);
    spans list = {CB_NEW(scratch, span, count - 1), count - 1, count - 1};
    cb_vec3 nodes[4] = {[3] = goal->function(breaks[0], goal->data)};
    for (int i = 0; i < list.count; i++) {
        nodes[0] = nodes[3];
        nodes[1] = sample(goal, breaks[i], breaks[i + 1], 2);
        nodes[2] = sample(goal, breaks[i], breaks[i + 1], 4);
        nodes[3] = goal->function(breaks[i + 1], goal->data);
        list.items[i] = measure(goal, breaks[i], breaks[i + 1], nodes);
    }
    for (int round = 0; round < MOST_HALVINGS; round++)
        if (!halve(scratch, goal, &list, SPARE_SPANS + SPANS_PER_BREAK * count)) break;
    if (error) {
        *error = 0;
        for (int i = 0; i < list.count; i++) *error = cb_max(*error, list.items[i].error);
    }
    const cb_curve *curve = join(arena, scratch, list);
    cb_arena_free(scratch);
    return curve;
}
