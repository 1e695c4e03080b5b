// A limit on the work of a search, counted in evaluations of a surface so that it does not depend on the machine.
#ifndef CB_EFFORT_H
#define CB_EFFORT_H

#include "base/arena.h"

typedef struct cb_effort {
    cb_arena *arena; // through which the search fails when nothing is left
    int left;
} cb_effort;

// NULL is no limit.
static inline void cb_spend(cb_effort *effort, int amount) {
    if (effort && (effort->left -= amount) < 0) cb_fail(effort->arena, C2B_ERROR_GEOMETRY, "the search takes too long");
}

#endif
