// The area of a patch, and the volume that it bounds.
#ifndef CB_MEASURE_H
#define CB_MEASURE_H

#include "nurbs/surface.h"

typedef struct cb_measures {
    double area;
    double volume; // of the cone from the apex to the patch; positive if the patch faces away
} cb_measures;

cb_measures cb_measure_patch(cb_arena *arena, const cb_surface *patch, cb_vec3 apex);

#endif
