// Pairs the borders that coincide.
#ifndef CB_STITCH_H
#define CB_STITCH_H

#include "model/model.h"

// A border, or the part of one between T-junctions.
typedef struct cb_piece {
    int region;
    cb_border border;
    double length;
    int partner;   // or -1
    bool same_way; // as the partner
    double gap;    // to the partner
    bool twisted;  // a join was refused, since the surface would have had only one side
} cb_piece;
typedef CB_LIST(cb_piece) cb_pieces;

// Narrow gaps are closed first, so that a wide one never takes a border from its true neighbour.
cb_pieces cb_stitch(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances, cb_repairs *repairs);

#endif
