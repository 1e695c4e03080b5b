// Pairs the borders that coincide.
#ifndef CB_STITCH_H
#define CB_STITCH_H

#include "model/model.h"
#include "model/pieces.h"

// Narrow gaps are closed first, so that a wide one never takes a border from its true neighbour.
cb_pieces cb_stitch(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances, cb_repairs *repairs);

#endif
