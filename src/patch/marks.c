#include "patch/marks.h"

// A span is halved if its own error is this share of the worst one's.
static const double BLAMED_SHARE = 0.4;
// Sliding along the surface is an error only through curvature.
static const double SLIDE_WEIGHT = 0.05;

// For each span of one axis, the worst residual when the face is fitted along that axis alone.
static double *errors_along(const cb_grid *self, int axis, double slide_weight) {
    const cb_sampling *along = self->along[axis];
    int rows = self->along[!axis]->count, width = self->along[0]->count;
    cb_vec3 *points = CB_NEW(self->scratch, cb_vec3, 2 * (size_t)self->count), *fitted = points + self->count;
    cb_vec3 *controls = CB_NEW(self->scratch, cb_vec3, rows * along->basis.count);
    for (int k = 0; k < self->count; k++) {
        int i = axis ? k : k / rows + k % rows * width;
        points[k] = cb_add(self->on_face[i], self->gaps[i]);
    }
    cb_sampling_fit(self->scratch, along, points, rows, controls);
    cb_sampling_evaluate(along, controls, rows, fitted);
    double *errors = CB_NEW(self->scratch, double, cb_sampling_spans(along));
    for (int k = 0; k < self->count; k++) {
        const cb_chart_jet *jet = &self->jets[axis ? k : k / rows + k % rows * width];
        cb_vec3 miss = cb_sub(fitted[k], points[k]);
        double error = fabs(cb_dot(miss, cb_unit(cb_cross(jet->dx, jet->dy)))) + slide_weight * cb_length(miss);
        errors[along->spans[k / rows]] = cb_max(errors[along->spans[k / rows]], error);
    }
    return errors;
}

void cb_mark_errors(cb_arena *arena, const cb_grid *self, cb_interior *result) {
    double *errors[2], worst = 0;
    for (int axis = 0; axis < 2; axis++) {
        errors[axis] = errors_along(self, axis, SLIDE_WEIGHT);
        for (int i = 0; i < cb_sampling_spans(self->along[axis]); i++) worst = cb_max(worst, errors[axis][i]);
    }
    for (int axis = 0; axis < 2; axis++)
        for (int i = 0; i < cb_sampling_spans(self->along[axis]); i++)
            if (errors[axis][i] >= BLAMED_SHARE * worst)
                CB_PUSH(arena, result->marks[axis], cb_sampling_breaks(self->along[axis])[i]);
}

void cb_mark_fold(cb_arena *arena, const cb_grid *self, cb_vec2 where, cb_interior *result) {
    double slopes[2], lengths[2], at[2];
    for (int axis = 0; axis < 2; axis++) {
        const cb_basis *basis = &self->along[axis]->basis;
        at[axis] = self->flipped[axis] ? 1 - cb_at2(where, axis) : cb_at2(where, axis);
        int span = cb_basis_span(basis, at[axis]);
        slopes[axis] =
            errors_along(self, axis, 1)[span - basis->degree] / (basis->knots[span + 1] - basis->knots[span]);
        cb_vec3 ends[2];
        for (int end = 0; end < 2; end++) {
            double t = basis->knots[span + end];
            ends[end] = cb_surface_point(self->surface,
                                         cb_on_axis2(axis, self->flipped[axis] ? 1 - t : t, cb_at2(where, !axis)));
        }
        lengths[axis] = cb_distance(ends[0], ends[1]);
    }
    for (int axis = 0; axis < 2; axis++)
        if (slopes[axis] >= BLAMED_SHARE * slopes[!axis] || lengths[axis] > lengths[!axis])
            CB_PUSH(arena, result->marks[axis], at[axis]);
    result->worst = cb_surface_point(self->surface, where);
    result->folds = true;
}
