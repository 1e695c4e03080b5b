// Whether a surface can stand in for that of a region.
#ifndef CB_CARRYING_H
#define CB_CARRYING_H

#include "model/region.h"

// Whether only their shapes tell two faces apart: they agree in file, body, group, name and colour.
bool cb_faces_are_alike(const cb_face *a, const cb_face *b);
// Subsurfaces are a layout that the user has chosen, and a face in several regions was cut for a reason.
bool cb_is_whole_face(const cb_region *region);

// Whether a descent from `uv` comes within `reach` of the point.
bool cb_carrier_reaches(const cb_carrier *carrier, cb_vec3 point, double reach, const cb_tolerances *tolerances,
                        cb_vec2 *uv);
// Whether all of the region is that near. `uv` is near the region on the carrier.
bool cb_carries(cb_arena *arena, const cb_carrier *carrier, const cb_region *region, cb_vec2 uv, double reach,
                const cb_tolerances *tolerances);

#endif
