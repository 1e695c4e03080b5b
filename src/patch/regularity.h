// Whether the net of a grid makes a patch that a solver can use. If not, `where` gets the place.
#ifndef CB_REGULARITY_H
#define CB_REGULARITY_H

#include "patch/grid.h"

bool cb_grid_is_regular(cb_grid *self, cb_vec2 *where);

// Of the face, in the parameters and the sense of the grid.
cb_vec3 cb_grid_normal(const cb_grid *self, cb_vec2 at);

#endif
