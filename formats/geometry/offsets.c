#include "formats/geometry/offsets.h"

#include "nurbs/least_squares.h"

// Shares of the size: the error aimed at, and the one that is refused because the default fit would show it.
static const double AIM = 1e-7, LIMIT = 2e-5;
// Su x Sv gives a sure normal if it has this share of the squares of Su and Sv.
static const double REGULAR = 1e-5;
// Of the domain. The error of a normal that is extrapolated over this step is about its square.
static const double INWARD_STEP = 1e-4;
enum { DEGREE = 5, MAX_ROUNDS = 10, MAX_POINTS = 250000, FUTILE_GROWTH = 256, SIZE_SAMPLES = 16 };

static void check_error(cb_arena *arena, double error, double size) {
    if (!(error <= LIMIT * size))
        cb_fail(arena, C2B_ERROR_INPUT, "the shape is not smooth enough to approximate: an error of %g remains", error);
}

const cb_curve *cb_curve_like(cb_arena *arena, const cb_curve *like, cb_curve_function *function, void *data) {
    cb_box box = cb_box_empty();
    for (int i = 0; i <= SIZE_SAMPLES; i++) {
        double t = cb_mix(cb_curve_start(like), cb_curve_end(like), (double)i / SIZE_SAMPLES);
        box = cb_box_add(box, function(t, data));
    }
    cb_doubles breaks = cb_basis_breaks(arena, &like->basis);
    // Rounding sets a floor for a function that stays at one point.
    double size = cb_max(cb_box_diagonal(box), AIM * cb_length(box.low)), error = 0;
    const cb_curve *curve = cb_curve_approximate(arena, function, data, breaks.items, breaks.count, AIM * size, &error);
    check_error(arena, error, size);
    return curve;
}

cb_vec3 cb_offset_direction(const cb_curve *curve, double t, cb_vec3 normal) {
    cb_curve_jet jet = cb_curve_evaluate(curve, t, 2);
    // Where the curve stands still it leaves along its second derivative, and arrives against it.
    cb_vec3 tangent = cb_length(jet.first) > 0 ? jet.first : cb_scale(jet.second, t < cb_curve_end(curve) ? 1 : -1);
    return cb_unit(cb_cross(normal, tangent));
}

typedef struct curve_offset {
    const cb_curve *curve;
    cb_vec3 normal;
    double distance;
} curve_offset;

static cb_vec3 offset_curve_point(double t, void *data) {
    const curve_offset *offset = data;
    return cb_add_scaled(cb_curve_point(offset->curve, t), cb_offset_direction(offset->curve, t, offset->normal),
                         offset->distance);
}

const cb_curve *cb_offset_curve(cb_arena *arena, const cb_curve *curve, cb_vec3 normal, double distance) {
    return cb_curve_like(arena, curve, offset_curve_point, &(curve_offset){curve, normal, distance});
}

typedef struct surface_offset {
    const cb_surface *surface;
    double distance;
    cb_doubles breaks[2];
} surface_offset;

// Extrapolated from two places towards the middle, for a point where Su x Sv vanishes.
static cb_vec3 limit_normal(const cb_surface *surface, cb_vec2 uv) {
    cb_vec2 middle = cb_mix2(cb_surface_low(surface), cb_surface_high(surface), 0.5);
    cb_vec3 normals[2];
    for (int i = 0; i < 2; i++) {
        cb_surface_jet jet = cb_surface_evaluate(surface, cb_mix2(uv, middle, (i + 1) * INWARD_STEP), 1);
        normals[i] = cb_unit(cb_cross(jet.du, jet.dv));
    }
    return cb_mix3(normals[0], normals[1], -1);
}

static const cb_vec3 *offset_grid(cb_arena *arena, const surface_offset *offset, const cb_doubles at[2]) {
    const cb_surface *surface = offset->surface;
    cb_vec2 domain = cb_sub2(cb_surface_high(surface), cb_surface_low(surface));
    int width = at[0].count, count = width * at[1].count;
    cb_vec3 *points = CB_NEW(arena, cb_vec3, 3 * count), *du = points + count, *dv = du + count;
    cb_surface_grid(arena, surface, at[0].items, width, at[1].items, at[1].count, points, du, dv);
    for (int i = 0; i < count; i++) {
        cb_vec3 along_u = cb_scale(du[i], domain.x), along_v = cb_scale(dv[i], domain.y);
        cb_vec3 normal = cb_cross(along_u, along_v);
        if (cb_length(normal) <= REGULAR * (cb_dot(along_u, along_u) + cb_dot(along_v, along_v)))
            normal = limit_normal(surface, (cb_vec2){at[0].items[i % width], at[1].items[i / width]});
        points[i] = cb_add_scaled(points[i], cb_unit(normal), offset->distance);
    }
    return points;
}

