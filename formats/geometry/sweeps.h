// Surfaces made from curves, as exact NURBS. Bad data fails with C2B_ERROR_INPUT and the bare cause.
#ifndef CB_GEOMETRY_SWEEPS_H
#define CB_GEOMETRY_SWEEPS_H

#include "nurbs/surface.h"

// The curve turned right-handedly about the z axis of `frame` (see cb_frame) by the angles from < to.
// u is the parameter of that arc (see cb_arc_parameter), and v is the curve's.
const cb_surface *cb_revolve(cb_arena *arena, const cb_curve *curve, cb_affine frame, double from, double to);
// curve(u) + v step, for v from < to.
const cb_surface *cb_extrude(cb_arena *arena, const cb_curve *curve, cb_vec3 step, double from, double to);
// (1 - v) first(u) + v second(u) on the unit square, both curves rescaled to 0..1. Either may be a point. Unless the
// two have the same weights, the degree along u is the sum of theirs.
const cb_surface *cb_ruled(cb_arena *arena, const cb_curve *first, const cb_curve *second);

#endif
