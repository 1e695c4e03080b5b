// Cells: patches of one Bezier span each, on the unit square.
#ifndef CB_BEMBEL_CELLS_H
#define CB_BEMBEL_CELLS_H

#include "formats/patches/multipatch.h"

// In a grid of `columns` by `rows` with u fastest, the index of item k along the side at `place`.
static inline int cb_along_side(int columns, int rows, int place, int k) {
    int high = place % 2;
    return place < CB_V_LOW ? k * columns + high * (columns - 1) : high * (rows - 1) * columns + k;
}
// The parameter that runs along the side at `place`.
static inline int cb_side_axis(int place) {
    return place < CB_V_LOW;
}

// These two keep the joints, but neighbours agree along a side only to rounding.

// Cuts the patches at all their knots.
cb_multipatch cb_cut_at_knots(cb_arena *arena, const cb_multipatch *patches);
// Replaces each marked cell with a smaller one and four round it, which leaves its sides whole. The geometry is the
// same; for that, the four have the sum of the cell's degrees from the rim inward.
cb_multipatch cb_inset_cells(cb_arena *arena, const cb_multipatch *cells, const bool *marked);

// Cells that keep Bembel's rules and agree bit for bit along their sides.
cb_multipatch cb_bembel_cells(cb_arena *arena, const cb_multipatch *patches);

#endif
