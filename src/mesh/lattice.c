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

// A value and its derivative.
typedef struct factor {
    double value, slope;
} factor;

// The polynomial that is 1 at `own`, and 0 at the other whole numbers from 0 to `last`.
static factor lagrange(int own, int last, double x) {
    factor product = {1, 0};
    for (int k = 0; k <= last; k++)
        if (k != own)
            product =
                (factor){product.value * (x - k) / (own - k), (product.slope * (x - k) + product.value) / (own - k)};
    return product;
}

const cb_vec3 *cb_shape_functions(cb_arena *arena, int corner_count, int order, cb_vec2 at) {
    const cb_lattice_point *lattice = cb_element_lattice(arena, corner_count, order);
    cb_vec3 *shapes = CB_NEW(arena, cb_vec3, cb_lattice_size(corner_count, order));
    bool square = corner_count == 4;
    for (int n = 0; n < cb_lattice_size(corner_count, order); n++) {
        int i = lattice[n].i, j = lattice[n].j, k = square ? 0 : order - i - j;
        factor a = lagrange(i, square ? order : i, at.x), b = lagrange(j, square ? order : j, at.y),
               c = lagrange(k, k, order - at.x - at.y);
        shapes[n] = (cb_vec3){a.value * b.value * c.value, b.value * (a.slope * c.value - a.value * c.slope),
                              a.value * (b.slope * c.value - b.value * c.slope)};
    }
    return shapes;
}
