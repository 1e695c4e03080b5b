#include "formats/iges/splines.h"

#include "formats/geometry/curves.h"

// The end of a range within this share of the domain from a knot is that knot, written with other digits.
static const double SAME_KNOT = 1e-7;
// Polynomial pieces that miss each other by more than this share of their size do not make one curve or surface.
static const double TORN = 1e-3;

static cb_basis read_sizes(cb_iges_record *record, int last, int degree) {
    if (degree < 1 || last < degree)
        cb_iges_fail(record, "%d control points and the degree %d do not go together", last + 1, degree);
    cb_iges_expect(record, (double)last + degree);
    return (cb_basis){degree, last + 1, NULL};
}

static void read_knots(cb_arena *arena, cb_iges_record *record, cb_basis *basis) {
    basis->knots = cb_iges_reals(arena, record, basis->count + basis->degree + 1);
}

// NULL if they are all the same, as they are even when a writer leaves them zero.
static const double *read_weights(cb_arena *arena, cb_iges_record *record, int count) {
    const double *weights = cb_iges_reals(arena, record, count);
    for (int i = 1; i < count; i++)
        if (weights[i] != weights[0]) return weights;
    return NULL;
}

static double snap(const cb_basis *basis, double t) {
    double start = cb_basis_start(basis), end = cb_basis_end(basis);
    t = cb_clamp(t, start, end);
    int span = cb_basis_span(basis, t);
    for (int i = span; i <= span + 1; i++)
        if (fabs(t - basis->knots[i]) <= SAME_KNOT * (end - start)) return basis->knots[i];
    return t;
}

// Whether the range that follows selects a part of the domain, as opposed to all or nothing.
static bool read_range(cb_iges_record *record, const cb_basis *basis, double *from, double *to) {
    *from = snap(basis, cb_iges_real_or(record, cb_basis_start(basis)));
    *to = snap(basis, cb_iges_real_or(record, cb_basis_end(basis)));
    return *from < *to && (*from > cb_basis_start(basis) || *to < cb_basis_end(basis));
}

const cb_curve *cb_iges_nurbs_curve(cb_iges_record *record) {
    cb_arena *arena = record->file->arena, *scratch = cb_arena_child(arena);
    int last = cb_iges_integer(record), degree = cb_iges_integer(record);
    cb_basis basis = read_sizes(record, last, degree);
    cb_iges_skip(record, 4);
    read_knots(scratch, record, &basis);
    const double *weights = read_weights(scratch, record, basis.count);
    const cb_vec3 *points = cb_iges_vectors(scratch, record, basis.count);
    // A side of no length is sometimes written with a domain of no length.
    bool empty = cb_basis_start(&basis) == cb_basis_end(&basis);
    const cb_curve *curve =
        empty ? cb_line(arena, points[0], points[last]) : cb_curve_new(arena, basis, points, weights);
    cb_arena_free(scratch);
    double from, to;
    return read_range(record, &curve->basis, &from, &to) ? cb_curve_restrict(arena, curve, from, to) : curve;
}

const cb_surface *cb_iges_nurbs_surface(cb_iges_record *record, const cb_surface **part) {
    cb_arena *arena = record->file->arena, *scratch = cb_arena_child(arena);
    int last_u = cb_iges_integer(record), last_v = cb_iges_integer(record);
    cb_basis u = read_sizes(record, last_u, cb_iges_integer(record));
    cb_basis v = read_sizes(record, last_v, cb_iges_integer(record));
    cb_iges_expect(record, (double)u.count * v.count);
    cb_iges_skip(record, 5);
    read_knots(scratch, record, &u);
    read_knots(scratch, record, &v);
    const double *weights = read_weights(scratch, record, u.count * v.count);
    const cb_surface *surface =
        cb_surface_new(arena, u, v, cb_iges_vectors(scratch, record, u.count * v.count), weights);
    cb_arena_free(scratch);
    *part = surface;
    for (int axis = 0; axis < 2; axis++) {
        double from, to;
        if (read_range(record, &surface->basis[axis], &from, &to))
            *part = cb_surface_restrict(arena, *part, axis, from, to);
    }
    return surface;
}

