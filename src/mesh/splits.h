// Splits the sides that the fronts leave and that will not do.
#ifndef CB_SPLITS_H
#define CB_SPLITS_H

#include "mesh/insertion.h"

// Whether the normal turns too far between two nodes for one side to join them. That happens at a bend which is
// sharper than the sizes follow, such as the nose of a thin wing.
bool cb_is_across_ridge(const cb_triangles *mesh, int from, int to);
// Puts a node on the ridge under each such inner side that is longer than `shortest`.
void cb_split_ridges(cb_triangles *mesh, double shortest);
// Halves the inner sides that are longer in space than `longest` times the size. Returns whether there were any.
bool cb_split_long_sides(cb_refinement *refinement, double longest);
// Halves each inner side that joins two nodes of the rim, so that no other region can have the same side.
void cb_split_crossings(cb_triangles *mesh);

#endif
