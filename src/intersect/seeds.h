// A place on every loop, tangent curve, point of contact and shared area of two surfaces.
#ifndef CB_SEEDS_H
#define CB_SEEDS_H

#include "intersect/facets.h"
#include "intersect/site.h"

typedef CB_LIST(cb_site) cb_sites;
typedef CB_LIST(cb_vec3) cb_places;

typedef struct cb_seeds {
    cb_sites crossings; // near a place where the gap changes its sign
    cb_sites contacts;  // where the gap and its slope are both about zero
    cb_sites poles;     // where a pole of one surface lies on the other
    cb_places doubts;   // where the search gave up
} cb_seeds;

// Adds to `seeds`. A curve that reaches a rim may get none, and nor may what lies outside the box `within`.
// Returns false if the surfaces are proved to be apart.
bool cb_find_seeds(cb_arena *arena, const cb_couple *couple, cb_facets facets[2], cb_box within, cb_seeds *seeds);

#endif
