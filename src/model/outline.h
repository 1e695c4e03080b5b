// From faces as files describe them to regions.
#ifndef CB_OUTLINE_H
#define CB_OUTLINE_H

#include "model/fault.h"
#include "model/region.h"

// Regions for all faces, and the tolerances for their size; `fit` and `gap` are 0 for their defaults.
// A face whose loops do not bound a part of its surface gives a fault instead.
cb_regions cb_outline_faces(cb_arena *arena, const cb_faces *faces, double fit, double gap, cb_tolerances *tolerances,
                            cb_faults *faults);
// Good to a small factor, which is enough for tracing the loops.
double cb_rough_diagonal(cb_arena *arena, const cb_faces *faces);
// Regions for given tolerances. `skipped` is NULL, or marks faces to pass over. `box` gets that of the regions.
cb_regions cb_trace_faces(cb_arena *arena, const cb_faces *faces, const bool *skipped, const cb_tolerances *tolerances,
                          cb_faults *faults, cb_box *box);

#endif
