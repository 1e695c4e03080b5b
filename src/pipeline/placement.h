// The model moved, turned, scaled and mirrored.
#ifndef CB_PLACEMENT_H
#define CB_PLACEMENT_H

#include "pipeline/options.h"

// About axis 0, 1 or 2, by the right-hand rule. A whole number of quarter turns is exact.
cb_affine cb_axis_turn(int axis, double degrees);
// Changes the sign of that coordinate.
cb_affine cb_axis_mirror(int axis);
// A copy, with a list of its own.
cb_faces cb_moved_faces(cb_arena *arena, cb_faces faces, cb_affine map);
// Applies the options' placement, and then adds the mirror images that they ask for.
const cb_faces *cb_place_model(cb_arena *arena, cb_faces faces, const c2b_options *options);

#endif
