#include "layout/coarsen.h"

#include "base/parallel.h"
#include "layout/collapse.h"
#include "layout/territory.h"
#include "layout/tidy.h"

// This share of the harm that a side has done lasts a pass.
static const double MEMORY = 0.5;
// The search ends when a pass removes less than this share of the quads.
static const double LEAST_PROGRESS = 0.02;
// The time to tidy a quad, in fines: it grows with them from the first figure to the second.
static const double EASIEST = 0.1, HARDEST = 5;
// The borders between territories move by this share of one in each pass, so that what they hinder is done in the next.
static const double BORDER_SHIFT = 0.382;
// Smaller or more territories lose at their borders what they gain. Their number does not depend on the threads, so the
// result does not.
enum { TERRITORIES = 2, LEAST_TERRITORY = 300, MOST_PASSES = 8 };

typedef struct territory {
    cb_alterations alterations;
    bool *stale;
    cb_ints left;
} territory;

typedef struct coarsening {
    cb_trial trial;
    double mean_spans;
    const int *owners;
    territory territories[TERRITORIES];
} coarsening;

static int count_quads(const cb_quilt *quilt) {
    int count = 0;
    for (int i = 0; i < quilt->quads.count; i++) count += quilt->quads.items[i].region >= 0;
    return count;
}

static void tidy_territory(cb_arena *arena, int index, void *data) {
    coarsening *self = data;
    const cb_quilt *quilt = self->trial.quilt;
    territory *own = &self->territories[index];
    own->stale = CB_COPY(arena, bool, self->trial.stale, quilt->quads.count);
    cb_arena *scratch = cb_arena_child(arena);
    cb_quilt copy = cb_quilt_copy(scratch, quilt);
    cb_trial trial = cb_trial_new(scratch, &copy, self->mean_spans, own->stale);
    trial.owners = self->owners;
    trial.owner = index;
    own->left = cb_tidy(arena, &trial);
    own->alterations = cb_find_alterations(arena, &trial, quilt);
    cb_arena_free(scratch);
}

static const int *divide(cb_arena *arena, const cb_trial *trial, int pass) {
    const cb_quilt *quilt = trial->quilt;
    double *weights = CB_NEW(arena, double, quilt->quads.count);
    for (int i = 0; i < quilt->quads.count; i++)
        weights[i] = cb_clamp(trial->stale[i] ? quilt->quads.items[i].cost - 1 : 0, EASIEST, HARDEST);
    return cb_divide_quilt(arena, quilt, weights, TERRITORIES, (pass - 2) * BORDER_SHIFT);
}

// In the last pass, what the borders have hindered is done at once.
static void tidy(coarsening *self, int pass, bool last) {
    cb_trial *trial = &self->trial;
    cb_quilt *quilt = trial->quilt;
    cb_arena *scratch = cb_arena_child(trial->arena);
    bool divided = count_quads(quilt) >= TERRITORIES * LEAST_TERRITORY;
    if (divided) {
        self->owners = divide(scratch, trial, pass);
        cb_parallel(scratch, TERRITORIES, tidy_territory, self);
        for (int i = 0; i < quilt->quads.count; i++)
            trial->stale[i] = !last && self->territories[self->owners[i]].stale[i];
        for (const territory *own = self->territories; own < self->territories + TERRITORIES; own++) {
            cb_alter_quilt(trial->arena, quilt, &own->alterations);
            for (int i = 0; i < own->left.count; i++) trial->stale[own->left.items[i]] = true;
        }
        *trial = cb_trial_new(trial->arena, quilt, self->mean_spans, trial->stale);
    }
    if (!divided || last) cb_tidy(scratch, trial);
    cb_arena_free(scratch);
}

void cb_coarsen(cb_arena *arena, cb_quilt *quilt) {
    size_t quads = (size_t)quilt->quads.count;
    double *harms = CB_NEW(arena, double, 4 * quads);
    bool *stale = CB_NEW(arena, bool, quads);
    for (size_t i = 0; i < quads; i++) stale[i] = true;
    coarsening self = {.mean_spans = cb_measure_roughness(arena, quilt)};
    self.trial = cb_trial_new(arena, quilt, self.mean_spans, stale);
    int pass = 1;
    for (int before = quilt->quads.count; pass <= MOST_PASSES; pass++) {
        cb_remove_paths(arena, &self.trial, harms);
        if (pass > 1) tidy(&self, pass, false);
        for (size_t i = 0; i < 4 * quads; i++) harms[i] *= MEMORY;
        int after = count_quads(quilt);
        if (after > (1 - LEAST_PROGRESS) * before && pass > 2) break;
        before = after;
    }
    tidy(&self, pass + 1, true);
}
