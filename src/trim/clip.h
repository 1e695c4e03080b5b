// Cutting a model off at a plane.
#ifndef CB_CLIP_H
#define CB_CLIP_H

#include "model/model.h"

// Keeps what lies on one side of the plane on which coordinate `axis` is 0, and nothing that lies in it. The cut is
// left open, with its edges exactly in the plane, and each face keeps its outside. `cut` is set for the faces, of the
// list `faces`, that lose something. NULL if nothing is left. Fails with C2B_ERROR_GEOMETRY, naming the place, if the
// cut cannot be followed.
const cb_model *cb_clip(cb_arena *arena, const cb_model *model, int axis, bool keep_high, const cb_face *faces,
                        bool *cut);

#endif
