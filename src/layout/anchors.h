// Nodes for smooth closed edges, which have no vertex to start from.
#ifndef CB_ANCHORS_H
#define CB_ANCHORS_H

#include "base/sets.h"
#include "model/model.h"

// The borders of a region, joined into its loops. `marks` is room for a number at each vertex of the model.
cb_sets cb_region_loops(cb_arena *arena, const cb_model *model, const cb_region *region, int *marks);
// A copy of the model in which each such edge starts at a vertex. `stops` gets, for every edge, the parameters of its
// ends and of further nodes. They face the nodes across each ring-shaped region, so that no bore is twisted.
const cb_model *cb_anchor_closed_edges(cb_arena *arena, const cb_model *model, cb_doubles **stops);

#endif
