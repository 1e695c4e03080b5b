#include "base/arena.h"

#include "base/pool.h"

#include <limits.h>
#include <locale.h>
#include <setjmp.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#ifdef CB_SEPARATE_BLOCKS
// One block for each allocation lets the sanitizer see every overrun, and a test fail each one.
enum { FIRST_BLOCK = 0, LARGEST_BLOCK = 0 };
#else
enum { FIRST_BLOCK = 2 * CB_SMALLEST_BLOCK, LARGEST_BLOCK = 256 << 10 };
#endif
// Scratch arenas come and go so often that each tree keeps some first blocks, and need not lock the pool for them.
enum { MOST_SPARES = FIRST_BLOCK ? 8 : 0 };

typedef struct deferred {
    struct deferred *previous;
    void (*release)(void *);
    void *resource;
} deferred;

typedef struct handler {
    jmp_buf jump;
    c2b_error *error;
} handler;

// It lies in its own first block.
struct cb_arena {
    cb_arena *root, *parent, *first_child, *next, *previous;
    cb_pool *pool; // shared with the parent
    cb_block *blocks, *home;
    char *unused;
    size_t unused_size, block_size;
    deferred *deferred;
    // Only a root uses the rest.
    handler *handler;
    CB_LIST(const char *) warnings;
    int threads, spare_count;
    cb_block *spares;
    cb_team *team; // a branch shares that of its parent
};

static _Noreturn void out_of_memory(cb_arena *arena) {
    cb_fail(arena, C2B_ERROR_MEMORY, "out of memory");
}

static size_t pad(size_t bytes) {
    return (bytes + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
}

static cb_block *take_home(cb_pool *pool) {
    return cb_pool_take(pool, FIRST_BLOCK ? FIRST_BLOCK : sizeof(cb_block) + pad(sizeof(cb_arena)));
}

static cb_arena *move_in(cb_pool *pool, cb_block *home) {
    cb_arena *arena = (cb_arena *)home->data;
    *arena = (cb_arena){.root = arena,
                        .pool = pool,
                        .home = home,
                        .unused = (char *)arena + pad(sizeof *arena),
                        .unused_size = home->size - sizeof *home - pad(sizeof *arena),
                        .block_size = 2 * (size_t)FIRST_BLOCK};
    return arena;
}

cb_arena *cb_arena_new(void) {
    cb_pool *pool = cb_pool_new();
    cb_block *home = pool ? take_home(pool) : NULL;
    if (pool && !home) cb_pool_free(pool);
    return home ? move_in(pool, home) : NULL;
}

cb_arena *cb_arena_branch(cb_arena *parent) {
    cb_arena *root = parent->root;
    cb_block *home = root->spares ? root->spares : take_home(parent->pool);
    if (!home) out_of_memory(parent);
    if (root->spares) {
        root->spares = home->next;
        root->spare_count--;
    }
    cb_arena *arena = move_in(parent->pool, home);
    arena->parent = parent;
    arena->team = root->team;
    arena->next = parent->first_child;
    if (arena->next) arena->next->previous = arena;
    parent->first_child = arena;
    return arena;
}

cb_arena *cb_arena_child(cb_arena *parent) {
    cb_arena *arena = cb_arena_branch(parent);
    arena->root = parent->root;
    return arena;
}

static void give_back_all(cb_pool *pool, cb_block *blocks) {
    for (cb_block *next; blocks; blocks = next) {
        next = blocks->next;
        cb_pool_give_back(pool, blocks);
    }
}

static void release_tree(cb_arena *arena) {
    for (cb_arena *child = arena->first_child, *next; child; child = next) {
        next = child->next;
        release_tree(child);
    }
    for (const deferred *call = arena->deferred; call; call = call->previous) call->release(call->resource);
    give_back_all(arena->pool, arena->blocks);
    give_back_all(arena->pool, arena->spares);
    cb_arena *root = arena->root;
    if (root == arena || root->spare_count == MOST_SPARES) {
        cb_pool_give_back(arena->pool, arena->home);
        return;
    }
    arena->home->next = root->spares;
    root->spares = arena->home;
    root->spare_count++;
}

void cb_arena_free(cb_arena *arena) {
    if (!arena) return;
    if (arena->next) arena->next->previous = arena->previous;
    if (arena->previous)
        arena->previous->next = arena->next;
    else if (arena->parent)
        arena->parent->first_child = arena->next;
    cb_pool *own_pool = arena->parent ? NULL : arena->pool;
    release_tree(arena);
    if (own_pool) cb_pool_free(own_pool);
}

// What is left of the new block serves the next requests, unless more is left of the old one.
static void *take_from_new_block(cb_arena *arena, size_t bytes, bool zeroed) {
    size_t needed = sizeof(cb_block) + bytes;
    cb_block *block = cb_pool_take(arena->pool, needed > arena->block_size ? needed : arena->block_size);
    if (!block) return NULL;
    block->next = arena->blocks;
    arena->blocks = block;
    if (arena->block_size != LARGEST_BLOCK) arena->block_size *= 2;
    if (block->size > sizeof *block + pad(bytes) + arena->unused_size) {
        arena->unused = (char *)block->data + pad(bytes);
        arena->unused_size = block->size - sizeof *block - pad(bytes);
    }
    return zeroed && !block->zeroed ? memset(block->data, 0, bytes) : block->data;
}

// NULL without memory.
static void *take(cb_arena *arena, size_t count, size_t size, bool zeroed) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2) return NULL;
    if (pad(bytes) > arena->unused_size) return take_from_new_block(arena, bytes, zeroed);
    void *result = arena->unused;
    arena->unused += pad(bytes);
    arena->unused_size -= pad(bytes);
    return zeroed ? memset(result, 0, bytes) : result;
}

