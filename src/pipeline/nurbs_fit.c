// Fits through the user's points: the choice of parameters and knots for the paper's algorithm 1.
#include "base/sets.h"
#include "nurbs/least_squares.h"
#include "pipeline/nurbs_handles.h"

#include <limits.h>

// Parameters within this share of their range are those of one point given twice.
static const double SAME_PARAMETER = 1e-12;

typedef struct request {
    const c2b_basis *basis;
    const cb_vec3 *points;
    int count[2]; // the second is 1 unless it is a grid
    const double *parameters[2];
    double *residuals;
    c2b_curve *curve;
    c2b_surface *surface;
} request;

static int check_points(cb_arena *arena, const request *job) {
    double total = (double)job->count[0] * job->count[1];
    if (job->count[0] < 1 || job->count[1] < 1 || total > INT_MAX / 3.0)
        cb_fail(arena, C2B_ERROR_USAGE, "the count of points is out of range");
    cb_check_finite(arena, (const double *)job->points, 3 * (size_t)total, "a coordinate");
    return (int)total;
}

// Summed over the lines of a grid, so that a line that shrinks to a pole has no say.
static const double *chord_lengths(cb_arena *arena, const request *job, int axis) {
    int count = job->count[axis], along = axis ? job->count[0] : 1, across = axis ? 1 : job->count[0];
    double *lengths = CB_NEW(arena, double, count);
    for (int i = 1; i < count; i++) {
        lengths[i] = lengths[i - 1];
        for (int line = 0; line < job->count[!axis]; line++) {
            const cb_vec3 *point = job->points + i * along + line * across;
            lengths[i] += cb_distance(*point, point[-along]);
        }
    }
    for (int i = 0; i < count && lengths[count - 1] > 0; i++) lengths[i] /= lengths[count - 1];
    return lengths;
}

static cb_doubles distinct_parameters(cb_arena *arena, const double *parameters, int count) {
    cb_doubles sorted = {CB_COPY(arena, double, parameters, count), 0, count};
    sorted.count = cb_sort_distinct(sorted.items, count, 0);
    double highest = sorted.items[sorted.count - 1];
    sorted.count = cb_sort_distinct(sorted.items, sorted.count, SAME_PARAMETER * (highest - sorted.items[0]));
    sorted.items[sorted.count - 1] = highest;
    return sorted;
}

// De Boor's averages of `count` sites that are spread as the parameters are, which keeps the fit well posed.
static cb_basis averaged_knots(cb_arena *arena, int degree, int count, cb_doubles sorted) {
    double *sites = CB_NEW(arena, double, count), *breaks = CB_NEW(arena, double, count - degree + 1);
    for (int i = 0; i < count; i++) {
        double rank = (double)i * (sorted.count - 1) / (count - 1);
        int below = cb_min_int((int)rank, sorted.count - 2);
        sites[i] = cb_mix(sorted.items[below], sorted.items[below + 1], rank - below);
    }
    for (int i = 1; i < count - degree; i++)
        for (int k = 0; k < degree; k++) breaks[i] += sites[i + k] / degree;
    breaks[0] = sites[0];
    breaks[count - degree] = sites[count - 1];
    return cb_basis_on_breaks(arena, degree, breaks, count - degree + 1, 1);
}

// Without a count it has a function for each distinct parameter if it is to `interpolate`, or else one span.
static cb_basis choose_basis(cb_arena *arena, const c2b_basis *asked, const double *parameters, int count,
                             bool interpolate) {
    cb_check_finite(arena, parameters, (size_t)count, "a parameter");
    cb_doubles sorted = distinct_parameters(arena, parameters, count);
    if (asked->knots) {
        cb_basis basis = cb_basis_argument(arena, asked);
        if (sorted.items[0] < cb_basis_start(&basis) || sorted.items[sorted.count - 1] > cb_basis_end(&basis))
            cb_fail(arena, C2B_ERROR_USAGE, "a parameter is outside the domain of the knots");
        return basis;
    }
    cb_check_basis_size(arena, asked->degree, asked->count ? asked->count : CB_MAX_ORDER);
    int functions = asked->count ? asked->count : cb_max_int(asked->degree + 1, interpolate ? sorted.count : 0);
    if (functions > sorted.count)
        cb_fail(arena, C2B_ERROR_GEOMETRY,
                "%d control points of degree %d need as many distinct points in that direction, not %d", functions,
                asked->degree, sorted.count);
    return averaged_knots(arena, asked->degree, functions, sorted);
}

