#include "mesh/quadrilaterals.h"

#include "base/sets.h"
#include "mesh/flips.h"
#include "mesh/splits.h"

// The most pairs that change partners to join two lone triangles.
static const int LONGEST_CHAIN = 3;

typedef struct pairing {
    const cb_triangles *mesh;
    bool *joined;
    double *shapes; // by side
    double poorest;
    bool *on_chain; // by triangle
} pairing;

// The triangle's side that is joined, or -1.
static int joined_side(const bool *joined, int triangle) {
    for (int side = 3 * triangle; side < 3 * triangle + 3; side++)
        if (joined[side]) return side;
    return -1;
}

static void set_joined(const pairing *self, int side, bool joined) {
    self->joined[side] = self->joined[cb_side_twin(self->mesh, side)] = joined;
}

// Finds the triangle a partner, whose own partner then looks for another, up to `depth` times.
static bool find_partner(const pairing *self, int triangle, int depth) {
    bool found = false;
    self->on_chain[triangle] = true;
    for (int side = 3 * triangle; side < 3 * triangle + 3 && !found; side++) {
        int other = cb_side_twin(self->mesh, side) / 3;
        if (self->shapes[side] < self->poorest || self->on_chain[other]) continue;
        int taken = joined_side(self->joined, other);
        found = taken < 0;
        if (!found && depth > 0) {
            self->on_chain[other] = true;
            found = find_partner(self, cb_side_twin(self->mesh, taken) / 3, depth - 1);
            self->on_chain[other] = false;
            if (found) set_joined(self, taken, false);
        }
        if (found) set_joined(self, side, true);
    }
    self->on_chain[triangle] = false;
    return found;
}

void cb_pair_triangles(const cb_triangles *mesh, double poorest, bool *joined) {
    cb_arena *scratch = cb_arena_child(mesh->arena);
    int count = mesh->sides.count;
    pairing self = {mesh, joined, CB_NEW(scratch, double, count), poorest, CB_NEW(scratch, bool, count / 3)};
    cb_ranking best = {CB_NEW(scratch, cb_ranked, count / 2), 0, count / 2};
    for (int side = 0; side < count; side++) {
        int twin = cb_side_twin(mesh, side);
        if (twin < side) continue;
        self.shapes[side] = self.shapes[twin] = cb_shape_without_side(mesh, side);
        if (joined[side] && self.shapes[side] < poorest) set_joined(&self, side, false);
        if (!joined[side] && self.shapes[side] >= poorest)
            CB_PUSH(scratch, best, (cb_ranked){-self.shapes[side], side});
    }
    cb_sort_ranked(best.items, best.count);
    for (int i = 0; i < best.count; i++) {
        int side = best.items[i].index;
        if (joined_side(joined, side / 3) < 0 && joined_side(joined, cb_side_twin(mesh, side) / 3) < 0)
            set_joined(&self, side, true);
    }
    for (int depth = 1; depth <= LONGEST_CHAIN; depth++)
        for (int triangle = 0; triangle < count / 3; triangle++)
            if (joined_side(joined, triangle) < 0) find_partner(&self, triangle, depth);
    cb_arena_free(scratch);
}

// Takes the normals from the corners of each tiny triangle in which they contradict each other. That pins those nodes,
// and leaves their elements to be judged by their own normals.
static void mute_folds(const cb_triangles *mesh, double tolerance) {
    cb_ints muted = {0};
    for (int first = 0; first < mesh->sides.count; first += 3) {
        bool tiny = true, folded = false;
        for (int side = first; side < first + 3; side++) {
            int from = cb_side_from(mesh, side), to = cb_side_to(mesh, side);
            folded |= cb_is_across_ridge(mesh, from, to);
            tiny &= cb_distance(cb_piece_point(mesh->piece, from), cb_piece_point(mesh->piece, to)) <=
                    2 * CB_UNRESOLVED * tolerance;
        }
        for (int side = first; side < first + 3 && tiny && folded; side++)
            CB_PUSH(mesh->arena, muted, cb_side_from(mesh, side));
    }
    for (int i = 0; i < muted.count; i++) mesh->piece->nodes.items[muted.items[i]].normal = (cb_vec3){0, 0, 0};
}

// Between muted nodes it stays at their mean if that is within the tolerance of the surface, since flat triangles
// always split into convex quadrilaterals.
static int add_node(const cb_triangles *mesh, const int *between, int count, double tolerance) {
    cb_piece *piece = mesh->piece;
    cb_mesh_node node = cb_node_amid(piece, between, count);
    cb_vec3 mean = {0, 0, 0};
    int muted = 0;
    for (int k = 0; k < count; k++) {
        const cb_mesh_node *other = &piece->nodes.items[between[k]];
        mean = cb_add_scaled(mean, other->jet.point, 1.0 / count);
        muted += cb_dot(other->normal, other->normal) == 0;
    }
    if (muted > 1 && cb_distance(mean, node.jet.point) <= tolerance) {
        node.jet.point = mean;
        node.normal = (cb_vec3){0, 0, 0};
    }
    CB_PUSH(mesh->arena, piece->nodes, node);
    return piece->nodes.count - 1;
}

void cb_split_into_quadrilaterals(const cb_triangles *mesh, const bool *joined, double tolerance) {
    cb_piece *piece = mesh->piece;
    mute_folds(mesh, tolerance);
    int *middles = CB_NEW(mesh->arena, int, mesh->sides.count);
    for (int side = 0; side < mesh->sides.count; side++) {
        const cb_triangle_side *own = &mesh->sides.items[side];
        if (joined[side]) continue;
        middles[side] = own->twin < 0      ? own->chord
                        : own->twin < side ? middles[own->twin]
                                           : add_node(mesh, (int[]){own->line.from, own->line.to}, 2, tolerance);
    }
    piece->elements.count = 0;
    for (int triangle = 0; triangle < mesh->sides.count / 3; triangle++) {
        int side = joined_side(joined, triangle), count = side < 0 ? 3 : 4, ring[4], inner[4];
        if (side >= 0 && cb_side_twin(mesh, side) > side) continue;
        side = side < 0 ? 3 * triangle : cb_next_edge(side);
        for (int k = 0; k < count; k++) {
            ring[k] = side;
            inner[k] = middles[side];
            side = cb_next_edge(side);
            if (joined[side]) side = cb_next_edge(cb_side_twin(mesh, side));
        }
        int centre = add_node(mesh, inner, count, tolerance);
        for (int k = 0; k < count; k++)
            CB_PUSH(mesh->arena, piece->elements,
                    (cb_element){{cb_side_from(mesh, ring[k]), inner[k], centre, inner[k ? k - 1 : count - 1]}});
    }
}
