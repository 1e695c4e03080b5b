// Even spacing by length, for lines along which a surface's parameters stall.
#ifndef CB_SPACING_H
#define CB_SPACING_H

#include "base/arena.h"
#include "base/vector.h"

#include <stddef.h>

// Each round leaves a small part of the unevenness.
enum { CB_SPACING_ROUNDS = 4 };

// Whether the polyline through points at the rising parameters t is much slower somewhere than on average.
bool cb_spacing_stalls(const cb_vec3 *points, const double *t, int count);
// Moves places along their own polyline, so that their points will lie at the shares t of its length. Both arrays have
// this stride.
void cb_space_evenly(cb_arena *arena, const cb_vec3 *points, cb_vec2 *places, ptrdiff_t stride, const double *t,
                     int count);

#endif
