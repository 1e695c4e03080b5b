#include "base/parallel.h"

#include <omp.h>
#include <stdatomic.h>

// Where one index left its warnings.
typedef struct trace {
    const cb_arena *arena;
    int first, end;
} trace;

typedef struct loop {
    void (*work)(cb_arena *, int, void *);
    void *data;
    int count;
    atomic_int next;
    trace *traces;
} loop;

typedef struct worker {
    loop *loop;
    cb_arena *arena;
    int index;
    c2b_error error;
} worker;

// Indices are handed out in order and each is finished, so the lowest failing one is always reached.
static void take_indices(cb_arena *arena, void *data) {
    worker *self = data;
    loop *all = self->loop;
    while ((self->index = atomic_fetch_add(&all->next, 1)) < all->count) {
        int first = cb_warning_count(arena);
        all->work(arena, self->index, all->data);
        all->traces[self->index] = (trace){arena, first, cb_warning_count(arena)};
    }
}

void cb_parallel(cb_arena *arena, int count, void (*work)(cb_arena *, int, void *), void *data) {
    int threads = cb_threads(arena) > 0 ? cb_threads(arena) : omp_get_max_threads();
    if (threads > count) threads = count;
    if (threads <= 1) {
        for (int i = 0; i < count; i++) work(arena, i, data);
        return;
    }
    cb_arena *scratch = cb_arena_child(arena);
    loop all = {work, data, count, 0, CB_NEW(scratch, trace, count)};
    worker *workers = CB_NEW(scratch, worker, threads);
    for (int i = 0; i < threads; i++) {
        workers[i] = (worker){.loop = &all, .arena = cb_arena_branch(arena)};
        cb_set_threads(workers[i].arena, 1);
    }
#pragma omp parallel for num_threads(threads) schedule(static, 1)
    for (int i = 0; i < threads; i++)
        if (cb_try(workers[i].arena, take_indices, &workers[i], &workers[i].error)) atomic_store(&all.next, count);

    const worker *failed = NULL;
    for (int i = 0; i < threads; i++)
        if (workers[i].error.status && (!failed || workers[i].index < failed->index)) failed = &workers[i];
    for (int i = 0; i < (failed ? failed->index : count); i++)
        for (int k = all.traces[i].first; k < all.traces[i].end; k++)
            cb_warn(arena, "%s", cb_warning(all.traces[i].arena, k));
    if (failed) cb_fail(arena, failed->error.status, "%s", failed->error.message);
    cb_arena_free(scratch);
}
