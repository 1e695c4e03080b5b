#include "base/parallel.h"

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
    bool worked;
    c2b_error error;
} worker;

// Indices are handed out in order and each is finished, so the lowest failing one is always reached.
static void take_indices(cb_arena *arena, void *data) {
    worker *self = data;
    loop *all = self->loop;
    while ((self->index = atomic_fetch_add(&all->next, 1)) < all->count) {
        int first = cb_warning_count(arena);
        self->worked = true;
        all->work(arena, self->index, all->data);
        if (cb_warning_count(arena) > first) all->traces[self->index] = (trace){arena, first, cb_warning_count(arena)};
    }
}

static void take_seat(int seat, void *workers) {
    worker *self = (worker *)workers + seat;
    if (cb_try(self->arena, take_indices, self, &self->error)) self->loop->next = self->loop->count;
}

void cb_parallel(cb_arena *arena, int count, void (*work)(cb_arena *, int, void *), void *data) {
    cb_team *team = cb_arena_team(arena);
    // Inside another loop, a thread may come free at any time.
    int first = 0;
    for (; first < count && (first + 1 == count || !cb_team_has_hands(team)); first++) work(arena, first, data);
    if (first >= count) return;
    int threads = count - first < cb_team_size(team) ? count - first : cb_team_size(team);
    cb_arena *scratch = cb_arena_child(arena);
    loop all = {work, data, count, first, CB_NEW(scratch, trace, count)};
    worker *workers = CB_NEW(scratch, worker, threads);
    for (int i = 0; i < threads; i++) workers[i] = (worker){.loop = &all, .arena = cb_arena_branch(arena)};
    cb_team_share(team, threads, take_seat, workers);

    const worker *failed = NULL;
    for (int i = 0; i < threads; i++)
        if (workers[i].error.status && (!failed || workers[i].index < failed->index)) failed = &workers[i];
    for (int i = first; i < (failed ? failed->index : count); i++)
        for (int k = all.traces[i].first; k < all.traces[i].end; k++)
            cb_warn(arena, "%s", cb_warning(all.traces[i].arena, k));
    if (failed) cb_fail(arena, failed->error.status, "%s", failed->error.message);
    for (int i = 0; i < threads; i++)
        if (!workers[i].worked) cb_arena_free(workers[i].arena);
    cb_arena_free(scratch);
}

typedef struct ranges {
    void (*work)(cb_arena *, int, int, void *);
    void *data;
    int count, length;
} ranges;

static void work_on_range(cb_arena *arena, int index, void *data) {
    const ranges *self = data;
    int first = index * self->length;
    self->work(arena, first, self->count - first < self->length ? self->count : first + self->length, self->data);
}

void cb_parallel_ranges(cb_arena *arena, int count, int length, void (*work)(cb_arena *, int, int, void *),
                        void *data) {
    cb_parallel(arena, cb_range_count(count, length), work_on_range, &(ranges){work, data, count, length});
}
