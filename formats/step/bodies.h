// From the items of shape representations to bodies of faces, in the items' own coordinates.
#ifndef CB_STEP_BODIES_H
#define CB_STEP_BODIES_H

#include "formats/step/labels.h"

// The faces have their names, groups and colours, and `solid`.
typedef struct cb_step_body {
    CB_LIST(cb_face) faces;
    cb_affine map; // not the identity for a replica
    const char *name;
} cb_step_body;
typedef CB_LIST(cb_step_body) cb_step_bodies;

// The first of a kind of entity that was left out, and how many were.
typedef struct cb_step_omission {
    const cb_step_entity *first;
    int count;
} cb_step_omission;

typedef struct cb_step_shapes {
    cb_step_file *file;
    const cb_step_labels *labels;
    cb_faces *result;                 // gets the messages for lost faces
    const cb_step_bodies **bodies_of; // for each entity; an item is read once, however often it is placed
    cb_step_omission wires, tessellations;
    long long visits;
} cb_step_shapes;

cb_step_shapes cb_step_shapes_new(cb_step_file *file, cb_faces *result);
// Warns of an item that could be surface but is not read.
const cb_step_bodies *cb_step_read_bodies(cb_step_shapes *shapes, cb_step_entity *item);

#endif
