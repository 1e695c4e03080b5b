// Puts what ends on a waterline or a plane of symmetry exactly there. Solvers take a tiny offset for a real one.
#ifndef CB_SNAP_H
#define CB_SNAP_H

#include "patch/patches.h"
#include "trim/water.h"

#include <cad2bem/cad2bem.h>

// Adds a fault for each patch whose Jacobian is no longer proved.
const cb_patches *cb_snap_patches(cb_arena *arena, const cb_patches *patches, cb_planes planes, cb_faults *faults);
// Moves the nodes of free edges, and those of the face with the index `lid`, which may be -1.
void cb_snap_mesh(cb_arena *arena, c2b_mesh *mesh, cb_planes planes, const cb_tolerances *tolerances, int lid);

#endif
