// Which patches meet, taken from their layout, so that no writer needs to know that.
#ifndef CB_JOINTS_H
#define CB_JOINTS_H

#include "patch/patches.h"

// Fills in the model, count, regions, joints and sources.
void cb_link_patches(cb_arena *arena, const cb_layout *layout, cb_patches *patches);

#endif
