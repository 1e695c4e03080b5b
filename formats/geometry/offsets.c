#include "formats/geometry/offsets.h"

#include "nurbs/carrier.h"
#include "nurbs/least_squares.h"

// Shares of the size: the error aimed at, and the one that is refused because the default fit would show it.
static const double AIM = 1e-7, LIMIT = 2e-5;
enum { DEGREE = 5, MAX_ROUNDS = 10, MAX_POINTS = 250000, SIZE_SAMPLES = 16 };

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
    cb_carrier carrier;
    double distance;
    cb_doubles breaks[2];
} surface_offset;

static cb_vec3 offset_surface_point(const surface_offset *offset, cb_vec2 uv) {
    return cb_add_scaled(cb_carrier_point(&offset->carrier, uv), cb_carrier_normal(&offset->carrier, uv),
                         offset->distance);
}

// Node DEGREE * k + i is Chebyshev point i of span k. Halves lie between the nodes, where the error peaks.
static double node(cb_doubles breaks, double index) {
    int span = cb_min_int((int)index / DEGREE, breaks.count - 2);
    double share = (1 - cos(CB_PI * (index - span * DEGREE) / DEGREE)) / 2;
    return cb_mix(breaks.items[span], breaks.items[span + 1], share);
}

static const cb_surface *interpolate(cb_arena *arena, const surface_offset *offset) {
    cb_basis basis[2];
    const cb_fitter *fitters[2];
    double *nodes[2];
    for (int axis = 0; axis < 2; axis++) {
        cb_doubles breaks = offset->breaks[axis];
        basis[axis] = cb_basis_on_breaks(arena, DEGREE, breaks.items, breaks.count, DEGREE);
        nodes[axis] = CB_NEW(arena, double, basis[axis].count);
        for (int i = 0; i < basis[axis].count; i++) nodes[axis][i] = node(breaks, i);
        fitters[axis] = cb_fitter_new(arena, &basis[axis], nodes[axis], basis[axis].count, true);
    }
    int width = basis[0].count, count = width * basis[1].count;
    cb_vec3 *points = CB_NEW(arena, cb_vec3, count), *net = CB_NEW(arena, cb_vec3, count);
    for (int i = 0; i < count; i++)
        points[i] = offset_surface_point(offset, (cb_vec2){nodes[0][i % width], nodes[1][i / width]});
    cb_fitter_net(arena, fitters[0], fitters[1], points, net);
    return cb_surface_new(arena, basis[0], basis[1], net, NULL);
}

// The breaks along one axis with each span halved that errs by more than `tolerance`.
static cb_doubles refine(cb_arena *arena, const surface_offset *offset, const cb_surface *fit, int axis,
                         double tolerance, double *worst) {
    cb_doubles breaks = offset->breaks[axis], finer = {0};
    CB_PUSH(arena, finer, breaks.items[0]);
    for (int span = 0; span + 1 < breaks.count; span++) {
        double error = 0;
        for (int i = 0; i < DEGREE; i += 2)
            for (int j = 0; j < fit->basis[!axis].count; j++) {
                cb_vec2 uv = cb_on_axis2(axis, node(breaks, span * DEGREE + i + 0.5), node(offset->breaks[!axis], j));
                error = cb_max(error, cb_distance(cb_surface_point(fit, uv), offset_surface_point(offset, uv)));
            }
        if (error > tolerance) CB_PUSH(arena, finer, (breaks.items[span] + breaks.items[span + 1]) / 2);
        CB_PUSH(arena, finer, breaks.items[span + 1]);
        *worst = cb_max(*worst, error);
    }
    return finer;
}

const cb_surface *cb_offset_surface(cb_arena *arena, const cb_surface *surface, double distance) {
    if (distance == 0) return surface;
    double size = cb_box_diagonal(cb_surface_box(surface)) + fabs(distance);
    surface_offset offset = {cb_carrier_new(arena, surface, AIM * size),
                             distance,
                             {cb_basis_breaks(arena, &surface->basis[0]), cb_basis_breaks(arena, &surface->basis[1])}};
    for (int round = 1;; round++) {
        const cb_surface *fit = interpolate(arena, &offset);
        double error = 0;
        cb_doubles u = refine(arena, &offset, fit, 0, AIM * size, &error);
        cb_doubles v = refine(arena, &offset, fit, 1, AIM * size, &error);
        if (error <= AIM * size || round == MAX_ROUNDS || (double)u.count * v.count * DEGREE * DEGREE > MAX_POINTS) {
            check_error(arena, error, size);
            return fit;
        }
        offset.breaks[0] = u;
        offset.breaks[1] = v;
    }
}
