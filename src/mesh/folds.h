// Proofs that curved elements do not fold.
#ifndef CB_FOLDS_H
#define CB_FOLDS_H

#include "base/vector.h"
#include "nurbs/basis.h"

// Turns the nodes of an element into Bezier surfaces: one for a quadrilateral, and one at each corner of a triangle.
typedef struct cb_fold_test {
    int corner_count, node_count, part_count;
    cb_basis basis;
    const double *weights; // by part, then by Bezier point, then by node
} cb_fold_test;

cb_fold_test cb_fold_test_new(cb_arena *arena, int corner_count, int order);
// Proves that the element faces everywhere the way of the straight one on its corners, or else the way of a blend of
// `normals`, which are those at the corners or NULL. Undecided counts as false.
bool cb_prove_unfolded(cb_arena *arena, const cb_fold_test *test, const cb_vec3 *nodes, const cb_vec3 *normals);

#endif
