// Which spans to halve when a patch has failed.
#ifndef CB_MARKS_H
#define CB_MARKS_H

#include "patch/grid.h"
#include "patch/interior.h"

void cb_mark_errors(cb_arena *arena, const cb_grid *self, cb_interior *result);
// A fold comes from the axis along which the fit has the greater error of slope, or has the longer span.
void cb_mark_fold(cb_arena *arena, const cb_grid *self, cb_vec2 where, cb_interior *result);

#endif
