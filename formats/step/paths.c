#include "formats/step/paths.h"

#include "formats/geometry/curves.h"

// Two places on a curve are the same within this share of its size, or this angle: what 9 digits cannot tell apart.
static const double SAME_PLACE = 1e-8;
// A spline is closed if its ends are within this share of its size.
static const double CLOSED = 1e-4;
enum { MIN_SAMPLES = 32, MAX_DESCENT = 30 };

cb_path cb_path_transform(cb_arena *arena, cb_path path, cb_affine map) {
    if (path.spline) path.spline = cb_curve_transform(arena, path.spline, map);
    path.axes = cb_affine_compose(map, path.axes);
    return path;
}

cb_vec3 cb_path_point(const cb_path *path, double t) {
    if (path->spline) return cb_curve_point(path->spline, t);
    cb_vec2 local = {t, 0};
    if (path->kind == CB_PATH_ELLIPSE) local = (cb_vec2){cos(t), sin(t)};
    if (path->kind == CB_PATH_PARABOLA) local = (cb_vec2){t * t, t};
    if (path->kind == CB_PATH_HYPERBOLA) local = (cb_vec2){cosh(t), sinh(t)};
    return cb_map_point(path->axes, cb_lift(local));
}

static cb_vec3 first_point(const cb_curve *curve) {
    return cb_unweighted(curve->points[0]);
}

static cb_vec3 last_point(const cb_curve *curve) {
    return cb_unweighted(curve->points[curve->basis.count - 1]);
}

// Gauss-Newton steps within low..high, each halved until it comes nearer. Returns the distance.
static double descend(const cb_curve *curve, cb_vec3 point, double low, double high, double *t) {
    cb_curve_jet jet = cb_curve_evaluate(curve, *t, 1);
    double distance = cb_distance(jet.point, point), share = 1;
    for (int i = 0; i < MAX_DESCENT && cb_dot(jet.first, jet.first) > 0; i++) {
        double step = share * cb_dot(cb_sub(point, jet.point), jet.first) / cb_dot(jet.first, jet.first);
        double next = cb_clamp(*t + step, low, high);
        if (fabs(next - *t) <= SAME_PLACE * SAME_PLACE * (high - low)) break;
        cb_curve_jet there = cb_curve_evaluate(curve, next, 1);
        share /= 2;
        if (cb_distance(there.point, point) >= distance) continue;
        *t = next;
        jet = there;
        distance = cb_distance(jet.point, point);
        share = 1;
    }
    return distance;
}

// Descends on each chord that could hold a nearer point; half a chord bounds how far the curve strays from it.
static double nearest_parameter(const cb_curve *curve, cb_vec3 point) {
    const cb_basis *basis = &curve->basis;
    double to_first = cb_distance(first_point(curve), point), to_last = cb_distance(last_point(curve), point);
    double best = to_first <= to_last ? cb_curve_start(curve) : cb_curve_end(curve), least = cb_min(to_first, to_last);
    double same = SAME_PLACE * cb_box_diagonal(cb_curve_box(curve));
    int steps = cb_max_int(basis->degree + 1, MIN_SAMPLES / (basis->count - basis->degree));
    cb_vec3 before = first_point(curve);
    for (int i = basis->degree; i < basis->count && least > same; i++)
        for (int k = 0; k < steps && basis->knots[i] < basis->knots[i + 1]; k++) {
            double low = cb_mix(basis->knots[i], basis->knots[i + 1], (double)k / steps);
            double high = cb_mix(basis->knots[i], basis->knots[i + 1], (k + 1.0) / steps), t = (low + high) / 2;
            cb_vec3 after = cb_curve_point(curve, high);
            double reach = cb_distance(before, after);
            bool promising = cb_segment_distance(before, after, point) < least + reach / 2;
            double distance = promising ? descend(curve, point, low, high, &t) : INFINITY;
            before = after;
            if (distance >= least) continue;
            least = distance;
            best = t;
        }
    return best;
}

double cb_path_parameter(const cb_path *path, cb_vec3 point) {
    if (path->spline) return nearest_parameter(path->spline, point);
    cb_vec3 local = cb_frame_local(path->axes, point);
    double x = local.x / cb_dot(path->axes.x, path->axes.x);
    if (path->kind == CB_PATH_LINE) return x;
    double y = local.y / cb_dot(path->axes.y, path->axes.y);
    return path->kind == CB_PATH_ELLIPSE ? atan2(y, x) : path->kind == CB_PATH_HYPERBOLA ? asinh(y) : y;
}

