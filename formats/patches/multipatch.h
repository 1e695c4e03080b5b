// Patches with their neighbours and groups, as the multipatch formats want them.
#ifndef CB_MULTIPATCH_H
#define CB_MULTIPATCH_H

#include "formats/writer.h"

typedef struct cb_multipatch {
    int count;
    const cb_surface *const *surfaces;
    const cb_joint *joints; // at 4 * patch + place
    cb_groups groups;
    double unit; // in metres
} cb_multipatch;

// The fitted patches as they are.
cb_multipatch cb_multipatch_of(const cb_conversion *conversion);
// For each group, those sides of its patches that have no neighbour, as 4 * patch + place.
const cb_ints *cb_free_sides(cb_arena *arena, const cb_multipatch *patches);
// Prints the text that GeoPDEs and Bembel read.
void cb_print_geopdes(cb_arena *arena, const cb_multipatch *patches, FILE *stream);

#endif
