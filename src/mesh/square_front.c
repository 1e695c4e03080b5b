// Each node proposes four more along the arms of its cross. A cross is kept as the unit vector of four times its angle
// in the tangent plane, so that crosses can be averaged. A new node takes the mean of its neighbours, of which some lie
// across the gap that is still to be filled.
#include "mesh/fronts.h"

// A new node keeps this share of its step from all others.
static const double CLEARANCE = 0.68;
// A step is at most this many times the one that led to its node.
static const double LONGEST_STEP = 1.4;

typedef struct sprout {
    cb_vec2 cross;
    double step;
} sprout;

typedef struct front {
    cb_refinement *refinement;
    cb_triangles *mesh;
    double scale;
    CB_LIST(sprout) sprouts; // by node
} front;

static cb_vec2 unit(cb_vec2 a) {
    double length = cb_length2(a);
    return length > 0 ? cb_scale2(a, 1 / length) : (cb_vec2){1, 0};
}

static cb_vec2 doubled(cb_vec2 a) {
    return (cb_vec2){a.x * a.x - a.y * a.y, 2 * a.x * a.y};
}

static cb_vec2 halved(cb_vec2 a) {
    return (cb_vec2){sqrt(cb_max(0, 1 + a.x) / 2), copysign(sqrt(cb_max(0, 1 - a.x) / 2), a.y)};
}

static void follow_rim(front *self) {
    const cb_triangles *mesh = self->mesh;
    const cb_mesh_node *nodes = mesh->piece->nodes.items;
    for (int i = 0; i < mesh->piece->nodes.count; i++) CB_PUSH(mesh->arena, self->sprouts, (sprout){{0, 0}, 0});
    for (int side = 0; side < mesh->sides.count; side++)
        for (int end = 0; end < 2 && cb_side_twin(mesh, side) < 0; end++) {
            int pair[2] = {end ? cb_side_to(mesh, side) : cb_side_from(mesh, side), mesh->sides.items[side].chord};
            cb_vec2 step = cb_to_surface(cb_metric_of(&nodes[pair[0]], &nodes[pair[0]]),
                                         cb_step_between(mesh->piece, pair[0], pair[1]));
            sprout *own = &self->sprouts.items[pair[0]];
            own->cross = cb_add2(own->cross, cb_scale2(doubled(doubled(unit(step))), 0.5));
            own->step += cb_length2(step);
        }
}

static void add_sprout(front *self, double step) {
    const cb_triangles *mesh = self->mesh;
    int node = self->sprouts.count, first = mesh->leaving.items[node], side = first;
    cb_metric metric = cb_metric_of(&mesh->piece->nodes.items[node], &mesh->piece->nodes.items[node]);
    cb_vec2 sum = {0, 0};
    do {
        cb_vec2 spoke = cb_to_surface(metric, cb_side_step(mesh, side));
        if (cb_side_to(mesh, side) != node)
            sum = cb_add2(sum, cb_scale2(self->sprouts.items[cb_side_to(mesh, side)].cross, 1 / cb_dot2(spoke, spoke)));
        side = cb_side_after(mesh, side);
    } while (side != first);
    CB_PUSH(mesh->arena, self->sprouts,
            (sprout){unit(sum), cb_min(self->scale * self->refinement->sizes.items[node], LONGEST_STEP * step)});
}

// The side from the node after which this direction of the chart leaves it, or -1.
static int side_before(const cb_triangles *mesh, int node, cb_vec2 direction) {
    int first = cb_first_side(mesh, node), side = first;
    while (side >= 0 && (cb_cross2(cb_side_step(mesh, side), direction) < 0 ||
                         cb_cross2(cb_side_step(mesh, cb_previous_edge(side)), direction) < 0)) {
        side = cb_side_after(mesh, side);
        if (side == first) return -1;
    }
    return side;
}

static void propose(front *self, int node) {
    const cb_triangles *mesh = self->mesh;
    sprout own = self->sprouts.items[node];
    cb_metric metric = cb_metric_of(&mesh->piece->nodes.items[node], &mesh->piece->nodes.items[node]);
    cb_vec2 arm = cb_scale2(halved(halved(unit(own.cross))), own.step);
    for (int i = 0; i < 4 && own.step > 0; i++, arm = (cb_vec2){-arm.y, arm.x}) {
        cb_vec2 place = cb_to_chart(metric, arm);
        int side = side_before(mesh, node, place);
        if (side >= 0 &&
            cb_try_node(self->refinement, (cb_proposal){side, {0, 0}, place, metric, CLEARANCE * own.step}))
            add_sprout(self, own.step);
    }
}

void cb_advance_squares(cb_refinement *refinement, double scale) {
    front self = {refinement, refinement->mesh, .scale = scale};
    follow_rim(&self);
    for (int node = 0; node < self.sprouts.count; node++) propose(&self, node);
}
