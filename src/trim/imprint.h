// Splitting faces where they meet, with all pieces kept.
#ifndef CB_IMPRINT_H
#define CB_IMPRINT_H

#include "model/model.h"

// Each curve in which two shells meet becomes an edge of all the regions that end on it. `cut` is set for the faces, of
// the list `faces`, that are split. Fails with C2B_ERROR_GEOMETRY, naming the place, if a curve cannot be followed.
const cb_model *cb_imprint(cb_arena *arena, const cb_model *model, const cb_face *faces, bool *cut);

#endif
