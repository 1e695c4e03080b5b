// The options behind the public handle. Zero is the default of each.
#ifndef CB_OPTIONS_H
#define CB_OPTIONS_H

#include "formats/output.h"
#include "formats/table.h"

#include <cad2bem/cad2bem.h>

typedef enum cb_element_shape { CB_ELEMENTS_UNSET, CB_ELEMENTS_QUAD } cb_element_shape;

struct c2b_options {
    cb_arena *arena;
    double unit, input_unit; // in metres
    double tolerance, gap;
    cb_mesh_options mesh;
    cb_element_shape elements;
    bool partial;
    bool unite;
    int threads;
    CB_LIST(const char *) outputs;
    const cb_file_format *format;
};

// The defaults for NULL.
const c2b_options *cb_options_or_defaults(const c2b_options *options);
cb_paths cb_output_paths(const c2b_options *options);
// One for each output, or a failure with C2B_ERROR_USAGE.
const cb_file_format **cb_output_formats(cb_arena *arena, const c2b_options *options);

#endif
