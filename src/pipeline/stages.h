// The stages from faces to patches and meshes, in order.
#ifndef CB_STAGES_H
#define CB_STAGES_H

#include "pipeline/plan.h"
#include "pipeline/progress.h"

// A face that is lost, or at which a stage finds fault, makes this fail. With the option `partial` it is left out with
// a warning instead, and the stages run again.
cb_conversion cb_run_stages(cb_arena *arena, const cb_faces *faces, const c2b_options *options, const cb_plan *plan,
                            cb_stopwatch *watch);

#endif
