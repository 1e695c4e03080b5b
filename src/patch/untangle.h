// Takes a small fold out of a net by moving its inner points along the face.
#ifndef CB_UNTANGLE_H
#define CB_UNTANGLE_H

#include "patch/grid.h"

// It works round `where`, in the parameters of the subsurface. False if it finds nothing to change.
bool cb_untangle_net(cb_grid *self, cb_vec2 where);

#endif
