#include "patch/interior.h"

#include "patch/aims.h"
#include "patch/detail.h"
#include "patch/marks.h"
#include "patch/regularity.h"
#include "patch/untangle.h"

// The share of the tolerance that samples may show, so that it holds between them and with the error of the edges.
static const double SAMPLED_SHARE = 0.85;
// A small patch may be this much worse inside than on its sides.
static const double INSIDE_OVER_SIDES = 2.5;
// Another fit follows if the last left at most this share of the error, and either the error is within a small factor
// of the tolerance, or the samples slid by more than that factor times the error.
static const double LEAST_GAIN = 0.8, WITHIN_REACH = 3;
enum { CORRECTIONS = 5, MOST_TANGLES = 16 };

// Slides the samples to their fitted points, and aims at them. Returns the greatest error; `slid` gets the longest way.
static double measure_from_face(cb_grid *self, double tolerance, double *slid, cb_interior *result) {
    double error = *slid = result->deviation = 0, loosest = SAMPLED_SHARE * self->fits->layout->model->tolerances.fit;
    for (int i = 0; i < self->count; i++) {
        bool inside = !cb_grid_on_rim(self, i);
        if (inside) *slid = cb_max(*slid, cb_length(cb_grid_miss(self, i)));
        cb_grid_slide(self, i, tolerance);
        cb_vec3 normal = cb_unit(cb_cross(self->jets[i].dx, self->jets[i].dy)), miss = cb_grid_miss(self, i);
        if (inside) {
            // What could not slide is held to the model's tolerance alone, since it does not change the shape.
            error = cb_max(error, cb_max(fabs(cb_dot(miss, normal)), cb_length(miss) * tolerance / loosest));
            self->targets[i] = cb_add(self->jets[i].point, self->gaps[i]);
        }
        double deviation = fabs(cb_dot(cb_sub(self->fitted[i], self->jets[i].point), normal));
        if (deviation < result->deviation) continue;
        result->deviation = deviation;
        result->worst = self->fitted[i];
    }
    return error;
}

// Fits again to the samples that have slid, for as long as that is likely to succeed. Returns the greatest error.
static double fit_to_face(cb_grid *self, double tolerance, cb_interior *result) {
    double error = INFINITY, slid;
    for (int round = 0; round < CORRECTIONS; round++) {
        cb_grid_fit_net(self);
        double before = error;
        error = measure_from_face(self, tolerance, &slid, result);
        if (error <= tolerance || error > LEAST_GAIN * before ||
            (error > WITHIN_REACH * tolerance && slid < WITHIN_REACH * error))
            break;
    }
    return error;
}

// Edges may lie off their plane. The patch lies within the hull of its net.
static void measure_from_plane(const cb_grid *self, cb_interior *result) {
    for (int i = 0; i < self->along[0]->basis.count * self->along[1]->basis.count; i++) {
        double distance = fabs(cb_dot(cb_sub(self->net[i], self->chart->plane.origin), self->chart->plane.z));
        if (distance < result->deviation) continue;
        result->deviation = distance;
        result->worst = self->net[i];
    }
}

static bool untangle(cb_grid *self, cb_vec2 where, double tolerance, cb_interior *result) {
    self->tangled = true;
    for (int i = 0; i < MOST_TANGLES && self->chart->kind != CB_CHART_FLAT && cb_untangle_net(self, where); i++) {
        if (!cb_grid_is_regular(self, &where)) continue;
        double slid;
        cb_grid_evaluate_net(self);
        return measure_from_face(self, tolerance, &slid, result) <= tolerance;
    }
    return false;
}

// A fold may be the parameters' or a wrinkle's, and not the shape's.
static bool unfold(cb_grid *self, double tolerance, cb_interior *result) {
    static void (*const aims[])(cb_grid *, double) = {cb_aim_evenly, cb_aim_smoothly};
    cb_vec2 where;
    for (int i = 0; i < CB_COUNT(aims) && self->chart->kind != CB_CHART_FLAT; i++) {
        cb_grid_sample(self);
        aims[i](self, tolerance);
        if (fit_to_face(self, tolerance, result) <= tolerance && cb_grid_is_regular(self, &where)) return true;
    }
    return false;
}

cb_interior cb_fit_interior(cb_arena *arena, const cb_strip_fits *fits, int index) {
    const cb_subsurface *subsurface = &fits->layout->subsurfaces.items[index];
    cb_grid self = {cb_arena_child(arena), fits, subsurface, .chart = cb_subsurface_chart(fits->layout, subsurface)};
    int details[2];
    cb_subsurface_detail(fits->layout, subsurface, details);
    for (int axis = 0; axis < 2; axis++) {
        self.along[axis] = cb_sampling_for_detail(
            self.scratch, fits->strips[cb_grid_side(&self, cb_place_along(axis, 0))->strip].sampling, details[axis]);
        self.flipped[axis] = cb_grid_opposes_strip(&self, cb_place_along(axis, 0));
    }
    self.count = self.along[0]->count * self.along[1]->count;
    self.net = CB_NEW(self.scratch, cb_vec3, self.along[0]->basis.count * self.along[1]->basis.count);
    double tolerance = fits->layout->model->tolerances.curve;
    for (int place = 0; place < 4; place++)
        tolerance = cb_max(tolerance, INSIDE_OVER_SIDES * fits->sides[subsurface->sides[place]].tolerance);
    tolerance = cb_min(tolerance, SAMPLED_SHARE * fits->layout->model->tolerances.fit);

    cb_interior result = {0};
    if (self.chart->kind == CB_CHART_FLAT) {
        cb_grid_blend_net(&self);
        measure_from_plane(&self, &result);
    } else {
        cb_grid_sample(&self);
        cb_aim_at_face(&self, tolerance);
        result.error = fit_to_face(&self, tolerance, &result);
    }
    cb_vec2 where;
    if (result.error > tolerance) {
        cb_mark_errors(arena, &self, &result);
    } else if (cb_grid_is_regular(&self, &where) ||
               (!cb_grid_is_rational(&self) &&
                (untangle(&self, where, tolerance, &result) || unfold(&self, tolerance, &result)))) {
        result.surface = cb_grid_surface(arena, &self);
    } else {
        cb_grid_sample(&self);
        cb_mark_fold(arena, &self, where, &result);
    }
    cb_arena_free(self.scratch);
    return result;
}
