#include "patch/grid.h"

// A miss is as good as normal to the face if less than this share of it is along the face.
static const double WORTH_SLIDING = 0.1;
enum { SLIDING_STEPS = 12 };

const cb_side *cb_grid_side(const cb_grid *self, int place) {
    return &self->fits->layout->sides.items[self->subsurface->sides[place]];
}

bool cb_grid_opposes_strip(const cb_grid *self, int place) {
    return self->subsurface->against[place] != cb_grid_side(self, place)->against_strip;
}

int cb_grid_rim_index(const cb_grid *self, int place, const int sizes[2], int i) {
    int axis = place < CB_V_LOW, across = place % 2 != self->flipped[!axis] ? sizes[!axis] - 1 : 0;
    return axis ? across + i * sizes[0] : i + across * sizes[0];
}

cb_vec3 *cb_grid_side_controls(const cb_grid *self, int place) {
    int axis = place < CB_V_LOW, count = self->along[axis]->basis.count;
    const cb_vec3 *given = self->fits->sides[self->subsurface->sides[place]].controls;
    cb_vec3 *controls = CB_NEW(self->scratch, cb_vec3, count);
    for (int i = 0; i < count; i++)
        controls[i] = given[cb_grid_opposes_strip(self, place) != self->flipped[axis] ? count - 1 - i : i];
    return controls;
}

static void copy_sides(cb_grid *self) {
    int sizes[2] = {self->along[0]->basis.count, self->along[1]->basis.count};
    for (int place = 0; place < 4; place++) {
        const cb_vec3 *controls = cb_grid_side_controls(self, place);
        for (int i = 0; i < sizes[place < CB_V_LOW]; i++)
            self->net[cb_grid_rim_index(self, place, sizes, i)] = controls[i];
    }
}

void cb_grid_blend_net(cb_grid *self) {
    double *anchors[2];
    for (int axis = 0; axis < 2; axis++) {
        const cb_basis *basis = &self->along[axis]->basis;
        anchors[axis] = CB_NEW(self->scratch, double, basis->count);
        for (int i = 0; i < basis->count; i++) anchors[axis][i] = cb_basis_anchor(basis, i);
    }
    copy_sides(self);
    cb_blend_rim(anchors[0], self->along[0]->basis.count, anchors[1], self->along[1]->basis.count, self->net);
}

static double *parameters(const cb_grid *self, int axis, bool flipped) {
    const cb_sampling *along = self->along[axis];
    double *t = CB_NEW(self->scratch, double, along->count);
    for (int i = 0; i < along->count; i++) t[i] = flipped ? 1 - along->shares[i] : along->shares[i];
    return t;
}

// Along the face, a side is off its trace by more than sewing moved it only where the trace took a short cut. That part
// is no gap, and excuses no error.
static cb_vec3 gap_at(const cb_grid *self, int place, const cb_chart_jet *jet, cb_vec3 exact) {
    const cb_model *model = self->fits->layout->model;
    int edge = cb_grid_side(self, place)->edge;
    cb_vec3 gap = cb_sub(exact, jet->point), normal = cb_unit(cb_cross(jet->dx, jet->dy));
    cb_vec3 along = cb_add_scaled(gap, normal, -cb_dot(gap, normal));
    double excess = cb_length(along) - model->tolerances.sliver - (edge < 0 ? 0 : model->edges.items[edge].gap);
    return excess > 0 ? cb_add_scaled(gap, cb_unit(along), -excess) : gap;
}

void cb_grid_evaluate_face(cb_grid *self) {
    for (int i = 0; i < self->count; i++) {
        self->jets[i] = cb_chart_evaluate(self->chart, self->places[i]);
        self->on_face[i] = self->jets[i].point;
    }
}

