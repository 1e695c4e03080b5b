// The order and the direction of the pieces of a loop.
#ifndef CB_GEOMETRY_TRIMS_H
#define CB_GEOMETRY_TRIMS_H

#include "model/faces.h"

// Runs them the other way, in place.
void cb_reverse_trims(cb_trims trims);
// Turns pieces round, and moves them forward, where that clearly closes a gap to the piece before.
void cb_chain_trims(cb_trims trims);
// Whether the surface is closed all round. Only there does a loop's direction have to tell inside from outside.
bool cb_has_no_rim(const cb_surface *surface);

#endif
