// Each step of a path becomes Bezier spans, fitted by least squares in space and in both parameter planes at once.
// A span that misses the tolerance is split: at a knot line of either surface, where the curve is less smooth, or else
// in the middle.
#include "intersect/branch.h"

#include "intersect/span_fit.h"
#include "nurbs/kernel.h"

#include <string.h>

enum { DEGREE = CB_SPAN_DEGREE, SAMPLES = CB_SPAN_SAMPLES, DEEPEST = 18, MOST_SPANS_OF_A_STEP = 2000, KNOT_STEPS = 12 };
// The error between the samples is at most this many times that at them.
static const double BETWEEN_SAMPLES = 3;
// A split that gains less than this factor has met noise, or a singular point.
static const double LEAST_GAIN = 6;
// The meridian on which a span reaches a pole is read this share of the span away from it.
static const double OFF_POLE = 1e-3;
// A knot line that is crossed within this share of a span's end is at that end.
static const double AT_END = 1e-4;
// A cubic in (u,v) is a guide if its third difference is below this share of a leg.
static const double MOST_JERK = 0.3;
// A span is at most this many times as long as its range of the parameter, which is a sum of chords.
static const double MOST_SPEED = 1.01;

typedef struct row {
    cb_vec4 point; // w is not used
    cb_vec2 uv[2];
} row;

typedef struct fitting {
    cb_arena *arena;
    const cb_couple *couple;
    const cb_path *path;
    double tolerance;
    cb_mark marks[SAMPLES]; // of the span at hand
    CB_LIST(row) rows;
    cb_doubles breaks;
    int spans;
    bool resolved;
    cb_vec3 doubt;
} fitting;

// That of the cubic which suits an arc of a circle.
static double speed_between(const cb_mark *from, const cb_mark *to) {
    return 2 * cb_distance(from->point, to->point) / (1 + cb_length(cb_mix3(from->tangent, to->tangent, 0.5)));
}

// The cubic between two marks.
static void guess(const cb_mark *from, const cb_mark *to, double s, cb_mark *mark) {
    cb_vec3 chord = cb_sub(to->point, from->point);
    double speed = speed_between(from, to), r = 1 - s;
    cb_vec3 start = cb_scale(from->tangent, speed), end = cb_scale(to->tangent, speed);
    mark->point = cb_add_scaled(from->point, chord, s * s * (3 - 2 * s));
    mark->point = cb_add_scaled(cb_add_scaled(mark->point, start, s * r * r), end, -s * s * r);
    mark->tangent = cb_add_scaled(cb_scale(chord, 6 * s * r), start, r * (1 - 3 * s));
    mark->tangent = cb_unit(cb_add_scaled(mark->tangent, end, s * (3 * s - 2)));
}

bool cb_path_mark(const cb_couple *couple, const cb_path *path, const cb_mark *from, const cb_mark *to, double share,
                  cb_mark *mark) {
    mark->node = from->node || to->node;
    mark->doubt = 0;
    mark->t = cb_mix(from->t, to->t, share);
    if (path->kind == CB_PATH_GIVEN) {
        mark->point = cb_curve_point(path->given, mark->t);
        return cb_site_move(couple, mark->point, &mark->site);
    }
    guess(from, to, share, mark);
    bool found;
    if (mark->node) {
        found = cb_site_move(couple, mark->point, &mark->site);
    } else if (path->kind == CB_PATH_CROSSING) {
        found = cb_site_find_crossing(couple, mark->point, mark->tangent, &mark->site);
        cb_vec3 course = cb_unit(cb_site_course(&mark->site));
        if (found) mark->tangent = cb_scale(course, copysign(1, cb_dot(course, mark->tangent)));
    } else {
        double reach = cb_distance(from->point, to->point) + couple->scales.blur;
        found = cb_site_find_valley(couple, mark->point, mark->tangent, reach, &mark->site, &mark->doubt) &&
                fabs(cb_site_gap(&mark->site)) <= CB_CONTACT_ZONE * couple->scales.touch;
    }
    if (found) mark->point = cb_site_point(&mark->site);
    return found;
}

static int pole_axis(const fitting *fit, const cb_mark *mark, int side) {
    return cb_foot_pole(fit->couple->carriers[side], &mark->site.feet[side],
                        CB_CONTACT_ZONE * fit->couple->scales.touch);
}

static bool at_pole(const fitting *fit, const cb_mark *mark) {
    return pole_axis(fit, mark, 0) >= 0 || pole_axis(fit, mark, 1) >= 0;
}

