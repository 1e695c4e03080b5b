// Interpolation and least squares in a B-spline basis, by SPQR: the paper's algorithm 1.
#ifndef CB_LEAST_SQUARES_H
#define CB_LEAST_SQUARES_H

#include "nurbs/surface.h"

// One factorisation, for any number of fits with the same basis and parameters. Threads may share it.
typedef struct cb_fitter cb_fitter;

// Says that fits will follow, so that SPQR can be loaded meanwhile.
void cb_expect_fits(cb_arena *arena);
// Fails with C2B_ERROR_GEOMETRY if the `count` parameters do not determine every coefficient. With `pinned`, the first
// and last parameter are the ends of the domain, and the first and last coefficient are copies of the values there.
const cb_fitter *cb_fitter_new(cb_arena *arena, const cb_basis *basis, const double *parameters, int count,
                               bool pinned);
// The same for the products of two bases, at scattered parameters. In the coefficients u runs fastest.
const cb_fitter *cb_fitter_scattered(cb_arena *arena, const cb_basis *u, const cb_basis *v, const cb_vec2 *parameters,
                                     int count);
// A column of equal values gives exactly that value.
// `values` has a row of `width` numbers for each parameter; `coefficients` gets such a row for each basis function.
void cb_fitter_solve(cb_arena *arena, const cb_fitter *fitter, const double *values, int width, double *coefficients);
// The polynomial curve that fits one point for each parameter.
const cb_curve *cb_fitter_curve(cb_arena *arena, const cb_fitter *fitter, const cb_vec3 *points);
// The control net that fits a grid of points; in both, u runs fastest.
void cb_fitter_net(cb_arena *arena, const cb_fitter *u, const cb_fitter *v, const cb_vec3 *points, cb_vec3 *net);

#endif
