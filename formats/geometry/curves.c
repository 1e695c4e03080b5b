#include "formats/geometry/curves.h"

// Directions closer than this angle are parallel, and angles closer than this are equal.
static const double ANGLE_NOISE = 1e-9;
// Files round a full turn up to as few as four digits.
static const double TURN_EXCESS = 1e-2;
// cosh of this is far beyond any model's size over its smallest feature.
static const double HYPERBOLA_REACH = 50;

cb_affine cb_frame(cb_arena *arena, cb_vec3 origin, cb_vec3 axis, cb_vec3 reference) {
    if (!(cb_length(axis) > 0)) cb_fail(arena, C2B_ERROR_INPUT, "the axis has no direction");
    cb_vec3 z = cb_unit(axis), y = cb_cross(z, cb_unit(reference));
    y = cb_length(y) > ANGLE_NOISE ? cb_unit(y) : cb_perpendicular(z);
    cb_vec3 x = cb_unit(cb_cross(y, z));
    return (cb_affine){x, cb_cross(z, x), z, origin};
}

cb_vec3 cb_frame_local(cb_affine frame, cb_vec3 point) {
    cb_vec3 offset = cb_sub(point, frame.origin);
    return (cb_vec3){cb_dot(offset, frame.x), cb_dot(offset, frame.y), cb_dot(offset, frame.z)};
}

cb_affine cb_frame_stretch(cb_affine frame, double x, double y) {
    return (cb_affine){cb_scale(frame.x, x), cb_scale(frame.y, y), frame.z, frame.origin};
}

const cb_curve *cb_line(cb_arena *arena, cb_vec3 start, cb_vec3 end) {
    return cb_curve_new(arena, (cb_basis){1, 2, (const double[]){0, 0, 1, 1}}, (const cb_vec3[]){start, end}, NULL);
}

const cb_curve *cb_line_part(cb_arena *arena, cb_vec3 origin, cb_vec3 step, double from, double to) {
    cb_vec3 ends[] = {cb_add_scaled(origin, step, from), cb_add_scaled(origin, step, to)};
    return cb_curve_new(arena, (cb_basis){1, 2, (const double[]){from, from, to, to}}, ends, NULL);
}

const cb_curve *cb_polyline(cb_arena *arena, const cb_vec3 *points, int count) {
    if (count < 2) cb_fail(arena, C2B_ERROR_INPUT, "a polyline needs two points");
    double *knots = CB_NEW(arena, double, count + 2);
    for (int i = 0; i < count + 2; i++) knots[i] = cb_clamp(i - 1, 0, count - 1);
    return cb_curve_new(arena, (cb_basis){1, count, knots}, points, NULL);
}

// Spans of at most a quarter turn keep the weights near 1.
static int conic_spans(double from, double to) {
    return (int)cb_clamp(ceil((to - from) / (CB_PI / 2) - TURN_EXCESS), 1, 4 * HYPERBOLA_REACH);
}

// A span of half-width h has the middle weight cosine(h), and its middle point at 1 / cosine(h) of the conic's.
static const cb_curve *central_conic(cb_arena *arena, cb_affine axes, double from, double to, double (*cosine)(double),
                                     double (*sine)(double)) {
    int spans = conic_spans(from, to), count = 2 * spans + 1;
    double *knots = CB_NEW(arena, double, count + 3), *weights = CB_NEW(arena, double, count);
    cb_vec3 *points = CB_NEW(arena, cb_vec3, count);
    double middle_weight = cosine((to - from) / (2 * spans));
    for (int i = 0; i < count; i++) {
        double t = cb_mix(from, to, (double)i / (count - 1));
        weights[i] = i % 2 ? middle_weight : 1;
        points[i] = cb_map_point(axes, (cb_vec3){cosine(t) / weights[i], sine(t) / weights[i], 0});
        if (i % 2 == 0) knots[i + 1] = knots[i + 2] = t;
    }
    knots[0] = from;
    knots[count + 2] = to;
    if (cosine == cos && fabs(to - from - 2 * CB_PI) < ANGLE_NOISE) points[count - 1] = points[0];
    return cb_curve_new(arena, (cb_basis){2, count, knots}, points, weights);
}

