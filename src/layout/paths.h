// The search for paths of quads that a quilt can do without.
#ifndef CB_PATHS_H
#define CB_PATHS_H

#include "layout/quilt.h"

#include <stdatomic.h>

typedef struct cb_path_search cb_path_search;

typedef struct cb_quad_path {
    cb_ints sides; // by which it enters each quad; they last until the next search
    int last;      // by which it leaves an open model, or -1 if it is closed
} cb_quad_path;

// `harms` has, for each side, what shrinking it is known to cost beyond the estimate.
cb_path_search *cb_path_search_new(cb_arena *arena, const cb_quilt *quilt, const double *harms);
// The path from this side that seems to do least harm, judging by how many quads would then meet at each knob. It has
// no sides if none is near that seems to pay, or once `last_wanted` falls below `first`. It allocates nothing, so
// any one thread may use the search.
cb_quad_path cb_find_path(cb_path_search *search, int first, const atomic_int *last_wanted);

#endif
