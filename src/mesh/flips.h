// Improves triangles by exchanging diagonals and by removing nodes.
#ifndef CB_FLIPS_H
#define CB_FLIPS_H

#include "mesh/triangles.h"

// The shape of the quadrilateral that the two triangles at an inner side make.
double cb_shape_without_side(const cb_triangles *mesh, int side);
// Flips where that makes the worse of two triangles better.
void cb_flip_for_shape(cb_triangles *mesh);
// Merges a free node into a neighbour where its worst triangle is below `poor`, and that makes it better.
void cb_collapse_for_shape(cb_triangles *mesh, double poor);
// Flips where that brings the numbers of triangles at the nodes nearer to those of equilateral ones.
void cb_flip_for_valence(cb_triangles *mesh);

#endif