bool cb_path_is_closed(const cb_path *path) {
    const cb_curve *curve = path->spline;
    if (!curve) return path->kind == CB_PATH_ELLIPSE;
    return cb_distance(first_point(curve), last_point(curve)) <= CLOSED * cb_box_diagonal(cb_curve_box(curve));
}

// Into the domain, by periods if the curve is closed, and onto an end that is all but reached.
static double settle(const cb_curve *curve, double t, bool closed) {
    double start = cb_curve_start(curve), end = cb_curve_end(curve), noise = SAME_PLACE * (end - start);
    if (closed) t -= floor((t - start) / (end - start)) * (end - start);
    return t < start + noise ? start : t > end - noise ? (closed ? start : end) : t;
}

static const cb_curve *cut_closed_spline(cb_arena *arena, const cb_curve *curve, double from, double to) {
    double start = cb_curve_start(curve), end = cb_curve_end(curve);
    from = settle(curve, from, true);
    to = settle(curve, to, true);
    if (to - from > SAME_PLACE * (end - start)) return cb_curve_restrict(arena, curve, from, to);
    const cb_curve *head = from == start ? curve : cb_curve_restrict(arena, curve, from, end);
    if (to == start) return head;
    return cb_join_curves(arena, (const cb_curve *[]){head, cb_curve_restrict(arena, curve, start, to)}, 2);
}

static const cb_curve *cut_open(cb_arena *arena, const cb_path *path, double from, double to) {
    if (path->spline) {
        from = settle(path->spline, from, false);
        to = settle(path->spline, to, false);
        if (from == cb_curve_start(path->spline) && to == cb_curve_end(path->spline)) return path->spline;
    }
    if (!(from < to)) return NULL;
    if (path->spline) return cb_curve_restrict(arena, path->spline, from, to);
    if (path->kind == CB_PATH_LINE) return cb_line_part(arena, path->axes.origin, path->axes.x, from, to);
    return (path->kind == CB_PATH_PARABOLA ? cb_parabola : cb_hyperbola)(arena, path->axes, from, to);
}

const cb_curve *cb_path_cut(cb_arena *arena, const cb_path *path, double from, double to) {
    if (path->kind == CB_PATH_ELLIPSE) {
        double turn = remainder(to - from, 2 * CB_PI);
        return cb_arc(arena, path->axes, from, from + (turn > SAME_PLACE ? turn : 2 * CB_PI + cb_min(turn, 0)));
    }
    if (cb_path_is_closed(path)) return cut_closed_spline(arena, path->spline, from, to);
    const cb_curve *piece = cut_open(arena, path, cb_min(from, to), cb_max(from, to));
    return piece && to < from ? cb_curve_reverse(arena, piece) : piece;
}

// An end stands for a vertex that is almost as near to it as to any other point. Ends that nearly meet, as those of a
// wing section do, are told apart by which of them is asked for.
static double vertex_parameter(const cb_curve *curve, cb_vec3 vertex, bool last) {
    double off = cb_distance(last ? last_point(curve) : first_point(curve), vertex);
    double end = last ? cb_curve_end(curve) : cb_curve_start(curve);
    if (off <= SAME_PLACE * cb_distance(first_point(curve), last_point(curve))) return end;
    double t = nearest_parameter(curve, vertex);
    return off <= 2 * cb_distance(cb_curve_point(curve, t), vertex) ? end : t;
}

const cb_curve *cb_path_between(cb_arena *arena, const cb_path *path, cb_vec3 start, cb_vec3 end) {
    const cb_curve *spline = path->spline;
    if (!spline) return cb_path_cut(arena, path, cb_path_parameter(path, start), cb_path_parameter(path, end));
    double from = vertex_parameter(spline, start, false), to = vertex_parameter(spline, end, true);
    // One vertex for both ends of a spline that does not quite close.
    if (cb_distance(start, end) == 0 && !cb_path_is_closed(path) &&
        cb_distance(first_point(spline), last_point(spline)) < cb_box_diagonal(cb_curve_box(spline)) / MIN_SAMPLES)
        return spline;
    return cb_path_cut(arena, path, from, to);
}

const cb_curve *cb_path_whole(cb_arena *arena, const cb_path *path) {
    if (cb_path_is_endless(path)) cb_fail(arena, C2B_ERROR_INPUT, "an endless curve is not trimmed");
    if (!path->trimmed) return path->spline ? path->spline : cb_arc(arena, path->axes, 0, 2 * CB_PI);
    const cb_curve *piece = cb_path_cut(arena, path, path->from, path->to);
    if (!piece) cb_fail(arena, C2B_ERROR_INPUT, "a trimmed curve has no length");
    return path->reversed ? cb_curve_reverse(arena, piece) : piece;
}
