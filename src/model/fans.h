// Chooses the faces to join where three or more meet along an edge, whatever their order in the file.
#ifndef CB_FANS_H
#define CB_FANS_H

#include "base/sets.h"
#include "model/pieces.h"

// Returns the rivals, which are the matches between the waiting pieces, in the order in which they should be tried.
// `shells` has the regions that are joined so far.
cb_matches cb_settle_fans(cb_arena *arena, const cb_regions *regions, const cb_pieces *pieces, cb_sets shells,
                          cb_matches rivals, const cb_tolerances *tolerances);

#endif
