#include "patch/strips.h"

#include "base/sets.h"
#include "patch/spacing.h"

// A side may use this share of the tolerance, so that some is left for the inside of its patches.
static const double SIDE_SHARE = 0.55;
// A small side keeps its shape to this share of its length.
static const double RELATIVE_ERROR = 1e-3;
static const double SHORTEST_SPAN = 1.0 / (1 << 20);
// A higher degree saves few spans, and costs a solver more in each.
enum { HIGHEST_DEGREE = 5, DEGREE_STEP = 2, MOST_SPANS = 2048, MOST_DETAIL = 400, DETAIL_STEPS = 4 };

static int knots_between(const cb_basis *basis, double a, double b) {
    int count = 0;
    for (int i = cb_basis_span(basis, cb_min(a, b)), last = cb_basis_span(basis, cb_max(a, b)); i < last; i++)
        count += basis->knots[i + 1] > basis->knots[i];
    return count;
}

// How many spans of the surface the middle line of a subsurface crosses.
static int surface_detail(const cb_layout *layout, const cb_subsurface *subsurface, int axis) {
    const cb_chart *chart = cb_subsurface_chart(layout, subsurface);
    const cb_carrier *carrier = &chart->region->carrier;
    if (chart->kind == CB_CHART_FLAT) return 1;
    int counts[2] = {1, 1};
    cb_vec2 last = {0, 0};
    for (int i = 0; i <= DETAIL_STEPS; i++) {
        cb_vec2 uv =
            cb_chart_uv(chart, cb_subsurface_place(subsurface, cb_on_axis2(axis, (double)i / DETAIL_STEPS, 0.5)));
        uv = cb_carrier_wrap(carrier, uv);
        for (int k = 0; i > 0 && k < 2; k++) {
            const cb_basis *basis = &carrier->surface->basis[k];
            int crossed = knots_between(basis, cb_at2(last, k), cb_at2(uv, k));
            bool over_seam =
                cb_at2(carrier->period, k) > 0 && fabs(cb_at2(cb_sub2(uv, last), k)) > cb_at2(carrier->period, k) / 2;
            counts[k] +=
                over_seam ? knots_between(basis, cb_basis_start(basis), cb_basis_end(basis)) - crossed : crossed;
        }
        last = uv;
    }
    return cb_max_int(counts[0], counts[1]);
}

static int strip_detail(const cb_layout *layout, const cb_strip *strip) {
    int detail = 1;
    for (int i = 0; i < strip->sides.count; i++) {
        const cb_side *side = &layout->sides.items[strip->sides.items[i]];
        if (side->edge >= 0)
            detail = cb_max_int(
                detail, 1 + knots_between(&layout->model->edges.items[side->edge].curve->basis, side->from, side->to));
        for (int k = 0; k < side->user_count; k++)
            if (side->users[k] % 2 == 0)
                detail = cb_max_int(detail, surface_detail(layout, &layout->subsurfaces.items[side->users[k] / 4],
                                                           side->users[k] % 4 < CB_V_LOW));
    }
    return cb_min_int(detail, MOST_DETAIL);
}

static const double WHOLE[2] = {0, 1};

cb_strip_fits cb_strip_fits_new(cb_arena *arena, const cb_layout *layout, int degree) {
    cb_strip_fits fits = {layout, degree, .strips = CB_NEW(arena, cb_strip_fit, layout->strips.count),
                          CB_NEW(arena, cb_side_fit, layout->sides.count)};
    for (int d = degree ? degree : 1; d <= (degree ? degree : HIGHEST_DEGREE); d += DEGREE_STEP)
        fits.plain[d] = cb_sampling_new(arena, d, WHOLE, 2, 1);
    return fits;
}

static const cb_sampling *one_span(cb_arena *arena, const cb_strip_fits *fits, int degree, int detail) {
    return detail <= cb_sampling_free_detail(degree) ? fits->plain[degree]
                                                     : cb_sampling_new(arena, degree, WHOLE, 2, detail);
}

bool cb_strip_can_refine(const cb_strip_fit *strip, double t) {
    const double *knots = strip->sampling->basis.knots + cb_basis_span(&strip->sampling->basis, t);
    return knots[1] - knots[0] > SHORTEST_SPAN;
}

// Returns false if a marked span may not be halved.
static bool refine(cb_arena *arena, const cb_strip_fits *fits, cb_strip_fit *strip, bool symmetric) {
    const cb_basis *basis = &strip->sampling->basis;
    if (!fits->degree && basis->degree < HIGHEST_DEGREE) {
        strip->sampling = one_span(arena, fits, basis->degree + DEGREE_STEP, strip->detail);
        return true;
    }
    cb_doubles breaks = cb_basis_breaks(arena, basis);
    for (int i = 0; i < strip->marks.count; i++) {
        const double *knots = basis->knots + cb_basis_span(basis, strip->marks.items[i]);
        if (!cb_strip_can_refine(strip, strip->marks.items[i])) return false;
        CB_PUSH(arena, breaks, (knots[0] + knots[1]) / 2);
        if (symmetric) CB_PUSH(arena, breaks, 1 - (knots[0] + knots[1]) / 2);
    }
    breaks.count = cb_sort_distinct(breaks.items, breaks.count, 0);
    if (breaks.count > MOST_SPANS) return false;
    strip->sampling = cb_sampling_new(arena, basis->degree, breaks.items, breaks.count, strip->detail);
    return true;
}

