// Which stage is running, how long each took, and whether the user wants to go on.
#ifndef CB_PROGRESS_H
#define CB_PROGRESS_H

#include "pipeline/options.h"

enum { CB_MOST_STAGES = 16 };

typedef struct cb_stopwatch {
    c2b_timing stages[CB_MOST_STAGES]; // in the order in which they first ran
    int count;
    c2b_timing *running; // or NULL
    double since;
} cb_stopwatch;

// Calls the user's function, and fails with C2B_ERROR_CANCELLED if that says so.
void cb_report_progress(cb_arena *arena, const c2b_options *options, const char *stage);
// Ends the stage before it, and reports the new one.
void cb_begin_stage(cb_arena *arena, cb_stopwatch *watch, const c2b_options *options, const char *stage);
void cb_end_stage(cb_stopwatch *watch);

#endif
