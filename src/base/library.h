// Shared libraries that are loaded on first use, because that takes longer than converting a small model.
#ifndef CB_LIBRARY_H
#define CB_LIBRARY_H

#include "base/arena.h"

#include <stdatomic.h>

typedef struct cb_library {
    const char *file, *purpose;
    const char *const *names; // up to a NULL
    void *table;              // a struct with a pointer to each of those functions, in their order
    atomic_bool loaded;
} cb_library;

// For a macro that lists the functions: the members of the table, and the names.
#define CB_FUNCTION_POINTER(function) __typeof__(function) *function; // NOLINT(bugprone-macro-parentheses)
#define CB_FUNCTION_NAME(function) #function,

// Fills the table, once for all threads. The library then stays.
void cb_load_library(cb_arena *arena, cb_library *library);
// Lets a spare thread begin with that. A failure shows only when the library is needed.
void cb_expect_library(cb_arena *arena, cb_library *library);

#endif
