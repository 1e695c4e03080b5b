// The stages from faces to patches and meshes, in order.
#ifndef CB_STAGES_H
#define CB_STAGES_H

#include "pipeline/options.h"

// How long each stage took, in the order in which they first ran.
enum { CB_MOST_STAGES = 16 };
typedef struct cb_stopwatch {
    c2b_timing stages[CB_MOST_STAGES];
    int count;
    double last; // when the latest stage ended
} cb_stopwatch;

// Charges the time since `last` to the stage.
void cb_stage_done(cb_stopwatch *watch, const char *stage);

// A face that is lost, or at which a stage finds fault, makes this fail. With the option `partial` it is left out with
// a warning instead, and the stages run again.
cb_conversion cb_run_stages(cb_arena *arena, const cb_faces *faces, const c2b_options *options, bool with_mesh,
                            cb_stopwatch *watch);

#endif
