// Two ways to fill a triangulated rim with nodes, layer by layer from the rim inward.
#ifndef CB_FRONTS_H
#define CB_FRONTS_H

#include "mesh/insertion.h"

// Splits triangles whose circumradius is above `widest` times the size, by nodes that make equilateral ones. The size
// is `scale` times that of the field.
void cb_advance_triangles(cb_refinement *refinement, double scale, double widest);
// Adds nodes at the corners of squares that follow the rim. They may leave gaps where they meet.
void cb_advance_squares(cb_refinement *refinement, double scale);

#endif
