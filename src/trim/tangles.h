// Places at which the borders of one region cross each other.
#ifndef CB_TANGLES_H
#define CB_TANGLES_H

#include "model/model.h"

typedef struct cb_tangle {
    cb_vec3 point;
    double depth; // how far each border goes on beyond the other, at least
} cb_tangle;

// The deepest in a region of a model; its depth is 0 if there is none.
cb_tangle cb_deepest_tangle(cb_arena *arena, const cb_model *model, int region);

#endif
