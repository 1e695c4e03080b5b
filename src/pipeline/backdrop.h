// Triangles that show a model's faces in a report.
#ifndef CB_BACKDROP_H
#define CB_BACKDROP_H

#include "model/model.h"

#include <cad2bem/cad2bem.h>

// Faces that cannot be meshed are left out, since a faulty model must be shown too. NULL if none is left.
const c2b_mesh *cb_backdrop(cb_arena *arena, const cb_model *model);

#endif
