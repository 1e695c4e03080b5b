// A change to a quilt that is kept only if it pays and is proved.
#ifndef CB_TRIAL_H
#define CB_TRIAL_H

#include "layout/forecast.h"

typedef struct cb_saved_quad {
    int index;
    cb_quad quad;
} cb_saved_quad;

typedef struct cb_saved_knob {
    int index;
    cb_knob knob;
} cb_saved_knob;

typedef struct cb_trial {
    cb_arena *arena;
    cb_quilt *quilt;
    cb_forecast *forecast;
    CB_LIST(cb_saved_quad) quads; // as they were
    CB_LIST(cb_saved_knob) knobs;
    int *saved_at;    // by quad: its place in the list, plus one
    bool *edited;     // by quad: by any change that was kept
    bool *stale;      // by quad: it has changed enough to be worth another look
    int knob_count;   // before the change
    int kept;         // how many changes were kept
    cb_ints reshaped; // quads
    cb_ints loose;    // corners at the knobs that the change has disturbed
    // Unless this is NULL, a change is kept only if it edits none but the quads of one owner.
    const int *owners;
    int owner;
    bool trespasses; // the change at hand
    int thwarted;    // how many were undone for that
} cb_trial;

// `mean_spans` is as for the forecast.
cb_trial cb_trial_new(cb_arena *arena, cb_quilt *quilt, double mean_spans, bool *stale);
static inline bool cb_trial_owns(const cb_trial *trial, int quad) {
    return !trial->owners || trial->owners[quad] == trial->owner;
}
// These are called before the quad or knob is changed.
cb_corner *cb_edit_corner(cb_trial *trial, int corner);
cb_knob *cb_edit_knob(cb_trial *trial, int knob);
// A free one.
int cb_add_knob(cb_trial *trial);
// Seats the fan exactly, and prices its quads.
void cb_reseat(cb_trial *trial, const cb_fan *fan);
// By how much the cost has fallen.
double cb_trial_gain(const cb_trial *trial);
// Both end the trial, so that the next can begin. Returns whether the change was kept.
bool cb_keep_if_better(cb_trial *trial);
void cb_undo(cb_trial *trial);

#endif
