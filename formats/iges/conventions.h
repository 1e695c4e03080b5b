// What the (u,v) curves of a face mean. Exporters disagree, so it is measured against the curves in space.
#ifndef CB_IGES_CONVENTIONS_H
#define CB_IGES_CONVENTIONS_H

#include "formats/iges/surfaces.h"

// Rewrites the plane curves of the loops in the parameters that the standard gives the surface.
void cb_iges_standardise(cb_arena *arena, const cb_iges_surface *surface, cb_loop *loops, int count);
// From those parameters to the (u,v) of the surface's NURBS.
cb_trims cb_iges_to_nurbs_plane(cb_arena *arena, const cb_iges_surface *surface, cb_trims plane);
// From those parameters into space.
cb_trims cb_iges_to_space(cb_arena *arena, const cb_iges_surface *surface, cb_trims plane);
// The area that plane curves enclose, positive if they run anticlockwise; 0 if they do not close.
double cb_iges_enclosed_area(cb_arena *arena, cb_trims plane);

#endif
