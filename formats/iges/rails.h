// Shapes that follow curves by the file's parameter or by arc length: the ruled surface here, and the offset curve.
#ifndef CB_IGES_RAILS_H
#define CB_IGES_RAILS_H

#include "formats/iges/curves.h"

// Entity 118 on the unit square, before its matrix. `leader` gets a rail, and `warped` whether u runs as the
// NURBS parameter of that curve does (see cb_iges_warp) instead of being the file's.
const cb_surface *cb_iges_ruled(cb_iges_record *record, const cb_iges_curve **leader, bool *warped);

#endif
