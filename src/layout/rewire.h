// Changes to how the quads of a quilt are joined. Each leaves the knobs that it disturbs loose in the trial, or else
// returns false, and then the trial must be undone.
#ifndef CB_REWIRE_H
#define CB_REWIRE_H

#include "layout/trial.h"

// Shrinks sides to points, and so removes their quads. They are those by which a path enters one quad after another,
// which is closed, or else `last` is the side by which it leaves the model; otherwise -1.
bool cb_collapse_path(cb_trial *trial, const int *sides, int count, int last);
// Removes a quad by merging this corner with the opposite one.
bool cb_fold_quad(cb_trial *trial, int corner);
// Gives so many quads, counter-clockwise from this corner, a knob of their own, and puts the unused quad `spare` in the
// gap that opens.
bool cb_open_knob(cb_trial *trial, int corner, int count, int spare);
// Turns an inner side within its two quads, by one or two corners counter-clockwise.
bool cb_turn_side(cb_trial *trial, int side, int steps);

#endif
