// A surface together with what its rim does: opposite sides that meet, and sides that shrink to a pole.
#ifndef CB_CARRIER_H
#define CB_CARRIER_H

#include "nurbs/surface.h"

typedef struct cb_carrier {
    const cb_surface *surface;
    cb_vec2 low, high;
    cb_vec2 width;   // the longest row of control points along each axis
    cb_vec2 period;  // the domain's width along an axis whose two ends meet, else 0
    bool pole[2][2]; // [axis][end]: the side where that parameter is lowest (0) or highest (1) is one point
    // A rectangle on even parameters, as planes are, needs no spline: it is corner + (u - low.x) du + (v - low.y) dv.
    bool flat;
    cb_vec3 corner, du, dv;
} cb_carrier;

// Points within `tolerance` count as one.
cb_carrier cb_carrier_new(const cb_surface *surface, double tolerance);
// The same carrier on `surface`, which is its own moved without a change of size.
cb_carrier cb_carrier_moved(const cb_carrier *carrier, const cb_surface *surface, cb_affine map);
// The part from < to of the domain along one axis, with its parameters kept. It is open along that axis.
cb_carrier cb_carrier_restrict(cb_arena *arena, const cb_carrier *carrier, int axis, double from, double to);
// Sets the poles anew: sides that stay within `tolerance` of a point.
void cb_carrier_find_poles(cb_carrier *carrier, double tolerance);
// Into the domain: by whole periods along a closed axis, else to the nearest end.
cb_vec2 cb_carrier_wrap(const cb_carrier *carrier, cb_vec2 uv);
// The same place, moved by whole periods to lie nearest to `near`.
cb_vec2 cb_carrier_unwrap(const cb_carrier *carrier, cb_vec2 uv, cb_vec2 near);
// These wrap (u,v) first.
cb_vec3 cb_carrier_point(const cb_carrier *carrier, cb_vec2 uv);
cb_surface_jet cb_carrier_evaluate(const cb_carrier *carrier, cb_vec2 uv, int derivatives);
// The unit vector along Su x Sv; where that vanishes, the one just inside the domain.
cb_vec3 cb_carrier_normal(const cb_carrier *carrier, cb_vec2 uv);
// The point and that normal together.
cb_vec3 cb_carrier_frame(const cb_carrier *carrier, cb_vec2 uv, cb_vec3 *normal);
// The middle of the side where parameter `axis` is lowest (end 0) or highest (end 1).
cb_vec2 cb_carrier_side_middle(const cb_carrier *carrier, int axis, int end);
// The point there, which is the pole if that side is one.
cb_vec3 cb_carrier_side_point(const cb_carrier *carrier, int axis, int end);
// Descends from `uv` to a locally nearest point, which it returns, until a step would be shorter than `precision`.
// `uv` moves continuously across seams, so it may leave the domain along a closed axis.
cb_vec3 cb_carrier_project(const cb_carrier *carrier, cb_vec3 point, double precision, cb_vec2 *uv);

#endif
