#include "nurbs/quadrature.h"

// The positive half of the rule on -1 to 1.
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

double cb_curve_length(cb_arena *arena, const cb_curve *curve) {
    cb_arena *scratch = cb_arena_child(arena);
    rule along = rule_for(scratch, &curve->basis);
    double length = 0;
    for (int i = 0; i < along.nodes.count; i++)
        length += along.weights.items[i] * cb_length(cb_curve_evaluate(curve, along.nodes.items[i], 1).first);
    cb_arena_free(scratch);
    return length;
}

void cb_integrate_surface(cb_arena *arena, const cb_surface *surface, cb_integrand *add, void *sums) {
    cb_arena *scratch = cb_arena_child(arena);
    rule u = rule_for(scratch, &surface->basis[0]), v = rule_for(scratch, &surface->basis[1]);
    int count = POINTS * u.nodes.count;
    cb_vec3 *points = CB_NEW(scratch, cb_vec3, 3 * count), *du = points + count, *dv = du + count;
    for (int first = 0; first < v.nodes.count; first += POINTS) {
        cb_surface_grid(scratch, surface, u.nodes.items, u.nodes.count, v.nodes.items + first, POINTS, points, du, dv);
        for (int j = 0, at = 0; j < POINTS; j++)
            for (int i = 0; i < u.nodes.count; i++, at++)
                add(points[at], cb_scale(cb_cross(du[at], dv[at]), u.weights.items[i] * v.weights.items[first + j]),
                    sums);
    }
    cb_arena_free(scratch);
}
