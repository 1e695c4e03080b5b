// Every point where a line meets a surface: the paper's algorithm 3.
#ifndef CB_PIERCE_H
#define CB_PIERCE_H

#include "intersect/closest.h"

typedef struct cb_hit {
    double t; // the point is origin + t direction
    cb_vec2 uv;
    cb_vec3 point;
    bool tangent; // the line touches the surface here, or runs within it
    bool runs_on; // the line stays within the surface from here to the next hit
} cb_hit;
typedef CB_LIST(cb_hit) cb_hits;

// The hits with from <= t <= to, by rising t; the bounds may be infinite. Hits within `tolerance` count as one, and
// a line that passes within it touches. A stretch within the surface gives a hit at each end.
cb_hits cb_pierce(cb_arena *arena, const cb_surface_index *index, cb_vec3 origin, cb_vec3 direction, double from,
                  double to, double tolerance);

#endif
