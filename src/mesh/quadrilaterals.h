// From triangles to quadrilaterals of half their size.
#ifndef CB_QUADRILATERALS_H
#define CB_QUADRILATERALS_H

#include "mesh/triangles.h"

// Joins more triangles in pairs that have at least this shape. `joined` is by side; pairs may change partners.
void cb_pair_triangles(const cb_triangles *mesh, double poorest, bool *joined);
// Replaces the piece's elements: four for each pair and three for each triangle that is left.
void cb_split_into_quadrilaterals(const cb_triangles *mesh, const bool *joined, double tolerance);

#endif