const cb_curve *cb_arc(cb_arena *arena, cb_affine axes, double from, double to) {
    if (!(to > from && to - from < 2 * CB_PI + TURN_EXCESS))
        cb_fail(arena, C2B_ERROR_INPUT, "the angles %g to %g are not part of one turn", from, to);
    return central_conic(arena, axes, from, to, cos, sin);
}

const cb_curve *cb_hyperbola(cb_arena *arena, cb_affine axes, double from, double to) {
    if (!(-HYPERBOLA_REACH < from && from < to && to < HYPERBOLA_REACH))
        cb_fail(arena, C2B_ERROR_INPUT, "the range %g to %g is no usable part of a hyperbola", from, to);
    return central_conic(arena, axes, from, to, cosh, sinh);
}

const cb_curve *cb_parabola(cb_arena *arena, cb_affine axes, double from, double to) {
    cb_vec3 points[] = {cb_map_point(axes, (cb_vec3){from * from, from, 0}),
                        cb_map_point(axes, (cb_vec3){from * to, (from + to) / 2, 0}),
                        cb_map_point(axes, (cb_vec3){to * to, to, 0})};
    return cb_curve_new(arena, (cb_basis){2, 3, (const double[]){from, from, from, to, to, to}}, points, NULL);
}

// Within a span the parameter is linear in the tangent of half the angle from the span's middle.
static double conic_parameter(double from, double to, double t, double (*tangent)(double)) {
    double width = (to - from) / conic_spans(from, to);
    double middle = from + (floor((t - from) / width) + 0.5) * width;
    return middle + width / 2 * tangent((t - middle) / 2) / tangent(width / 4);
}

double cb_arc_parameter(double from, double to, double angle) {
    return conic_parameter(from, to, angle, tan);
}

double cb_hyperbola_parameter(double from, double to, double t) {
    return conic_parameter(from, to, t, tanh);
}

const cb_curve *cb_join_curves(cb_arena *arena, const cb_curve *const *curves, int count) {
    int degree = 1;
    bool rational = false;
    for (int i = 0; i < count; i++) {
        degree = cb_max_int(degree, curves[i]->basis.degree);
        rational |= curves[i]->rational;
    }
    CB_LIST(cb_vec3) points = {0};
    cb_doubles knots = {0}, weights = {0};
    double end = 0;
    CB_PUSH(arena, knots, 0.0);
    CB_PUSH(arena, points, cb_unweighted(curves[0]->points[0]));
    CB_PUSH(arena, weights, curves[0]->points[0].w);
    for (int i = 0; i < count; i++) {
        const cb_curve *part =
            curves[i]->basis.degree < degree ? cb_curve_elevate(arena, curves[i], degree) : curves[i];
        // A common factor in the weights leaves a curve as it is, and lets two parts share a control point.
        double factor = weights.items[weights.count - 1] / part->points[0].w;
        cb_vec3 *joint = &points.items[points.count - 1];
        *joint = cb_mix3(*joint, cb_unweighted(part->points[0]), 0.5);
        for (int k = 1; k < part->basis.count; k++) {
            CB_PUSH(arena, points, cb_unweighted(part->points[k]));
            CB_PUSH(arena, weights, part->points[k].w * factor);
        }
        for (int k = 1; k < part->basis.count; k++)
            CB_PUSH(arena, knots, end + (part->basis.knots[k] - cb_curve_start(part)));
        end += cb_curve_end(part) - cb_curve_start(part);
    }
    for (int k = 0; k <= degree; k++) CB_PUSH(arena, knots, end);
    cb_basis basis = {degree, points.count, knots.items};
    return cb_curve_new(arena, basis, points.items, rational ? weights.items : NULL);
}
