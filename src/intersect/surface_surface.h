// All that two smooth surfaces have in common: the paper's algorithm 4, with the topology found first.
#ifndef CB_SURFACE_SURFACE_H
#define CB_SURFACE_SURFACE_H

#include "intersect/branch.h"
#include "intersect/seeds.h"

typedef struct cb_intersection {
    cb_branches branches; // they end at rims, poles and singular points; those round a shared area are among them
    cb_sites points;      // contacts that are on no branch
    cb_sites overlaps;    // places that are scattered over the shared areas
    cb_places doubts;     // where something may be missing or wrong
} cb_intersection;

typedef struct cb_intersection_task {
    const cb_spans *surfaces[2];
    cb_box within;    // what does not reach into this box may be left out
    double touch;     // surfaces that are no farther apart are in contact
    double tolerance; // of the fitted curves, in space and through each surface; where they are rough, half of `touch`
    cb_effort *effort;
} cb_intersection_task;

cb_intersection cb_intersect_surfaces(cb_arena *arena, const cb_intersection_task *task);

#endif
