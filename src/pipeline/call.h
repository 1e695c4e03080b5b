// What the functions of the public API share.
#ifndef CB_CALL_H
#define CB_CALL_H

#include "base/arena.h"
#include "base/clock.h"

// Runs `work` in a new tree of arenas. If it succeeds and `keep` is set, the tree is its to free; else it is gone.
c2b_status cb_call(void (*work)(cb_arena *arena, void *data), void *data, bool keep, c2b_error *error);

static inline bool cb_is_index(int index, int count) {
    return index >= 0 && index < count;
}

// As the public API lists them: NULL past the end.
static inline const char *cb_warning_at(const cb_arena *arena, int index) {
    return cb_is_index(index, cb_warning_count(arena)) ? cb_warning(arena, index) : NULL;
}

#endif
