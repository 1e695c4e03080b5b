// Entities 112, 114, 126 and 128, before their matrix.
#ifndef CB_IGES_SPLINES_H
#define CB_IGES_SPLINES_H

#include "formats/iges/file.h"

const cb_curve *cb_iges_spline_curve(cb_iges_record *record);
const cb_surface *cb_iges_spline_surface(cb_iges_record *record);
// The part that the entity's range selects.
const cb_curve *cb_iges_nurbs_curve(cb_iges_record *record);
// All that the knots allow; `part` gets what the entity's ranges select.
const cb_surface *cb_iges_nurbs_surface(cb_iges_record *record, const cb_surface **part);

#endif
