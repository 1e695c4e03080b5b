// A part of a quilt that is changed in a copy of the whole, so that several can be changed at once.
//
// A change edits every quad that it depends on. So changes within different territories do not conflict, and only the
// forecast of spans sees the other territories as they were before.
#ifndef CB_TERRITORY_H
#define CB_TERRITORY_H

#include "layout/trial.h"

// Returns an owner below `count` for each quad. Each owner's quads lie together, and have an even share of the weights.
// The borders move by `shift` shares.
const int *cb_divide_quilt(cb_arena *arena, const cb_quilt *quilt, const double *weights, int count, double shift);
cb_quilt cb_quilt_copy(cb_arena *arena, const cb_quilt *quilt);

typedef struct cb_alterations {
    CB_LIST(cb_saved_quad) quads;
    CB_LIST(cb_saved_knob) knobs;
    int first_new_knob;
} cb_alterations;

// How the trial's quilt differs from the one of which it is a copy.
cb_alterations cb_find_alterations(cb_arena *arena, const cb_trial *trial, const cb_quilt *original);
void cb_alter_quilt(cb_arena *arena, cb_quilt *quilt, const cb_alterations *alterations);

#endif
