// All grids here run the way of the two strips. Only the finished net is turned to the subsurface's own parameters.
#include "patch/interior.h"

#include "nurbs/jacobian.h"
#include "patch/detail.h"
#include "patch/spacing.h"

// The share of the tolerance that samples may show, so that it holds between them and with the error of the edges.
static const double SAMPLED_SHARE = 0.85;
// A small patch may be this much worse inside than on its sides.
static const double INSIDE_OVER_SIDES = 2.5;
// A span is halved if its own error is this share of the worst one's.
static const double BLAMED_SHARE = 0.4;
// Sliding along the surface is an error only through curvature.
static const double SLIDE_WEIGHT = 0.05;
// A miss is as good as normal to the face if less than this share of it is along the face.
static const double WORTH_SLIDING = 0.1;
// Another fit follows if the last left at most this share of the error, and either the error is within a small factor
// of the tolerance, or the samples slid by more than that factor times the error.
static const double LEAST_GAIN = 0.8, WITHIN_REACH = 3;
// With this weight a patch's normal may be up to 135 degrees from the face's.
static const double OWN_NORMAL = 0.7;
// The least cosine between normals at neighbouring points, of which there are so many in a span, and along a patch.
static const double SHARPEST_SWING = -0.3;
enum { QUADRATURE_STEPS = 4, LEAST_QUADRATURE = 8 };
enum { CORRECTIONS = 5, TAUTENING_SWEEPS = 40, SLIDING_STEPS = 12 };

typedef struct grid {
    cb_arena *scratch;
    const cb_strip_fits *fits;
    const cb_subsurface *subsurface;
    const cb_chart *chart;
    const cb_sampling *along[2];
    bool flipped[2]; // the strip runs against the subsurface
    int count;       // of samples
    cb_vec2 *places;
    cb_chart_jet *jets;
    cb_vec3 *gaps;    // from the face to the edges, blended across
    cb_vec3 *on_face; // the samples before they slid
    cb_vec3 *net, *targets, *fitted;
    const cb_surface *surface;
} grid;

static const cb_side *side_at(const grid *self, int place) {
    return &self->fits->layout->sides.items[self->subsurface->sides[place]];
}

static bool opposes_strip(const grid *self, int place) {
    return self->subsurface->against[place] != side_at(self, place)->against_strip;
}

// The index of entry i along a side, in a grid of these sizes.
static int rim_index(const grid *self, int place, const int sizes[2], int i) {
    int axis = place < CB_V_LOW, across = place % 2 != self->flipped[!axis] ? sizes[!axis] - 1 : 0;
    return axis ? across + i * sizes[0] : i + across * sizes[0];
}

static cb_vec3 *side_controls(const grid *self, int place) {
    int axis = place < CB_V_LOW, count = self->along[axis]->basis.count;
    const cb_vec3 *given = self->fits->sides[self->subsurface->sides[place]].controls;
    cb_vec3 *controls = CB_NEW(self->scratch, cb_vec3, count);
    for (int i = 0; i < count; i++)
        controls[i] = given[opposes_strip(self, place) != self->flipped[axis] ? count - 1 - i : i];
    return controls;
}

static void copy_sides(grid *self) {
    int sizes[2] = {self->along[0]->basis.count, self->along[1]->basis.count};
    for (int place = 0; place < 4; place++) {
        const cb_vec3 *controls = side_controls(self, place);
        for (int i = 0; i < sizes[place < CB_V_LOW]; i++) self->net[rim_index(self, place, sizes, i)] = controls[i];
    }
}

// In a plane the Coons patch of the sides is exact.
static void blend_net(grid *self) {
    double *anchors[2];
    for (int axis = 0; axis < 2; axis++) {
        const cb_basis *basis = &self->along[axis]->basis;
        anchors[axis] = CB_NEW(self->scratch, double, basis->count);
        for (int i = 0; i < basis->count; i++) anchors[axis][i] = cb_basis_anchor(basis, i);
    }
    copy_sides(self);
    cb_blend_rim(anchors[0], self->along[0]->basis.count, anchors[1], self->along[1]->basis.count, self->net);
}

static double *parameters(const grid *self, int axis, bool flipped) {
    const cb_sampling *along = self->along[axis];
    double *t = CB_NEW(self->scratch, double, along->count);
    for (int i = 0; i < along->count; i++) t[i] = flipped ? 1 - along->t[i] : along->t[i];
    return t;
}

