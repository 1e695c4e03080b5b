// The product structure: which shapes a file shows, and where.
#ifndef CB_STEP_ASSEMBLY_H
#define CB_STEP_ASSEMBLY_H

#include "formats/step/placements.h"

// One appearance of an item of a shape representation.
typedef struct cb_step_instance {
    cb_step_entity *item, *representation;
    cb_step_entity *mapping; // the MAPPED_ITEM that shows its part, or NULL
    cb_step_units units;     // the item's; the length is 0 if the file does not say
    cb_affine map;           // from the item's coordinates to the whole model's
    double model_unit;       // of the latter, in metres
    const char *product;     // its name, or NULL
} cb_step_instance;
typedef CB_LIST(cb_step_instance) cb_step_instances;

// What is assumed where a file states no unit of length, in metres.
#define CB_STEP_DEFAULT_UNIT 1e-3

// Placements and mapped items are followed, and are not among the instances. `result` gets the messages for lost parts.
cb_step_instances cb_step_read_assembly(cb_step_file *file, cb_faces *result);

#endif
