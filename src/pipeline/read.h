// The model behind the public handle.
#ifndef CB_READ_H
#define CB_READ_H

#include "pipeline/bodies.h"
#include "pipeline/options.h"

#include <stdatomic.h>

typedef struct cb_input_file {
    c2b_file description;
    CB_LIST(c2b_entity_count) entities;
} cb_input_file;

struct c2b_model {
    cb_arena *arena;
    atomic_int *holders; // the user and each result
    const cb_faces *faces;
    c2b_model_summary summary;
    const cb_input_file *files;
    cb_body_list bodies;
    cb_paths paths; // of the inputs that are files
    double seconds; // of reading
    int threads;
};

// Keeps the model until `arena` is freed, and copies its warnings there.
void cb_hold_model(cb_arena *arena, const c2b_model *model);

#endif
