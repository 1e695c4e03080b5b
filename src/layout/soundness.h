// The proof that a changed quad may be kept.
#ifndef CB_SOUNDNESS_H
#define CB_SOUNDNESS_H

#include "layout/quilt.h"

// The angle on the surface, from 0 to 180 degrees.
double cb_quad_angle(const cb_quad *quad, int corner);
// It does not fold, and each side runs where its twin or its trace does. Such quads cover their region exactly once,
// since their outline is the region's.
bool cb_quad_is_sound(cb_arena *arena, const cb_quilt *quilt, int index);

#endif
