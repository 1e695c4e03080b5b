// The curves of CAD files as exact NURBS. Bad data fails with C2B_ERROR_INPUT and the bare cause.
#ifndef CB_GEOMETRY_CURVES_H
#define CB_GEOMETRY_CURVES_H

#include "nurbs/curve.h"

// Right-handed unit axes: z along `axis`, x towards `reference`, or anywhere if that is zero or along the axis.
cb_affine cb_frame(cb_arena *arena, cb_vec3 origin, cb_vec3 axis, cb_vec3 reference);
// The coordinates of a point in a frame of unit axes at right angles.
cb_vec3 cb_frame_local(cb_affine frame, cb_vec3 point);
// The frame with x and y multiplied: the axes of a conic.
cb_affine cb_frame_stretch(cb_affine frame, double x, double y);

// On the domain 0 to 1.
const cb_curve *cb_line(cb_arena *arena, cb_vec3 start, cb_vec3 end);
// origin + t step, for t from < to.
const cb_curve *cb_line_part(cb_arena *arena, cb_vec3 origin, cb_vec3 step, double from, double to);
// On the domain 0 to count - 1.
const cb_curve *cb_polyline(cb_arena *arena, const cb_vec3 *points, int count);

// Conics have the domain from < to. The lengths of x and y in `axes` give their size.
// origin + cos t x + sin t y, for at most a turn. The parameter equals the angle only at the knots and midway between.
const cb_curve *cb_arc(cb_arena *arena, cb_affine axes, double from, double to);
// origin + t^2 x + t y, with that very parameter.
const cb_curve *cb_parabola(cb_arena *arena, cb_affine axes, double from, double to);
// origin + cosh t x + sinh t y. The parameter equals t only at the knots and midway between.
const cb_curve *cb_hyperbola(cb_arena *arena, cb_affine axes, double from, double to);

// The parameter at which the arc or the revolution from..to reaches an angle. It goes on rising beyond both ends,
// by a period for each turn if the arc is whole.
double cb_arc_parameter(double from, double to, double angle);
// The same for the t of a hyperbola.
double cb_hyperbola_parameter(double from, double to, double t);

// One curve through count >= 1 curves, whose ends are pulled together. Its domain starts at 0 and is as long as theirs.
const cb_curve *cb_join_curves(cb_arena *arena, const cb_curve *const *curves, int count);

#endif
