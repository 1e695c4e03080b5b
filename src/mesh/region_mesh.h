// Fills one region with elements, given the nodes of its edges.
#ifndef CB_REGION_MESH_H
#define CB_REGION_MESH_H

#include "mesh/piece.h"

// `nodes` is about how many it will have. If the rim is too coarse to be filled, it returns false, and `culprit` gets
// the ends of a chord that is in the way.
bool cb_mesh_region(cb_arena *arena, const cb_mesh_job *job, int region, int nodes, cb_piece *piece,
                    cb_vec3 culprit[2]);

#endif
