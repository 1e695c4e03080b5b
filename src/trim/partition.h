// A model cut along its contacts into cells, from which another model is put together.
#ifndef CB_PARTITION_H
#define CB_PARTITION_H

#include "base/sets.h"
#include "trim/cells.h"
#include "trim/pairs.h"

// What a cut's label names.
typedef struct cb_cutter {
    int region; // the other one
    const cb_contact_curve *curve;
    int side; // of the other region in the curve
    int twin; // the label of the same curve on the other region
} cb_cutter;

typedef struct cb_partition {
    const cb_model *model;
    const cb_operand *operands;
    cb_contacts contacts;
    CB_LIST(cb_cutter) cutters;
    cb_cells *cells; // by region
    int *first_cell; // the cells of the whole model are numbered region by region; one more entry gives their count
    // A tract is all the cells that hang together without a contact between them. It is named by its lowest cell.
    cb_sets tracts;
} cb_partition;

// Fails with C2B_ERROR_GEOMETRY, naming the place, if the cuts do not divide a region.
cb_partition cb_partition_new(cb_arena *arena, const cb_model *model, const cb_operand *operands, cb_contacts contacts,
                              cb_divider *divide);
// -1 outside the region.
int cb_cell_of_bank(const cb_partition *partition, int region, int bank);

// A place well within a cell.
typedef struct cb_probe {
    int region;
    cb_station place;
    double clearance; // from the cell's borders; 0 if no place was found
} cb_probe;

// For each tract the clearest place that was found, by its lowest cell.
const cb_probe *cb_probe_tracts(cb_arena *arena, const cb_partition *partition);

// Appends a region for each set of the region's kept cells that hang together, or for each cell if `kept` is NULL.
// Returns whether that changed the region.
bool cb_collect_cells(cb_arena *arena, const cb_partition *partition, int region, const bool *kept,
                      cb_regions *regions);

#endif
