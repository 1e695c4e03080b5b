// Planes, cylinders, cones, spheres and tori.
#ifndef CB_GEOMETRY_ANALYTIC_H
#define CB_GEOMETRY_ANALYTIC_H

#include "formats/geometry/cover.h"

// With e(u) = cos u x + sin u y, and angles in radians:
typedef enum cb_analytic_kind {
    CB_PLANE,  // u x + v y
    CB_CONE,   // (radius + v slope) e(u) + v z; a cylinder has slope 0
    CB_SPHERE, // radius (cos v e(u) + sin v z)
    CB_TORUS   // (radius + tube cos v) e(u) + tube sin v z; the radius may be less than the tube's, or negative
} cb_analytic_kind;

typedef struct cb_analytic {
    cb_analytic_kind kind;
    cb_affine frame; // see cb_frame
    double radius, slope, tube;
} cb_analytic;

cb_vec3 cb_analytic_point(const cb_analytic *shape, cb_vec2 uv);
// The shape at this distance along Su x Sv, with the same (u,v).
cb_analytic cb_analytic_offset(cb_analytic shape, double distance);
// The part that carries a face, as cover.h describes; a sphere or torus needs no boundary. A plane keeps its (u,v).
// A sphere gets the axis that lies farthest from the boundary, unless that has an edge that is used twice.
const cb_surface *cb_cover_analytic(cb_arena *arena, const cb_analytic *shape, const cb_boundary *boundary);

#endif