// A fitted point may have slid along the side, which is no error: it is measured against the point that it slid to.
static double distance_to_side(const cb_layout *layout, const cb_side *side, const double *t, const cb_vec3 *exact,
                               int i, cb_vec3 fitted) {
    cb_vec3 tangent = cb_scale(cb_sub(exact[i + 1], exact[i - 1]), 1 / (t[i + 1] - t[i - 1])), there = exact[i];
    double at = t[i], least = cb_distance(there, fitted), square = cb_dot(tangent, tangent);
    for (int step = 0; step < 2 && square > 0; step++) {
        at = cb_clamp(at + cb_dot(cb_sub(fitted, there), tangent) / square, 0, 1);
        cb_side_points(layout, side, &at, 1, &there);
        least = cb_min(least, cb_distance(there, fitted));
    }
    return least;
}

// Fills the side's own parameters, and its points there.
static void sample_side(cb_arena *arena, const cb_layout *layout, const cb_side *side, const cb_sampling *sampling,
                        double *t, cb_vec3 *points) {
    int count = sampling->count;
    for (int i = 0; i < count; i++) t[i] = side->against_strip ? 1 - sampling->t[i] : sampling->t[i];
    cb_side_points(layout, side, t, count, points);
    if (side->edge >= 0 || !cb_spacing_stalls(points, sampling->t, count)) return;
    cb_vec2 *places = CB_NEW(arena, cb_vec2, count);
    for (int i = 0; i < count; i++) places[i].x = t[i];
    for (int round = 0; round < CB_SPACING_ROUNDS; round++) {
        cb_space_evenly(arena, points, places, 1, sampling->t, count);
        for (int i = 0; i < count; i++) t[i] = places[i].x;
        cb_side_points(layout, side, t, count, points);
    }
}

// Marks the spans in which it is beyond its tolerance.
static void fit_side(cb_arena *arena, cb_arena *scratch, const cb_strip_fits *fits, cb_strip_fit *strip, int index) {
    const cb_side *side = &fits->layout->sides.items[index];
    const cb_tolerances *tolerances = &fits->layout->model->tolerances;
    const cb_sampling *sampling = strip->sampling;
    int count = sampling->count;
    double *t = CB_NEW(scratch, double, count), length = 0;

    cb_vec3 *exact = CB_NEW(scratch, cb_vec3, 2 * count), *fitted = exact + count;
    cb_vec3 *controls = CB_NEW(scratch, cb_vec3, sampling->basis.count);
    sample_side(scratch, fits->layout, side, sampling, t, exact);
    cb_fitter_solve(scratch, sampling->fitter, (const double *)exact, 3, (double *)controls);
    cb_sampling_evaluate(sampling, controls, 1, fitted);
    for (int i = 1; i < count; i++) length += cb_distance(exact[i - 1], exact[i]);
    cb_side_fit *fit = &fits->sides[index];
    *fit = (cb_side_fit){controls,
                         cb_clamp(RELATIVE_ERROR * length, tolerances->curve / 2, SIDE_SHARE * tolerances->fit), 0};
    for (int i = 1, marked = -1; i + 1 < count; i++) {
        double error = cb_distance(exact[i], fitted[i]);
        if (sampling->spans[i] == marked) continue;
        if (error > fit->tolerance) error = distance_to_side(fits->layout, side, t, exact, i, fitted[i]);
        fit->error = cb_max(fit->error, error);
        if (error <= fit->tolerance) continue;
        marked = sampling->spans[i];
        CB_PUSH(arena, strip->marks, sampling->t[i]);
        strip->trouble = index + 1;
    }
}

void cb_fit_strip(cb_arena *arena, const cb_strip_fits *fits, int index) {
    const cb_strip *members = &fits->layout->strips.items[index];
    cb_strip_fit *strip = &fits->strips[index];
    if (!strip->sampling) {
        strip->detail = strip_detail(fits->layout, members);
        strip->sampling = one_span(arena, fits, fits->degree ? fits->degree : 1, strip->detail);
    }
    strip->trouble = members->sides.items[0] + 1;
    while (!strip->marks.count || refine(arena, fits, strip, members->symmetric)) {
        strip->marks.count = 0;
        cb_arena *scratch = cb_arena_child(arena);
        // While the degree still rises, one side that fails is enough.
        bool rising = !fits->degree && strip->sampling->basis.degree < HIGHEST_DEGREE;
        for (int i = 0; i < members->sides.count && !(rising && strip->marks.count); i++)
            fit_side(arena, scratch, fits, strip, members->sides.items[i]);
        for (int i = 0; i < members->sides.count && !strip->marks.count; i++) {
            cb_side_fit *fit = &fits->sides[members->sides.items[i]];
            fit->controls = CB_COPY(arena, cb_vec3, fit->controls, strip->sampling->basis.count);
        }
        cb_arena_free(scratch);
        if (!strip->marks.count) {
            strip->trouble = 0;
            return;
        }
    }
}
