// Most searches find nothing and change nothing. So the threads race through the sides, in order, to the first that
// has a path.
#include "layout/collapse.h"

#include "base/parallel.h"
#include "layout/paths.h"
#include "layout/relax.h"
#include "layout/rewire.h"

#include <stdatomic.h>

// A path that failed makes each of its sides dearer by this much at least.
static const double FAILURE_PRICE = 0.1;
// In a smaller quilt a search ends before another thread has joined in.
enum { QUADS_PER_THREAD = 150, MOST_THREADS = 4 };

typedef struct collapsing {
    cb_trial *trial;
    double *harms;
    bool *walked; // by side
    cb_path_search *searches[MOST_THREADS];
    cb_quad_path found[MOST_THREADS];
    // Sides. Each has a cache line, since one is written as often as the other is read.
    _Alignas(64) atomic_int next;
    _Alignas(64) atomic_int winner;
} collapsing;

// A quad that has grown dearer blames the sides of the path that end at its corners.
static void learn_harms(collapsing *self, cb_quad_path path) {
    const cb_trial *trial = self->trial;
    const cb_quilt *quilt = trial->quilt;
    for (int i = 0; i < trial->loose.count; i++) {
        int knob = cb_corner_at(quilt, trial->loose.items[i])->knob;
        cb_fan fan = cb_fan_round(quilt, trial->loose.items[i]);
        double harm = 0;
        for (int k = 0; k < fan.count; k++) {
            int saved = trial->saved_at[fan.corners[k] / 4];
            if (saved) harm += quilt->quads.items[fan.corners[k] / 4].cost - trial->quads.items[saved - 1].quad.cost;
        }
        for (int k = 0; k < path.sides.count && harm > 0; k++)
            if (cb_last_heir(quilt, cb_corner_at(quilt, path.sides.items[k])->knob) == knob)
                self->harms[path.sides.items[k]] += harm / 2;
    }
}

static void try_path(collapsing *self, cb_quad_path path) {
    cb_trial *trial = self->trial;
    if (!cb_collapse_path(trial, path.sides.items, path.sides.count, path.last)) {
        cb_undo(trial);
    } else {
        cb_relax_loose_knobs(trial);
        if (cb_trial_gain(trial) < 0) learn_harms(self, path);
        if (cb_keep_if_better(trial)) return;
    }
    for (int i = 0; i < path.sides.count; i++) self->harms[path.sides.items[i]] += FAILURE_PRICE;
}

static void race(cb_arena *arena, int thread, void *data) {
    (void)arena;
    collapsing *self = data;
    const cb_quilt *quilt = self->trial->quilt;
    self->found[thread] = (cb_quad_path){0};
    for (int first; (first = atomic_fetch_add(&self->next, 4)) < self->winner;)
        for (int side = first; side < first + 4 && side < self->winner; side++) {
            int twin = cb_corner_at(quilt, side)->twin;
            if (quilt->quads.items[side / 4].region < 0 || self->walked[side] || (twin >= 0 && twin < side)) continue;
            cb_quad_path path = cb_find_path(self->searches[thread], side, &self->winner);
            if (!path.sides.count) continue;
            self->found[thread] = path;
            for (int best = self->winner; side < best;) atomic_compare_exchange_weak(&self->winner, &best, side);
            return;
        }
}

// From this side or the nearest later one. It has no sides if there is none.
static cb_quad_path next_path(cb_arena *arena, collapsing *self, int threads, int side) {
    cb_arena *scratch = cb_arena_child(arena);
    self->next = side;
    self->winner = 4 * self->trial->quilt->quads.count;
    cb_parallel(scratch, threads, race, self);
    cb_arena_free(scratch);
    for (const cb_quad_path *path = self->found; path < self->found + threads; path++)
        if (path->sides.count && path->sides.items[0] == self->winner) return *path;
    return (cb_quad_path){0};
}

void cb_remove_paths(cb_arena *arena, cb_trial *trial, double *harms) {
    const cb_quilt *quilt = trial->quilt;
    cb_arena *scratch = cb_arena_child(arena);
    int threads = cb_min_int(cb_min_int(MOST_THREADS, cb_team_size(cb_arena_team(arena))),
                             1 + quilt->quads.count / QUADS_PER_THREAD);
    collapsing self = {trial, .walked = CB_NEW(scratch, bool, 4 * (size_t)quilt->quads.count)};
    self.harms = harms;
    for (int i = 0; i < threads; i++) self.searches[i] = cb_path_search_new(scratch, quilt, harms);
    for (int side = 0;; side = self.winner + 1) {
        cb_quad_path path = next_path(scratch, &self, threads, side);
        if (!path.sides.count) break;
        for (int i = 0; i < path.sides.count; i++) {
            int twin = cb_corner_at(quilt, path.sides.items[i])->twin;
            self.walked[path.sides.items[i]] = true;
            if (twin >= 0) self.walked[twin] = true;
        }
        try_path(&self, path);
    }
    cb_arena_free(scratch);
}
