// The foot of a point on a surface, with the surface's shape there.
//
// Beyond a rim, and right next to a pole, the surface is taken to be its osculating paraboloid. So the distance from it
// stays smooth, and nothing here depends on how the surface is parametrised.
#ifndef CB_FOOT_H
#define CB_FOOT_H

#include "nurbs/carrier.h"

typedef struct cb_foot {
    cb_vec2 uv; // continuous across seams; on the rim if the point is beyond it
    cb_vec3 point, normal;
    cb_vec3 tangents[2], duals[2]; // Su and Sv; the gradients of u and v
    double second[3];              // the second fundamental form: uu, uv, vv
    double depth;                  // the distance from the nearest rim, to first order; below 0 beyond it
    cb_vec3 inward;                // the gradient of `depth`
} cb_foot;

cb_foot cb_foot_at(const cb_carrier *carrier, cb_vec2 uv);
// Slides the foot to the nearby place that is under `target`, to within `precision`. False if it does not settle.
bool cb_foot_move(const cb_carrier *carrier, cb_vec3 target, double precision, cb_foot *foot);

// How fast the normal tilts back along `direction`: its dot product with that is the normal curvature.
static inline cb_vec3 cb_foot_shape(const cb_foot *foot, cb_vec3 direction) {
    double a = cb_dot(foot->duals[0], direction), b = cb_dot(foot->duals[1], direction);
    return cb_add_scaled(cb_scale(foot->duals[0], foot->second[0] * a + foot->second[1] * b), foot->duals[1],
                         foot->second[1] * a + foot->second[2] * b);
}

// The axis across which the foot is within `distance` of a pole, or -1.
int cb_foot_pole(const cb_carrier *carrier, const cb_foot *foot, double distance);

#endif
