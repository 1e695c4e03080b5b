// What a file holds: which entities stand alone, which are left out, and how many there are of each type.
#ifndef CB_IGES_CENSUS_H
#define CB_IGES_CENSUS_H

#include "formats/iges/file.h"

// Whether the entity is a face or may lead to some, and is of a kind that is read.
bool cb_iges_bears_faces(const cb_iges_entity *entity);
// What the entity is, if it may describe surface but is of a kind that is not read; else NULL.
const char *cb_iges_unsupported(const cb_iges_entity *entity);
// Whether it is of those, and the model is likely to be incomplete without it.
bool cb_iges_is_unread_shape(const cb_iges_entity *entity);
// Sets `owned` and `grouped`.
void cb_iges_mark_owned(cb_iges_file *file);
// Fills the tallies, by rising type number.
void cb_iges_tally(const cb_iges_file *file, cb_faces *faces);

#endif
