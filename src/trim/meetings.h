// Where the faces of a model meet, as a user wants to see it.
#ifndef CB_MEETINGS_H
#define CB_MEETINGS_H

#include "trim/pairs.h"

// The contacts of all faces, without what sewing has joined. What lies on an edge is told for one of its faces only,
// and a point only if it is on no curve. Every curve has its `planes`.
cb_contacts cb_list_meetings(cb_arena *arena, const cb_model *model);

#endif