// Along the face, a side is off its trace by more than sewing moved it only where the trace took a short cut. That part
// is no gap, and excuses no error.
static cb_vec3 gap_at(const grid *self, int place, const cb_chart_jet *jet, cb_vec3 exact) {
    const cb_model *model = self->fits->layout->model;
    int edge = side_at(self, place)->edge;
    cb_vec3 gap = cb_sub(exact, jet->point), normal = cb_unit(cb_cross(jet->dx, jet->dy));
    cb_vec3 along = cb_add_scaled(gap, normal, -cb_dot(gap, normal));
    double excess = cb_length(along) - model->tolerances.sliver - (edge < 0 ? 0 : model->edges.items[edge].gap);
    return excess > 0 ? cb_add_scaled(gap, cb_unit(along), -excess) : gap;
}

static void evaluate_face(grid *self) {
    for (int i = 0; i < self->count; i++) {
        self->jets[i] = cb_chart_evaluate(self->chart, self->places[i]);
        self->on_face[i] = self->jets[i].point;
    }
}

static void sample(grid *self) {
    int sizes[2] = {self->along[0]->count, self->along[1]->count};
    self->places = CB_NEW(self->scratch, cb_vec2, self->count);
    self->jets = CB_NEW(self->scratch, cb_chart_jet, self->count);
    self->gaps = CB_NEW(self->scratch, cb_vec3, 4 * (size_t)self->count);
    self->on_face = self->gaps + self->count;
    self->targets = self->on_face + self->count;
    self->fitted = self->targets + self->count;
    cb_subsurface_grid(self->scratch, self->subsurface, parameters(self, 0, self->flipped[0]), sizes[0],
                       parameters(self, 1, self->flipped[1]), sizes[1], self->places);
    evaluate_face(self);
    for (int place = 0; place < 4; place++) {
        int axis = place < CB_V_LOW;
        cb_vec3 *exact = CB_NEW(self->scratch, cb_vec3, sizes[axis]);
        cb_side_points(self->fits->layout, side_at(self, place),
                       parameters(self, axis, self->flipped[axis] != self->subsurface->against[place]), sizes[axis],
                       exact);
        for (int i = 0; i < sizes[axis]; i++) {
            int at = rim_index(self, place, sizes, i);
            self->gaps[at] = gap_at(self, place, &self->jets[at], exact[i]);
        }
    }
    cb_blend_rim(self->along[0]->t, sizes[0], self->along[1]->t, sizes[1], self->gaps);
}

static void space_evenly(grid *self) {
    ptrdiff_t width = self->along[0]->count;
    for (int round = 0; round < 2 * CB_SPACING_ROUNDS; round++) {
        int axis = round % 2;
        for (ptrdiff_t line = 0; line < self->along[!axis]->count; line++) {
            ptrdiff_t first = axis ? line : line * width;
            cb_space_evenly(self->scratch, self->on_face + first, self->places + first, axis ? width : 1,
                            self->along[axis]->t, self->along[axis]->count);
        }
        evaluate_face(self);
    }
}

// The targets are the face, plus a blend of what the fitted sides differ from it.
static void aim(grid *self) {
    int sizes[2] = {self->along[0]->count, self->along[1]->count};
    for (int place = 0; place < 4; place++) {
        int axis = place < CB_V_LOW;
        cb_sampling_evaluate(self->along[axis], side_controls(self, place), 1, self->fitted);
        for (int i = 0; i < sizes[axis]; i++) {
            int at = rim_index(self, place, sizes, i);
            self->targets[at] = cb_sub(self->fitted[i], self->on_face[at]);
        }
    }
    cb_blend_rim(self->along[0]->t, sizes[0], self->along[1]->t, sizes[1], self->targets);
    for (int i = 0; i < self->count; i++) self->targets[i] = cb_add(self->targets[i], self->on_face[i]);
}

static void evaluate_net(grid *self) {
    const cb_sampling *u = self->along[0], *v = self->along[1];
    cb_vec3 *rows = CB_NEW(self->scratch, cb_vec3, u->basis.count * v->count);
    cb_sampling_evaluate(v, self->net, u->basis.count, rows);
    for (ptrdiff_t j = 0; j < v->count; j++)
        cb_sampling_evaluate(u, rows + j * u->basis.count, 1, self->fitted + j * u->count);
}

