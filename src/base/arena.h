// Memory, failure and warnings.
//
// All memory lives in a tree of arenas, so a failure can jump straight to the nearest cb_try and leak nothing.
// A function that takes an arena puts its result there, and may fail through it. An arena serves one thread at a time.
#ifndef CB_ARENA_H
#define CB_ARENA_H

#include "base/team.h"

#include <cad2bem/status.h>
#include <stdbool.h>
#include <stddef.h>

#define CB_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define CB_COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

typedef struct cb_arena cb_arena;

// The root of a tree, or NULL without memory. Use it only inside cb_try.
cb_arena *cb_arena_new(void);
// Scratch space that shares the parent's failure handling and warnings, and goes with the parent at the latest.
cb_arena *cb_arena_child(cb_arena *parent);
// Frees the children, runs the deferred calls, last first, and frees the memory. Accepts NULL.
void cb_arena_free(cb_arena *arena);
// Ties a foreign resource to the arena. If this fails, `release` has run.
void cb_arena_defer(cb_arena *arena, void (*release)(void *), void *resource);

// Zeroed and never NULL.
void *cb_alloc(cb_arena *arena, size_t count, size_t size);
void *cb_copy(cb_arena *arena, const void *items, size_t count, size_t size);
char *cb_format(cb_arena *arena, const char *format, ...) CB_PRINTF(2);
#define CB_NEW(arena, type, count) ((type *)cb_alloc(arena, (size_t)(count), sizeof(type)))
#define CB_COPY(arena, type, items, count) ((type *)cb_copy(arena, items, (size_t)(count), sizeof(type)))

// A growing array; all zero is empty. CB_PUSH may move the items, and evaluates `list` more than once.
#define CB_LIST(type)        \
    struct {                 \
        type *items;         \
        int count, capacity; \
    }
#define CB_PUSH(arena, list, ...)                                                                 \
    do {                                                                                          \
        if ((list).count == (list).capacity)                                                      \
            (list).items = cb_grow(arena, (list).items, &(list).capacity, sizeof(*(list).items)); \
        (list).items[(list).count] = (__VA_ARGS__);                                               \
        (list).count++;                                                                           \
    } while (0)
void *cb_grow(cb_arena *arena, void *items, int *capacity, size_t size);
typedef CB_LIST(int) cb_ints;
typedef CB_LIST(double) cb_doubles;

// Runs `work` and returns how it ended; `error` may be NULL. Calls nest. Numbers are read and printed in the C locale
// meanwhile.
c2b_status cb_try(cb_arena *arena, void (*work)(cb_arena *arena, void *data), void *data, c2b_error *error);
_Noreturn void cb_fail(cb_arena *arena, c2b_status status, const char *format, ...) CB_PRINTF(3);

// Warnings belong to the whole tree and last as long as its root.
void cb_warn(cb_arena *arena, const char *format, ...) CB_PRINTF(2);
int cb_warning_count(const cb_arena *arena);
const char *cb_warning(const cb_arena *arena, int index);
// Forgets all but the first `count` warnings, for an attempt that is abandoned.
void cb_warnings_truncate(cb_arena *arena, int count);

// A new tree, with its own failure handling and warnings, that is freed with `parent`. Another thread may use it.
cb_arena *cb_arena_branch(cb_arena *parent);
// The most threads of this tree and its branches; 0, the default, is one for each core. Not for use in a branch.
void cb_set_threads(cb_arena *arena, int threads);
// Those threads. They end with the outermost cb_try.
cb_team *cb_arena_team(cb_arena *arena);

#endif
