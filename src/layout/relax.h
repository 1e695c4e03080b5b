// Moves that change the shapes of quads, but not how they are joined.
#ifndef CB_RELAX_H
#define CB_RELAX_H

#include "layout/trial.h"

// Moves the knob at a corner, and bends the inner sides that leave it, as far as that pays. Returns the gain.
double cb_relax_knob(cb_trial *trial, int corner);
// Relaxes the loose knobs, and then their neighbours, unless it becomes plain that the trial will not pay.
void cb_relax_loose_knobs(cb_trial *trial);

#endif
