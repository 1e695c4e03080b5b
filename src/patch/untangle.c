// Kaczmarz's method: wherever the Jacobian is too small, the net changes by the least that raises it.
#include "patch/untangle.h"
#include "patch/regularity.h"

// The Jacobian is raised to this share of the product of the speeds, if it is below half of that.
static const double WANTED_SINE = 0.05;
// A speed counts as this share of the patch's mean at least, so that it is not let stall.
static const double LEAST_SPEED = 0.05;
enum { REACH = 1, STEPS = 12, PROBES = (2 * REACH + 1) * STEPS + 2, MOST_SWEEPS = 30 };

typedef struct probe {
    double t;
    int first; // control point
    double values[3][CB_MAX_ORDER];
} probe;

typedef struct window {
    cb_grid *grid;
    probe probes[2][PROBES];
    int sizes[2];
    double least_speeds[2];
} window;

static probe probe_at(const cb_basis *basis, double t) {
    int span = cb_basis_span(basis, t);
    probe made = {t, .first = span - basis->degree};
    cb_basis_values(basis, span, t, 1, made.values);
    return made;
}

// At t, and across its span and those beside it.
static int place_probes(const cb_basis *basis, double t, probe *probes) {
    int middle = cb_basis_span(basis, t), first = cb_max_int(basis->degree, middle - REACH);
    int last = cb_min_int(basis->count - 1, middle + REACH), count = 0;
    for (int i = 0; i <= (last - first + 1) * STEPS; i++) {
        int span = cb_min_int(first + i / STEPS, last);
        double at = cb_mix(basis->knots[span], basis->knots[span + 1],
                           (1 - cos(CB_PI * (i - (span - first) * STEPS) / STEPS)) / 2);
        if (count == i && t < at) probes[count++] = probe_at(basis, t);
        probes[count++] = probe_at(basis, at);
    }
    return count;
}

static double mean_speed(const cb_grid *self, int axis) {
    int width = self->along[0]->count, stride = axis ? width : 1;
    const cb_vec3 *line = self->on_face + (axis ? width / 2 : self->along[1]->count / 2 * width);
    double length = 0;
    for (int i = 1; i < self->along[axis]->count; i++, line += stride) length += cb_distance(line[0], line[stride]);
    return length;
}

static cb_surface_jet tangents(const window *self, int index) {
    const probe *u = &self->probes[0][index % self->sizes[0]], *v = &self->probes[1][index / self->sizes[0]];
    const cb_basis *in_u = &self->grid->along[0]->basis;
    cb_surface_jet jet = {0};
    for (int j = 0; j <= self->grid->along[1]->basis.degree; j++)
        for (int i = 0; i <= in_u->degree; i++) {
            cb_vec3 point = self->grid->net[u->first + i + (v->first + j) * in_u->count];
            jet.du = cb_add_scaled(jet.du, point, u->values[1][i] * v->values[0][j]);
            jet.dv = cb_add_scaled(jet.dv, point, u->values[0][i] * v->values[1][j]);
        }
    return jet;
}

// Returns whether the Jacobian there was too small.
static bool raise_jacobian(const window *self, int index, cb_vec3 normal) {
    const probe *u = &self->probes[0][index % self->sizes[0]], *v = &self->probes[1][index / self->sizes[0]];
    const cb_basis *in_u = &self->grid->along[0]->basis, *in_v = &self->grid->along[1]->basis;
    cb_surface_jet jet = tangents(self, index);
    double jacobian = cb_dot(cb_cross(jet.du, jet.dv), normal), square = 0;
    double wanted = WANTED_SINE * cb_max(cb_length(jet.du), self->least_speeds[0]) *
                    cb_max(cb_length(jet.dv), self->least_speeds[1]);
    if (jacobian > wanted / 2) return false;
    cb_vec3 by_du = cb_cross(jet.dv, normal), by_dv = cb_cross(normal, jet.du);
    double longest = self->grid->fits->layout->model->tolerances.fit;
    for (int moving = 0; moving < 2 && (!moving || square > 0); moving++)
        for (int j = !v->first; j <= in_v->degree && v->first + j + 1 < in_v->count; j++)
            for (int i = !u->first; i <= in_u->degree && u->first + i + 1 < in_u->count; i++) {
                cb_vec3 gradient = cb_add_scaled(cb_scale(by_du, u->values[1][i] * v->values[0][j]), by_dv,
                                                 u->values[0][i] * v->values[1][j]);
                cb_vec3 *point = &self->grid->net[u->first + i + (v->first + j) * in_u->count];
                if (moving)
                    *point =
                        cb_add_scaled(*point, gradient, cb_min((wanted - jacobian) / square, longest / sqrt(square)));
                else
                    square += cb_dot(gradient, gradient);
            }
    return square > 0;
}

bool cb_untangle_net(cb_grid *grid, cb_vec2 where) {
    window self = {.grid = grid};
    for (int axis = 0; axis < 2; axis++) {
        double t = cb_at2(where, axis);
        self.sizes[axis] = place_probes(&grid->along[axis]->basis, grid->flipped[axis] ? 1 - t : t, self.probes[axis]);
        self.least_speeds[axis] = LEAST_SPEED * mean_speed(grid, axis);
    }
    cb_vec3 *normals = CB_NEW(grid->scratch, cb_vec3, self.sizes[0] * self.sizes[1]);
    for (int k = 0; k < self.sizes[0] * self.sizes[1]; k++)
        normals[k] =
            cb_grid_normal(grid, (cb_vec2){self.probes[0][k % self.sizes[0]].t, self.probes[1][k / self.sizes[0]].t});
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        bool raised = false;
        for (int k = 0; k < self.sizes[0] * self.sizes[1]; k++) raised |= raise_jacobian(&self, k, normals[k]);
        if (!raised) return sweep > 0;
    }
    return true;
}
