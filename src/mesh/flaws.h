// The checks that a mesh must pass before it is returned.
#ifndef CB_FLAWS_H
#define CB_FLAWS_H

#include "mesh/assembly.h"
#include "mesh/complaint.h"

// The cause of a complaint about a side that too many elements have, or too few.
extern const char CB_UNPAIRED[];

// Adds a complaint, by region and in `arena`, for each unsound element. A curved element that folds is made straight
// instead, if that moves no node by more than the fit tolerance.
void cb_find_flaws(cb_arena *arena, const cb_assembly *whole, cb_complaints *complaints);

#endif
