// The curves and surfaces behind the public handles, and the checks of their arguments.
#ifndef CB_NURBS_HANDLES_H
#define CB_NURBS_HANDLES_H

#include "nurbs/surface.h"

#include <cad2bem/nurbs.h>

struct c2b_curve {
    cb_arena *arena;
    const cb_curve *curve;
    c2b_basis basis;
};

struct c2b_surface {
    cb_arena *arena;
    const cb_surface *surface;
    c2b_basis basis[2];
};

// The handle takes over the arena.
c2b_curve *cb_curve_handle(cb_arena *arena, const cb_curve *curve);
c2b_surface *cb_surface_handle(cb_arena *arena, const cb_surface *surface);

// cb_call, for work whose only input is its arguments: what is wrong with them is a C2B_ERROR_USAGE.
c2b_status cb_call_on_arguments(void (*work)(cb_arena *arena, void *data), void *data, bool keep, c2b_error *error);

// These fail with C2B_ERROR_USAGE.
void cb_check_basis_size(cb_arena *arena, int degree, int count);
cb_basis cb_basis_argument(cb_arena *arena, const c2b_basis *basis);
void cb_check_finite(cb_arena *arena, const double *values, size_t count, const char *what);

static inline cb_vec3 cb_vec3_of(const double values[3]) {
    return (cb_vec3){values[0], values[1], values[2]};
}
#endif
