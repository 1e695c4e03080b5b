// Cuts from corners that are too wide for a patch.
#ifndef CB_BLUNT_H
#define CB_BLUNT_H

#include "layout/cells.h"

// Draws a line from each blunt corner, on across inner sides, until it ends at a node or makes one on the boundary.
void cb_cut_blunt_corners(cb_arena *arena, cb_cells *cells, const cb_prices *prices);

#endif
