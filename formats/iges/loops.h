// The boundaries of faces: entities 141, 142 and 508.
#ifndef CB_IGES_LOOPS_H
#define CB_IGES_LOOPS_H

#include "formats/iges/curves.h"

// The loop's plane curves are still in the file's (u,v). Any other curve is taken as a loop in space.
// Pieces of no length are left out, so a loop that is one vertex comes back empty.
cb_loop cb_iges_read_loop(const cb_iges_record *user, cb_iges_entity *entity);
cb_loop cb_iges_loop_along(cb_arena *arena, const cb_iges_curve *curve, cb_affine map);

#endif
