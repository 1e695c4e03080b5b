#include "nurbs/quadrature.h"

enum { POINTS = 8, NEWTON_STEPS = 6 };

// The places are the roots of Legendre's polynomial, by Newton's method from their asymptotic values.
const cb_gauss_point *cb_gauss_rule(cb_arena *arena, int count) {
    cb_gauss_point *points = CB_NEW(arena, cb_gauss_point, count);
    for (int i = 0; 2 * i < count; i++) {
        double x = cos(CB_PI * (i + 0.75) / (count + 0.5)), slope = 1;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            double value = 1, before = 0;
            for (int n = 1; n <= count; n++) {
                double next = ((2 * n - 1) * x * value - (n - 1) * before) / n;
                before = value;
                value = next;
            }
            slope = count * (x * value - before) / (x * x - 1);
            x -= value / slope;
        }
        double weight = 1 / ((1 - x * x) * slope * slope);
        points[i] = (cb_gauss_point){(1 - x) / 2, weight};
        points[count - 1 - i] = (cb_gauss_point){(1 + x) / 2, weight};
    }
    return points;
}

void cb_add_measures(cb_vec3 point, cb_vec3 area, void *sums) {
    cb_measures *measures = sums;
    measures->area += cb_length(area);
    measures->volume += cb_dot(cb_sub(point, measures->apex), area) / 3;
}

typedef struct rule {
    cb_doubles nodes, weights;
} rule;

static rule rule_for(cb_arena *arena, const cb_basis *basis, const cb_gauss_point *points) {
    rule made = {0};
    for (int span = basis->degree; span < basis->count; span++) {
        double width = basis->knots[span + 1] - basis->knots[span];
        for (int i = 0; width > 0 && i < POINTS; i++) {
            CB_PUSH(arena, made.nodes, basis->knots[span] + width * points[i].place);
            CB_PUSH(arena, made.weights, width * points[i].weight);
        }
    }
    return made;
}

double cb_curve_length(cb_arena *arena, const cb_curve *curve) {
    cb_arena *scratch = cb_arena_child(arena);
    rule along = rule_for(scratch, &curve->basis, cb_gauss_rule(scratch, POINTS));
    double length = 0;
    for (int i = 0; i < along.nodes.count; i++)
        length += along.weights.items[i] * cb_length(cb_curve_evaluate(curve, along.nodes.items[i], 1).first);
    cb_arena_free(scratch);
    return length;
}

void cb_integrate_surface(cb_arena *arena, const cb_surface *surface, cb_integrand *add, void *sums) {
    cb_arena *scratch = cb_arena_child(arena);
    const cb_gauss_point *gauss = cb_gauss_rule(scratch, POINTS);
    rule u = rule_for(scratch, &surface->basis[0], gauss), v = rule_for(scratch, &surface->basis[1], gauss);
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
