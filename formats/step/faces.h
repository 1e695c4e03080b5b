// Faces, and bounded surfaces that stand for faces, in the coordinates of their representation.
#ifndef CB_STEP_FACES_H
#define CB_STEP_FACES_H

#include "formats/step/file.h"

// Fills the surface, loops, bounds and `reversed` of a FACE or a SURFACE.
cb_face cb_step_read_face(cb_step_file *file, cb_step_entity *entity);

#endif
