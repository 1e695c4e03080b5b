// Untrimmed NURBS patches, fitted to the subsurfaces of a layout.
#ifndef CB_PATCHES_H
#define CB_PATCHES_H

#include "layout/layout.h"

typedef struct cb_patches {
    const cb_layout *layout;
    // One for each subsurface, with its sides in the same places: polynomial, on the unit square, facing outward, with
    // a Jacobian that is proved positive. Neighbours have the same knots and control points along their common side.
    const cb_surface **surfaces;
    double area, volume; // the volume is that of the closed shells
    double deviation;    // the greatest distance from the CAD faces that was measured, closed gaps included
    cb_vec3 deviation_at;
} cb_patches;

// With a `degree` of 0 each strip gets the one that needs the fewest spans. NULL if it adds faults.
const cb_patches *cb_fit_patches(cb_arena *arena, const cb_layout *layout, int degree, cb_faults *faults);

// The patch as a double mapping: a map with a proved Jacobian from the unit square into the (u,v) of its face's
// surface. It keeps the sense of (u,v), so where the region is reversed its parameters are the patch's, exchanged. NULL
// where no such map is within the tolerance, as at a pole.
const cb_surface *cb_patch_parameter_map(cb_arena *arena, const cb_patches *patches, int index);

#endif
