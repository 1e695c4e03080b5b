#include "pipeline/progress.h"

#include "pipeline/call.h"

#include <assert.h>
#include <string.h>

void cb_report_progress(cb_arena *arena, const c2b_options *options, const char *stage) {
    if (options->progress && !options->progress(stage, options->progress_data))
        cb_fail(arena, C2B_ERROR_CANCELLED, "cancelled at the stage '%s'", stage);
}

void cb_begin_stage(cb_arena *arena, cb_stopwatch *watch, const c2b_options *options, const char *stage) {
    cb_end_stage(watch);
    cb_report_progress(arena, options, stage);
    int index = 0;
    while (index < watch->count && strcmp(watch->stages[index].stage, stage)) index++;
    assert(index < CB_MOST_STAGES);
    if (index == watch->count) watch->stages[watch->count++].stage = stage;
    watch->running = &watch->stages[index];
    watch->since = cb_now();
}

void cb_end_stage(cb_stopwatch *watch) {
    if (watch->running) watch->running->seconds += cb_now() - watch->since;
    watch->running = NULL;
}
