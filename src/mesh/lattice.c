#include "mesh/lattice.h"

const cb_lattice_point *cb_element_lattice(cb_arena *arena, int corner_count, int order) {
    static const cb_lattice_point triangle[] = {{0, 0}, {1, 0}, {0, 1}}, square[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    const cb_lattice_point *corners = corner_count == 3 ? triangle : square;
    CB_LIST(cb_lattice_point) points = {0};
    for (int ring = 0, size = order; size >= 0; ring++, size -= corner_count == 3 ? 3 : 2) {
        for (int k = 0; k < (size ? corner_count : 1); k++)
            CB_PUSH(arena, points, (cb_lattice_point){ring + size * corners[k].i, ring + size * corners[k].j});
        for (int k = 0; k < corner_count; k++) {
            cb_lattice_point a = corners[k], b = corners[(k + 1) % corner_count];
            for (int step = 1; step < size; step++)
                CB_PUSH(arena, points,
                        (cb_lattice_point){ring + (size - step) * a.i + step * b.i,
                                           ring + (size - step) * a.j + step * b.j});
        }
    }
    return points.items;
}

void cb_lattice_weights(int corner_count, int order, cb_lattice_point at, double *weights) {
    double u = (double)at.i / order, v = (double)at.j / order;
    const double triangle[] = {1 - u - v, u, v}, square[] = {(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v};
    for (int k = 0; k < corner_count; k++) weights[k] = corner_count == 3 ? triangle[k] : square[k];
}
