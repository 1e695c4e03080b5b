// Finds the boxes that meet a given one.
#ifndef CB_BOX_TREE_H
#define CB_BOX_TREE_H

#include "base/arena.h"
#include "base/vector.h"

typedef struct cb_box_tree cb_box_tree;

const cb_box_tree *cb_box_tree_new(cb_arena *arena, const cb_box *boxes, int count);
// Replaces the contents of `found`, which grows in `arena`, by the indices of those boxes, in a repeatable order.
void cb_box_tree_find(cb_arena *arena, const cb_box_tree *tree, cb_box box, cb_ints *found);

// A value for each box, arranged for cb_box_tree_least.
const double *cb_box_tree_minima(cb_arena *arena, const cb_box_tree *tree, const double *values);
// The least of `limit` and, over all boxes, value + slope * distance from the point.
double cb_box_tree_least(const cb_box_tree *tree, const double *minima, double slope, cb_vec3 point, double limit);

#endif