static void fit_net(grid *self) {
    cb_fitter_net(self->scratch, self->along[0]->fitter, self->along[1]->fitter, self->targets, self->net);
    copy_sides(self);
    evaluate_net(self);
}

static cb_vec3 miss_at(const grid *self, int i) {
    return cb_sub(cb_sub(self->fitted[i], self->gaps[i]), self->jets[i].point);
}

// Moves a sample to the place of the face that is nearest to its fitted point.
static void slide(grid *self, int i, double tolerance) {
    double stride = 1;
    for (int step = 0; step < SLIDING_STEPS && cb_length(miss_at(self, i)) > tolerance; step++) {
        cb_vec3 miss = miss_at(self, i);
        cb_chart_jet before = self->jets[i];
        cb_vec2 way = cb_chart_step(&before, miss), place = cb_add2(self->places[i], cb_scale2(way, stride));
        if (cb_length(cb_add_scaled(cb_scale(before.dx, way.x), before.dy, way.y)) < WORTH_SLIDING * cb_length(miss))
            return;
        self->jets[i] = cb_chart_evaluate(self->chart, place);
        bool nearer = cb_length(miss_at(self, i)) < cb_length(miss);
        if (nearer)
            self->places[i] = place;
        else
            self->jets[i] = before;
        stride = nearer ? cb_min(1, 2 * stride) : stride / 4;
    }
}

static bool on_rim(const grid *self, int i) {
    int width = self->along[0]->count;
    return i < width || i >= self->count - width || i % width == 0 || i % width == width - 1;
}

static void aim_at_face(grid *self, double tolerance) {
    aim(self);
    for (int i = 0; i < self->count; i++) { // a blend along the face leaves it where it is curved
        self->fitted[i] = self->targets[i];
        if (on_rim(self, i) || cb_length(miss_at(self, i)) <= tolerance) continue;
        slide(self, i, tolerance / 4);
        self->targets[i] = cb_add(self->jets[i].point, self->gaps[i]);
    }
}

static void aim_evenly(grid *self, double tolerance) {
    space_evenly(self);
    aim_at_face(self, tolerance);
}

// At the smooth blend of the sides, moved towards the face only as far as it must be. This passes over small wrinkles.
static void aim_smoothly(grid *self, double tolerance) {
    blend_net(self);
    evaluate_net(self);
    for (int i = 0; i < self->count; i++) {
        self->targets[i] = self->fitted[i];
        if (on_rim(self, i)) continue;
        slide(self, i, tolerance / 4);
        cb_vec3 miss = miss_at(self, i);
        self->targets[i] = cb_add_scaled(self->fitted[i], cb_unit(miss), -cb_max(0, cb_length(miss) - tolerance / 2));
    }
}

// At the face, with each line of targets pulled taut as far as the tolerance allows. This irons out a curled rim.
static void aim_tautly(grid *self, double tolerance) {
    aim_evenly(self, tolerance);
    const cb_vec3 *anchors = CB_COPY(self->scratch, cb_vec3, self->targets, self->count);
    int width = self->along[0]->count;
    for (int sweep = 0; sweep < TAUTENING_SWEEPS; sweep++)
        for (int at = 0; at < self->count; at++) {
            if (on_rim(self, at)) continue;
            // Across the finer direction, in which a wrinkle shows most.
            double reaches[2] = {cb_distance(self->targets[at - 1], self->targets[at + 1]),
                                 cb_distance(self->targets[at - width], self->targets[at + width])};
            int axis = reaches[1] < reaches[0], stride = axis ? width : 1;
            const double *t = self->along[axis]->t + (axis ? at / width : at % width);
            cb_vec3 move =
                cb_sub(cb_mix3(self->targets[at - stride], self->targets[at + stride], (t[0] - t[-1]) / (t[1] - t[-1])),
                       anchors[at]);
            self->targets[at] = cb_add_scaled(anchors[at], cb_unit(move), cb_min(cb_length(move), tolerance / 2));
        }
}

