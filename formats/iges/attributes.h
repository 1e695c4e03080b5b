// Names and colours. One that is damaged counts as absent, and never costs a face.
#ifndef CB_IGES_ATTRIBUTES_H
#define CB_IGES_ATTRIBUTES_H

#include "formats/iges/file.h"

// The name property (406 form 15), or NULL, given a record that stands after the entity's own parameters.
const char *cb_iges_name(cb_iges_record rest);
// The label in the directory, or NULL.
const char *cb_iges_label(cb_arena *arena, const cb_iges_entity *entity);
// Leaves `colour` as it is if the entity has none.
bool cb_iges_colour(cb_iges_file *file, const cb_iges_entity *entity, cb_vec3 *colour);

// A level, which CAD systems call a layer, and its name (406 form 3).
typedef struct cb_iges_level {
    int number;
    const char *name;
} cb_iges_level;
typedef CB_LIST(cb_iges_level) cb_iges_levels;

cb_iges_levels cb_iges_named_levels(cb_iges_file *file);

#endif
