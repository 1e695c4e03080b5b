// Cuts one region into cells that are proved regular.
#ifndef CB_REGION_CELLS_H
#define CB_REGION_CELLS_H

#include "layout/cells.h"
#include "model/fault.h"

// `stops` has the rising parameters of the nodes of each edge of the model. The boundary of the cells has all of those
// nodes, and more where they are needed or worth their price. The fault has no cause unless this fails.
cb_fault cb_region_cells(cb_arena *arena, const cb_model *model, const cb_sheet *sheet, const cb_doubles *stops,
                         cb_temper temper, cb_cells *cells);

#endif
