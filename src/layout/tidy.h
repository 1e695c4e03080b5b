// Small changes that make a quilt's quads fewer or better: folds, turned sides, opened knobs and moved knobs.
#ifndef CB_TIDY_H
#define CB_TIDY_H

#include "layout/trial.h"

// Visits the stale quads that the trial owns. Those that need a quad of another owner stay stale, and are returned.
cb_ints cb_tidy(cb_arena *arena, cb_trial *trial);

#endif
