// From the cells of all regions to a conforming quilt.
#ifndef CB_QUARTERS_H
#define CB_QUARTERS_H

#include "layout/quilt.h"
#include "layout/rounds.h"

// Fills a quilt that has its model, sheets and frozen regions. A cell that is not four-sided becomes a quad at each
// corner. That halves its sides, and so each four-sided cell in a row from them. The quilt lives in `arena`, and the
// curves that its sides follow in `lasting`.
void cb_quarter_cells(cb_arena *lasting, cb_arena *arena, const cb_cutting *cutting, cb_quilt *quilt);

#endif
