// A strip's basis, with the parameters at which all that runs along the strip is sampled and fitted.
#ifndef CB_SAMPLING_H
#define CB_SAMPLING_H

#include "nurbs/least_squares.h"

typedef struct cb_sampling {
    cb_basis basis; // on 0 to 1, with simple inner knots
    int count;
    const double *t;
    const double *shares;    // how far along a side each sample lies; as t, but for an arc
    double half_angle;       // of the circular arcs that the basis is weighted for, or 0 if it is polynomial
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

static inline double cb_sampling_weight(const cb_sampling *sampling, int control) {
    return sampling->half_angle > 0 && control == 1 ? cos(sampling->half_angle) : 1;
}

// `detail` is the number of pieces of the geometry along the strip; no piece falls between two samples.
const cb_sampling *cb_sampling_new(cb_arena *arena, int degree, const double *breaks, int count, int detail);
// A quadratic of one span, weighted so that it gives arcs of twice this angle exactly.
const cb_sampling *cb_sampling_for_arcs(cb_arena *arena, const cb_sampling *quadratic, double half_angle);
// The same one, or a denser one in the same basis.
const cb_sampling *cb_sampling_for_detail(cb_arena *arena, const cb_sampling *sampling, int detail);
// The points of `width` curves at the samples; both arrays have a row of `width` points for each entry.
void cb_sampling_evaluate(const cb_sampling *sampling, const cb_vec3 *controls, int width, cb_vec3 *points);
// The reverse, by least squares.
void cb_sampling_fit(cb_arena *arena, const cb_sampling *sampling, const cb_vec3 *points, int width, cb_vec3 *controls);
// The same for a grid, in which u runs fastest.
void cb_sampling_fit_net(cb_arena *arena, const cb_sampling *u, const cb_sampling *v, const cb_vec3 *points,
                         cb_vec3 *net);

#endif
