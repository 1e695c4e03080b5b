// The faces of several files as one list in one unit.
#ifndef CB_MERGE_H
#define CB_MERGE_H

#include "model/faces.h"

// Lengths go from each file's unit to `unit` metres. Every file's bodies get numbers of their own, and so do its loose
// faces if there are several files. Faces that shared a surface or a curve still do.
const cb_faces *cb_merge_faces(cb_arena *arena, const cb_faces *files, int count, double unit);

#endif
