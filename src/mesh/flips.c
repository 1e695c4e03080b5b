#include "mesh/flips.h"

#include "mesh/shape.h"
#include "mesh/splits.h"

// A flip must gain this factor, so that rounding cannot undo it.
static const double LEAST_GAIN = 1 + 1e-6;
// A flip for valence may make a triangle this poor, since smoothing follows.
static const double POOREST = 0.2;
// A collapse must keep this share of the worst shape, which smoothing then betters, and its new sides are at most this
// many times the longest one that it removes.
static const double COLLAPSE_GAIN = 0.92, COLLAPSE_STRETCH = 1.4;
// No flip can better two triangles that are both this good.
static const double GOOD = 0.7;

// The sine of the corner between two sides, where the rim leaves toward the node half way along.
static double rim_sine(const cb_triangles *mesh, int in, int out) {
    const cb_triangle_side *a = &mesh->sides.items[in], *b = &mesh->sides.items[out];
    if (a->twin >= 0 && b->twin >= 0) return 1;
    int before = a->twin < 0 && a->chord != a->line.to ? a->chord : a->line.from;
    cb_element corner = {{before, b->line.from, b->twin < 0 ? b->chord : b->line.to, -1}};
    const cb_mesh_node *nodes = mesh->piece->nodes.items;
    cb_vec3 normal = {0, 0, 0}, points[3];
    for (int k = 0; k < 3; k++) {
        normal = cb_add(normal, nodes[corner.nodes[k]].normal);
        points[k] = nodes[corner.nodes[k]].jet.point;
    }
    return cb_dot(cb_unit(normal),
                  cb_cross(cb_unit(cb_sub(points[1], points[0])), cb_unit(cb_sub(points[2], points[1]))));
}

// Of the triangle that has these two sides.
static double shape_of_corner(const cb_triangles *mesh, int in, int out) {
    cb_element element = {{cb_side_from(mesh, in), cb_side_from(mesh, out), cb_side_to(mesh, out), -1}};
    return cb_min(cb_element_shape(mesh->piece, &element), rim_sine(mesh, in, out));
}

double cb_shape_without_side(const cb_triangles *mesh, int side) {
    int twin = cb_side_twin(mesh, side);
    int ring[4] = {cb_next_edge(side), cb_previous_edge(side), cb_next_edge(twin), cb_previous_edge(twin)};
    cb_element element;
    for (int k = 0; k < 4; k++) element.nodes[k] = cb_side_from(mesh, ring[k]);
    double shape = cb_element_shape(mesh->piece, &element);
    for (int k = 0; k < 4; k++) shape = cb_min(shape, rim_sine(mesh, ring[k], ring[(k + 1) % 4]));
    return shape;
}

// The worse of the two triangles at the side, as they are or as a flip would make them.
static double shape_at(const cb_triangles *mesh, int side, bool flipped) {
    int twin = cb_side_twin(mesh, side);
    int ring[5] = {cb_next_edge(side), cb_previous_edge(side), cb_next_edge(twin), cb_previous_edge(twin),
                   cb_next_edge(side)};
    const int *first = ring + flipped, *second = first + 2;
    return cb_min(shape_of_corner(mesh, first[0], first[1]), shape_of_corner(mesh, second[0], second[1]));
}

static bool are_joined(const cb_triangles *mesh, int a, int b) {
    int first = cb_first_side(mesh, a), side = first;
    do {
        if (cb_side_to(mesh, side) == b || cb_side_apex(mesh, side) == b) return true;
        side = cb_side_after(mesh, side);
    } while (side >= 0 && side != first);
    return false;
}

// Beside a ridge only the chart tells whether the triangles still lie side by side.
static bool may_flip(const cb_triangles *mesh, int side) {
    int twin = cb_side_twin(mesh, side), a = cb_side_apex(mesh, side), b = cb_side_apex(mesh, twin);
    bool gentle = true, convex = true;
    for (int i = 0; i < 2; i++) {
        int in = cb_previous_edge(i ? side : twin), out = cb_next_edge(i ? twin : side),
            corner = cb_side_from(mesh, out);
        gentle &= !cb_is_across_ridge(mesh, a, corner) && !cb_is_across_ridge(mesh, b, corner);
        convex &= cb_cross2(cb_side_step(mesh, in), cb_side_step(mesh, out)) > 0;
    }
    return (gentle || convex) && a != b && !cb_is_across_ridge(mesh, a, b) && !are_joined(mesh, a, b);
}

void cb_flip_for_shape(cb_triangles *mesh) {
    cb_arena *scratch = cb_arena_child(mesh->arena);
    cb_ints pending = {0};
    for (int first = 0; first < mesh->sides.count; first += 3) {
        if (shape_of_corner(mesh, first, first + 1) >= GOOD) continue;
        for (int i = 0; i < 3; i++) CB_PUSH(scratch, pending, first + i);
        while (pending.count) {
            int side = pending.items[--pending.count], twin = cb_side_twin(mesh, side);
            if (twin < 0) continue;
            double now = shape_at(mesh, side, false);
            if (now >= GOOD || shape_at(mesh, side, true) <= cb_max(0, LEAST_GAIN * now) || !may_flip(mesh, side))
                continue;
            cb_flip_side(mesh, side);
            for (int i = 0; i < 4; i++)
                CB_PUSH(scratch, pending, (i % 2 ? cb_next_edge : cb_previous_edge)(i / 2 ? side : twin));
        }
    }
    cb_arena_free(scratch);
}

