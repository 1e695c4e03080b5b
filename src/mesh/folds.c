#include "mesh/folds.h"

#include "mesh/lattice.h"
#include "mesh/mesh.h"
#include "mesh/shape.h"
#include "nurbs/bernstein.h"
#include "nurbs/jacobian.h"

// The barycentric coordinates of the part at corner 0 of a triangle, as bilinear functions.
static const double KITE[3][4] = {{1, 0.5, 0.5, 1.0 / 3}, {0, 0.5, 0, 1.0 / 3}, {0, 0, 0.5, 1.0 / 3}};
static const double RISING[2] = {0, 1};

// Multiplies by the polynomial in `coordinate` that is 1 at own / order, and 0 at the other steps up to last / order.
static cb_bernstein times_lagrange(cb_arena *arena, cb_bernstein product, const double *coordinate, const int size[2],
                                   int order, int own, int last) {
    for (int k = 0; k <= last; k++) {
        if (k == own) continue;
        cb_bernstein factor = cb_bernstein_new(arena, size[0], size[1]);
        for (int i = 0; i < size[0] * size[1]; i++) factor.at[i] = (order * coordinate[i] - k) / (own - k);
        cb_bernstein next = cb_bernstein_new(arena, product.size[0] + size[0] - 1, product.size[1] + size[1] - 1);
        cb_bernstein_multiply_add(next, 1, product, factor);
        product = next;
    }
    return product;
}

// With its binomials multiplied in.
static cb_bernstein shape_function(cb_arena *arena, int corner_count, int order, int part, cb_lattice_point node) {
    cb_bernstein product = cb_bernstein_binomials(arena, 1, 1);
    if (corner_count == 4) {
        product = times_lagrange(arena, product, RISING, (int[]){2, 1}, order, node.i, order);
        return times_lagrange(arena, product, RISING, (int[]){1, 2}, order, node.j, order);
    }
    int steps[3] = {order - node.i - node.j, node.i, node.j};
    for (int k = 0; k < 3; k++) {
        int own = steps[(part + k) % 3];
        product = times_lagrange(arena, product, KITE[k], (int[]){2, 2}, order, own, own);
    }
    return product;
}

cb_fold_test cb_fold_test_new(cb_arena *arena, int corner_count, int order) {
    cb_arena *scratch = cb_arena_child(arena);
    int parts = corner_count == 3 ? 3 : 1, nodes = cb_lattice_size(corner_count, order);
    const cb_lattice_point *lattice = cb_element_lattice(scratch, corner_count, order);
    cb_bernstein binomials = cb_bernstein_binomials(scratch, order + 1, order + 1);
    int points = cb_bernstein_count(binomials);
    double *weights = CB_NEW(arena, double, parts *points *nodes);
    for (int part = 0; part < parts; part++)
        for (int node = 0; node < nodes; node++) {
            cb_bernstein function = shape_function(scratch, corner_count, order, part, lattice[node]);
            for (int i = 0; i < points; i++)
                weights[(part * points + i) * nodes + node] = function.at[i] / binomials.at[i];
        }
    cb_arena_free(scratch);
    return (cb_fold_test){corner_count, nodes, parts, cb_basis_on_breaks(arena, order, RISING, 2, order), weights};
}

// `data` holds the normals at the corners of the unit square, with u running first.
static cb_vec3 blend_normals(cb_vec2 uv, void *data) {
    const cb_vec3 *normals = data;
    return cb_mix3(cb_mix3(normals[0], normals[1], uv.x), cb_mix3(normals[2], normals[3], uv.x), uv.y);
}

static cb_vec3 xyz(cb_vec4 point) {
    return (cb_vec3){point.x, point.y, point.z};
}

// A quick proof for most elements. Seen along `normal`, and in the frame of the mean derivatives, every step of the net
// lies within 45 degrees of its own axis. Then so do the derivatives, which can never be parallel.
static bool is_nearly_affine(const cb_vec4 *points, int width, cb_vec3 normal) {
    int last = width * width - 1;
    cb_vec3 rising = cb_sub(xyz(points[last]), xyz(points[0])),
            falling = cb_sub(xyz(points[width - 1]), xyz(points[last + 1 - width]));
    // The two diagonals bound those cones.
    cb_vec3 bounds[2] = {cb_cross(rising, normal), cb_cross(normal, falling)};
    if (!(cb_dot(falling, bounds[0]) > 0)) return false;
    for (int line = 0; line < width; line++)
        for (int i = 1; i < width; i++) {
            cb_vec3 du = cb_sub(xyz(points[line * width + i]), xyz(points[line * width + i - 1]));
            cb_vec3 dv = cb_sub(xyz(points[i * width + line]), xyz(points[(i - 1) * width + line]));
            if (!(cb_dot(du, bounds[0]) > 0 && cb_dot(du, bounds[1]) > 0 && cb_dot(dv, bounds[0]) < 0 &&
                  cb_dot(dv, bounds[1]) > 0))
                return false;
        }
    return true;
}

static void find_net(const cb_fold_test *test, int part, const cb_vec3 *nodes, cb_vec4 *points) {
    int count = test->basis.count * test->basis.count;
    const double *weight = test->weights + part * count * test->node_count;
    for (int i = 0; i < count; i++) {
        cb_vec3 point = {0, 0, 0};
        for (int k = 0; k < test->node_count; k++) point = cb_add_scaled(point, cb_sub(nodes[k], nodes[0]), *weight++);
        points[i] = cb_weighted(point, 1);
    }
}

static bool prove_part(cb_arena *arena, const cb_fold_test *test, int part, const cb_vec4 *points,
                       const cb_vec3 *normals) {
    cb_vec3 square[4] = {{0, 0, 0}};
    for (int i = 0; i < 4; i++)
        if (test->corner_count == 4)
            square[i] = normals[i ^ (i / 2)];
        else
            for (int k = 0; k < 3; k++) square[i] = cb_add_scaled(square[i], normals[(part + k) % 3], KITE[k][i]);
    return cb_prove_surface_jacobian(arena, &(cb_surface){{test->basis, test->basis}, points, false}, blend_normals,
                                     square, NULL);
}

bool cb_prove_unfolded(cb_arena *arena, const cb_fold_test *test, const cb_vec3 *nodes, const cb_vec3 *normals) {
    cb_vec3 own = cb_own_normal(nodes, test->corner_count), flat[4] = {own, own, own, own};
    cb_vec4 points[(CB_HIGHEST_MESH_ORDER + 1) * (CB_HIGHEST_MESH_ORDER + 1)];
    for (int part = 0; part < test->part_count; part++) {
        find_net(test, part, nodes, points);
        if (!is_nearly_affine(points, test->basis.count, own) &&
            !(normals && prove_part(arena, test, part, points, normals)) &&
            !prove_part(arena, test, part, points, flat))
            return false;
    }
    return true;
}
