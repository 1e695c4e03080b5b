#include "patch/sampling.h"

// Steps in a span: twice the unknowns that it brings, or more, so that the residuals show the error.
enum { LEAST_STEPS = 6, STEPS_PER_DETAIL = 2 };

static int least_steps(int degree, int spans) {
    return cb_max_int(spans > 1 ? LEAST_STEPS : 0, (2 * (degree + 1) + spans - 1) / spans);
}

// In a single span the samples crowd towards the ends, as Chebyshev's do, which evens out the error.
static double share_of_span(int step, int steps, bool single) {
    double even = (double)step / steps;
    return single ? cb_mix(even, (1 - cos(CB_PI * even)) / 2, 0.7) : even;
}

const cb_sampling *cb_sampling_new(cb_arena *arena, int degree, const double *breaks, int count, int detail) {
    cb_sampling *sampling = CB_NEW(arena, cb_sampling, 1);
    sampling->basis = cb_basis_on_breaks(arena, degree, breaks, count, 1);
    cb_doubles t = {0};
    int least = least_steps(degree, count - 1);
    for (int i = 1; i < count; i++) {
        int steps = cb_max_int(least, (int)ceil(STEPS_PER_DETAIL * detail * (breaks[i] - breaks[i - 1])));
        for (int k = 0; k < steps; k++)
            CB_PUSH(arena, t, cb_mix(breaks[i - 1], breaks[i], share_of_span(k, steps, count == 2 && steps == least)));
    }
    CB_PUSH(arena, t, 1);
    int *spans = CB_NEW(arena, int, t.count);
    double *values = CB_NEW(arena, double, t.count *(degree + 1)), row[3][CB_MAX_ORDER];
    for (int i = 0; i < t.count; i++) {
        spans[i] = cb_basis_span(&sampling->basis, t.items[i]) - degree;
        cb_basis_values(&sampling->basis, spans[i] + degree, t.items[i], 0, row);
        for (int k = 0; k <= degree; k++) values[i * (degree + 1) + k] = row[0][k];
    }
    *sampling = (cb_sampling){sampling->basis, t.count, t.items,
                              t.items,         0,       cb_fitter_new(arena, &sampling->basis, t.items, t.count, true),
                              spans,           values};
    return sampling;
}

static double weight_at(double middle_weight, double t) {
    return 1 + 2 * t * (1 - t) * (middle_weight - 1);
}

// The parameter of a rational arc is the tangent of half the angle from its middle.
const cb_sampling *cb_sampling_for_arcs(cb_arena *arena, const cb_sampling *quadratic, double half_angle) {
    cb_sampling *sampling = CB_COPY(arena, cb_sampling, quadratic, 1);
    double *shares = CB_COPY(arena, double, quadratic->t, quadratic->count);
    double *values = CB_COPY(arena, double, quadratic->values, 3 * quadratic->count);
    double weight = cos(half_angle), reach = tan(half_angle / 2);
    for (ptrdiff_t i = 1; i + 1 < quadratic->count; i++) {
        shares[i] = 0.5 + atan(reach * (2 * quadratic->t[i] - 1)) / half_angle;
        for (int k = 0; k < 3; k++) values[3 * i + k] *= (k == 1 ? weight : 1) / weight_at(weight, quadratic->t[i]);
    }
    sampling->shares = shares;
    sampling->half_angle = half_angle;
    sampling->values = values;
    return sampling;
}

const cb_sampling *cb_sampling_for_detail(cb_arena *arena, const cb_sampling *sampling, int detail) {
    int spans = cb_sampling_spans(sampling);
    const double *breaks = cb_sampling_breaks(sampling);
    for (int i = 0; i < spans; i++)
        if (STEPS_PER_DETAIL * detail * (breaks[i + 1] - breaks[i]) > least_steps(sampling->basis.degree, spans)) {
            const cb_sampling *dense = cb_sampling_new(arena, sampling->basis.degree, breaks, spans + 1, detail);
            return sampling->half_angle > 0 ? cb_sampling_for_arcs(arena, dense, sampling->half_angle) : dense;
        }
    return sampling;
}

void cb_sampling_evaluate(const cb_sampling *sampling, const cb_vec3 *controls, int width, cb_vec3 *points) {
    ptrdiff_t order = sampling->basis.degree + 1;
    for (int i = 0; i < sampling->count; i++) {
        const double *values = sampling->values + i * order;
        const cb_vec3 *first = controls + (ptrdiff_t)sampling->spans[i] * width;
        for (int column = 0; column < width; column++, points++) {
            *points = cb_scale(first[column], values[0]);
            for (ptrdiff_t k = 1; k < order; k++)
                *points = cb_add_scaled(*points, first[k * width + column], values[k]);
        }
    }
}

// With weights, the numerator is fitted. It is taken from the first point, so that a constant coordinate stays exact.
void cb_sampling_fit(cb_arena *arena, const cb_sampling *sampling, const cb_vec3 *points, int width,
                     cb_vec3 *controls) {
    if (sampling->half_angle == 0) {
        cb_fitter_solve(arena, sampling->fitter, (const double *)points, 3 * width, (double *)controls);
        return;
    }
    double weight = cb_sampling_weight(sampling, 1);
    cb_vec3 *weighted = CB_NEW(arena, cb_vec3, sampling->count * width);
    for (int i = 0, at = 0; i < sampling->count; i++)
        for (int k = 0; k < width; k++, at++)
            weighted[at] = cb_scale(cb_sub(points[at], points[k]), weight_at(weight, sampling->t[i]));
    cb_fitter_solve(arena, sampling->fitter, (const double *)weighted, 3 * width, (double *)controls);
    for (int k = 0; k < width; k++) {
        controls[k] = points[k];
        controls[width + k] = cb_add_scaled(points[k], controls[width + k], 1 / weight);
        controls[2 * width + k] = points[(sampling->count - 1) * width + k];
    }
}

void cb_sampling_fit_net(cb_arena *arena, const cb_sampling *u, const cb_sampling *v, const cb_vec3 *points,
                         cb_vec3 *net) {
    if (u->half_angle == 0 && v->half_angle == 0) {
        cb_fitter_net(arena, u->fitter, v->fitter, points, net);
        return;
    }
    cb_vec3 *rows = CB_NEW(arena, cb_vec3, u->count * v->basis.count);
    cb_sampling_fit(arena, v, points, u->count, rows);
    for (ptrdiff_t j = 0; j < v->basis.count; j++)
        cb_sampling_fit(arena, u, rows + j * u->count, 1, net + j * u->basis.count);
}
