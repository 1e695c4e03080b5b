// What every reader is given and returns.
#ifndef CB_READER_H
#define CB_READER_H

#include "model/faces.h"

// A whole input file, unpacked and decoded.
typedef struct cb_source {
    const char *path; // as the user gave it; lasts as long as the reader's result
    const char *text; // no byte-order mark, every line end is '\n', and a NUL follows
    size_t length;
    bool transcoded; // it was UTF-16 or UTF-32, and is now UTF-8; otherwise the bytes are the file's own
} cb_source;

// A reader fails with C2B_ERROR_INPUT and a message "PATH: entity or line: cause"; so it does for a file without faces.
// Lengths stay in the file's unit.
typedef const cb_faces *cb_read_function(cb_arena *arena, const cb_source *source);
// Whether the text looks like the reader's format, even if it is damaged.
typedef bool cb_recognise_function(const cb_source *source);

#endif
