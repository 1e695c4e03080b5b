// Puts the recomputed intersections of a model's surfaces in place of its edges and vertices.
#ifndef CB_RETRIM_H
#define CB_RETRIM_H

#include "model/model.h"

// The topology stays. An edge or vertex that would have to move well beyond the gap tolerance stays, with a
// warning. `cut` is set for the faces, of the list `faces`, of which an edge moves.
const cb_model *cb_retrim(cb_arena *arena, const cb_model *model, const cb_face *faces, bool *cut);

#endif
