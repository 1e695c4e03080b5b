// Frontal Delaunay refinement (Rebay 1993). A new node lies on the bisector of a side between a finished triangle and
// one that is too large, no further off than the centre of the latter's circle.
#include "mesh/fronts.h"

// The legs of a new triangle are within these multiples of its base.
static const double SHORTEST_LEG = 0.8;
static const double LONGEST_LEG = 1.35;

// A new node keeps this share of its legs' length from all others.
static const double CLEARANCE = 0.6;

typedef struct front {
    cb_refinement *refinement;
    cb_triangles *mesh;
    double scale, widest;
    CB_LIST(bool) finished; // by triangle
    cb_ints next_layer;     // of sides
} front;

static bool is_on_front(const front *self, int side) {
    int twin = cb_side_twin(self->mesh, side);
    return !self->finished.items[side / 3] && (twin < 0 || self->finished.items[twin / 3]);
}

static bool add_node(front *self, int side) {
    const cb_triangles *mesh = self->mesh;
    int from = cb_side_from(mesh, side), to = cb_side_to(mesh, side);
    const double *sizes = self->refinement->sizes.items;
    cb_metric metric = cb_metric_of(&mesh->piece->nodes.items[from], &mesh->piece->nodes.items[to]);
    cb_vec2 step = cb_side_step(mesh, side), base = cb_to_surface(metric, step);
    cb_vec2 back = cb_to_surface(metric, cb_side_step(mesh, cb_previous_edge(side)));
    double length = cb_length2(base), area = cb_cross2(back, base);
    if (!(area > 0)) return false;
    double centre = length * cb_dot2(back, cb_add2(back, base)) / (2 * area); // its height over the base
    double size = self->scale * (sizes[from] + sizes[to]) / 2;
    double leg = cb_clamp(size, SHORTEST_LEG * length, LONGEST_LEG * length);
    double allowed = self->widest * cb_clamp(leg, size, LONGEST_LEG * size);
    if (centre <= 0 || centre * centre + length * length / 4 <= allowed * allowed) return false;
    double height = cb_min(centre, sqrt(leg * leg - length * length / 4));
    cb_vec2 middle = cb_scale2(step, 0.5), rise = cb_scale2((cb_vec2){-base.y, base.x}, height / length);
    return cb_try_node(self->refinement, (cb_proposal){side, middle, cb_add2(middle, cb_to_chart(metric, rise)), metric,
                                                       CLEARANCE * cb_min(leg, size)});
}

static void reopen_around_last_node(front *self) {
    const cb_triangles *mesh = self->mesh;
    while (self->finished.count < mesh->sides.count / 3) CB_PUSH(mesh->arena, self->finished, false);
    int first = mesh->leaving.items[mesh->leaving.count - 1], side = first;
    do {
        self->finished.items[side / 3] = false;
        if (is_on_front(self, cb_next_edge(side))) CB_PUSH(mesh->arena, self->next_layer, cb_next_edge(side));
        side = cb_side_after(mesh, side);
    } while (side != first);
}

static void visit(front *self, int side) {
    if (add_node(self, side)) {
        reopen_around_last_node(self);
        return;
    }
    self->finished.items[side / 3] = true;
    for (int i = 0; i < 2; i++) {
        side = cb_next_edge(side);
        int twin = cb_side_twin(self->mesh, side);
        if (twin >= 0 && is_on_front(self, twin)) CB_PUSH(self->mesh->arena, self->next_layer, twin);
    }
}

void cb_advance_triangles(cb_refinement *refinement, double scale, double widest) {
    cb_triangles *mesh = refinement->mesh;
    int count = mesh->sides.count / 3, room = mesh->sides.capacity / 3;
    front self = {refinement, mesh, scale, widest, .finished = {CB_NEW(mesh->arena, bool, room), count, room}};
    for (int side = 0; side < mesh->sides.count; side++)
        if (is_on_front(&self, side)) CB_PUSH(mesh->arena, self.next_layer, side);
    for (cb_ints layer = {0}; self.next_layer.count;) {
        cb_ints spare = {layer.items, 0, layer.capacity};
        layer = self.next_layer;
        self.next_layer = spare;
        for (int i = 0; i < layer.count; i++)
            if (is_on_front(&self, layer.items[i])) visit(&self, layer.items[i]);
    }
}
