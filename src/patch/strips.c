#include "patch/strips.h"

#include "base/sets.h"
#include "patch/detail.h"
#include "patch/spacing.h"

// In tolerances: how far an inner side may stray along its face.
static const double STRAYING = 10;
static const double SHORTEST_SPAN = 1.0 / (1 << 20);
// A side is tried as an arc if two measures of its angle agree to this share. A wider one has too uneven a
// parameter, and a narrower one is a line. Edges are not exact, so an angle within this share of a usual one is taken
// to be that.
static const double ROUND = 0.01, WIDEST_HALF_ARC = 65 * CB_DEGREE, NARROWEST_HALF_ARC = CB_DEGREE;
static const double USUAL_HALF_ARC = 7.5 * CB_DEGREE, USUAL_SLACK = 1e-4;
// A higher degree saves few spans, and costs a solver more in each.
enum { HIGHEST_DEGREE = 7, DEGREE_STEP = 2, MOST_SPANS = 2048 };

static const double WHOLE[2] = {0, 1};

cb_strip_fits cb_strip_fits_new(cb_arena *arena, const cb_layout *layout, int degree, bool rational) {
    cb_strip_fits fits = {layout, degree, rational && !degree,
                          .strips = CB_NEW(arena, cb_strip_fit, layout->strips.count),
                          CB_NEW(arena, cb_side_fit, layout->sides.count)};
    for (int d = degree ? degree : 1; d <= (degree ? degree : HIGHEST_DEGREE); d += DEGREE_STEP)
        fits.plain[d] = cb_sampling_new(arena, d, WHOLE, 2, 1);
    if (fits.rational) fits.plain[2] = cb_sampling_new(arena, 2, WHOLE, 2, 1);
    for (int i = 0; i < layout->strips.count; i++) fits.strips[i].sampling = fits.plain[degree ? degree : 1];
    return fits;
}

static bool may_rise(const cb_strip_fits *fits, const cb_strip_fit *strip) {
    return !fits->degree && strip->sampling->basis.degree < HIGHEST_DEGREE;
}

bool cb_strip_can_refine(const cb_strip_fit *strip, double t) {
    const double *knots = strip->sampling->basis.knots + cb_basis_span(&strip->sampling->basis, t);
    return knots[1] - knots[0] > SHORTEST_SPAN;
}

// Half the angle of a side that seems to be a circular arc, or 0. On a circle, the chord subtends the same angle at
// every point.
static double half_angle_of(const cb_layout *layout, const cb_side *side) {
    cb_vec3 points[4];
    cb_side_points(layout, side, (const double[]){0, 0.25, 0.5, 1}, 4, points);
    double turns[2];
    for (int i = 0; i < 2; i++) turns[i] = cb_angle(cb_sub(points[1 + i], points[0]), cb_sub(points[3], points[1 + i]));
    if (!(fabs(turns[0] - turns[1]) < ROUND * turns[1]) || turns[1] > WIDEST_HALF_ARC || turns[1] < NARROWEST_HALF_ARC)
        return 0;
    double whole = round(turns[1] / USUAL_HALF_ARC) * USUAL_HALF_ARC;
    return fabs(turns[1] - whole) < USUAL_SLACK * whole ? whole : turns[1];
}

// That of the first arc along an edge, if there is one.
static double half_angle_along(const cb_layout *layout, const cb_strip_fit *strip) {
    const cb_side *trouble = &layout->sides.items[strip->trouble - 1];
    cb_ints sides = layout->strips.items[trouble->strip].sides;
    for (int i = 0; i < sides.count && trouble->edge < 0; i++) {
        const cb_side *side = &layout->sides.items[sides.items[i]];
        double half_angle = side->edge < 0 ? 0 : half_angle_of(layout, side);
        if (half_angle > 0) return half_angle;
    }
    return half_angle_of(layout, trouble);
}

static const cb_sampling *next_degree(cb_arena *arena, const cb_strip_fits *fits, const cb_strip_fit *strip) {
    int degree = strip->sampling->basis.degree;
    double half_angle = fits->rational && degree == 1 ? half_angle_along(fits->layout, strip) : 0;
    return half_angle > 0 ? cb_sampling_for_arcs(arena, fits->plain[2], half_angle)
                          : fits->plain[degree + 1 + degree % 2];
}

