// The globally closest point of a surface: the paper's algorithm 2.
#ifndef CB_CLOSEST_H
#define CB_CLOSEST_H

#include "intersect/surface_index.h"

typedef struct cb_closest {
    cb_vec2 uv;
    cb_vec3 point;
    double distance;
} cb_closest;

// No point of the surface is nearer than the result by more than `slack`, or than rounding hides in the squared
// distance.
cb_closest cb_closest_point(cb_arena *arena, const cb_surface_index *index, cb_vec3 point, double slack);

typedef bool cb_accept_function(cb_vec2 uv, void *data);

// The same for the part of a surface that `accept` picks, or for all of it if that is NULL. `best` comes in with a
// distance at most that of the part's outline, and is replaced if a nearer point is found. Returns whether one was.
bool cb_closest_within(cb_arena *arena, const cb_surface_index *index, cb_vec3 point, double slack,
                       cb_accept_function *accept, void *data, cb_closest *best);

#endif
