// The point at which several surfaces meet, near one that almost lies on them all.
//
// Newton's method on the tangent planes, by least squares. The point moves only in the directions that the surfaces
// decide well: never along an edge, and not across a smooth join, where a tiny error would shift it far. Beyond its rim
// a surface goes on along its tangent plane, as its chart does.
#ifndef CB_JUNCTION_H
#define CB_JUNCTION_H

#include "model/model.h"

typedef struct cb_support {
    const cb_carrier *carrier;
    cb_vec2 uv; // near the foot, which it then follows
    cb_vec3 foot, normal;
} cb_support;

typedef struct cb_junction {
    cb_vec3 point;
    double residual; // the greatest distance from a surface
    bool settled;    // Newton's method has converged
    bool sharp;      // besides, two of the surfaces cross at an angle that fixes their intersection
} cb_junction;

// Moves the support under the point, and returns the point's height over the surface.
double cb_support_follow(cb_support *support, cb_vec3 point, const cb_tolerances *tolerances);
cb_junction cb_find_junction(cb_vec3 start, cb_support *supports, int count, const cb_tolerances *tolerances);
// The surfaces of an edge's one or two regions, near the point t of its curve.
void cb_supports_of_edge(const cb_model *model, const cb_edge *edge, double t, cb_support supports[2]);

#endif
