// The boundary of a region as links, cut until their chords bound a polygon of the same shape.
#ifndef CB_BOUNDARY_H
#define CB_BOUNDARY_H

#include "layout/cells.h"

// A new node on a trace.
typedef struct cb_cut {
    int trace;
    double t;
} cb_cut;
typedef CB_LIST(cb_cut) cb_cuts;

// `stops` has the rising parameters of the nodes for each trace, with both its ends. Each link's `next` goes on along
// the boundary, and the nodes are within the first period.
cb_cells cb_boundary_new(cb_arena *arena, const cb_model *model, const cb_sheet *sheet, const cb_doubles *stops,
                         cb_temper temper);
// Adds a cut at a share s of the link, unless a part would be too short to matter. Returns whether it did.
bool cb_cut_link(cb_arena *arena, const cb_cells *cells, const cb_link *link, double s, cb_cuts *cuts);
// Cuts links that turn too far, reach too far round, or whose chords get in the way of others.
void cb_untangle(cb_arena *arena, const cb_cells *boundary, cb_cuts *cuts);

#endif
