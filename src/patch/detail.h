// How many pieces of the CAD geometry a side or a subsurface crosses, which says how densely it must be sampled.
#ifndef CB_DETAIL_H
#define CB_DETAIL_H

#include "layout/layout.h"

int cb_side_detail(const cb_layout *layout, const cb_side *side);
// Along each axis.
void cb_subsurface_detail(const cb_layout *layout, const cb_subsurface *subsurface, int details[2]);

#endif
