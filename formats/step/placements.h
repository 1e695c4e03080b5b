// Points, directions, placements and units. Lengths are in the unit of the representation that uses them.
#ifndef CB_STEP_PLACEMENTS_H
#define CB_STEP_PLACEMENTS_H

#include "formats/step/file.h"

cb_vec3 cb_step_point(cb_step_file *file, cb_step_value reference);
// A VECTOR, with its magnitude.
cb_vec3 cb_step_vector(cb_step_file *file, cb_step_value reference);
// From the local coordinates of a placement, or by a transformation operator, which may scale and mirror.
cb_affine cb_step_placement(cb_step_file *file, cb_step_value reference);

typedef struct cb_step_units {
    double length; // in metres; 0 if the file does not say
    double angle;  // in radians
} cb_step_units;

cb_step_units cb_step_units_of(cb_step_file *file, cb_step_entity *representation);

#endif