void cb_grid_sample(cb_grid *self) {
    int sizes[2] = {self->along[0]->count, self->along[1]->count};
    self->places = CB_NEW(self->scratch, cb_vec2, self->count);
    self->jets = CB_NEW(self->scratch, cb_chart_jet, self->count);
    self->gaps = CB_NEW(self->scratch, cb_vec3, 4 * (size_t)self->count);
    self->on_face = self->gaps + self->count;
    self->targets = self->on_face + self->count;
    self->fitted = self->targets + self->count;
    cb_coons_grid(&self->subsurface->map, parameters(self, 0, self->flipped[0]), sizes[0],
                  parameters(self, 1, self->flipped[1]), sizes[1], self->places);
    cb_grid_evaluate_face(self);
    for (int place = 0; place < 4; place++) {
        int axis = place < CB_V_LOW;
        cb_vec3 *exact = CB_NEW(self->scratch, cb_vec3, sizes[axis]);
        cb_side_points(self->fits->layout, cb_grid_side(self, place),
                       parameters(self, axis, self->flipped[axis] != self->subsurface->against[place]), sizes[axis],
                       exact);
        for (int i = 0; i < sizes[axis]; i++) {
            int at = cb_grid_rim_index(self, place, sizes, i);
            self->gaps[at] = gap_at(self, place, &self->jets[at], exact[i]);
        }
    }
    cb_blend_rim(self->along[0]->shares, sizes[0], self->along[1]->shares, sizes[1], self->gaps);
}

void cb_grid_evaluate_net(cb_grid *self) {
    const cb_sampling *u = self->along[0], *v = self->along[1];
    cb_vec3 *rows = CB_NEW(self->scratch, cb_vec3, u->basis.count * v->count);
    cb_sampling_evaluate(v, self->net, u->basis.count, rows);
    for (ptrdiff_t j = 0; j < v->count; j++)
        cb_sampling_evaluate(u, rows + j * u->basis.count, 1, self->fitted + j * u->count);
}

void cb_grid_fit_net(cb_grid *self) {
    cb_sampling_fit_net(self->scratch, self->along[0], self->along[1], self->targets, self->net);
    copy_sides(self);
    cb_grid_evaluate_net(self);
}

cb_vec3 cb_grid_miss(const cb_grid *self, int i) {
    return cb_sub(cb_sub(self->fitted[i], self->gaps[i]), self->jets[i].point);
}

void cb_grid_slide(cb_grid *self, int i, double tolerance) {
    double stride = 1;
    for (int step = 0; step < SLIDING_STEPS && cb_length(cb_grid_miss(self, i)) > tolerance; step++) {
        cb_vec3 miss = cb_grid_miss(self, i);
        cb_chart_jet before = self->jets[i];
        cb_vec2 way = cb_chart_step(&before, miss), place = cb_add2(self->places[i], cb_scale2(way, stride));
        if (cb_length(cb_add_scaled(cb_scale(before.dx, way.x), before.dy, way.y)) < WORTH_SLIDING * cb_length(miss))
            return;
        self->jets[i] = cb_chart_evaluate(self->chart, place);
        bool nearer = cb_length(cb_grid_miss(self, i)) < cb_length(miss);
        if (nearer)
            self->places[i] = place;
        else
            self->jets[i] = before;
        stride = nearer ? cb_min(1, 2 * stride) : stride / 4;
    }
}

bool cb_grid_on_rim(const cb_grid *self, int i) {
    int width = self->along[0]->count;
    return i < width || i >= self->count - width || i % width == 0 || i % width == width - 1;
}

const cb_surface *cb_grid_surface(cb_arena *arena, const cb_grid *self) {
    cb_surface surface = {.rational = cb_grid_is_rational(self)};
    for (int axis = 0; axis < 2; axis++) {
        cb_basis *basis = &surface.basis[axis];
        *basis = self->fits->strips[cb_grid_side(self, cb_place_along(axis, 0))->strip]
                     .sampling->basis; // it outlasts the grid
        if (!self->flipped[axis] || cb_sampling_spans(self->along[axis]) == 1) continue;
        double *knots = CB_NEW(arena, double, basis->count + basis->degree + 1);
        for (int i = 0; i <= basis->count + basis->degree; i++)
            knots[i] = 1 - basis->knots[basis->count + basis->degree - i];
        basis->knots = knots;
    }
    int width = surface.basis[0].count, height = surface.basis[1].count;
    cb_vec4 *points = CB_NEW(arena, cb_vec4, width * height);
    for (int j = 0; j < height; j++)
        for (int i = 0; i < width; i++)
            points[i + j * width] = cb_weighted(
                self->net[(self->flipped[0] ? width - 1 - i : i) + (self->flipped[1] ? height - 1 - j : j) * width],
                cb_sampling_weight(self->along[0], i) * cb_sampling_weight(self->along[1], j));
    surface.points = points;
    return CB_COPY(arena, cb_surface, &surface, 1);
}