void cb_arena_defer(cb_arena *arena, void (*release)(void *), void *resource) {
    deferred *call = take(arena, 1, sizeof *call, false);
    if (!call) {
        release(resource);
        out_of_memory(arena);
    }
    *call = (deferred){arena->deferred, release, resource};
    arena->deferred = call;
}

void *cb_alloc(cb_arena *arena, size_t count, size_t size) {
    void *memory = take(arena, count, size, true);
    if (!memory) out_of_memory(arena);
    return memory;
}

void *cb_copy(cb_arena *arena, const void *items, size_t count, size_t size) {
    void *memory = take(arena, count, size, false);
    if (!memory) out_of_memory(arena);
    return count ? memcpy(memory, items, count * size) : memory;
}

void *cb_grow(cb_arena *arena, void *items, int *capacity, size_t size) {
    if (*capacity > INT_MAX / 2) out_of_memory(arena);
    int larger = *capacity ? 2 * *capacity : 8;
    void *memory = take(arena, (size_t)larger, size, false);
    if (!memory) out_of_memory(arena);
    if (items) memcpy(memory, items, (size_t)*capacity * size);
    *capacity = larger;
    return memory;
}

// NULL without memory, so that the caller can end its argument list before it fails.
__attribute__((format(printf, 2, 0))) static char *format_list(cb_arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *text = length < 0 ? NULL : take(arena, (size_t)length + 1, 1, false);
    if (text) (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *cb_format(cb_arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = format_list(arena, format, arguments);
    va_end(arguments);
    if (!text) out_of_memory(arena);
    return text;
}

static void run_guarded(cb_arena *arena, void (*work)(cb_arena *, void *), void *data, handler *guard) {
    if (!setjmp(guard->jump)) work(arena, data);
}

static void dismiss_team(cb_arena *root) {
    cb_team_free(root->team);
    root->team = NULL;
}

c2b_status cb_try(cb_arena *arena, void (*work)(cb_arena *, void *), void *data, c2b_error *error) {
    c2b_error outcome;
    outcome.status = C2B_OK;
    handler guard = {.error = &outcome}, *outer = arena->root->handler;
    locale_t plain = outer ? (locale_t)0 : newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t users = plain ? uselocale(plain) : (locale_t)0;
    arena->root->handler = &guard;
    run_guarded(arena, work, data, &guard);
    arena->root->handler = outer;
    if (!outer && !arena->root->parent) dismiss_team(arena->root);
    if (plain) {
        uselocale(users);
        freelocale(plain);
    }
    if (error && outcome.status != C2B_OK) *error = outcome;
    return outcome.status;
}

void cb_fail(cb_arena *arena, c2b_status status, const char *format, ...) {
    handler *guard = arena->root->handler;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(guard->error->message, sizeof guard->error->message, format, arguments);
    va_end(arguments);
    guard->error->status = status;
    longjmp(guard->jump, 1);
}

void cb_warn(cb_arena *arena, const char *format, ...) {
    cb_arena *root = arena->root;
    va_list arguments;
    va_start(arguments, format);
    const char *text = format_list(root, format, arguments);
    va_end(arguments);
    if (!text) out_of_memory(arena);
    CB_PUSH(root, root->warnings, text);
}

int cb_warning_count(const cb_arena *arena) {
    return arena->root->warnings.count;
}

const char *cb_warning(const cb_arena *arena, int index) {
    return arena->root->warnings.items[index];
}

void cb_warnings_truncate(cb_arena *arena, int count) {
    arena->root->warnings.count = count;
}

void cb_set_threads(cb_arena *arena, int threads) {
    dismiss_team(arena->root);
    arena->root->threads = threads;
}

cb_team *cb_arena_team(cb_arena *arena) {
    cb_arena *root = arena->root;
    if (!root->team) root->team = cb_team_new(root->threads > 0 ? root->threads : cb_core_count());
    if (!root->team) out_of_memory(arena);
    return root->team;
}
