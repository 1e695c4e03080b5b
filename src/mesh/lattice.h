// Where the nodes of an element lie in its own parameters.
#ifndef CB_LATTICE_H
#define CB_LATTICE_H

#include "base/arena.h"
#include "base/vector.h"

// In steps of 1 / order: i from the first corner toward the second, and j from the first toward the last.
typedef struct cb_lattice_point {
    int i, j;
} cb_lattice_point;

static inline int cb_lattice_size(int corner_count, int order) {
    return corner_count == 3 ? (order + 1) * (order + 2) / 2 : (order + 1) * (order + 1);
}
// One for each node, in Gmsh's order: the corners, each edge going round, and the inner nodes by the same rule.
const cb_lattice_point *cb_element_lattice(cb_arena *arena, int corner_count, int order);

// How much each corner counts at that point of a straight element.
void cb_lattice_weights(int corner_count, int order, cb_lattice_point at, double *weights);
// For each node, its shape function and that one's two derivatives, at a place that is given in steps.
const cb_vec3 *cb_shape_functions(cb_arena *arena, int corner_count, int order, cb_vec2 at);

// The middle of the cell of nodes at the first corner, in steps. There interpolation is least accurate.
static inline cb_vec2 cb_probe_point(int corner_count) {
    return corner_count == 4 ? (cb_vec2){0.5, 0.5} : (cb_vec2){1.0 / 3, 1.0 / 3};
}

#endif