// Fits again to the samples that have slid, for as long as that is likely to succeed. Returns the greatest error.
static double fit_to_face(grid *self, double tolerance, cb_interior *result) {
    double error = INFINITY, loosest = SAMPLED_SHARE * self->fits->layout->model->tolerances.fit;
    for (int round = 0; round < CORRECTIONS; round++) {
        fit_net(self);
        double before = error, slid = 0;
        error = result->deviation = 0;
        for (int i = 0; i < self->count; i++) {
            if (!on_rim(self, i)) slid = cb_max(slid, cb_length(miss_at(self, i)));
            slide(self, i, tolerance);
            cb_vec3 normal = cb_unit(cb_cross(self->jets[i].dx, self->jets[i].dy)), miss = miss_at(self, i);
            if (!on_rim(self, i)) {
                // What could not slide is held to the model's tolerance alone, since it does not change the shape.
                error = cb_max(error, cb_max(fabs(cb_dot(miss, normal)), cb_length(miss) * tolerance / loosest));
                self->targets[i] = cb_add(self->jets[i].point, self->gaps[i]);
            }
            double deviation = fabs(cb_dot(cb_sub(self->fitted[i], self->jets[i].point), normal));
            if (deviation < result->deviation) continue;
            result->deviation = deviation;
            result->worst = self->fitted[i];
        }
        if (error <= tolerance || error > LEAST_GAIN * before ||
            (error > WITHIN_REACH * tolerance && slid < WITHIN_REACH * error))
            break;
    }
    return error;
}

