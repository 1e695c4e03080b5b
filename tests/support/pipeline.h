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

// `list` is NULL or options such as "units=m tol=1e-6 partial"; each "output=PATH" in it is written. The text is called
// "text" in messages. What is returned lasts as long as the arena.
converted try_to_convert_text(cb_arena *arena, const char *text, const char *list);
// The same, but the test fails if the conversion does.
converted convert_text(cb_arena *arena, const char *text, const char *list);

#endif
