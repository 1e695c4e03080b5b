// Untrimmed NURBS patches, fitted to the subsurfaces of a layout.
#ifndef CB_PATCHES_H
#define CB_PATCHES_H

#include "layout/layout.h"

typedef struct cb_joint {
    int other;    // 4 * patch + place of the neighbour's side, or -1 at a free side
    bool opposed; // the two parameters run against each other
} cb_joint;

// What a patch was fitted to.
typedef struct cb_patch_source {
    const cb_layout *layout;
    const cb_subsurface *subsurface;
} cb_patch_source;

typedef struct cb_patches {
    // One for each subsurface, with its sides in the same places: on the unit square, facing outward, with
    // a Jacobian that is proved positive. Neighbours have the same knots and control points along their common side.
    const cb_surface **surfaces;
    double area, volume; // the volume is that of the closed shells
    double deviation;    // the greatest distance from the CAD faces that was measured, closed gaps included
    cb_vec3 deviation_at;
    const cb_model *model;
    int count;
    const int *regions;             // of that model; they rise
    const cb_patch_source *sources; // NULL if the layout has not been kept
    const cb_joint *joints; // at 4 * patch + place; of more than two at one side, those of one shell are neighbours
} cb_patches;

// With a `degree` of 0 each strip gets the one that needs the fewest spans, and if `rational` one of circular arcs gets
// weights. NULL if it adds faults.
const cb_patches *cb_fit_patches(cb_arena *arena, const cb_layout *layout, int degree, bool rational,
                                 cb_faults *faults);

// The patch as a double mapping: a map with a proved Jacobian from the unit square into the (u,v) of its face's
// surface. It keeps the sense of (u,v), so where the region is reversed its parameters are the patch's, exchanged. NULL
// where no such map is within the tolerance, as at a pole. It needs the `sources`.
const cb_surface *cb_patch_parameter_map(cb_arena *arena, const cb_patches *patches, int index);

#endif
