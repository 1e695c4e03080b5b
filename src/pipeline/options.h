// The options behind the public handle. Zero is the default of each.
#ifndef CB_OPTIONS_H
#define CB_OPTIONS_H

#include "formats/output.h"
#include "formats/table.h"
#include "pipeline/groups.h"
#include "trim/water.h"

typedef CB_LIST(const char *) cb_texts;

typedef struct cb_named_size {
    const char *name;
    double size;
} cb_named_size;

struct c2b_options {
    cb_arena *arena;
    double unit, input_unit; // in metres
    cb_texts bodies;
    const cb_affine *placement; // all moves, turns, scalings and mirrorings in one
    bool completed[3];          // by axis: the model's mirror image is added
    double tolerance, gap;
    int degree;
    bool patches;
    cb_planes planes;
    double waterline; // if the planes cut at z
    bool lid;
    double size, wavelength;
    CB_LIST(cb_named_size) named_sizes;
    int per_circle, per_wavelength;
    int corner_count, order;
    const char *mesh_option; // the name of one that was set, and that only a mesh uses
    cb_grouping grouping;
    bool flip;
    bool partial;
    bool retrim;
    bool unite, imprint;
    int threads;
    cb_texts outputs;
    const char *report;
    const cb_file_format *format;
    c2b_progress_function *progress;
    void *progress_data;
};

// The defaults for NULL.
const c2b_options *cb_options_or_defaults(const c2b_options *options);
cb_paths cb_output_paths(const c2b_options *options);

#endif