// At a pole every meridian is right, but only the one on which the span arrives lets (u,v) be smooth.
static void choose_meridians(const fitting *fit, cb_mark marks[SAMPLES], int end) {
    int last = end ? SAMPLES - 1 : 0, next = end ? SAMPLES - 2 : 1;
    cb_mark near = marks[next];
    cb_path_mark(fit->couple, fit->path, marks, marks + SAMPLES - 1, end ? 1 - OFF_POLE : OFF_POLE, &near);
    for (int side = 0; side < 2; side++) {
        int axis = pole_axis(fit, &marks[last], side);
        if (axis < 0) continue;
        cb_foot *foot = &marks[last].site.feet[side];
        cb_vec2 far = marks[next].site.feet[side].uv;
        cb_vec2 limit = cb_mix2(cb_carrier_unwrap(fit->couple->carriers[side], near.site.feet[side].uv, far), far,
                                -OFF_POLE / (cb_the_span_fit.shares[1] - OFF_POLE));
        foot->uv = cb_on_axis2(axis, cb_at2(foot->uv, axis), cb_at2(limit, !axis));
    }
}

// The cubics in (u,v) between two marks. False where they would be no guide, as next to a pole.
static bool guess_planes(const fitting *fit, const cb_mark *from, const cb_mark *to, cb_vec2 nets[2][4]) {
    if (from->node || to->node || fit->path->kind == CB_PATH_GIVEN) return false;
    double reach = speed_between(from, to) / 3;
    for (int side = 0; side < 2; side++) {
        const cb_carrier *carrier = fit->couple->carriers[side];
        const cb_foot *start = &from->site.feet[side], *end = &to->site.feet[side];
        if (cb_foot_pole(carrier, start, 6 * reach) >= 0 || cb_foot_pole(carrier, end, 6 * reach) >= 0) return false;
        cb_vec2 *net = nets[side];
        net[0] = start->uv;
        net[1] = cb_add2(net[0], cb_foot_step(start, cb_scale(from->tangent, reach)));
        cb_vec2 last_leg = cb_foot_step(end, cb_scale(to->tangent, reach));
        net[3] = cb_carrier_unwrap(carrier, end->uv, cb_add2(net[1], cb_add2(cb_sub2(net[1], net[0]), last_leg)));
        net[2] = cb_sub2(net[3], last_leg);
        // The middle leg is about the mean of the others, unless the parameters change their pace.
        cb_vec2 jerk = cb_sub2(cb_sub2(net[3], net[0]), cb_scale2(cb_sub2(net[2], net[1]), 3));
        if (!(cb_length(cb_foot_way(start, jerk)) < MOST_JERK * reach)) return false;
    }
    return true;
}

static cb_vec2 on_cubic(const cb_vec2 net[4], double s) {
    cb_vec2 middle = cb_mix2(net[1], net[2], s);
    return cb_mix2(cb_mix2(cb_mix2(net[0], net[1], s), middle, s), cb_mix2(middle, cb_mix2(net[2], net[3], s), s), s);
}

static bool sample(const fitting *fit, const cb_mark *from, const cb_mark *to, cb_mark marks[SAMPLES], row *rows) {
    marks[0] = *from;
    marks[SAMPLES - 1] = *to;
    bool found = true, backwards = at_pole(fit, from);
    cb_vec2 nets[2][4];
    bool guided = guess_planes(fit, from, to, nets);
    for (int k = 1; k < SAMPLES - 1; k++) {
        int i = backwards ? SAMPLES - 1 - k : k;
        marks[i].site = marks[backwards ? i + 1 : i - 1].site;
        for (int side = 0; side < 2 && guided; side++)
            cb_foot_aim(fit->couple->carriers[side], on_cubic(nets[side], cb_the_span_fit.shares[i]),
                        &marks[i].site.feet[side]);
        found &= cb_path_mark(fit->couple, fit->path, from, to, cb_the_span_fit.shares[i], &marks[i]);
    }
    if (backwards) choose_meridians(fit, marks, 0);
    if (at_pole(fit, to)) choose_meridians(fit, marks, 1);
    for (int i = 0; i < SAMPLES; i++) {
        rows[i].point = cb_weighted(marks[i].point, 1);
        for (int side = 0; side < 2; side++) {
            const row *before = i ? &rows[i - 1] : fit->rows.count ? &fit->rows.items[fit->rows.count - 1] : NULL;
            const cb_carrier *carrier = fit->couple->carriers[side];
            cb_vec2 uv = marks[i].site.feet[side].uv;
            rows[i].uv[side] = before ? cb_carrier_unwrap(carrier, uv, before->uv[side]) : cb_carrier_wrap(carrier, uv);
        }
    }
    return found;
}

