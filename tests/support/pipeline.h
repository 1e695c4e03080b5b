// Takes a model through the whole pipeline, by the public API.
#ifndef TEST_PIPELINE_H
#define TEST_PIPELINE_H

#include "base/arena.h"

#include <cad2bem/cad2bem.h>

typedef struct converted {
    c2b_status status;
    const char *message;        // of the error, or ""
    const char *warnings;       // one a line
    c2b_result_summary summary; // area, volume, closed, faces, patches and more; all zero after an error
    const c2b_result *result;   // NULL after an error
} converted;

// `options` is NULL or a list such as "units=m tol=1e-6 partial"; each "output=PATH" in it is written.
// What is returned lasts as long as the arena. These two fail the test if the conversion fails.
converted convert_text(cb_arena *arena, const char *text, const char *options);
converted convert_file(cb_arena *arena, const char *path, const char *options);
// These two return a failure. The text is called "text" in messages.
converted try_to_convert_text(cb_arena *arena, const char *text, const char *options);
converted try_to_convert_files(cb_arena *arena, const char *const *paths, int count, const char *options);

#endif
