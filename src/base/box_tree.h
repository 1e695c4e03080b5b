// Finds the boxes that meet a given one.
#ifndef CB_BOX_TREE_H
#define CB_BOX_TREE_H

#include "base/arena.h"
#include "base/vector.h"

typedef struct cb_box_tree cb_box_tree;

const cb_box_tree *cb_box_tree_new(cb_arena *arena, const cb_box *boxes, int count);
// Replaces the contents of `found`, which grows in `arena`, by the indices of those boxes, in a repeatable order.
void cb_box_tree_find(cb_arena *arena, const cb_box_tree *tree, cb_box box, cb_ints *found);

// The indices in such an order that each run of 2^k, from a multiple of 2^k on, lies close together.
const int *cb_order_boxes(cb_arena *arena, const cb_box *boxes, int count);

#endif
