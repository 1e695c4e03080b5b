#include "pipeline/nurbs_handles.h"

#include "base/sets.h"
#include "pipeline/call.h"

#include <limits.h>
#include <string.h>

c2b_status cb_call_on_arguments(void (*work)(cb_arena *, void *), void *data, bool keep, c2b_error *error) {
    c2b_status status = cb_call(work, data, keep, error);
    if (status != C2B_ERROR_INPUT) return status;
    if (error) error->status = C2B_ERROR_USAGE;
    return C2B_ERROR_USAGE;
}

void cb_check_basis_size(cb_arena *arena, int degree, int count) {
    if (degree < 1 || degree > CB_MAX_DEGREE)
        cb_fail(arena, C2B_ERROR_USAGE, "the degree is %d, not from 1 to %d", degree, CB_MAX_DEGREE);
    if (count <= degree)
        cb_fail(arena, C2B_ERROR_USAGE, "degree %d needs at least %d control points, not %d", degree, degree + 1,
                count);
    if (count > INT_MAX / CB_MAX_ORDER) cb_fail(arena, C2B_ERROR_USAGE, "%d control points are too many", count);
}

cb_basis cb_basis_argument(cb_arena *arena, const c2b_basis *basis) {
    cb_check_basis_size(arena, basis->degree, basis->count);
    if (!basis->knots) return cb_basis_even(arena, basis->degree, basis->count);
    cb_basis given = {basis->degree, basis->count, basis->knots};
    const char *fault = cb_basis_fault(&given);
    if (fault) cb_fail(arena, C2B_ERROR_USAGE, "%s", fault);
    return given;
}

void cb_check_finite(cb_arena *arena, const double *values, size_t count, const char *what) {
    if (count && !values) cb_fail(arena, C2B_ERROR_USAGE, "%s is missing", what);
    for (size_t i = 0; i < count; i++)
        if (!(fabs(values[i]) <= CB_LARGEST_NUMBER)) cb_fail(arena, C2B_ERROR_USAGE, "%s is not a finite number", what);
}

static c2b_basis public_basis(cb_basis basis) {
    return (c2b_basis){basis.degree, basis.count, basis.knots};
}

c2b_curve *cb_curve_handle(cb_arena *arena, const cb_curve *curve) {
    return CB_COPY(arena, c2b_curve, (&(c2b_curve){arena, curve, public_basis(curve->basis)}), 1);
}

c2b_surface *cb_surface_handle(cb_arena *arena, const cb_surface *surface) {
    c2b_surface handle = {arena, surface, {public_basis(surface->basis[0]), public_basis(surface->basis[1])}};
    return CB_COPY(arena, c2b_surface, &handle, 1);
}

typedef struct basis_request {
    const c2b_basis *basis;
    double t;
    int derivatives, *first;
    double *values;
} basis_request;

static void evaluate_basis(cb_arena *arena, void *data) {
    const basis_request *job = data;
    cb_basis basis = cb_basis_argument(arena, job->basis);
    cb_check_finite(arena, &job->t, 1, "the parameter");
    if (!cb_is_index(job->derivatives, 3)) cb_fail(arena, C2B_ERROR_USAGE, "derivatives are given up to the second");
    int span = cb_basis_span(&basis, job->t), order = basis.degree + 1;
    double values[3][CB_MAX_ORDER];
    cb_basis_values(&basis, span, job->t, job->derivatives, values);
    for (int k = 0; k <= job->derivatives; k++)
        memcpy(job->values + k * order, values[k], (size_t)order * sizeof(double));
    *job->first = span - basis.degree;
}

c2b_status c2b_basis_evaluate(const c2b_basis *basis, double t, int derivatives, int *first, double *values,
                              c2b_error *error) {
    return cb_call(evaluate_basis, &(basis_request){basis, t, derivatives, first, values}, false, error);
}

static void find_anchors(cb_arena *arena, void *data) {
    const basis_request *job = data;
    cb_basis basis = cb_basis_argument(arena, job->basis);
    for (int i = 0; i < basis.count; i++) job->values[i] = cb_basis_anchor(&basis, i);
}

c2b_status c2b_basis_anchors(const c2b_basis *basis, double *anchors, c2b_error *error) {
    return cb_call(find_anchors, &(basis_request){.basis = basis, .values = anchors}, false, error);
}

// Exactly one of the two results is asked for.
typedef struct request {
    c2b_curve **curve_result;
    c2b_surface **surface_result;
    const c2b_basis *basis;
    const double *points, *weights;
    const cb_curve *curve;
    const cb_surface *surface;
    const double *knots;
    int axis, count;
} request;

static c2b_status run(void (*work)(cb_arena *, void *), request job, c2b_error *error) {
    if (job.curve_result) *job.curve_result = NULL;
    if (job.surface_result) *job.surface_result = NULL;
    return cb_call_on_arguments(work, &job, true, error);
}

