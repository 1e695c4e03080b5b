// The four-sided maps that cover a cell.
#ifndef CB_CELL_MAPS_H
#define CB_CELL_MAPS_H

#include "layout/cells.h"

// A cell of four sides has one map, with its first link along v = 0. Any other has one at each corner, from the
// middles of the sides to a centre: map i has the first half of link i along v = 0. Returns their number.
int cb_cell_maps(const cb_cells *cells, const cb_ring *ring, cb_coons maps[CB_MOST_SIDES]);
// Proves that those maps do not fold.
bool cb_cell_is_regular(cb_arena *arena, const cb_cells *cells, const cb_ring *ring);

#endif