// In each span, the places with these indices among its Chebyshev points.
static cb_doubles in_each_span(cb_arena *arena, cb_doubles breaks, const double *indices, int count) {
    cb_doubles places = {0};
    for (int span = 0; span + 1 < breaks.count; span++)
        for (int i = 0; i < count; i++) {
            double share = (1 - cos(CB_PI * indices[i] / DEGREE)) / 2;
            CB_PUSH(arena, places, cb_mix(breaks.items[span], breaks.items[span + 1], share));
        }
    return places;
}

static cb_doubles nodes_of(cb_arena *arena, cb_doubles breaks) {
    cb_doubles nodes = in_each_span(arena, breaks, (const double[DEGREE]){0, 1, 2, 3, 4}, DEGREE);
    CB_PUSH(arena, nodes, breaks.items[breaks.count - 1]);
    return nodes;
}

static const cb_surface *interpolate(cb_arena *arena, const surface_offset *offset, const cb_doubles nodes[2]) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_basis basis[2];
    const cb_fitter *fitters[2];
    for (int axis = 0; axis < 2; axis++) {
        basis[axis] =
            cb_basis_on_breaks(scratch, DEGREE, offset->breaks[axis].items, offset->breaks[axis].count, DEGREE);
        fitters[axis] = cb_fitter_new(scratch, &basis[axis], nodes[axis].items, nodes[axis].count, true);
    }
    cb_vec3 *net = CB_NEW(scratch, cb_vec3, nodes[0].count * nodes[1].count);
    cb_fitter_net(scratch, fitters[0], fitters[1], offset_grid(scratch, offset, nodes), net);
    const cb_surface *fit = cb_surface_new(arena, basis[0], basis[1], net, NULL);
    cb_arena_free(scratch);
    return fit;
}

// The breaks along one axis with each span halved that errs by more than `tolerance`.
static cb_doubles refine(cb_arena *arena, const surface_offset *offset, const cb_surface *fit,
                         const cb_doubles nodes[2], int axis, double tolerance, double *worst) {
    static const double peaks[] = {0.5, 2.5, 4.5}; // of the error, midway between nodes
    cb_doubles breaks = offset->breaks[axis], at[2] = {nodes[0], nodes[1]}, finer = {0};
    at[axis] = in_each_span(arena, breaks, peaks, CB_COUNT(peaks));
    int width = at[0].count, count = width * at[1].count;
    cb_arena *scratch = cb_arena_child(arena);
    const cb_vec3 *exact = offset_grid(scratch, offset, at);
    cb_vec3 *fitted = CB_NEW(scratch, cb_vec3, count);
    cb_surface_grid(arena, fit, at[0].items, width, at[1].items, at[1].count, fitted, NULL, NULL);
    double *errors = CB_NEW(arena, double, breaks.count - 1);
    for (int i = 0; i < count; i++) {
        int span = (axis ? i / width : i % width) / CB_COUNT(peaks);
        errors[span] = cb_max(errors[span], cb_distance(fitted[i], exact[i]));
    }
    cb_arena_free(scratch);
    CB_PUSH(arena, finer, breaks.items[0]);
    for (int span = 0; span + 1 < breaks.count; span++) {
        if (errors[span] > tolerance) CB_PUSH(arena, finer, (breaks.items[span] + breaks.items[span + 1]) / 2);
        CB_PUSH(arena, finer, breaks.items[span + 1]);
        *worst = cb_max(*worst, errors[span]);
    }
    return finer;
}

static double span_count(const surface_offset *offset) {
    return (offset->breaks[0].count - 1.0) * (offset->breaks[1].count - 1);
}

const cb_surface *cb_offset_surface(cb_arena *arena, const cb_surface *surface, double distance) {
    if (distance == 0) return surface;
    double size = cb_box_diagonal(cb_surface_box(surface)) + fabs(distance);
    cb_arena *scratch = cb_arena_child(arena);
    surface_offset offset = {
        surface,
        distance,
        {cb_basis_breaks(scratch, &surface->basis[0]), cb_basis_breaks(scratch, &surface->basis[1])}};
    double first_spans = span_count(&offset), before = INFINITY;
    for (int round = 1;; round++) {
        const cb_doubles nodes[] = {nodes_of(scratch, offset.breaks[0]), nodes_of(scratch, offset.breaks[1])};
        const cb_surface *fit = interpolate(scratch, &offset, nodes);
        double error = 0;
        cb_doubles u = refine(scratch, &offset, fit, nodes, 0, AIM * size, &error);
        cb_doubles v = refine(scratch, &offset, fit, nodes, 1, AIM * size, &error);
        // A crease needs few new spans. Where many bring nothing, the surface has no normal to follow.
        bool futile = span_count(&offset) >= FUTILE_GROWTH * first_spans && error > cb_max(before / 2, LIMIT * size);
        before = error;
        if (futile || error <= AIM * size || round == MAX_ROUNDS ||
            (double)u.count * v.count * DEGREE * DEGREE > MAX_POINTS) {
            check_error(arena, error, size);
            fit = cb_surface_from_weighted(arena, fit->basis[0], fit->basis[1], fit->points);
            cb_arena_free(scratch);
            return fit;
        }
        offset.breaks[0] = u;
        offset.breaks[1] = v;
    }
}
