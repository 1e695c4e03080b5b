// Disjoint sets, and sorting with a repeatable order.
#ifndef CB_SETS_H
#define CB_SETS_H

#include "base/arena.h"

// Each member starts in a set of its own, and may be flipped against the others in its set.
typedef struct cb_sets {
    int *parent;
    bool *flipped; // against the parent
} cb_sets;

cb_sets cb_sets_new(cb_arena *arena, int count);
// The lowest member of the set.
int cb_sets_find(cb_sets sets, int member);
// Whether the member is flipped against the lowest one.
bool cb_sets_flipped(cb_sets sets, int member);
// Returns false if the two are already joined the other way.
bool cb_sets_join(cb_sets sets, int a, int b, bool flipped);

typedef struct cb_ranked {
    double key;
    int index;
} cb_ranked;
typedef CB_LIST(cb_ranked) cb_ranking;

// By rising key, then by rising index.
void cb_sort_ranked(cb_ranked *items, int count);
// A ranking as a heap, from which the first in that order is taken.
void cb_heap_push(cb_arena *arena, cb_ranking *heap, cb_ranked item);
cb_ranked cb_heap_pop(cb_ranking *heap);
// Sorts, drops values within `slack` of the one before, and returns the new count.
int cb_sort_distinct(double *values, int count, double slack);

// The index of the last of the rising values that is not above x, or 0.
int cb_last_not_above(const double *values, int count, double x);

#endif