// For each span of one axis, the worst residual when the face is fitted along that axis alone.
static double *errors_along(const grid *self, int axis, double slide_weight) {
    const cb_sampling *along = self->along[axis];
    int rows = self->along[!axis]->count, width = self->along[0]->count;
    cb_vec3 *points = CB_NEW(self->scratch, cb_vec3, 2 * (size_t)self->count), *fitted = points + self->count;
    cb_vec3 *controls = CB_NEW(self->scratch, cb_vec3, rows * along->basis.count);
    for (int k = 0; k < self->count; k++) {
        int i = axis ? k : k / rows + k % rows * width;
        points[k] = cb_add(self->on_face[i], self->gaps[i]);
    }
    cb_fitter_solve(self->scratch, along->fitter, (const double *)points, 3 * rows, (double *)controls);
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

static void mark_errors(cb_arena *arena, const grid *self, cb_interior *result) {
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

// A fold comes from the axis along which the fit has the greater error of slope, or has the longer span.
static void mark_fold(cb_arena *arena, const grid *self, cb_vec2 where, cb_interior *result) {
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

static const cb_surface *turn_to_subsurface(cb_arena *arena, const grid *self) {
    cb_surface surface = {0};
    for (int axis = 0; axis < 2; axis++) {
        cb_basis *basis = &surface.basis[axis];
        *basis =
            self->fits->strips[side_at(self, cb_place_along(axis, 0))->strip].sampling->basis; // it outlasts the grid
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
                self->net[(self->flipped[0] ? width - 1 - i : i) + (self->flipped[1] ? height - 1 - j : j) * width], 1);
    surface.points = points;
    return CB_COPY(arena, cb_surface, &surface, 1);
}

static int step_at(const cb_sampling *along, double t) {
    int step = 0;
    for (int count = along->count - 1; count > 1; count -= count / 2)
        if (along->t[step + count / 2] <= t) step += count / 2;
    return step;
}

// The proof needs only some direction for each box. The face's normal holds the patch to the right side; it is taken
// across the samples, so that a wrinkle which the patch does not follow does not count. A share of the patch's own
// normal lets it round off a tip or ridge that is smaller than the tolerance.
static cb_vec3 proof_direction(cb_vec2 uv, void *data) {
    const grid *self = data;
    if (self->chart->kind == CB_CHART_FLAT) return self->chart->plane.z;
    int width = self->along[0]->count;
    const cb_vec3 *corner = self->on_face + step_at(self->along[0], self->flipped[0] ? 1 - uv.x : uv.x) +
                            (ptrdiff_t)width * step_at(self->along[1], self->flipped[1] ? 1 - uv.y : uv.y);
    cb_vec3 face = cb_unit(cb_cross(cb_sub(corner[width + 1], corner[0]), cb_sub(corner[width], corner[1])));
    cb_surface_jet jet = cb_surface_evaluate(self->surface, uv, 1);
    return cb_add_scaled(cb_scale(face, self->flipped[0] == self->flipped[1] ? 1 : -1),
                         cb_unit(cb_cross(jet.du, jet.dv)), OWN_NORMAL);
}

// A normal that swings right round between two points of a solver's quadrature is as bad for it as a fold.
static bool turns_gently(const grid *self, cb_vec2 *where) {
    const double *t[2];
    int sizes[2];
    for (int axis = 0; axis < 2; axis++) {
        const cb_basis *basis = &self->surface->basis[axis];
        int spans = basis->count - basis->degree, steps = cb_max_int(QUADRATURE_STEPS, LEAST_QUADRATURE / spans);
        double *made = CB_NEW(self->scratch, double, sizes[axis] = spans * steps);
        for (int i = 0; i < sizes[axis]; i++)
            made[i] = cb_mix(basis->knots[basis->degree + i / steps], basis->knots[basis->degree + i / steps + 1],
                             (1 - cos(CB_PI * (i % steps + 0.5) / steps)) / 2);
        t[axis] = made;
    }
    int count = sizes[0] * sizes[1];
    cb_vec3 *normals = CB_NEW(self->scratch, cb_vec3, 3 * (size_t)count), *du = normals + count, *dv = du + count;
    cb_surface_grid(self->scratch, self->surface, t[0], sizes[0], t[1], sizes[1], normals, du, dv);
    for (int at = 0; at < count; at++) {
        int i = at % sizes[0], j = at / sizes[0];
        normals[at] = cb_unit(cb_cross(du[at], dv[at]));
        *where = (cb_vec2){t[0][i], t[1][j]};
        if ((i > 0 && cb_dot(normals[at], normals[at - 1]) < SHARPEST_SWING) ||
            (j > 0 && cb_dot(normals[at], normals[at - sizes[0]]) < SHARPEST_SWING))
            return false;
    }
    return true;
}

static bool is_regular(grid *self, cb_vec2 *where) {
    self->surface = turn_to_subsurface(self->scratch, self);
    return cb_prove_surface_jacobian(self->scratch, self->surface, proof_direction, self, where) &&
           (self->chart->kind == CB_CHART_FLAT || turns_gently(self, where));
}

// A fold may be the parameters' or a wrinkle's, and not the shape's.
static bool unfold(grid *self, double tolerance, cb_interior *result) {
    static void (*const aims[])(grid *, double) = {aim_evenly, aim_smoothly, aim_tautly};
    cb_vec2 where;
    for (int i = 0; i < CB_COUNT(aims) && self->chart->kind != CB_CHART_FLAT; i++) {
        sample(self);
        aims[i](self, tolerance);
        if (fit_to_face(self, tolerance, result) <= tolerance && is_regular(self, &where)) return true;
    }
    return false;
}

cb_interior cb_fit_interior(cb_arena *arena, const cb_strip_fits *fits, int index) {
    const cb_subsurface *subsurface = &fits->layout->subsurfaces.items[index];
    grid self = {cb_arena_child(arena), fits, subsurface, .chart = cb_subsurface_chart(fits->layout, subsurface)};
    int details[2];
    cb_subsurface_detail(fits->layout, subsurface, details);
    for (int axis = 0; axis < 2; axis++) {
        self.along[axis] = cb_sampling_for_detail(
            self.scratch, fits->strips[side_at(&self, cb_place_along(axis, 0))->strip].sampling, details[axis]);
        self.flipped[axis] = opposes_strip(&self, cb_place_along(axis, 0));
    }
    self.count = self.along[0]->count * self.along[1]->count;
    self.net = CB_NEW(self.scratch, cb_vec3, self.along[0]->basis.count * self.along[1]->basis.count);
    double tolerance = fits->layout->model->tolerances.curve;
    for (int place = 0; place < 4; place++)
        tolerance = cb_max(tolerance, INSIDE_OVER_SIDES * fits->sides[subsurface->sides[place]].tolerance);
    tolerance = cb_min(tolerance, SAMPLED_SHARE * fits->layout->model->tolerances.fit);

    cb_interior result = {0};
    if (self.chart->kind == CB_CHART_FLAT) {
        blend_net(&self);
    } else {
        sample(&self);
        aim_at_face(&self, tolerance);
        result.error = fit_to_face(&self, tolerance, &result);
    }
    cb_vec2 where;
    if (result.error > tolerance) {
        mark_errors(arena, &self, &result);
    } else if (is_regular(&self, &where) || unfold(&self, tolerance, &result)) {
        result.surface = turn_to_subsurface(arena, &self);
    } else {
        sample(&self);
        mark_fold(arena, &self, where, &result);
    }
    cb_arena_free(self.scratch);
    return result;
}
