#include "mesh/splits.h"

// The cosine of the greatest turn, a little under a right angle.
static const double STEEPEST = 0.2;
// A new node is at least this share of the side from its ends.
static const double MARGIN = 0.1;
enum { PASSES = 3, BISECTIONS = 7 };

bool cb_is_across_ridge(const cb_triangles *mesh, int from, int to) {
    cb_vec3 a = mesh->piece->nodes.items[from].normal, b = mesh->piece->nodes.items[to].normal;
    return cb_dot(a, b) < STEEPEST * cb_dot(a, a) * cb_dot(b, b);
}

static cb_mesh_node node_along(const cb_triangles *mesh, int side, double share) {
    cb_vec2 start = mesh->piece->nodes.items[cb_side_from(mesh, side)].at;
    return cb_node_at(mesh->piece, cb_add2(start, cb_scale2(cb_side_step(mesh, side), share)));
}

static void split_side(cb_triangles *mesh, int side, double share) {
    int outer[3];
    cb_split_triangle(mesh, side, node_along(mesh, side, share), outer);
    cb_flip_side(mesh, side);
}

// The share of the side at which the normal has done half of its turn.
static double find_ridge(const cb_triangles *mesh, int side) {
    const cb_mesh_node *nodes = mesh->piece->nodes.items;
    cb_vec3 change = cb_sub(nodes[cb_side_to(mesh, side)].normal, nodes[cb_side_from(mesh, side)].normal);
    double share = 0.5;
    for (int i = 0; i < BISECTIONS; i++)
        share += ldexp(cb_dot(node_along(mesh, side, share).normal, change) < 0 ? 0.25 : -0.25, -i);
    return share;
}

void cb_split_ridges(cb_triangles *mesh, double shortest) {
    for (int pass = 0, known = 0; pass < PASSES && known < mesh->sides.count; pass++) {
        known = mesh->sides.count;
        for (int side = 0; side < known; side++) {
            if (cb_side_twin(mesh, side) < side || cb_length2(cb_side_step(mesh, side)) < shortest ||
                !cb_is_across_ridge(mesh, cb_side_from(mesh, side), cb_side_to(mesh, side)))
                continue;
            double share = find_ridge(mesh, side);
            if (share > MARGIN && share < 1 - MARGIN) split_side(mesh, side, share);
        }
    }
}

bool cb_split_long_sides(cb_refinement *refinement, double longest) {
    cb_triangles *mesh = refinement->mesh;
    int known = mesh->sides.count;
    for (int side = 0; side < known; side++) {
        if (cb_side_twin(mesh, side) < side) continue;
        cb_size_nodes(refinement);
        int from = cb_side_from(mesh, side), to = cb_side_to(mesh, side);
        double size = (refinement->sizes.items[from] + refinement->sizes.items[to]) / 2;
        if (cb_distance(cb_piece_point(mesh->piece, from), cb_piece_point(mesh->piece, to)) > longest * size)
            split_side(mesh, side, 0.5);
    }
    return mesh->sides.count > known;
}

void cb_split_crossings(cb_triangles *mesh) {
    for (int side = 0; side < mesh->sides.count; side++)
        if (cb_side_twin(mesh, side) >= 0 &&
            cb_max_int(cb_side_from(mesh, side), cb_side_to(mesh, side)) < mesh->piece->rim_count)
            split_side(mesh, side, 0.5);
}
