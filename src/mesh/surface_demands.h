// The sizes that a region asks for by the curvature of its surface.
#ifndef CB_SURFACE_DEMANDS_H
#define CB_SURFACE_DEMANDS_H

#include "mesh/rim_demands.h"

// Returns about how many squares of those sizes, or of the target, cover the region.
double cb_add_surface_demands(cb_arena *arena, const cb_mesh_job *job, int region, cb_rim rim, cb_demands *demands);

#endif
