// How sharply a region's surface bends, part by part.
#ifndef CB_BENDS_H
#define CB_BENDS_H

#include "mesh/rim_demands.h"

typedef struct cb_bend {
    cb_box box;
    double radius, area; // the least radius of curvature; infinite in a plane
} cb_bend;
typedef CB_LIST(cb_bend) cb_bends;

// The parts cover the region. None is much larger than its radius or than `fine`, whichever is more.
cb_bends cb_find_bends(cb_arena *arena, const cb_mesh_job *job, int region, cb_rim rim, double fine);

#endif
