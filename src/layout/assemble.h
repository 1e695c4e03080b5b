// From the cells of all regions to conforming subsurfaces.
#ifndef CB_ASSEMBLE_H
#define CB_ASSEMBLE_H

#include "layout/cells.h"
#include "layout/layout.h"

// Fills a layout that has its model and sheets. The cells of each region have exactly the nodes in `stops`.
// A cell that is not four-sided halves its sides, and so each four-sided cell in a row from them.
void cb_assemble(cb_arena *arena, const cb_cells *cells, const cb_doubles *stops, cb_layout *layout);

// How many subsurfaces that gives.
int cb_count_subsurfaces(cb_arena *arena, const cb_model *model, const cb_cells *cells, const cb_doubles *stops);

#endif
