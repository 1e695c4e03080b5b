// The one table of file formats.
#ifndef CB_TABLE_H
#define CB_TABLE_H

#include "formats/reader.h"
#include "formats/writer.h"

typedef enum cb_content { CB_PATCHES, CB_ANY_ELEMENTS, CB_TRIANGLES_FIRST, CB_TRIANGLES_ONLY } cb_content;

// A second file in the same folder.
typedef struct cb_companion {
    const char *ending;       // replaces the first file's suffix; NULL if there is no such file
    const char *fixed[2];     // but if the first file has this first name, the second has the other
    cb_write_function *write; // NULL: it holds the lid, which the first file then lacks, in the same format
} cb_companion;

typedef struct cb_file_format {
    c2b_format about;
    cb_recognise_function *recognise;
    cb_read_function *read;   // NULL if it is not read
    cb_write_function *write; // NULL if it is not written
    const char *other_suffix; // that it may have when it is asked for by name
    cb_companion companion;
    // What its solver needs.
    cb_content content;
    bool curved;            // elements may have any order
    bool polynomial;        // patches have no weights
    double unit;            // the usual one in metres, or 0
    bool only_that_unit;    // it reads no other
    bool by_body;           // a group is a conductor
    bool wetted;            // nothing may be above z = 0
    const char *symmetries; // the values of --symmetry that its flags can state, each between blanks; NULL for any
} cb_file_format;

// The format of a file's content, or a failure with C2B_ERROR_INPUT.
const cb_file_format *cb_input_format(cb_arena *arena, const cb_source *source);
// These two find a format that is written, or fail with C2B_ERROR_USAGE.
const cb_file_format *cb_named_format(cb_arena *arena, const char *name);
// The `named` format, unless that is NULL or the suffix belongs only to others.
const cb_file_format *cb_output_format(cb_arena *arena, const char *path, const cb_file_format *named);

#endif
