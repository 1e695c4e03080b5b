// The globally closest point of a surface: the paper's algorithm 2.
#ifndef CB_CLOSEST_H
#define CB_CLOSEST_H

#include "nurbs/surface.h"

// A surface prepared for many queries. Threads may share it.
typedef struct cb_surface_index cb_surface_index;

typedef struct cb_closest {
    cb_vec2 uv;
    cb_vec3 point;
    double distance;
} cb_closest;

const cb_surface_index *cb_surface_index_new(cb_arena *arena, const cb_surface *surface);
// No point of the surface is nearer than the result by more than `slack`.
cb_closest cb_closest_point(cb_arena *arena, const cb_surface_index *index, cb_vec3 point, double slack);

#endif
