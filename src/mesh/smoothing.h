// Moves nodes over the surface, or along their edges, to make the corners of the elements better.
#ifndef CB_SMOOTHING_H
#define CB_SMOOTHING_H

#include "mesh/piece.h"

// These need the elements indexed. No move spoils a sound element.

// Moves each free node to the middle of its neighbours, if that is not much worse.
void cb_relax(cb_piece *piece, int passes);
// Wakes the nodes of poor elements, and puts the others to rest. A node that moves wakes its neighbours.
void cb_wake_poor_elements(cb_piece *piece);
// Searches for a better place for each free node that is awake.
void cb_polish(cb_piece *piece, int passes);
// Likewise for the inner nodes of an edge, in the job and in the pieces on both sides. `pieces` is by region.
void cb_slide_along_edge(const cb_mesh_job *job, cb_piece *pieces, int edge);

#endif
