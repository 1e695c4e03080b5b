// The stages from faces to patches and meshes, in order.
#ifndef CB_STAGES_H
#define CB_STAGES_H

#include "pipeline/plan.h"
#include "pipeline/progress.h"
#include "pipeline/survey.h"

// A face that is lost, or at which a stage finds fault, makes this fail. With the option `partial` it is left out with
// a warning instead, and the stages run again. `survey` is filled if there is a mesh.
cb_conversion cb_run_stages(cb_arena *arena, const cb_faces *faces, const c2b_options *options, const cb_plan *plan,
                            cb_stopwatch *watch, cb_survey *survey);

#endif
