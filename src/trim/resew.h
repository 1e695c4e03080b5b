// Sewing a model again after it was cut, and checking that no hole was left.
#ifndef CB_RESEW_H
#define CB_RESEW_H

#include "model/model.h"

// Sews parts of the regions of `model` as one body. Borders that come from one of its edges find each other again, and
// what the first sewing repaired stays counted.
const cb_model *cb_sew_again(cb_arena *arena, const cb_model *model, cb_regions regions);

typedef bool cb_excuse_function(cb_vec3 point, const void *data);

// A free edge of `after` that lies neither on a free edge of `before` nor where `excuse` allows it; or -1.
// `excuse` may be NULL.
int cb_new_free_edge(cb_arena *arena, const cb_model *before, const cb_model *after, cb_excuse_function *excuse,
                     const void *data);
// Fails with C2B_ERROR_GEOMETRY, naming the edge's face and middle.
_Noreturn void cb_refuse_edge(cb_arena *arena, const cb_model *model, int edge, const char *cause);

#endif