// The weighted sum of the samples, less the first. That keeps a constant exact, and digits far from the origin.
CB_KERNEL row weigh(const row rows[SAMPLES], const double weights[SAMPLES]) {
    const cb_quad *halves = (const cb_quad *)rows;
    cb_quad sums[2] = {{0}, {0}};
    for (int i = 1; i < SAMPLES; i++) {
        sums[0] += (halves[2 * i] - halves[0]) * weights[i];
        sums[1] += (halves[2 * i + 1] - halves[1]) * weights[i];
    }
    row sum;
    memcpy(&sum, sums, sizeof sum);
    return sum;
}

// In space, beyond what the marks themselves are unsure of.
CB_WIDE static double misfit(const cb_mark marks[SAMPLES], const row rows[SAMPLES]) {
    double square = 0, doubt = cb_max(marks[0].doubt, marks[SAMPLES - 1].doubt);
    for (int i = 1; i < SAMPLES - 1; i++) {
        row miss = weigh(rows, cb_the_span_fit.misfit[i]);
        const cb_foot *feet = marks[i].site.feet;
        cb_vec3 ways[3] = {cb_foot_way(&feet[0], miss.uv[0]), cb_foot_way(&feet[1], miss.uv[1]),
                           cb_quad_xyz((const cb_quad *)&miss.point)};
        for (int k = 0; k < 3; k++) square = cb_max(square, cb_dot(ways[k], ways[k]));
        doubt = cb_max(doubt, marks[i].doubt);
    }
    return sqrt(square) - 4 * doubt;
}

CB_WIDE static void append_span(fitting *fit, const row rows[SAMPLES], double length) {
    if (!fit->breaks.count) {
        CB_PUSH(fit->arena, fit->breaks, 0);
        CB_PUSH(fit->arena, fit->rows, rows[0]);
    }
    double end = fit->breaks.items[fit->breaks.count - 1] + length;
    CB_PUSH(fit->arena, fit->breaks, end);
    for (int j = 1; j < DEGREE; j++) {
        row point = weigh(rows, cb_the_span_fit.net[j]);
        for (int k = 0; k < 2; k++) ((cb_quad *)&point)[k] += ((const cb_quad *)rows)[k];
        CB_PUSH(fit->arena, fit->rows, point);
    }
    CB_PUSH(fit->arena, fit->rows, rows[SAMPLES - 1]);
}

// A knot strictly between two values of one parameter, which may have left the domain of a closed axis.
static bool knot_between(const cb_carrier *carrier, int axis, double a, double b, double margin, double *knot) {
    const cb_basis *basis = &carrier->surface->basis[axis];
    double low = cb_min(a, b) + margin, period = cb_at2(carrier->period, axis);
    double shift = period > 0 ? period * floor((low - cb_basis_start(basis)) / period) : 0;
    *knot = basis->knots[cb_basis_span(basis, low - shift) + 1] + shift;
    return *knot > low && *knot < cb_max(a, b) - margin;
}

// Regula falsi for the place where a parameter has the value of a knot.
static bool split_at_knot(const fitting *fit, const cb_mark marks[SAMPLES], const row *rows, int first, int last,
                          int side, int axis, cb_mark *split) {
    const cb_carrier *carrier = fit->couple->carriers[side];
    double shares[2] = {cb_the_span_fit.shares[first], cb_the_span_fit.shares[last]}, knot;
    double values[2] = {cb_at2(rows[first].uv[side], axis), cb_at2(rows[last].uv[side], axis)};
    *split = marks[(first + last) / 2];
    double margin = fit->couple->scales.precision / cb_length(split->site.feet[side].tangents[axis]);
    if (!knot_between(carrier, axis, values[0], values[1], 100 * margin, &knot)) return false;
    double share = 0;
    for (int count = 0; count < KNOT_STEPS; count++) {
        share = cb_mix(shares[0], shares[1], (knot - values[0]) / (values[1] - values[0]));
        if (!cb_path_mark(fit->couple, fit->path, marks, marks + SAMPLES - 1, share, split)) return false;
        double value = cb_at2(cb_carrier_unwrap(carrier, split->site.feet[side].uv, rows[first].uv[side]), axis);
        if (fabs(value - knot) <= 10 * margin) break;
        int same = (value < knot) == (values[1] < knot);
        shares[same] = share;
        values[same] = value;
    }
    return share > AT_END && share < 1 - AT_END;
}

static cb_mark choose_split(const fitting *fit, const cb_mark marks[SAMPLES], const row *rows) {
    cb_mark split;
    for (int away = 0; away < SAMPLES - 2; away++) {
        int middle = SAMPLES / 2 + (away % 2 ? (away + 1) / 2 : -away / 2);
        for (int k = 0; k < 4; k++)
            if (split_at_knot(fit, marks, rows, middle - 1, middle + 1, k / 2, k % 2, &split)) return split;
    }
    return marks[SAMPLES / 2];
}

