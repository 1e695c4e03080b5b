// Which way each loop of a face must run to keep the material on its left.
#ifndef CB_DIRECTIONS_H
#define CB_DIRECTIONS_H

#include "model/region.h"

// Reverses the borders of those chains that run the wrong way.
void cb_direct_chains(cb_arena *arena, const cb_carrier *carrier, cb_bounds bounds, cb_borders *chains, int count);

#endif
