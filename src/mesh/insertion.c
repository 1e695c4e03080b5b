#include "mesh/insertion.h"

// This share of a metric keeps it regular where a derivative vanishes, and the other where both do.
static const double DAMPING = 1e-7, LEAST_DAMPING = 1e-14;
// Points that lie on one circle but for this share are left as they are, and so are triangles that would be so flat.
static const double ROUNDING = 1e-9;
enum { DEEPEST_SEARCH = 64 };

cb_metric cb_metric_of(const cb_mesh_node *a, const cb_mesh_node *b) {
    double xx = (cb_dot(a->jet.dx, a->jet.dx) + cb_dot(b->jet.dx, b->jet.dx)) / 2;
    double xy = (cb_dot(a->jet.dx, a->jet.dy) + cb_dot(b->jet.dx, b->jet.dy)) / 2;
    double yy = (cb_dot(a->jet.dy, a->jet.dy) + cb_dot(b->jet.dy, b->jet.dy)) / 2;
    double damping = DAMPING * (xx + yy) + LEAST_DAMPING, first = sqrt(xx + damping), skew = xy / first;
    return (cb_metric){first, skew, sqrt(yy + damping - skew * skew)};
}

void cb_size_nodes(cb_refinement *self) {
    const cb_piece *piece = self->mesh->piece;
    while (self->sizes.count < piece->nodes.count)
        CB_PUSH(self->mesh->arena, self->sizes,
                cb_size_at(self->field, cb_piece_point(piece, self->sizes.count), self->target));
}

// Follows the straight way from the start, and makes the proposal count from the triangle that holds its place.
static bool walk(const cb_triangles *mesh, cb_proposal *way) {
    cb_vec2 direction = cb_sub2(way->place, way->start);
    for (int steps = 0; steps < mesh->sides.count; steps++) {
        int exit = -1, side = way->side;
        bool beyond = false;
        cb_vec2 from = way->place; // as seen from the corner
        for (int i = 0; i < 3 && exit < 0; i++, side = cb_next_edge(side)) {
            cb_vec2 step = cb_side_step(mesh, side), to = cb_sub2(from, step);
            if (cb_cross2(step, from) < -ROUNDING * cb_dot2(step, step)) {
                beyond = true;
                if (cb_cross2(direction, from) >= 0 && cb_cross2(direction, to) <= 0) exit = side;
            }
            from = to;
        }
        if (exit < 0) return !beyond;
        way->side = cb_side_twin(mesh, exit);
        way->place = from;
        if (way->side < 0) break;
    }
    return false;
}

// Whether the side, and what lies beyond it, keeps its distance. `from` is its start, as seen from the place.
static bool is_clear_beyond(const cb_triangles *mesh, const cb_proposal *proposal, int side, cb_vec2 from,
                            int *budget) {
    cb_vec2 to = cb_add2(from, cb_to_surface(proposal->metric, cb_side_step(mesh, side)));
    double distance = cb_segment_distance(cb_lift(from), cb_lift(to), (cb_vec3){0, 0, 0});
    int twin = cb_side_twin(mesh, side);
    if (twin < 0) return 2 * distance >= proposal->clearance;
    if (distance >= proposal->clearance || cb_cross2(from, to) < -ROUNDING * cb_dot2(to, to) || --*budget < 0)
        return true;
    cb_vec2 apex = cb_add2(from, cb_to_surface(proposal->metric, cb_side_step(mesh, cb_next_edge(twin))));
    return cb_length2(apex) >= proposal->clearance &&
           is_clear_beyond(mesh, proposal, cb_next_edge(twin), from, budget) &&
           is_clear_beyond(mesh, proposal, cb_previous_edge(twin), apex, budget);
}

static bool is_clear(const cb_triangles *mesh, const cb_proposal *proposal) {
    cb_vec2 corners[3], at = cb_scale2(proposal->place, -1);
    int side = proposal->side;
    for (int i = 0; i < 3; i++, side = cb_next_edge(side)) {
        corners[i] = cb_to_surface(proposal->metric, at);
        if (cb_length2(corners[i]) < proposal->clearance) return false;
        at = cb_add2(at, cb_side_step(mesh, side));
    }
    for (int i = 0; i < 3; i++, side = cb_next_edge(side))
        if (!is_clear_beyond(mesh, proposal, side, corners[i], &(int){DEEPEST_SEARCH})) return false;
    return true;
}

// Whether the node opposite the side lies in the circle of the triangle beyond, and the two can be flipped.
static bool wants_flip(const cb_triangles *mesh, cb_metric metric, int side) {
    int twin = cb_side_twin(mesh, side);
    if (twin < 0 || twin / 3 == side / 3) return false;
    cb_vec2 a = cb_to_surface(metric, cb_side_step(mesh, cb_previous_edge(side)));
    cb_vec2 b = cb_add2(a, cb_to_surface(metric, cb_side_step(mesh, side)));
    cb_vec2 far = cb_add2(a, cb_to_surface(metric, cb_side_step(mesh, cb_next_edge(twin))));
    double right = cb_cross2(a, far), left = cb_cross2(far, b), flat = ROUNDING * cb_dot2(far, far);
    return right > flat && left > flat &&
           cb_dot2(a, a) * left + cb_dot2(b, b) * right > (1 + ROUNDING) * cb_dot2(far, far) * cb_cross2(a, b);
}

bool cb_try_node(cb_refinement *self, cb_proposal proposal) {
    cb_triangles *mesh = self->mesh;
    if (!walk(mesh, &proposal) || !is_clear(mesh, &proposal)) return false;
    cb_vec2 at = cb_add2(mesh->piece->nodes.items[cb_side_from(mesh, proposal.side)].at, proposal.place);
    cb_mesh_node node = cb_node_at(mesh->piece, at);
    // Where the chart is much distorted, only the place on the surface tells whether there is room.
    for (int i = 0, side = proposal.side; i < 3; i++, side = cb_next_edge(side))
        if (cb_distance(node.jet.point, cb_piece_point(mesh->piece, cb_side_from(mesh, side))) < proposal.clearance / 4)
            return false;
    cb_metric metric = cb_metric_of(&node, &node);
    int outer[3];
    cb_split_triangle(mesh, proposal.side, node, outer);
    cb_size_nodes(self);
    for (int i = 0; i < 3; i++) CB_PUSH(mesh->arena, self->pending, outer[i]);
    while (self->pending.count) {
        int side = self->pending.items[--self->pending.count];
        if (!wants_flip(mesh, metric, side)) continue;
        cb_flip_side(mesh, side);
        CB_PUSH(mesh->arena, self->pending, cb_previous_edge(side));
        CB_PUSH(mesh->arena, self->pending, cb_next_edge(cb_side_twin(mesh, side)));
    }
    return true;
}
