// The sizes that a region's borders ask for: by their bends, their shortness and the narrows between them.
#ifndef CB_RIM_DEMANDS_H
#define CB_RIM_DEMANDS_H

#include "mesh/job.h"

// A part of a border that hardly turns.
typedef struct cb_rim_segment {
    const cb_trace *trace;
    double t[2]; // rising
    cb_vec3 ends[2];
    cb_vec2 places[2]; // in the chart
    double radius;     // of curvature
} cb_rim_segment;
typedef CB_LIST(cb_rim_segment) cb_rim;

cb_rim cb_rim_new(cb_arena *arena, const cb_mesh_job *job, int region);
// Returns about how many sides the borders need.
double cb_add_rim_demands(cb_arena *arena, const cb_mesh_job *job, int region, cb_rim rim, cb_demands *demands);

#endif