// For one direction of a curve or a grid.
static const cb_fitter *prepare(cb_arena *arena, request *job, int axis, cb_basis *basis) {
    if (!job->parameters[axis]) job->parameters[axis] = chord_lengths(arena, job, axis);
    *basis = choose_basis(arena, &job->basis[axis], job->parameters[axis], job->count[axis], true);
    return cb_fitter_new(arena, basis, job->parameters[axis], job->count[axis], false);
}

static void fit_curve(cb_arena *arena, void *data) {
    request *job = data;
    int count = check_points(arena, job);
    cb_arena *scratch = cb_arena_child(arena);
    cb_basis basis;
    const cb_curve *curve = cb_fitter_curve(arena, prepare(scratch, job, 0, &basis), job->points);
    for (int i = 0; i < count && job->residuals; i++)
        job->residuals[i] = cb_distance(cb_curve_point(curve, job->parameters[0][i]), job->points[i]);
    cb_arena_free(scratch);
    job->curve = cb_curve_handle(arena, curve);
}

static void fit_grid(cb_arena *arena, void *data) {
    request *job = data;
    int count = check_points(arena, job), width = job->count[0];
    cb_arena *scratch = cb_arena_child(arena);
    cb_basis u, v;
    const cb_fitter *in_u = prepare(scratch, job, 0, &u), *in_v = prepare(scratch, job, 1, &v);
    cb_vec3 *net = CB_NEW(scratch, cb_vec3, u.count * v.count);
    cb_fitter_net(scratch, in_u, in_v, job->points, net);
    const cb_surface *surface = cb_surface_new(arena, u, v, net, NULL);
    for (int i = 0; i < count && job->residuals; i++) {
        cb_vec2 uv = {job->parameters[0][i % width], job->parameters[1][i / width]};
        job->residuals[i] = cb_distance(cb_surface_point(surface, uv), job->points[i]);
    }
    cb_arena_free(scratch);
    job->surface = cb_surface_handle(arena, surface);
}

static void fit_scattered(cb_arena *arena, void *data) {
    request *job = data;
    int count = check_points(arena, job);
    cb_arena *scratch = cb_arena_child(arena);
    cb_basis u = choose_basis(scratch, &job->basis[0], job->parameters[0], count, false);
    cb_basis v = choose_basis(scratch, &job->basis[1], job->parameters[1], count, false);
    cb_vec2 *places = CB_NEW(scratch, cb_vec2, count);
    for (int i = 0; i < count; i++) places[i] = (cb_vec2){job->parameters[0][i], job->parameters[1][i]};
    const cb_fitter *fitter = cb_fitter_scattered(scratch, &u, &v, places, count);
    cb_vec3 *net = CB_NEW(scratch, cb_vec3, u.count * v.count);
    cb_fitter_solve(scratch, fitter, (const double *)job->points, 3, (double *)net);
    const cb_surface *surface = cb_surface_new(arena, u, v, net, NULL);
    for (int i = 0; i < count && job->residuals; i++)
        job->residuals[i] = cb_distance(cb_surface_point(surface, places[i]), job->points[i]);
    cb_arena_free(scratch);
    job->surface = cb_surface_handle(arena, surface);
}

static c2b_status run(void (*fit)(cb_arena *, void *), request *job, double *residuals, c2b_error *error) {
    job->residuals = residuals;
    return cb_call_on_arguments(fit, job, true, error);
}

c2b_status c2b_fit_curve(const c2b_basis *basis, const double *points, int count, const double *parameters,
                         double *residuals, c2b_curve **curve, c2b_error *error) {
    request job = {basis, (const cb_vec3 *)points, {count, 1}, {parameters}, NULL, NULL, NULL};
    c2b_status status = run(fit_curve, &job, residuals, error);
    *curve = job.curve;
    return status;
}

c2b_status c2b_fit_grid(const c2b_basis basis[2], const double *points, const int count[2], const double *u,
                        const double *v, double *residuals, c2b_surface **surface, c2b_error *error) {
    request job = {basis, (const cb_vec3 *)points, {count[0], count[1]}, {u, v}, NULL, NULL, NULL};
    c2b_status status = run(fit_grid, &job, residuals, error);
    *surface = job.surface;
    return status;
}

c2b_status c2b_fit_scattered(const c2b_basis basis[2], const double *points, int count, const double *u,
                             const double *v, double *residuals, c2b_surface **surface, c2b_error *error) {
    request job = {basis, (const cb_vec3 *)points, {count, 1}, {u, v}, NULL, NULL, NULL};
    c2b_status status = run(fit_scattered, &job, residuals, error);
    *surface = job.surface;
    return status;
}
