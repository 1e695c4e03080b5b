// Cuts a region along isoparametric lines.
#ifndef CB_SLABS_H
#define CB_SLABS_H

#include "model/region.h"

// `levels` rise from one end of the domain to the other; a closed axis is opened at its seam too. Adds the part between
// each two levels, if there is one, on a surface cut down to it.
void cb_cut_into_slabs(cb_arena *arena, const cb_region *region, int axis, cb_doubles levels,
                       const cb_tolerances *tolerances, cb_regions *slabs);

#endif
