// Ways to set the targets of a sampled grid. The first suits any sound face; the others get round folds.
#ifndef CB_AIMS_H
#define CB_AIMS_H

#include "patch/grid.h"

void cb_aim_at_face(cb_grid *self, double tolerance);
// At the face, with the samples spaced by length.
void cb_aim_evenly(cb_grid *self, double tolerance);
// At the smooth blend of the sides, moved towards the face only as far as it must be. This passes over small wrinkles.
void cb_aim_smoothly(cb_grid *self, double tolerance);

#endif
