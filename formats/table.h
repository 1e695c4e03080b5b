// The one table of file formats.
#ifndef CB_TABLE_H
#define CB_TABLE_H

#include "formats/reader.h"
#include "formats/writer.h"

typedef struct cb_file_format {
    const char *name;  // as --format takes it
    const char *title; // as people call it
    cb_recognise_function *recognise;
    cb_read_function *read;   // NULL if it is not read
    cb_write_function *write; // NULL if it is not written
    const char *suffix;       // of the files that are written
    bool needs_mesh;
} cb_file_format;

// The format of a file's content, or a failure with C2B_ERROR_INPUT.
const cb_file_format *cb_input_format(cb_arena *arena, const cb_source *source);
// These two find a format that is written, or fail with C2B_ERROR_USAGE.
const cb_file_format *cb_named_format(cb_arena *arena, const char *name);
// The suffix decides if it is one of the table's; `otherwise` may be NULL.
const cb_file_format *cb_output_format(cb_arena *arena, const char *path, const cb_file_format *otherwise);

#endif
