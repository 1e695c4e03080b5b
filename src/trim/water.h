// The part of a floating body that a solver wants: what lies under the plane z = 0, or one half of that, and its lid.
#ifndef CB_WATER_H
#define CB_WATER_H

#include "model/model.h"

// By axis: the model ends at the plane on which that coordinate is 0. It keeps x >= 0, y >= 0 and z <= 0.
typedef struct cb_planes {
    bool cuts[3];
} cb_planes;

static inline bool cb_cuts_any(cb_planes planes) {
    return planes.cuts[0] || planes.cuts[1] || planes.cuts[2];
}
// Whether the point is within `reach` of one of them.
bool cb_near_planes(cb_planes planes, cb_vec3 point, double reach);

// Cuts at the planes. A cut at z = 0 also drops what the water cannot reach, and warns of other openings. `lid`, unless
// NULL, is a face of the list `faces` that gets a surface and covers the waterplane. `cut` is as for cb_clip.
// Fails with C2B_ERROR_GEOMETRY if nothing is left, or if the waterline does not enclose the lid.
const cb_model *cb_cut_at_planes(cb_arena *arena, const cb_model *model, cb_planes planes, const cb_face *faces,
                                 bool *cut, cb_face *lid);

#endif
