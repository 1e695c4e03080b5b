// Curves and surfaces whose geometry is known, and repeatable random ones.
#ifndef TEST_NURBS_SHAPES_H
#define TEST_NURBS_SHAPES_H

#include "nurbs/surface.h"

#include <stdint.h>

#define ASSERT_NEAR(a, b, tolerance) ck_assert_double_le(cb_distance(a, b), tolerance)

// From 0 to 1.
double random_share(uint64_t *state);
// In the cube from -1 to 1.
cb_vec3 random_point(uint64_t *state);
// Uneven and unclamped, with some double knots if the degree allows.
cb_basis random_basis(cb_arena *arena, uint64_t *state, int degree, int count);
// A wavy sheet over the square from -1 to 1.
const cb_surface *random_surface(cb_arena *arena, uint64_t *state, int u_degree, int v_degree, bool rational);

// All about the z axis, with u going round from the x axis and both parameters from 0 to 1.
const cb_curve *unit_circle(cb_arena *arena);
const cb_surface *unit_sphere(cb_arena *arena);
// From z = 0 to z = 1.
const cb_surface *unit_tube(cb_arena *arena);
const cb_surface *ring_torus(cb_arena *arena, double major, double minor);

#endif
