// The names, layers and colours that a file attaches to its shapes.
#ifndef CB_STEP_LABELS_H
#define CB_STEP_LABELS_H

#include "formats/step/file.h"

typedef struct cb_step_labels {
    const cb_vec3 *colour; // NULL if there is none, as is the layer
    const char *layer;
    bool hidden;
} cb_step_labels;

// One for each entity. Styles that cannot be read give a warning.
const cb_step_labels *cb_step_read_labels(cb_step_file *file);
// The string, unless it is empty or a stand-in such as NONE.
const char *cb_step_name(cb_step_file *file, cb_step_value value);
// Whether a name looks chosen by a person, and not by a program as "Solid1" and "0:96" are. NULL does not.
bool cb_step_is_chosen(const char *name);

#endif
