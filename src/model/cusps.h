// No regular patch fits a corner of zero angle, so such corners are opened.
#ifndef CB_CUSPS_H
#define CB_CUSPS_H

#include "model/model.h"

// Bends the edges at each cusp apart, by no more than the sliver tolerance, until they meet at a finite angle.
void cb_open_cusps(cb_arena *arena, cb_model *model);

#endif
