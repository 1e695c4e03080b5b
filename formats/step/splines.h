// B-spline curves and surfaces, with written or implied knots, rational or not.
#ifndef CB_STEP_SPLINES_H
#define CB_STEP_SPLINES_H

#include "formats/step/file.h"

const cb_curve *cb_step_spline_curve(cb_step_file *file, cb_step_entity *entity);
const cb_surface *cb_step_spline_surface(cb_step_file *file, cb_step_entity *entity);

#endif
