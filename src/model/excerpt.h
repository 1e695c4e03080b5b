// A run of a model's regions that no edge joins to the others, as a model of its own.
#ifndef CB_EXCERPT_H
#define CB_EXCERPT_H

#include "model/model.h"

// The region after the shortest such run from `first` that has `least` regions, or else after the last.
int cb_excerpt_end(const cb_model *model, int first, int least);
// It shares curves, tracks and surfaces with the model, and has the same tolerances.
const cb_model *cb_excerpt(cb_arena *arena, const cb_model *model, int first, int end);

#endif
