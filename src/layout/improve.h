// Local search for cheaper cells.
#ifndef CB_IMPROVE_H
#define CB_IMPROVE_H

#include "layout/cells.h"

// Clears a cavity round each imperfect cell and cuts it anew, for as long as that pays. Free nodes may go.
void cb_improve_cells(cb_arena *arena, cb_cells *cells, const cb_prices *prices);

#endif
