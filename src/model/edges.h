// From stitched pieces to the edges and vertices of a model.
#ifndef CB_EDGES_H
#define CB_EDGES_H

#include "model/vertices.h"

// Fills the model's vertices and edges, and its regions with their new borders. Pieces that continue each other
// smoothly between the same regions become one edge. A region that has lost all its borders is left out.
void cb_build_edges(cb_arena *arena, const cb_regions *regions, const cb_pieces *pieces, const cb_joints *joints,
                    cb_model *model);

#endif
