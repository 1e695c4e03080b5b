// Flat regions that close shells at the plane z = 0.
#ifndef CB_LID_H
#define CB_LID_H

#include "trim/water.h"

// The free edges of one shell that lie in that plane.
typedef CB_LIST(const cb_edge *) cb_waterline;

// Whether the shell runs along the edge's curve, as seen from outside.
bool cb_shell_follows_edge(const cb_model *model, const cb_edge *edge);
// A plane that reaches beyond all edges of the model, whose (u,v) are x and y.
const cb_surface *cb_lid_surface(cb_arena *arena, const cb_model *model);
// The region of `lid` within the waterline, facing up. Straight borders close it along the planes of symmetry, and
// across any narrow opening.
cb_region cb_lid_region(cb_arena *arena, const cb_model *model, cb_waterline waterline, cb_planes planes,
                        const cb_face *lid);

#endif
