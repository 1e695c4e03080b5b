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
    *sampling =
        (cb_sampling){sampling->basis, t.count, t.items, cb_fitter_new(arena, &sampling->basis, t.items, t.count, true),
                      spans,           values};
    return sampling;
}

const cb_sampling *cb_sampling_for_detail(cb_arena *arena, const cb_sampling *sampling, int detail) {
    int spans = cb_sampling_spans(sampling);
    const double *breaks = cb_sampling_breaks(sampling);
    for (int i = 0; i < spans; i++)
        if (STEPS_PER_DETAIL * detail * (breaks[i + 1] - breaks[i]) > least_steps(sampling->basis.degree, spans))
            return cb_sampling_new(arena, sampling->basis.degree, breaks, spans + 1, detail);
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
