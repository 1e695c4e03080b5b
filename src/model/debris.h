// Regions that add nothing to a model.
#ifndef CB_DEBRIS_H
#define CB_DEBRIS_H

#include "model/region.h"

// Whether the region is nowhere wider than `width`.
bool cb_region_is_sliver(const cb_region *region, double width);
// Removes copies of a region, and returns how many. Where two bodies touch, each keeps its own.
int cb_remove_duplicates(cb_arena *arena, cb_regions *regions, const cb_tolerances *tolerances);

#endif