// The worst shape that would be left of the fan if the side were collapsed, or -1 if it must not be.
static double shape_after_collapse(const cb_triangles *mesh, int side, double longest) {
    int heir = cb_side_to(mesh, side), end = cb_next_edge(cb_side_twin(mesh, side));
    double worst = 1;
    for (int spoke = cb_side_after(mesh, side); spoke != end && worst > 0; spoke = cb_side_after(mesh, spoke)) {
        int far = cb_next_edge(spoke), node = cb_side_to(mesh, far);
        cb_element element = {{heir, cb_side_from(mesh, far), node, -1}};
        // A triangle with only nodes of the rim could be an ear that the rim's curve makes flat.
        if (cb_max_int(heir, cb_max_int(node, element.nodes[1])) < mesh->piece->rim_count &&
            (cb_side_twin(mesh, far) < 0 &&
             (cb_side_twin(mesh, cb_next_edge(side)) < 0 || cb_side_twin(mesh, cb_next_edge(end)) < 0)))
            return -1;
        if (cb_side_after(mesh, spoke) != end &&
            (node == heir || are_joined(mesh, heir, node) || cb_is_across_ridge(mesh, heir, node) ||
             cb_distance(cb_piece_point(mesh->piece, heir), cb_piece_point(mesh->piece, node)) > longest))
            return -1;
        worst = cb_min(worst, cb_element_shape(mesh->piece, &element));
    }
    return worst;
}

static void collapse_best_side(cb_triangles *mesh, int node) {
    int first = mesh->leaving.items[node], side = first, best = -1;
    double worst = 1, longest = 0;
    do {
        if (cb_side_to(mesh, side) == node) return;
        worst = cb_min(worst, shape_of_corner(mesh, side, cb_next_edge(side)));
        longest = cb_max(longest, cb_distance(cb_piece_point(mesh->piece, node),
                                              cb_piece_point(mesh->piece, cb_side_to(mesh, side))));
        side = cb_side_after(mesh, side);
    } while (side != first);
    worst = cb_max(0, COLLAPSE_GAIN * worst);
    do {
        double shape = shape_after_collapse(mesh, side, COLLAPSE_STRETCH * longest);
        if (shape > worst) {
            worst = shape;
            best = side;
        }
        side = cb_side_after(mesh, side);
    } while (side != first);
    if (best >= 0) cb_collapse_side(mesh, best);
}

void cb_collapse_for_shape(cb_triangles *mesh, double poor) {
    for (int first = mesh->sides.count - 3; first >= 0; first -= 3) {
        int known = mesh->sides.count;
        if (first >= known || shape_of_corner(mesh, first, first + 1) >= poor) continue;
        for (int side = first; side < first + 3 && mesh->sides.count == known; side++)
            if (cb_side_from(mesh, side) >= mesh->piece->fixed_count)
                collapse_best_side(mesh, cb_side_from(mesh, side));
    }
}

// For each node, its triangles less the number of equilateral ones that fill its angle.
static double *find_surplus(cb_arena *arena, const cb_triangles *mesh) {
    const cb_piece *piece = mesh->piece;
    double *surplus = CB_NEW(arena, double, piece->nodes.count);
    for (int node = piece->fixed_count; node < piece->nodes.count; node++) surplus[node] = -6;
    for (int side = 0; side < mesh->sides.count; side++) {
        int node = cb_side_from(mesh, side);
        surplus[node]++;
        if (node >= piece->fixed_count) continue;
        cb_vec3 corner = cb_piece_point(piece, node);
        surplus[node] -= 3 / CB_PI *
                         cb_angle(cb_sub(cb_piece_point(piece, cb_side_to(mesh, side)), corner),
                                  cb_sub(cb_piece_point(piece, cb_side_apex(mesh, side)), corner));
    }
    return surplus;
}

void cb_flip_for_valence(cb_triangles *mesh) {
    cb_arena *scratch = cb_arena_child(mesh->arena);
    double *surplus = find_surplus(scratch, mesh);
    for (int side = 0; side < mesh->sides.count; side++) {
        int twin = cb_side_twin(mesh, side);
        if (twin < side) continue;
        int nodes[4] = {cb_side_from(mesh, side), cb_side_to(mesh, side), cb_side_apex(mesh, side),
                        cb_side_apex(mesh, twin)};
        // The sum of the squares falls by twice this, less four.
        double gain = surplus[nodes[0]] + surplus[nodes[1]] - surplus[nodes[2]] - surplus[nodes[3]];
        if (gain <= 2.25 || shape_at(mesh, side, true) < POOREST || !may_flip(mesh, side)) continue;
        cb_flip_side(mesh, side);
        for (int i = 0; i < 4; i++) surplus[nodes[i]] += i < 2 ? -1 : 1;
    }
    cb_arena_free(scratch);
}
