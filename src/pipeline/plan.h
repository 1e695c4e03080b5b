// What the outputs among the options ask of a conversion. One run has one unit, one mesh and one grouping.
#ifndef CB_PLAN_H
#define CB_PLAN_H

#include "pipeline/options.h"

typedef enum cb_part { CB_WHOLE, CB_HULL_ALONE, CB_LID_ALONE } cb_part;

typedef struct cb_output {
    const char *path, *second_path;
    const cb_file_format *format;
    cb_write_function *write;
    cb_part part;
} cb_output;

typedef struct cb_plan {
    CB_LIST(cb_output) outputs; // with the files that go with those that were named
    cb_paths paths;             // of the same, and then of the report if there is one
    double unit;                // in metres; 0 for the first input's
    int corner_count;           // 0 for no mesh
    bool patches;
    bool polynomial;  // an output holds no weights
    bool subsurfaces; // an output holds them, or none is known yet
    cb_grouping grouping;
    cb_notes notes; // on what a format decided
} cb_plan;

// Fails with C2B_ERROR_USAGE if a format cannot hold what the options or another format ask for.
cb_plan cb_plan_outputs(cb_arena *arena, const c2b_options *options);
// Fails likewise unless the format can hold the conversion, which may have been made for other outputs.
void cb_check_fit(cb_arena *arena, const cb_output *output, const cb_conversion *conversion);

#endif
