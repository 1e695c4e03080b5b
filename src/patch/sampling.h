// A strip's basis, with the parameters at which all that runs along the strip is sampled and fitted.
#ifndef CB_SAMPLING_H
#define CB_SAMPLING_H

#include "nurbs/least_squares.h"

typedef struct cb_sampling {
    cb_basis basis; // on 0 to 1, with simple inner knots
    int count;
    const double *t;
    const cb_fitter *fitter; // pinned
    const int *spans;        // for each sample, from 0; also its first basis function
    const double *values;    // for each sample, degree + 1
} cb_sampling;

static inline int cb_sampling_spans(const cb_sampling *sampling) {
    return sampling->basis.count - sampling->basis.degree;
}
static inline const double *cb_sampling_breaks(const cb_sampling *sampling) {
    return sampling->basis.knots + sampling->basis.degree;
}

// `detail` is the number of pieces of the geometry along the strip; no piece falls between two samples.
const cb_sampling *cb_sampling_new(cb_arena *arena, int degree, const double *breaks, int count, int detail);
// The same one, or a denser one in the same basis.
const cb_sampling *cb_sampling_for_detail(cb_arena *arena, const cb_sampling *sampling, int detail);
// The points of `width` curves at the samples; both arrays have a row of `width` points for each entry.
void cb_sampling_evaluate(const cb_sampling *sampling, const cb_vec3 *controls, int width, cb_vec3 *points);

#endif
