// The cells into which cuts divide a region.
#ifndef CB_CELLS_H
#define CB_CELLS_H

#include "trim/network.h"

// Bank 2i is the left side of arc i, and bank 2i + 1 its right side.
typedef struct cb_cells {
    cb_network network;
    const int *of_bank; // -1 outside the region
    int count;
    int stray; // an arc that leads out of the region, so that the cells are wrong; or -1
} cb_cells;

typedef cb_cells cb_divider(cb_arena *arena, const cb_field *field, cb_cuts cuts);
cb_divider cb_divide;
// The border that has this bank on its left.
cb_fence cb_bank_fence(cb_arena *arena, const cb_network *network, int bank);

#endif
