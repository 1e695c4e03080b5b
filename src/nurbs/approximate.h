// Turns any continuous function of one parameter into a curve.
#ifndef CB_APPROXIMATE_H
#define CB_APPROXIMATE_H

#include "nurbs/curve.h"

typedef cb_vec3 cb_curve_function(double t, void *data);

// Cubic spans in Bezier form, each through four points of the function at the same parameters. Spans start as those
// between the `count` rising breaks, and are halved until they are within `tolerance` at the parameters between.
// Halving is bounded in depth and in total, so a jump or noise in the function ends it with a worse curve;
// `error`, unless NULL, gets the greatest error that was left.
const cb_curve *cb_curve_approximate(cb_arena *arena, cb_curve_function *function, void *data, const double *breaks,
                                     int count, double tolerance, double *error);

typedef struct cb_curve_goal {
    cb_curve_function *function;
    // Unless NULL, a second opinion on two points that are further apart than the tolerance.
    double (*distance)(cb_vec3 a, cb_vec3 b, void *data);
    void *data;
    double tolerance;
    double shortest; // no span is halved into shorter ones
} cb_curve_goal;

// The same, with more to say.
const cb_curve *cb_curve_approach(cb_arena *arena, const cb_curve_goal *goal, const double *breaks, int count,
                                  double *error);

#endif
