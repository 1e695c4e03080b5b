// The result behind the public handle.
#ifndef CB_RESULT_H
#define CB_RESULT_H

#include "pipeline/read.h"
#include "pipeline/stages.h"

struct c2b_result {
    cb_arena *arena;
    const c2b_model *model;
    cb_conversion conversion;
    cb_survey survey; // of the mesh
    cb_stopwatch watch;
    cb_notes notes;
    cb_paths written;
    // The conversion as the public API shows it.
    c2b_result_summary summary;
    CB_LIST(c2b_repair) repairs;
    const c2b_patch *patches;
    const c2b_hydrostatics *hydrostatics;
};

// Fills in what the public API shows.
void cb_publish_result(cb_arena *arena, c2b_result *result, const c2b_options *options);

#endif
