// The lengths against which a model is judged. All follow from its size and from the user's two options.
#ifndef CB_TOLERANCES_H
#define CB_TOLERANCES_H

#include "base/vector.h"

// A curve or surface that turns by more than this at one place has a corner or a crease there. A fit rounds less.
#define CB_KINK_ANGLE (3 * CB_DEGREE)

static inline bool cb_is_kink(cb_vec3 before, cb_vec3 after) {
    return cb_dot(before, after) < cos(CB_KINK_ANGLE) * sqrt(cb_dot(before, before) * cb_dot(after, after));
}

typedef struct cb_tolerances {
    double diagonal; // of the trimmed model's box
    double fit;      // --tol: the greatest distance of a patch from the exact geometry
    double gap;      // --gap: the widest gap that sewing may close
    double thin;     // a thinner face joins a neighbour whose surface, continued, stays within `sliver` of it
    double sliver;   // thinner faces and shorter edges are removed, which moves their neighbours well within `fit`
    double point;    // points nearer than this are one: no feature is so small, and the fit cannot see it
    double curve;    // error of a derived curve, small enough to leave the fit's budget almost whole
    double speck;    // the shortest side that a layout may make where nothing else helps
    double solve;    // where an iteration stops, so that its noise stays far below `curve`
    double track;    // sag of the polylines that guide searches; no result is taken from them
} cb_tolerances;

// `fit` and `gap` are 0 for their defaults.
cb_tolerances cb_tolerances_new(double diagonal, double fit, double gap);

#endif
