// Proofs that a NURBS map does not fold, from the Bezier coefficients of its Jacobian.
#ifndef CB_JACOBIAN_H
#define CB_JACOBIAN_H

#include "nurbs/surface.h"

// Proves x_u y_v - x_v y_u > 0 on the whole closed domain; z is ignored. Undecided counts as false.
// On failure `where`, unless NULL, gets the place.
bool cb_prove_planar_jacobian(cb_arena *arena, const cb_surface *map, cb_vec2 *where);

// The side that the surface should face at (u,v); of any length.
typedef cb_vec3 cb_normal_function(cb_vec2 uv, void *data);

// Proves d . (Su x Sv) > 0 on boxes that tile the closed domain, d being `normal` at the centre of each box.
bool cb_prove_surface_jacobian(cb_arena *arena, const cb_surface *surface, cb_normal_function *normal, void *data,
                               cb_vec2 *where);

#endif
