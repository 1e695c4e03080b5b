// Joins stitched faces that lie on one surface, so that no patch has to end on the edge between them.
#ifndef CB_MERGERS_H
#define CB_MERGERS_H

#include "model/pieces.h"

// Of each set of such faces that are alike, the first region takes the pieces of the others, which are dropped. The
// pieces between them are then its inner seams. A set stays apart unless a plane or one member's surface carries all of
// it as one smooth region. Then thin faces join their hosts in the same way.
void cb_merge_regions(cb_arena *arena, cb_regions *regions, cb_pieces *pieces, const cb_tolerances *tolerances);

#endif
