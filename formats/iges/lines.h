// Cuts the text of an IGES file into its sections, however its 80-column lines have been treated on the way.
#ifndef CB_IGES_LINES_H
#define CB_IGES_LINES_H

#include "formats/reader.h"

enum { CB_IGES_COLUMNS = 72 };

typedef struct cb_iges_text {
    char *bytes;
    size_t length, capacity;
} cb_iges_text;

typedef struct cb_iges_parameter_line {
    size_t offset; // in the joined parameters
    int owner;     // the directory line that it points back to
} cb_iges_parameter_line;

// The data columns of each section, joined. Each directory line takes CB_IGES_COLUMNS bytes.
typedef struct cb_iges_sections {
    cb_iges_text global, directory, parameters;
    CB_LIST(cb_iges_parameter_line) parameter_lines;
    bool terminated; // the file has its last line
} cb_iges_sections;

cb_iges_sections cb_iges_split(cb_arena *arena, const cb_source *source);
// The integer in some columns, 0 if they are blank. Other blanks count for nothing.
int cb_iges_columns(const char *text, int width);

#endif
