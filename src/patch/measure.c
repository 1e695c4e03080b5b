#include "patch/measure.h"

// Gauss's rule with 8 points, which is exact for the volume up to degree 5: the positive half.
static const double NODES[] = {0.1834346424956498, 0.5255324099163290, 0.7966664774136267, 0.9602898564975363};
static const double WEIGHTS[] = {0.3626837833783620, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763};
enum { POINTS = 2 * CB_COUNT(NODES) };

typedef struct rule {
    cb_doubles nodes, weights;
} rule;

static rule rule_for(cb_arena *arena, const cb_basis *basis) {
    rule made = {0};
    for (int span = basis->degree; span < basis->count; span++) {
        double half = (basis->knots[span + 1] - basis->knots[span]) / 2;
        for (int i = 0; half > 0 && i < POINTS; i++) {
            CB_PUSH(arena, made.nodes, basis->knots[span] + half * (1 + (i % 2 ? NODES[i / 2] : -NODES[i / 2])));
            CB_PUSH(arena, made.weights, half * WEIGHTS[i / 2]);
        }
    }
    return made;
}

cb_measures cb_measure_patch(cb_arena *arena, const cb_surface *patch, cb_vec3 apex) {
    cb_arena *scratch = cb_arena_child(arena);
    rule u = rule_for(scratch, &patch->basis[0]), v = rule_for(scratch, &patch->basis[1]);
    int count = POINTS * u.nodes.count;
    cb_vec3 *points = CB_NEW(scratch, cb_vec3, 3 * count), *du = points + count, *dv = du + count;
    cb_measures sums = {0, 0};
    for (int first = 0; first < v.nodes.count; first += POINTS) {
        cb_surface_grid(scratch, patch, u.nodes.items, u.nodes.count, v.nodes.items + first, POINTS, points, du, dv);
        for (int j = 0, at = 0; j < POINTS; j++)
            for (int i = 0; i < u.nodes.count; i++, at++) {
                cb_vec3 area = cb_scale(cb_cross(du[at], dv[at]), u.weights.items[i] * v.weights.items[first + j]);
                sums.area += cb_length(area);
                sums.volume += cb_dot(cb_sub(points[at], apex), area) / 3;
            }
    }
    cb_arena_free(scratch);
    return sums;
}
