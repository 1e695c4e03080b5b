// The borders of a region and the curves that cut it, joined into a graph on its surface.
#ifndef CB_NETWORK_H
#define CB_NETWORK_H

#include "trim/field.h"

// A curve within a region that crosses none of its borders. `label` is the caller's.
typedef struct cb_cut {
    cb_fence fence;
    int label;
    bool on_border; // it runs along one, so other cuts meet it only with their ends
} cb_cut;
typedef CB_LIST(cb_cut) cb_cuts;

// It meets other arcs only at its ends.
typedef struct cb_arc {
    cb_fence fence;
    int nodes[2];   // at the start and the end
    bool own;       // it is part of a border of the region, which lies only to its left
    cb_ints labels; // of the cuts that run along it
} cb_arc;

typedef struct cb_network {
    CB_LIST(cb_arc) arcs;
    int node_count;
} cb_network;

cb_network cb_weave(cb_arena *arena, const cb_field *field, cb_cuts cuts);

// For each node, how many ends of arcs it has.
const int *cb_valences(cb_arena *arena, const cb_network *network);

#endif
