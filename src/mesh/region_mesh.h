// Fills one region with elements, given the nodes of its edges.
#ifndef CB_REGION_MESH_H
#define CB_REGION_MESH_H

#include "mesh/piece.h"

typedef struct cb_request {
    int region;
    int nodes;  // about how many it will have
    bool apart; // no inner side may join two nodes of the rim
} cb_request;

// If the rim is too coarse to be filled, it returns false, and `culprit` gets the ends of a chord that is in the way.
bool cb_mesh_region(cb_arena *arena, const cb_mesh_job *job, cb_request request, cb_piece *piece, cb_vec3 culprit[2]);

#endif