static void create(cb_arena *arena, void *data) {
    const request *job = data;
    const cb_vec3 *points = (const cb_vec3 *)job->points;
    cb_basis u = cb_basis_argument(arena, &job->basis[0]);
    if (job->curve_result)
        *job->curve_result = cb_curve_handle(arena, cb_curve_new(arena, u, points, job->weights));
    else
        *job->surface_result = cb_surface_handle(
            arena, cb_surface_new(arena, u, cb_basis_argument(arena, &job->basis[1]), points, job->weights));
}

static const double *rising_knots(cb_arena *arena, const request *job, const cb_basis *basis) {
    if (job->count < 0) cb_fail(arena, C2B_ERROR_USAGE, "the count of knots is negative");
    cb_ranked *order = CB_NEW(arena, cb_ranked, job->count);
    for (int i = 0; i < job->count; i++) {
        order[i].key = job->knots[i];
        if (!(order[i].key >= cb_basis_start(basis) && order[i].key <= cb_basis_end(basis)))
            cb_fail(arena, C2B_ERROR_USAGE, "the knot %g is outside the domain", order[i].key);
    }
    cb_sort_ranked(order, job->count);
    double *knots = CB_NEW(arena, double, job->count);
    for (int i = 0; i < job->count; i++) knots[i] = order[i].key;
    return knots;
}

static void insert_knots(cb_arena *arena, void *data) {
    const request *job = data;
    if (!cb_is_index(job->axis, 2)) cb_fail(arena, C2B_ERROR_USAGE, "the axis is neither 0 nor 1");
    const double *knots =
        rising_knots(arena, job, job->curve_result ? &job->curve->basis : &job->surface->basis[job->axis]);
    if (job->curve_result)
        *job->curve_result = cb_curve_handle(arena, cb_curve_insert_knots(arena, job->curve, knots, job->count));
    else
        *job->surface_result =
            cb_surface_handle(arena, cb_surface_insert_knots(arena, job->surface, job->axis, knots, job->count));
}

static void find_bezier_form(cb_arena *arena, void *data) {
    const request *job = data;
    if (job->curve_result)
        *job->curve_result = cb_curve_handle(arena, cb_curve_bezier_form(arena, job->curve));
    else
        *job->surface_result = cb_surface_handle(arena, cb_surface_bezier_form(arena, job->surface));
}

c2b_status c2b_curve_new(const c2b_basis *basis, const double *points, const double *weights, c2b_curve **curve,
                         c2b_error *error) {
    return run(create, (request){.curve_result = curve, .basis = basis, .points = points, .weights = weights}, error);
}

void c2b_curve_free(c2b_curve *curve) {
    if (curve) cb_arena_free(curve->arena);
}

const c2b_basis *c2b_curve_basis(const c2b_curve *curve) {
    return &curve->basis;
}

const double *c2b_curve_points(const c2b_curve *curve) {
    return (const double *)curve->curve->points;
}

void c2b_curve_evaluate(const c2b_curve *curve, double t, int derivatives, double *values) {
    cb_curve_jet jet = cb_curve_evaluate(curve->curve, t, derivatives);
    memcpy(values, &jet, (derivatives < 1 ? 1 : derivatives == 1 ? 2 : 3) * sizeof jet.point);
}

c2b_status c2b_curve_insert_knots(const c2b_curve *curve, const double *knots, int count, c2b_curve **result,
                                  c2b_error *error) {
    return run(insert_knots, (request){.curve_result = result, .curve = curve->curve, .knots = knots, .count = count},
               error);
}

c2b_status c2b_curve_bezier_form(const c2b_curve *curve, c2b_curve **result, c2b_error *error) {
    return run(find_bezier_form, (request){.curve_result = result, .curve = curve->curve}, error);
}

c2b_status c2b_surface_new(const c2b_basis basis[2], const double *points, const double *weights, c2b_surface **surface,
                           c2b_error *error) {
    return run(create, (request){.surface_result = surface, .basis = basis, .points = points, .weights = weights},
               error);
}

void c2b_surface_free(c2b_surface *surface) {
    if (surface) cb_arena_free(surface->arena);
}

const c2b_basis *c2b_surface_basis(const c2b_surface *surface) {
    return surface->basis;
}

const double *c2b_surface_points(const c2b_surface *surface) {
    return (const double *)surface->surface->points;
}

void c2b_surface_evaluate(const c2b_surface *surface, double u, double v, int derivatives, double *values) {
    cb_surface_jet jet = cb_surface_evaluate(surface->surface, (cb_vec2){u, v}, derivatives);
    memcpy(values, &jet, (derivatives < 1 ? 1 : derivatives == 1 ? 3 : 6) * sizeof jet.point);
}

c2b_status c2b_surface_insert_knots(const c2b_surface *surface, int axis, const double *knots, int count,
                                    c2b_surface **result, c2b_error *error) {
    request job = {.surface_result = result, .surface = surface->surface, .knots = knots, .axis = axis, .count = count};
    return run(insert_knots, job, error);
}

c2b_status c2b_surface_bezier_form(const c2b_surface *surface, c2b_surface **result, c2b_error *error) {
    return run(find_bezier_form, (request){.surface_result = result, .surface = surface->surface}, error);
}
