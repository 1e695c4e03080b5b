// Cuts a region into parts that one smooth chart can cover.
#ifndef CB_SMOOTH_PARTS_H
#define CB_SMOOTH_PARTS_H

#include "model/region.h"

// Parts without creases or pinches, which reach at most one pole and wrap round at most one axis.
// One that reaches a pole does not narrow much again.
cb_regions cb_smooth_parts(cb_arena *arena, const cb_region *region, const cb_tolerances *tolerances);

#endif
