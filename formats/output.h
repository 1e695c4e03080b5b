// Output files that appear whole and together, or not at all.
#ifndef CB_OUTPUT_H
#define CB_OUTPUT_H

#include "base/arena.h"

#include <stdio.h>

typedef struct cb_paths {
    const char *const *items;
    int count;
} cb_paths;

// What follows the last slash.
const char *cb_base_name(const char *path);

// Fails with C2B_ERROR_USAGE if an output is an input or another output, under whatever name, and with
// C2B_ERROR_OUTPUT if one cannot be written. It creates nothing.
void cb_check_outputs(cb_arena *arena, cb_paths outputs, cb_paths inputs);

// Checks the outputs, has `write` fill a temporary file for each, and then moves all into place. A symbolic link is
// followed; a device or pipe is written directly. The arena that `write` gets is scratch space.
void cb_write_outputs(cb_arena *arena, cb_paths outputs, cb_paths inputs,
                      void (*write)(cb_arena *arena, int index, FILE *stream, void *data), void *data);

#endif
