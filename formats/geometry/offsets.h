// Shapes that no NURBS holds exactly, approximated to about 1e-7 of their size. One that cannot be, such as the offset
// of a corner, fails with C2B_ERROR_INPUT and the bare cause.
#ifndef CB_GEOMETRY_OFFSETS_H
#define CB_GEOMETRY_OFFSETS_H

#include "nurbs/approximate.h"
#include "nurbs/surface.h"

// A function that is smooth between the knots of `like`, on the same domain.
const cb_curve *cb_curve_like(cb_arena *arena, const cb_curve *like, cb_curve_function *function, void *data);
// The unit vector along normal x tangent, in which an offset curve moves.
cb_vec3 cb_offset_direction(const cb_curve *curve, double t, cb_vec3 normal);
// With the curve's parameter.
const cb_curve *cb_offset_curve(cb_arena *arena, const cb_curve *curve, cb_vec3 normal, double distance);
// Along Su x Sv, with the surface's (u,v).
const cb_surface *cb_offset_surface(cb_arena *arena, const cb_surface *surface, double distance);

#endif
