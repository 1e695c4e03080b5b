// Nodes on long edges, where holes come close to them.
#ifndef CB_FEET_H
#define CB_FEET_H

#include "model/model.h"

// Adds to `stops`, which are by edge, the feet of the holes' nodes. Without them a row of holes along an edge would be
// tied to its two ends by slivers. Every edge must have vertices.
void cb_add_feet_of_holes(cb_arena *arena, const cb_model *model, cb_doubles *stops);

#endif