// Returns false if a marked span may not be halved.
static bool refine(cb_arena *arena, const cb_strip_fits *fits, cb_strip_fit *strip, bool symmetric) {
    const cb_basis *basis = &strip->sampling->basis;
    if (may_rise(fits, strip)) {
        strip->sampling = next_degree(arena, fits, strip);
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
    strip->sampling = cb_sampling_new(arena, basis->degree, breaks.items, breaks.count, 1);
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
    if (side->edge >= 0) return least;
    // An inner side need only stay on the face, so it may also stray sideways a little.
    const cb_subsurface *user = &layout->subsurfaces.items[side->users[0] / 4];
    const cb_chart *chart = cb_subsurface_chart(layout, user);
    cb_vec2 place = cb_side_place(layout, side, at);
    cb_chart_jet jet = cb_chart_evaluate(chart, place);
    cb_vec3 miss = cb_sub(fitted, there), beside = cb_chart_point(chart, cb_add2(place, cb_chart_step(&jet, miss)));
    return cb_min(least, cb_max(cb_distance(cb_sub(beside, jet.point), miss), least / STRAYING));
}

// Fills the side's own parameters, and its points there.
static void sample_side(cb_arena *arena, const cb_layout *layout, const cb_side *side, const cb_sampling *sampling,
                        double *t, cb_vec3 *points) {
    int count = sampling->count;
    for (int i = 0; i < count; i++) t[i] = side->against_strip ? 1 - sampling->shares[i] : sampling->shares[i];
    cb_side_points(layout, side, t, count, points);
    if (side->edge >= 0 || !cb_spacing_stalls(points, sampling->shares, count)) return;
    cb_vec2 *places = CB_NEW(arena, cb_vec2, count);
    for (int i = 0; i < count; i++) places[i].x = t[i];
    for (int round = 0; round < CB_SPACING_ROUNDS; round++) {
        cb_space_evenly(arena, points, places, 1, sampling->shares, count);
        for (int i = 0; i < count; i++) t[i] = places[i].x;
        cb_side_points(layout, side, t, count, points);
    }
}

// Marks the spans in which it is beyond its tolerance.
static void fit_side(cb_arena *arena, const cb_strip_fits *fits, cb_strip_fit *strip, int index) {
    const cb_side *side = &fits->layout->sides.items[index];
    const cb_tolerances *tolerances = &fits->layout->model->tolerances;
    cb_side_fit *fit = &fits->sides[index];
    if (!fit->detail) fit->detail = cb_side_detail(fits->layout, side);
    cb_arena *scratch = cb_arena_child(arena);
    const cb_sampling *sampling = cb_sampling_for_detail(scratch, strip->sampling, fit->detail);
    int count = sampling->count;
    double *t = CB_NEW(scratch, double, count), length = 0;
    cb_vec3 *exact = CB_NEW(scratch, cb_vec3, 2 * count + sampling->basis.count), *fitted = exact + count,
            *controls = fitted + count;
    sample_side(scratch, fits->layout, side, sampling, t, exact);
    cb_sampling_fit(scratch, sampling, exact, 1, controls);
    cb_sampling_evaluate(sampling, controls, 1, fitted);
    for (int i = 1; i < count; i++) length += cb_distance(exact[i - 1], exact[i]);
    fit->tolerance = cb_side_tolerance(tolerances, length, !may_rise(fits, strip));
    fit->error = 0;
    // Within a plane no inner side need be an arc: the patches' own proofs show whether it has strayed too far.
    bool free =
        sampling->half_angle > 0 && side->edge < 0 &&
        cb_subsurface_chart(fits->layout, &fits->layout->subsurfaces.items[side->users[0] / 4])->kind == CB_CHART_FLAT;
    for (int i = 1, marked = -1; i + 1 < count && !free; i++) {
        if (sampling->spans[i] == marked) continue;
        double error = cb_distance(exact[i], fitted[i]);
        if (error > fit->tolerance) error = distance_to_side(fits->layout, side, t, exact, i, fitted[i]);
        fit->error = cb_max(fit->error, error);
        if (error <= fit->tolerance) continue;
        marked = sampling->spans[i];
        CB_PUSH(arena, strip->marks, sampling->t[i]);
        strip->trouble = index + 1;
    }
    if (fit->error <= fit->tolerance) {
        fit->controls = CB_COPY(arena, cb_vec3, controls, sampling->basis.count);
        fit->sampling = strip->sampling;
    }
    cb_arena_free(scratch);
}

// Those that failed last time go first, and the others wait until they pass. While the degree still rises, one side
// that fails is enough.
static void fit_wanted_sides(cb_arena *arena, const cb_strip_fits *fits, cb_strip_fit *strip) {
    for (int pass = 0; pass < 2 && !strip->marks.count; pass++)
        for (int i = 0; i < strip->wanted.count && !(strip->marks.count && may_rise(fits, strip)); i++) {
            const cb_side_fit *fit = &fits->sides[strip->wanted.items[i]];
            if (fit->sampling != strip->sampling && (fit->error > fit->tolerance) != pass)
                fit_side(arena, fits, strip, strip->wanted.items[i]);
        }
}

void cb_fit_strip(cb_arena *arena, const cb_strip_fits *fits, int index) {
    const cb_strip *members = &fits->layout->strips.items[index];
    cb_strip_fit *strip = &fits->strips[index];
    strip->trouble = members->sides.items[0] + 1;
    while (!strip->marks.count || refine(arena, fits, strip, members->symmetric)) {
        strip->marks.count = 0;
        fit_wanted_sides(arena, fits, strip);
        if (strip->marks.count) continue;
        strip->trouble = strip->wanted.count = 0;
        return;
    }
}
