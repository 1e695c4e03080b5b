// A plane in which a region is laid out. Unlike (u,v) it has no seam and no pole, it roughly keeps lengths, and it is
// seen from outside.
#ifndef CB_CHART_H
#define CB_CHART_H

#include "layout/stretch.h"
#include "model/region.h"

typedef enum cb_chart_kind {
    CB_CHART_FLAT,      // the plane in which the surface lies
    CB_CHART_STRETCHED, // (u,v), each by length
    CB_CHART_POLAR      // length from a pole, which is the origin, and angle round it
} cb_chart_kind;

typedef struct cb_chart {
    const cb_region *region;
    cb_chart_kind kind;
    double period; // along x, if the region goes all the way round; else 0
    bool capped;   // the origin is a pole inside the region
    bool apex;     // and the surface comes to a point there

    double sliver;           // the tolerance
    cb_affine plane;         // flat: z is the outward normal
    cb_stretch stretches[2]; // for x and y, or for radius and angle
    int axis;                // the parameter of the first stretch
    int pole_end;            // polar: the end of that axis at which the pole lies
    double scale;            // from the second stretch to y, or to the angle; negative for a mirror image
    cb_vec2 centre;          // of the region in (u,v)
} cb_chart;

typedef struct cb_chart_jet {
    cb_vec3 point, dx, dy;
} cb_chart_jet;

cb_chart cb_chart_new(cb_arena *arena, const cb_region *region, const cb_tolerances *tolerances);
// A chart goes on a little beyond its surface, along the tangent plane.
cb_vec3 cb_chart_point(const cb_chart *chart, cb_vec2 at);
cb_chart_jet cb_chart_evaluate(const cb_chart *chart, cb_vec2 at);
// Whether angles there are to be measured on the surface, by `jet`, and not in the chart.
bool cb_chart_distorts(const cb_chart *chart, cb_vec2 at, cb_chart_jet *jet);
// Of unit length, and outward.
cb_vec3 cb_chart_normal(const cb_chart *chart, cb_vec2 at);
// Not for a flat chart. Along a closed axis (u,v) may leave the domain.
cb_vec2 cb_chart_uv(const cb_chart *chart, cb_vec2 at);
// Where a point on or near the surface lies, given a (u,v) close to it.
cb_vec2 cb_chart_locate(const cb_chart *chart, cb_vec3 point, cb_vec2 near, double precision);
// The step in the chart that comes nearest to this step in space.
cb_vec2 cb_chart_step(const cb_chart_jet *jet, cb_vec3 step);

#endif
