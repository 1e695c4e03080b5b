// Groups a model's regions into shells and turns them outward.
#ifndef CB_SHELLS_H
#define CB_SHELLS_H

#include "model/model.h"

// Fills the shells, and `shell` and `reversed` of each region.
void cb_orient_shells(cb_arena *arena, cb_model *model);

#endif