// Turns the coefficients of a cubic in s, for s from 0 to `width`, into its Bezier coefficients.
static void to_bezier(double *c, ptrdiff_t stride, double width) {
    double a = c[0], b = c[stride] * width, q = c[2 * stride] * width * width,
           r = c[3 * stride] * width * width * width;
    c[stride] = a + b / 3;
    c[2 * stride] = a + (2 * b + q) / 3;
    c[3 * stride] = a + b + q + r;
}

static const double *read_breaks(cb_iges_record *record, int spans) {
    const double *breaks = cb_iges_reals(record->file->arena, record, spans + 1);
    if (spans < 1) cb_iges_fail(record, "it has no segment");
    for (int i = 0; i < spans; i++)
        if (!(breaks[i] < breaks[i + 1])) cb_iges_fail(record, "its breakpoints do not rise");
    return breaks;
}

// Control points, of which those on a break are given by the pieces on both sides.
typedef struct net {
    cb_vec3 *points;
    cb_box box;
    double tear;
} net;

static void put(net *grid, int index, cb_vec3 point, bool shared) {
    if (shared) grid->tear = cb_max(grid->tear, cb_distance(grid->points[index], point));
    grid->points[index] = point;
    grid->box = cb_box_add(grid->box, point);
}

static const cb_vec3 *untorn(const cb_iges_record *record, const net *grid) {
    if (grid->tear > TORN * cb_box_diagonal(grid->box)) cb_iges_fail(record, "its pieces are %g apart", grid->tear);
    return grid->points;
}

const cb_curve *cb_iges_spline_curve(cb_iges_record *record) {
    cb_arena *arena = record->file->arena;
    cb_iges_skip(record, 3);
    int spans = cb_iges_count(record);
    const double *breaks = read_breaks(record, spans);
    cb_iges_expect(record, 12.0 * spans);
    net grid = {CB_NEW(arena, cb_vec3, 3 * spans + 1), cb_box_empty(), 0};
    for (int span = 0; span < spans; span++) {
        double *c = cb_iges_reals(arena, record, 12);
        for (int axis = 0; axis < 3; axis++) to_bezier(c + 4 * axis, 1, breaks[span + 1] - breaks[span]);
        for (int i = 0; i < 4; i++) put(&grid, 3 * span + i, (cb_vec3){c[i], c[4 + i], c[8 + i]}, span && !i);
    }
    return cb_curve_new(arena, cb_basis_on_breaks(arena, 3, breaks, spans + 1, 3), untorn(record, &grid), NULL);
}

// Each row of patches ends with a dummy patch, and a row of dummies comes last.
const cb_surface *cb_iges_spline_surface(cb_iges_record *record) {
    enum { PATCH_SIZE = 48 };
    cb_arena *arena = record->file->arena;
    cb_iges_skip(record, 2);
    int rows = cb_iges_count(record), columns = cb_iges_count(record);
    const double *u = read_breaks(record, rows), *v = read_breaks(record, columns);
    cb_iges_expect(record, (double)PATCH_SIZE * rows * columns);
    int width = 3 * rows + 1;
    net grid = {CB_NEW(arena, cb_vec3, width * (3 * columns + 1)), cb_box_empty(), 0};
    for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
            double *c = cb_iges_reals(arena, record, PATCH_SIZE);
            for (int k = 0; k < 12; k++) to_bezier(c + 4 * k, 1, u[i + 1] - u[i]);
            for (int k = 0; k < 12; k++) to_bezier(c + 16 * (k / 4) + k % 4, 4, v[j + 1] - v[j]);
            for (int k = 0; k < 16; k++)
                put(&grid, 3 * i + k % 4 + (3 * j + k / 4) * width, (cb_vec3){c[k], c[16 + k], c[32 + k]},
                    (i && k % 4 == 0) || (j && k < 4));
        }
        cb_iges_skip(record, PATCH_SIZE);
    }
    cb_iges_skip(record, PATCH_SIZE * (columns + 1));
    return cb_surface_new(arena, cb_basis_on_breaks(arena, 3, u, rows + 1, 3),
                          cb_basis_on_breaks(arena, 3, v, columns + 1, 3), untorn(record, &grid), NULL);
}
