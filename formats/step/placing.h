// Copies of a body at its places in the model.
#ifndef CB_STEP_PLACING_H
#define CB_STEP_PLACING_H

#include "formats/step/bodies.h"

// Adds the faces to the result as a new body. Those that shared a curve or a surface still do.
void cb_step_place_body(cb_arena *arena, const cb_step_body *body, cb_affine map, cb_faces *result);

#endif
