// The reader of IGES 5.3 and earlier.
#ifndef CB_IGES_H
#define CB_IGES_H

#include "formats/reader.h"

const cb_faces *cb_read_iges(cb_arena *arena, const cb_source *source);
bool cb_recognise_iges(const cb_source *source);

#endif
