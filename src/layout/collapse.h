// Removes paths of quads from a quilt.
#ifndef CB_COLLAPSE_H
#define CB_COLLAPSE_H

#include "layout/trial.h"

// Tries a path from each side. `harms` has, by side, what shrinking it has been found to cost, and learns more.
void cb_remove_paths(cb_arena *arena, cb_trial *trial, double *harms);

#endif
