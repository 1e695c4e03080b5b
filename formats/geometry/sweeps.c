#include "formats/geometry/sweeps.h"

#include "base/sets.h"
#include "formats/geometry/curves.h"

// Knots in 0..1, and weights, that are closer than this differ by rounding.
static const double ROUNDING = 1e-11;

const cb_surface *cb_revolve(cb_arena *arena, const cb_curve *curve, cb_affine frame, double from, double to) {
    const cb_curve *arc = cb_arc(arena, cb_affine_scaling(1), from, to);
    int around = arc->basis.count, along = curve->basis.count;
    cb_vec3 *points = CB_NEW(arena, cb_vec3, around * along);
    double *weights = CB_NEW(arena, double, around *along);
    for (int j = 0; j < along; j++) {
        cb_vec3 p = cb_frame_local(frame, cb_unweighted(curve->points[j]));
        for (int i = 0; i < around; i++) {
            cb_vec3 turn = cb_unweighted(arc->points[i]);
            cb_vec3 turned = {p.x * turn.x - p.y * turn.y, p.x * turn.y + p.y * turn.x, p.z};
            points[i + j * around] = cb_map_point(frame, turned);
            weights[i + j * around] = arc->points[i].w * curve->points[j].w;
        }
    }
    return cb_surface_new(arena, arc->basis, curve->basis, points, weights);
}

// Two curves on one basis and with the same weights.
static const cb_surface *between(cb_arena *arena, const cb_curve *first, const cb_curve *second, double from,
                                 double to) {
    int count = first->basis.count;
    cb_vec3 *points = CB_NEW(arena, cb_vec3, 2 * count);
    double *weights = CB_NEW(arena, double, 2 * count);
    for (int i = 0; i < count; i++) {
        points[i] = cb_unweighted(first->points[i]);
        points[count + i] = cb_unweighted(second->points[i]);
        weights[i] = weights[count + i] = first->points[i].w;
    }
    cb_basis across = {1, 2, (const double[]){from, from, to, to}};
    return cb_surface_new(arena, first->basis, across, points, first->rational ? weights : NULL);
}

static const cb_curve *shifted(cb_arena *arena, const cb_curve *curve, cb_vec3 shift) {
    cb_affine map = cb_affine_scaling(1);
    map.origin = shift;
    return cb_curve_transform(arena, curve, map);
}

const cb_surface *cb_extrude(cb_arena *arena, const cb_curve *curve, cb_vec3 step, double from, double to) {
    return between(arena, shifted(arena, curve, cb_scale(step, from)), shifted(arena, curve, cb_scale(step, to)), from,
                   to);
}

// The curve in Bezier form on the `count` breaks, which hold its own to within rounding.
static const cb_curve *on_breaks(cb_arena *arena, const cb_curve *curve, const double *breaks, int count) {
    int degree = curve->basis.degree;
    cb_curve *result = CB_NEW(arena, cb_curve, 1);
    result->basis = cb_basis_on_breaks(arena, degree, breaks, count, degree);
    cb_vec4 *points = CB_NEW(arena, cb_vec4, result->basis.count);
    const cb_curve *bezier = cb_curve_bezier_form(arena, curve);
    for (int k = 0; k + 1 < count; k++) {
        int span = cb_basis_span(&bezier->basis, (breaks[k] + breaks[k + 1]) / 2);
        const cb_curve *part = cb_curve_restrict(arena, bezier, cb_max(breaks[k], bezier->basis.knots[span]),
                                                 cb_min(breaks[k + 1], bezier->basis.knots[span + 1]));
        for (int i = 0; i <= degree; i++) points[k * degree + i] = part->points[i];
    }
    result->points = points;
    result->rational = curve->rational;
    return result;
}

static double binomial(int n, int k) {
    double value = 1;
    for (int i = 1; i <= k; i++) value = value * (n - k + i) / i;
    return value;
}

// The same curve with numerator and denominator multiplied by the denominator of `other`; both are in Bezier form.
static const cb_curve *times_weights(cb_arena *arena, const cb_curve *curve, const cb_curve *other,
                                     const double *breaks, int count) {
    int p = curve->basis.degree, q = other->basis.degree;
    if (p + q > CB_MAX_DEGREE) cb_fail(arena, C2B_ERROR_INPUT, "the degrees of the two rails are too high");
    cb_curve *result = CB_NEW(arena, cb_curve, 1);
    result->basis = cb_basis_on_breaks(arena, p + q, breaks, count, p + q);
    cb_vec4 *points = CB_NEW(arena, cb_vec4, result->basis.count);
    for (int k = 0; k + 1 < count; k++)
        for (int i = 0; i <= p; i++)
            for (int j = k > 0 && i == 0 ? 1 : 0; j <= q; j++) {
                double f = binomial(p, i) * binomial(q, j) / binomial(p + q, i + j) * other->points[k * q + j].w;
                cb_vec4 a = curve->points[k * p + i], *sum = &points[k * (p + q) + i + j];
                *sum = (cb_vec4){sum->x + f * a.x, sum->y + f * a.y, sum->z + f * a.z, sum->w + f * a.w};
            }
    result->points = points;
    result->rational = true;
    return result;
}

static bool same_weights(const cb_curve *a, const cb_curve *b) {
    if (a->basis.count != b->basis.count) return false;
    for (int i = 0; i < a->basis.count; i++)
        if (fabs(a->points[i].w - b->points[i].w) > ROUNDING * a->points[i].w) return false;
    return true;
}

const cb_surface *cb_ruled(cb_arena *arena, const cb_curve *first, const cb_curve *second) {
    const cb_curve *rails[] = {cb_curve_rescale(arena, first, 0, 1), cb_curve_rescale(arena, second, 0, 1)};
    cb_doubles breaks = cb_basis_breaks(arena, &rails[0]->basis), more = cb_basis_breaks(arena, &rails[1]->basis);
    for (int i = 0; i < more.count; i++) CB_PUSH(arena, breaks, more.items[i]);
    int count = cb_sort_distinct(breaks.items, breaks.count, ROUNDING);
    breaks.items[count - 1] = 1;
    int degree = cb_max_int(first->basis.degree, second->basis.degree);
    for (int i = 0; i < 2; i++) {
        if (!first->rational && !second->rational && rails[i]->basis.degree < degree)
            rails[i] = cb_curve_elevate(arena, rails[i], degree);
        rails[i] = on_breaks(arena, rails[i], breaks.items, count);
    }
    if (same_weights(rails[0], rails[1])) return between(arena, rails[0], rails[1], 0, 1);
    return between(arena, times_weights(arena, rails[0], rails[1], breaks.items, count),
                   times_weights(arena, rails[1], rails[0], breaks.items, count), 0, 1);
}
