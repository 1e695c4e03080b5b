// Puts the recomputed intersections of a model's surfaces in place of its edges and vertices.
#ifndef CB_RETRIM_H
#define CB_RETRIM_H

#include "model/model.h"

// The topology stays. So do, with a warning, an edge or vertex that would have to move well beyond the gap tolerance,
// and those of a face that is `spared`. `cut` is set for the faces of which an edge moves. Both go by the list `faces`.
const cb_model *cb_retrim(cb_arena *arena, const cb_model *model, const cb_face *faces, const bool *spared, bool *cut);

#endif
