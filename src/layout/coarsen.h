// Local search for a quilt of fewer and better quads.
#ifndef CB_COARSEN_H
#define CB_COARSEN_H

#include "layout/quilt.h"

// Each change lowers the cost and is proved. Vertices stay, and no side leaves its edge.
void cb_coarsen(cb_arena *arena, cb_quilt *quilt);

#endif
