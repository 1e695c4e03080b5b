// Whole round bodies of one face, such as spheres.
#ifndef CB_GLOBES_H
#define CB_GLOBES_H

#include "model/model.h"

// Sewing cuts such a face at its equator, which leaves five patches on each half. In the model that is returned the cut
// runs in a zigzag instead, along six edges of a cube that has corners at the poles, which leaves three.
const cb_model *cb_recut_globes(cb_arena *arena, const cb_model *model);

#endif