// `before` is the error of the span of which this is a part.
static void fit_step(fitting *fit, const cb_mark *from, const cb_mark *to, int depth, double before) {
    cb_mark *marks = fit->marks;
    row rows[SAMPLES];
    bool found = sample(fit, from, to, marks, rows);
    double length = 0;
    for (int i = 1; i < SAMPLES; i++) length += cb_distance(marks[i - 1].point, marks[i].point);
    double error = found ? BETWEEN_SAMPLES * misfit(marks, rows) : INFINITY;
    double fair = cb_max(fit->tolerance, fit->couple->scales.touch / 2);
    if (length > fair && error > fit->tolerance && !(error <= fair && error > before / LEAST_GAIN)) {
        if (depth < DEEPEST && ++fit->spans < MOST_SPANS_OF_A_STEP) {
            cb_mark split = choose_split(fit, marks, rows);
            fit_step(fit, from, &split, depth + 1, error);
            fit_step(fit, &split, to, depth + 1, error);
            return;
        }
        fit->resolved = false;
        fit->doubt = from->point;
    }
    if (length > fit->couple->scales.precision) append_span(fit, rows, length);
}

static void finish_branch(cb_arena *arena, fitting *fit, const cb_mark *sample_mark, cb_branches *branches) {
    if (!fit->rows.count) return;
    cb_basis basis = cb_basis_on_breaks(fit->arena, DEGREE, fit->breaks.items, fit->breaks.count, DEGREE);
    cb_vec3 *points = CB_NEW(fit->arena, cb_vec3, fit->rows.count);
    const cb_curve *curves[3];
    for (int k = 0; k < 3; k++) {
        for (int i = 0; i < fit->rows.count; i++)
            points[i] =
                k == 2 ? cb_quad_xyz((const cb_quad *)&fit->rows.items[i].point) : cb_lift(fit->rows.items[i].uv[k]);
        curves[k] = cb_curve_new(arena, basis, points, NULL);
    }
    const cb_scales *scales = &fit->couple->scales;
    bool level = cb_length(cb_site_slope(&sample_mark->site)) * scales->blur <= CB_CONTACT_ZONE * scales->touch;
    bool crossed = fit->path->kind == CB_PATH_CROSSING;
    CB_PUSH(arena, *branches, (cb_branch){curves[2], {curves[0], curves[1]}, level && !crossed, crossed});
    fit->rows.count = fit->breaks.count = 0;
}

bool cb_fit_path(cb_arena *arena, const cb_couple *couple, const cb_path *path, double tolerance, cb_branches *branches,
                 cb_vec3 *doubt) {
    fitting fit = {cb_arena_child(arena), couple, path, tolerance, .resolved = true};
    const cb_mark *marks = path->marks.items;
    for (int i = 1; i < path->marks.count; i++) {
        fit.spans = 0;
        fit_step(&fit, &marks[i - 1], &marks[i], 0, INFINITY);
        if (i + 1 == path->marks.count || at_pole(&fit, &marks[i]))
            finish_branch(arena, &fit, &marks[path->marks.count / 2], branches);
    }
    cb_arena_free(fit.arena);
    *doubt = fit.doubt;
    return fit.resolved;
}

bool cb_branch_passes(const cb_branch *branch, cb_vec3 point, double reach, cb_curve_jet *nearest) {
    const cb_curve *curve = branch->space;
    bool found = false;
    double clear_until = 0;
    for (int first = 0; first + 1 < curve->basis.count; first += DEGREE) {
        double from = curve->basis.knots[first + 1], to = curve->basis.knots[first + DEGREE + 1];
        if (to < clear_until) continue;
        cb_vec3 a = cb_unweighted(curve->points[first]), b = cb_unweighted(curve->points[first + DEGREE]);
        clear_until = to + (cb_distance(b, point) - reach) / MOST_SPEED;
        // A curve of this length cannot stray farther from its chord.
        double length = MOST_SPEED * (to - from),
               stray = sqrt(fabs(length * length - cb_dot(cb_sub(b, a), cb_sub(b, a)))) / 2;
        if (cb_segment_distance(a, b, point) > reach + stray) continue;
        double t = cb_mix(from, to, cb_segment_nearest(a, b, point));
        cb_curve_jet jet;
        for (int count = 0; count < KNOT_STEPS; count++) {
            jet = cb_curve_evaluate(curve, t, 1);
            double next =
                cb_clamp(t + cb_dot(cb_sub(point, jet.point), jet.first) / cb_dot(jet.first, jet.first), from, to);
            if (!(fabs(next - t) > 1e-2 * cb_distance(jet.point, point) + 1e-13 * to)) break;
            t = next;
        }
        if (cb_distance(jet.point, point) > reach) continue;
        reach = cb_distance(jet.point, point);
        *nearest = jet;
        found = true;
    }
    return found;
}
