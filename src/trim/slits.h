// Cuts that do not part a region, such as the foot of a stiffener that ends within a plate.
#ifndef CB_SLITS_H
#define CB_SLITS_H

#include "trim/cells.h"

// As cb_divide, but it adds cuts with the label -1 along isoparametric lines until every cut has different cells on its
// two banks. If that fails, `stray` is such a cut.
cb_divider cb_divide_wholly;

#endif
