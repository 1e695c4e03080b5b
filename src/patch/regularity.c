#include "patch/regularity.h"

#include "base/sets.h"
#include "nurbs/jacobian.h"
#include "nurbs/quadrature.h"

// With this weight a patch's normal may be up to 135 degrees from the face's.
static const double OWN_NORMAL = 0.7;
// The least cosine between normals at neighbouring points of a quadrature. If the lowest order shows only mild swings,
// the higher ones are not tried.
static const double SHARPEST_SWING = -0.3, MILD_SWING = 0.3;
// Once a fit has folded, the normal of the face is taken over a band of samples this many tolerances wide.
static const double WRINKLE = 0.3;
enum { WIDEST_REACH = 4, LOWEST_ORDER = 4, HIGHEST_ORDER = 12, LEAST_QUADRATURE = 8 };

static int step_at(const cb_sampling *along, double t) {
    return cb_last_not_above(along->t, along->count - 1, t);
}

// Twice the area vector of the cells from `low` up to `high`, summed round their rim. `rim` gets its length.
static cb_vec3 window_area(const cb_grid *self, const int low[2], const int high[2], double *rim) {
    ptrdiff_t width = self->along[0]->count, strides[4] = {1, width, -1, -width};
    const cb_vec3 *first = self->on_face + low[0] + low[1] * width, *at = first;
    cb_vec3 area = {0, 0, 0};
    *rim = 0;
    for (int side = 0; side < 4; side++)
        for (int i = low[side % 2]; i < high[side % 2]; i++, at += strides[side]) {
            area = cb_add(area, cb_cross(cb_sub(*at, *first), cb_sub(at[strides[side]], *first)));
            *rim += cb_distance(*at, at[strides[side]]);
        }
    return area;
}

cb_vec3 cb_grid_normal(const cb_grid *self, cb_vec2 at) {
    int cell[2] = {step_at(self->along[0], at.x), step_at(self->along[1], at.y)}, low[2], high[2];
    for (int reach = 0;; reach += 1 + reach / 2) {
        for (int axis = 0; axis < 2; axis++) {
            low[axis] = cb_max_int(0, cell[axis] - reach);
            high[axis] = cb_min_int(self->along[axis]->count - 1, cell[axis] + 1 + reach);
        }
        double rim;
        cb_vec3 area = window_area(self, low, high, &rim);
        if (!self->tangled || reach >= WIDEST_REACH ||
            cb_length(area) > WRINKLE * self->fits->layout->model->tolerances.fit * rim)
            return cb_unit(area);
    }
}

// The proof needs only some direction for each box. The face's normal holds the patch to the right side; it is taken
// across the samples, so that a wrinkle which the patch does not follow does not count. A share of the patch's own
// normal lets it round off a tip or ridge that is smaller than the tolerance.
static cb_vec3 proof_direction(cb_vec2 uv, void *data) {
    const cb_grid *self = data;
    if (self->chart->kind == CB_CHART_FLAT) return self->chart->plane.z;
    cb_vec3 face =
        cb_grid_normal(self, (cb_vec2){self->flipped[0] ? 1 - uv.x : uv.x, self->flipped[1] ? 1 - uv.y : uv.y});
    cb_surface_jet jet = cb_surface_evaluate(self->surface, uv, 1);
    return cb_add_scaled(cb_scale(face, self->flipped[0] == self->flipped[1] ? 1 : -1),
                         cb_unit(cb_cross(jet.du, jet.dv)), OWN_NORMAL);
}

// The least cosine between the normals at neighbouring points of Gauss's rule, with at least `order` of them a span.
static double sharpest_swing(const cb_grid *self, int order, cb_vec2 *where) {
    const double *t[2];
    int sizes[2];
    for (int axis = 0; axis < 2; axis++) {
        const cb_basis *basis = &self->surface->basis[axis];
        int spans = basis->count - basis->degree, steps = cb_max_int(order, LEAST_QUADRATURE / spans);
        const cb_gauss_point *rule = cb_gauss_rule(self->scratch, steps);
        double *made = CB_NEW(self->scratch, double, sizes[axis] = spans * steps);
        for (int i = 0; i < sizes[axis]; i++)
            made[i] = cb_mix(basis->knots[basis->degree + i / steps], basis->knots[basis->degree + i / steps + 1],
                             rule[i % steps].place);
        t[axis] = made;
    }
    int count = sizes[0] * sizes[1];
    cb_vec3 *normals = CB_NEW(self->scratch, cb_vec3, 3 * (size_t)count), *du = normals + count, *dv = du + count;
    cb_surface_grid(self->scratch, self->surface, t[0], sizes[0], t[1], sizes[1], normals, du, dv);
    double least = 1;
    for (int at = 0; at < count; at++) {
        int i = at % sizes[0], j = at / sizes[0];
        normals[at] = cb_unit(cb_cross(du[at], dv[at]));
        double cosine =
            cb_min(i ? cb_dot(normals[at], normals[at - 1]) : 1, j ? cb_dot(normals[at], normals[at - sizes[0]]) : 1);
        if (cosine >= least) continue;
        least = cosine;
        *where = (cb_vec2){t[0][i], t[1][j]};
    }
    return least;
}

// A normal that swings right round between two points of a solver's quadrature is as bad for it as a fold.
static bool turns_gently(const cb_grid *self, cb_vec2 *where) {
    for (int order = LOWEST_ORDER; order <= HIGHEST_ORDER; order++) {
        double cosine = sharpest_swing(self, order, where);
        if (cosine < SHARPEST_SWING) return false;
        if (order == LOWEST_ORDER && cosine > MILD_SWING) break;
    }
    return true;
}

bool cb_grid_is_regular(cb_grid *self, cb_vec2 *where) {
    self->surface = cb_grid_surface(self->scratch, self);
    return cb_prove_surface_jacobian(self->scratch, self->surface, proof_direction, self, where) &&
           (self->chart->kind == CB_CHART_FLAT || turns_gently(self, where));
}
