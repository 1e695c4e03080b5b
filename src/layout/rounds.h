// Cuts all regions into cells that agree on the nodes of their edges.
#ifndef CB_ROUNDS_H
#define CB_ROUNDS_H

#include "layout/cells.h"
#include "model/fault.h"

typedef struct cb_cutting {
    cb_cells *cells;   // by region
    cb_doubles *stops; // by edge: the rising parameters of its nodes
    cb_faults faults;
} cb_cutting;

// It starts from the given `stops`, with a temper for each region.
cb_cutting cb_cut_regions(cb_arena *arena, const cb_model *model, const cb_sheet *sheets, const cb_doubles *stops,
                          const cb_temper *tempers);

#endif
