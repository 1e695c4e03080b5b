// Each node proposes four more along the arms of its cross. A cross is kept as the unit vector of four times its angle
// in the tangent plane, so that crosses can be averaged. A new node takes the mean of its neighbours, of which some lie
// across the gap that is still to be filled.
#include "mesh/fronts.h"

// A new node keeps this share of its step from all others.
static const double CLEARANCE = 0.68;
// A step is at most this many times the one that led to its node.
static const double LONGEST_STEP = 1.4;

// Where the size stays the same to this share, a step is handed on unchanged, so that rows meet the rim's nodes.
static const double EVEN = 0.02;
// The first step from the rim may be between these multiples of the size, if that is how the rim goes on at a corner.
static const double SHORTEST_PITCH = 0.7, LONGEST_PITCH = 1.15;
// The rim has a square corner where the sine of its turn is above the first, and no corner where it is below the
// second.
static const double SQUARE = 0.94, STRAIGHT = 0.5;

typedef struct sprout {
    cb_vec2 cross;
    cb_vec2 heading; // near one of the arms
    double steps[2]; // along that arm, and across it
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

// The way from an end of a side on the rim along the rim, in the tangent plane there.
static cb_vec2 along_rim(const cb_triangles *mesh, int side, bool from_end) {
    const cb_triangle_side *own = &mesh->sides.items[side];
    int node = from_end ? own->line.to : own->line.from;
    const cb_mesh_node *at = &mesh->piece->nodes.items[node];
    return cb_to_surface(cb_metric_of(at, at),
                         cb_scale2(cb_step_between(mesh->piece, node, own->chord), from_end ? -2 : 2));
}

static double turn_after(const cb_triangles *mesh, int side, int *next) {
    *next = cb_first_side(mesh, cb_side_to(mesh, side));
    cb_vec2 in = unit(along_rim(mesh, side, true)), out = unit(along_rim(mesh, *next, false));
    return cb_dot2(in, out) > -STRAIGHT ? cb_cross2(in, out) : -1;
}

// From a square corner to the next corner, the rows keep the pitch that the rim had before it.
static void hand_on_pitch(front *self, int side) {
    const cb_triangles *mesh = self->mesh;
    double pitch = cb_length2(along_rim(mesh, side, true));
    if (turn_after(mesh, side, &side) < SQUARE) return;
    for (int left = mesh->piece->rim_count; left > 0 && fabs(turn_after(mesh, side, &side)) < STRAIGHT; left--) {
        int node = cb_side_from(mesh, side);
        double share = pitch / (self->scale * self->refinement->sizes.items[node]);
        if (share < SHORTEST_PITCH || share > LONGEST_PITCH) return;
        self->sprouts.items[node].steps[1] = pitch;
    }
}

static void follow_rim(front *self) {
    const cb_triangles *mesh = self->mesh;
    self->sprouts.count = self->sprouts.capacity = mesh->piece->nodes.count;
    self->sprouts.items = CB_NEW(mesh->arena, sprout, self->sprouts.count);
    for (int side = 0; side < mesh->sides.count; side++)
        for (int end = 0; end < 2 && cb_side_twin(mesh, side) < 0; end++) {
            sprout *own = &self->sprouts.items[end ? cb_side_to(mesh, side) : cb_side_from(mesh, side)];
            own->heading = along_rim(mesh, side, end);
            own->cross = cb_add2(own->cross, cb_scale2(doubled(doubled(unit(own->heading))), 0.5));
            own->steps[1] = own->steps[0] += cb_length2(own->heading) / 2;
        }
    for (int side = 0; side < mesh->sides.count; side++)
        if (cb_side_twin(mesh, side) < 0) hand_on_pitch(self, side);
}

static void add_sprout(front *self, int parent, cb_vec2 heading) {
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
    sprout own = {unit(sum), heading, {0, 0}};
    const double *sizes = self->refinement->sizes.items;
    for (int i = 0; i < 2; i++) {
        double step = self->sprouts.items[parent].steps[i], size = self->scale * sizes[node];
        bool even = fabs(sizes[node] - sizes[parent]) <= EVEN * sizes[node] && step >= SHORTEST_PITCH * size &&
                    step <= LONGEST_PITCH * size;
        own.steps[i] = even ? step : cb_min(size, LONGEST_STEP * step);
    }
    CB_PUSH(mesh->arena, self->sprouts, own);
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
    cb_vec2 first = halved(halved(unit(own.cross)));
    if (fabs(cb_cross2(first, own.heading)) > fabs(cb_dot2(first, own.heading))) first = (cb_vec2){-first.y, first.x};
    cb_vec2 arm = first;
    for (int i = 0; i < 4 && own.steps[0] > 0; i++, arm = (cb_vec2){-arm.y, arm.x}) {
        cb_vec2 place = cb_to_chart(metric, cb_scale2(arm, own.steps[i % 2]));
        cb_proposal proposal = {
            side_before(mesh, node, place), {0, 0}, place, metric, CLEARANCE * cb_min(own.steps[0], own.steps[1])};
        if (proposal.side >= 0 && cb_try_node(self->refinement, proposal)) add_sprout(self, node, first);
    }
}

void cb_advance_squares(cb_refinement *refinement, double scale) {
    front self = {refinement, refinement->mesh, .scale = scale};
    follow_rim(&self);
    for (int node = 0; node < self.sprouts.count; node++) propose(&self, node);
}
