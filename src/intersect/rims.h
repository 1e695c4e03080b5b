// Where the rims of two surfaces meet the other surface, and where an area that they share ends.
#ifndef CB_RIMS_H
#define CB_RIMS_H

#include "intersect/branch.h"
#include "intersect/seeds.h"

typedef struct cb_rims {
    cb_sites hits;
    CB_LIST(cb_path) runs; // parts of a rim or knot line that lie in the other surface
    cb_places doubts;
} cb_rims;

// What lies outside the box `within` may be left out.
cb_rims cb_follow_rims(cb_arena *arena, const cb_couple *couple, cb_facets facets[2], cb_box within);
// Polynomial spans coincide wholly or not at all, so inside both surfaces a shared area ends on a knot line.
void cb_add_overlap_borders(cb_arena *arena, const cb_couple *couple, cb_facets facets[2], cb_box within,
                            cb_rims *rims);

#endif
