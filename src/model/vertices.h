// Finds the vertices at which stitched pieces meet.
#ifndef CB_VERTICES_H
#define CB_VERTICES_H

#include "model/stitch.h"

// Piece i has the ends 2i and 2i + 1.
typedef struct cb_joints {
    int *vertex;    // for each end: the lowest end at its vertex
    cb_vec3 *point; // for each vertex
    bool *dropped;  // for each piece: it has shrunk into a vertex, or lies within one region
} cb_joints;

// Ends meet only within a region or across a stitch, so bodies that touch at a point stay apart.
cb_joints cb_find_vertices(cb_arena *arena, const cb_regions *regions, const cb_pieces *pieces,
                           const cb_tolerances *tolerances, cb_repairs *repairs);

#endif
