// Edges on which more than two faces end.
#ifndef CB_JOIN_H
#define CB_JOIN_H

#include "model/model.h"

// Splits edges at the vertices that lie on them, and makes one of those that coincide. Shells and their sides stay as
// they are. Fails with C2B_ERROR_GEOMETRY if more than CB_MOST_USES faces end on an edge.
const cb_model *cb_join_edges(cb_arena *arena, const cb_model *model);

#endif
