// The first cells within a boundary.
#ifndef CB_FILL_H
#define CB_FILL_H

#include "layout/cells.h"

typedef CB_LIST(cb_vec2) cb_places;

// A place inside each node at which the boundary runs smoothly round the material. Such nodes cannot serve each other,
// so they need a ring of cells. Without such nodes, the pole of a cap.
cb_places cb_inset_places(cb_arena *arena, const cb_cells *boundary);
// Triangles, with nodes at the places too, and merged in pairs where that pays. Returns -1, or a link that is in the
// way of another.
int cb_fill(cb_arena *arena, const cb_cells *boundary, cb_places places, cb_cells *cells);

#endif
