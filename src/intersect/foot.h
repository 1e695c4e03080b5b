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
    double error;                  // how far `uv` may be off, in space
    // The rest is private.
    cb_vec2 origin;     // where the surface was evaluated
    double spacings[2]; // the distance between lines of constant u, and v, for each unit of that parameter
    double warps[3];    // bounds on the lengths of Suu, Suv and Svv
} cb_foot;

cb_foot cb_foot_at(const cb_carrier *carrier, cb_vec2 uv);
// Moves the foot to the nearby place that is under `target`, to within `precision` or a small share of the target's
// height. False if it does not settle.
bool cb_foot_move(const cb_carrier *carrier, cb_vec3 target, double precision, cb_foot *foot);
// The same, but it stays on the paraboloid if that is precise enough. So the curvature is no fresher than before.
bool cb_foot_slide(const cb_carrier *carrier, cb_vec3 target, double precision, cb_foot *foot);
// Makes the next move start at `uv`, unless the surface is so simple that it needs no help.
void cb_foot_aim(const cb_carrier *carrier, cb_vec2 uv, cb_foot *foot);

// A step in (u,v) as a way in the tangent plane, and the reverse.
static inline cb_vec3 cb_foot_way(const cb_foot *foot, cb_vec2 step) {
    return cb_add_scaled(cb_scale(foot->tangents[0], step.x), foot->tangents[1], step.y);
}
static inline cb_vec2 cb_foot_step(const cb_foot *foot, cb_vec3 way) {
    return (cb_vec2){cb_dot(way, foot->duals[0]), cb_dot(way, foot->duals[1])};
}

// How fast the normal tilts back along `direction`: its dot product with that is the normal curvature.
static inline cb_vec3 cb_foot_shape(const cb_foot *foot, cb_vec3 direction) {
    double a = cb_dot(foot->duals[0], direction), b = cb_dot(foot->duals[1], direction);
    return cb_add_scaled(cb_scale(foot->duals[0], foot->second[0] * a + foot->second[1] * b), foot->duals[1],
                         foot->second[1] * a + foot->second[2] * b);
}

// The axis across which the foot is within `distance` of a pole, or -1.
int cb_foot_pole(const cb_carrier *carrier, const cb_foot *foot, double distance);

#endif
