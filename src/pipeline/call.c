#include "pipeline/call.h"

#include <cad2bem/cad2bem.h>

#define SPELL(number) #number
#define DOTTED(major, minor, patch) SPELL(major) "." SPELL(minor) "." SPELL(patch)

const char *c2b_version(void) {
    return DOTTED(C2B_VERSION_MAJOR, C2B_VERSION_MINOR, C2B_VERSION_PATCH);
}

c2b_status cb_call(void (*work)(cb_arena *, void *), void *data, bool keep, c2b_error *error) {
    cb_arena *arena = cb_arena_new();
    if (!arena) {
        if (error) *error = (c2b_error){C2B_ERROR_MEMORY, "out of memory"};
        return C2B_ERROR_MEMORY;
    }
    c2b_status status = cb_try(arena, work, data, error);
    if (status || !keep) cb_arena_free(arena);
    return status;
}
