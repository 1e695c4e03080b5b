// Turns any continuous function of one parameter into a curve.
#ifndef CB_APPROXIMATE_H
#define CB_APPROXIMATE_H

#include "nurbs/curve.h"

typedef cb_vec3 cb_curve_function(double t, void *data);

// Turns a cubic's values at the ends and the thirds into its Bezier coefficients. A constant stays exact.
static inline void cb_thirds_to_bezier(double first, double *second, double *third, double fourth) {
    double b = *second - first, c = *third - first, d = fourth - first;
    *second = first + (3 * b - 1.5 * c + d / 3);
    *third = first + (3 * c - 1.5 * b - 5 * d / 6);
}

// The cubic passes through the even samples. The odd ones measure it, and are nodes of the halves.
typedef struct cb_cubic_span {
    double from, to, error;
    cb_vec3 samples[7];
} cb_cubic_span;

// `nodes` are the function's values at the ends and the thirds.
cb_cubic_span cb_cubic_span_new(cb_curve_function *function, void *data, double from, double to,
                                const cb_vec3 nodes[4]);
void cb_cubic_span_bezier(const cb_cubic_span *span, cb_vec3 points[4]);

// Cubic spans in Bezier form, each through four points of the function at the same parameters. Spans start as those
// between the `count` rising breaks, and are halved until they are within `tolerance` at the parameters between.
// Halving is bounded in depth and in total, so a jump or noise in the function ends it with a worse curve;
// `error`, unless NULL, gets the greatest error that was left.
const cb_curve *cb_curve_approximate(cb_arena *arena, cb_curve_function *function, void *data, const double *breaks,
                                     int count, double tolerance, double *error);

#endif
