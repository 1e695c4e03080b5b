// SPQR factors A E = Q R once. The factors are copied into the arena, so a solve calls no foreign code.
#include "nurbs/least_squares.h"

#include "base/library.h"
#include "nurbs/kernel.h"

#include <SuiteSparseQR_C.h>
#include <limits.h>
#include <stdalign.h>
#include <string.h>

// Basis values are at most 1. A column that is this near the span of the others would only fit noise.
static const double DEPENDENT_COLUMN = 1e-11;
enum { QUADS_ON_STACK = 1024, LANES = 4, MOST_QUADS = 4, MOST_LANES = MOST_QUADS * LANES };

typedef SuiteSparse_long spqr_index;

#define SPQR_FUNCTIONS(X)    \
    X(SuiteSparseQR_C)       \
    X(cholmod_l_finish)      \
    X(cholmod_l_free)        \
    X(cholmod_l_free_dense)  \
    X(cholmod_l_free_sparse) \
    X(cholmod_l_start)
static struct { SPQR_FUNCTIONS(CB_FUNCTION_POINTER) } spqr;
static const char *const spqr_names[] = {SPQR_FUNCTIONS(CB_FUNCTION_NAME) NULL};
static cb_library spqr_library = {.file = CB_LIBRARY_FILE, "least squares", spqr_names, &spqr};

void cb_expect_fits(cb_arena *arena) {
    cb_expect_library(arena, &spqr_library);
}

// Compressed columns.
typedef struct sparse {
    int columns;
    const int *starts, *rows;
    const double *values;
} sparse;

struct cb_fitter {
    cb_basis basis;
    int equations, unknowns;
    int skipped;               // 1 if pinned: the equations and unknowns leave out the first and the last
    const double *last_column; // if pinned: the last basis function in each equation
    sparse reflections;        // Q' is the product of I - tau h h' over these columns h
    const double *taus;
    sparse triangle; // R without its diagonal
    const double *diagonal;
    const int *row_of, *column_of; // equation i is row row_of[i] of Q; column k of R is unknown column_of[k]
};

typedef struct entry {
    int row, column;
    double value;
} entry;
typedef CB_LIST(entry) entries;

typedef struct spqr_call {
    cholmod_common common;
    cholmod_sparse *r, *h;
    cholmod_dense *taus;
    spqr_index *column_of, *row_of;
    size_t rows, columns;
} spqr_call;

static void finish_call(void *resource) {
    spqr_call *call = resource;
    spqr.cholmod_l_free_sparse(&call->r, &call->common);
    spqr.cholmod_l_free_sparse(&call->h, &call->common);
    spqr.cholmod_l_free_dense(&call->taus, &call->common);
    spqr.cholmod_l_free(call->columns, sizeof(spqr_index), call->column_of, &call->common);
    spqr.cholmod_l_free(call->rows, sizeof(spqr_index), call->row_of, &call->common);
    spqr.cholmod_l_finish(&call->common);
}

// The entries come by rising row.
static cholmod_sparse compress(cb_arena *arena, entries list, size_t row_count, size_t column_count) {
    spqr_index *starts = CB_NEW(arena, spqr_index, column_count + 2), *rows = CB_NEW(arena, spqr_index, list.count);
    double *values = CB_NEW(arena, double, list.count);
    for (int i = 0; i < list.count; i++) starts[list.items[i].column + 2]++;
    for (size_t j = 2; j <= column_count; j++) starts[j] += starts[j - 1];
    for (int i = 0; i < list.count; i++) {
        spqr_index at = starts[list.items[i].column + 1]++;
        rows[at] = list.items[i].row;
        values[at] = list.items[i].value;
    }
    return (cholmod_sparse){.nrow = row_count,
                            .ncol = column_count,
                            .nzmax = (size_t)list.count,
                            .p = starts,
                            .i = rows,
                            .x = values,
                            .itype = CHOLMOD_LONG,
                            .xtype = CHOLMOD_REAL,
                            .dtype = CHOLMOD_DOUBLE,
                            .sorted = true,
                            .packed = true};
}

// With `diagonal`, those entries go there instead.
static sparse keep_matrix(cb_arena *arena, const cholmod_sparse *matrix, double *diagonal) {
    const spqr_index *from_starts = matrix->p, *from_rows = matrix->i;
    const double *from_values = matrix->x;
    spqr_index total = from_starts[matrix->ncol];
    if (total > INT_MAX) cb_fail(arena, C2B_ERROR_MEMORY, "the fit is too large");
    int columns = (int)matrix->ncol, kept = 0;
    int *starts = CB_NEW(arena, int, columns + 1), *rows = CB_NEW(arena, int, total);
    double *values = CB_NEW(arena, double, total);
    for (int j = 0; j < columns; j++) {
        for (spqr_index at = from_starts[j]; at < from_starts[j + 1]; at++) {
            if (diagonal && from_rows[at] == j) {
                diagonal[j] = from_values[at];
            } else {
                rows[kept] = (int)from_rows[at];
                values[kept++] = from_values[at];
            }
        }
        starts[j + 1] = kept;
    }
    return (sparse){columns, starts, rows, values};
}

static const int *keep_permutation(cb_arena *arena, const spqr_index *permutation, int count) {
    int *kept = CB_NEW(arena, int, count);
    for (int i = 0; i < count; i++) kept[i] = permutation ? (int)permutation[i] : i;
    return kept;
}

static _Noreturn void fail_undetermined(cb_arena *arena) {
    cb_fail(arena, C2B_ERROR_GEOMETRY, "the points are too few, or too unevenly spread, to fix every control point");
}

static void factor(cb_arena *arena, cb_arena *scratch, cb_fitter *fitter, entries list, int ordering) {
    if (list.count < fitter->unknowns) fail_undetermined(arena);
    spqr_call *call = CB_NEW(scratch, spqr_call, 1);
    call->rows = (size_t)fitter->equations;
    call->columns = (size_t)fitter->unknowns;
    cholmod_sparse matrix = compress(scratch, list, call->rows, call->columns);
    cb_load_library(arena, &spqr_library);
    spqr.cholmod_l_start(&call->common);
    call->common.print = 0;
    cb_arena_defer(scratch, finish_call, call);
    spqr_index rank =
        spqr.SuiteSparseQR_C(ordering, DEPENDENT_COLUMN, fitter->unknowns, 0, &matrix, NULL, NULL, NULL, NULL, &call->r,
                             &call->column_of, &call->h, &call->row_of, &call->taus, &call->common);
    if (rank < 0) cb_fail(arena, C2B_ERROR_MEMORY, "out of memory");
    if (rank < fitter->unknowns) fail_undetermined(arena);
    double *diagonal = CB_NEW(arena, double, fitter->unknowns);
    fitter->triangle = keep_matrix(arena, call->r, diagonal);
    fitter->diagonal = diagonal;
    fitter->reflections = keep_matrix(arena, call->h, NULL);
    fitter->taus = CB_COPY(arena, double, call->taus->x, fitter->reflections.columns);
    fitter->row_of = keep_permutation(arena, call->row_of, fitter->equations);
    fitter->column_of = keep_permutation(arena, call->column_of, fitter->unknowns);
}

// Returns the first function that has a value.
static int values_at(const cb_basis *basis, double t, double values[][CB_MAX_ORDER]) {
    int span = cb_basis_span(basis, t);
    cb_basis_values(basis, span, t, 0, values);
    return span - basis->degree;
}

const cb_fitter *cb_fitter_new(cb_arena *arena, const cb_basis *basis, const double *parameters, int count,
                               bool pinned) {
    if (count < basis->count) fail_undetermined(arena);
    cb_fitter *fitter = CB_NEW(arena, cb_fitter, 1);
    *fitter = (cb_fitter){.basis = cb_basis_copy(arena, *basis),
                          .equations = count - 2 * pinned,
                          .unknowns = basis->count - 2 * pinned,
                          .skipped = pinned};
    if (fitter->unknowns == 0) return fitter;
    double *last_column = pinned ? CB_NEW(arena, double, fitter->equations) : NULL;
    fitter->last_column = last_column;
    cb_arena *scratch = cb_arena_child(arena);
    entries list = {0};
    for (int row = 0; row < fitter->equations; row++) {
        double values[3][CB_MAX_ORDER];
        int first = values_at(basis, parameters[row + pinned], values) - pinned;
        for (int j = 0; j <= basis->degree; j++) {
            if (pinned && first + j == fitter->unknowns)
                last_column[row] = values[0][j];
            else if (first + j >= 0 && values[0][j] != 0)
                CB_PUSH(scratch, list, (entry){row, first + j, values[0][j]});
        }
    }
    factor(arena, scratch, fitter, list, SPQR_ORDERING_FIXED); // the matrix is banded as it stands
    cb_arena_free(scratch);
    return fitter;
}

const cb_fitter *cb_fitter_scattered(cb_arena *arena, const cb_basis *u, const cb_basis *v, const cb_vec2 *parameters,
                                     int count) {
    if (count < (double)u->count * v->count) fail_undetermined(arena);
    cb_fitter *fitter = CB_NEW(arena, cb_fitter, 1);
    *fitter = (cb_fitter){.equations = count, .unknowns = u->count * v->count};
    cb_arena *scratch = cb_arena_child(arena);
    entries list = {0};
    for (int row = 0; row < count; row++) {
        double in_u[3][CB_MAX_ORDER], in_v[3][CB_MAX_ORDER];
        int first = values_at(u, parameters[row].x, in_u) + u->count * values_at(v, parameters[row].y, in_v);
        for (int j = 0; j <= v->degree; j++)
            for (int i = 0; i <= u->degree; i++) {
                double value = in_u[0][i] * in_v[0][j];
                if (value != 0) CB_PUSH(scratch, list, (entry){row, first + i + u->count * j, value});
            }
    }
    factor(arena, scratch, fitter, list, SPQR_ORDERING_COLAMD);
    cb_arena_free(scratch);
    return fitter;
}

// In what follows a row holds `quads` times LANES right-hand sides. Their sums are independent, so they overlap in
// time.

CB_KERNEL void scale_row(cb_quad *to, const cb_quad *from, double factor, ptrdiff_t quads) {
    CB_UNROLL
    for (int k = 0; k < quads; k++) to[k] = from[k] * factor;
}

CB_KERNEL void add_row(cb_quad *to, const cb_quad *from, double factor, ptrdiff_t quads) {
    CB_UNROLL
    for (int k = 0; k < quads; k++) to[k] += from[k] * factor;
}

// x = R \ Q' b, in place.
CB_KERNEL void apply_factors(const cb_fitter *fitter, ptrdiff_t quads, cb_quad *b) {
    const sparse h = fitter->reflections, r = fitter->triangle;
    for (int j = 0; j < h.columns; j++) {
        cb_quad dots[MOST_QUADS] = {{0}};
        int first = h.starts[j], end = h.starts[j + 1];
        for (int at = first; at < end; at++) add_row(dots, b + h.rows[at] * quads, h.values[at], quads);
        scale_row(dots, dots, -fitter->taus[j], quads);
        for (int at = first; at < end; at++) add_row(b + h.rows[at] * quads, dots, h.values[at], quads);
    }
    for (int j = r.columns - 1; j >= 0; j--) {
        cb_quad x[MOST_QUADS];
        scale_row(x, b + j * quads, 1 / fitter->diagonal[j], quads);
        scale_row(b + j * quads, x, 1, quads);
        for (int at = r.starts[j]; at < r.starts[j + 1]; at++) add_row(b + r.rows[at] * quads, x, -r.values[at], quads);
    }
}

CB_KERNEL void load(cb_quad *to, const double *from, int lanes) {
    if (lanes >= LANES)
        scale_row(to, (const cb_quad *)from, 1, lanes / LANES);
    else
        *to = (cb_quad){from[0], lanes > 1 ? from[1] : 0, lanes > 2 ? from[2] : 0, 0};
}

CB_KERNEL void store(double *to, const cb_quad *from, int lanes) {
    if (lanes >= LANES)
        scale_row((cb_quad *)to, from, 1, lanes / LANES);
    else
        for (int k = 0; k < lanes; k++) to[k] = (*from)[k];
}

// The basis sums to 1, so the first value can be taken out. That keeps a constant exact, and digits far from the
// origin.
CB_KERNEL void solve_lanes(const cb_fitter *fitter, const double *values, ptrdiff_t width, int lanes, ptrdiff_t quads,
                           cb_quad *work, double *coefficients) {
    cb_quad origin[MOST_QUADS], last[MOST_QUADS], row[MOST_QUADS];
    load(origin, values, lanes);
    load(last, values + (fitter->equations + 2 * fitter->skipped - 1) * width, lanes);
    add_row(last, origin, -1, quads);
    for (int i = 0; i < fitter->equations; i++) {
        load(row, values + (i + fitter->skipped) * width, lanes);
        add_row(row, origin, -1, quads);
        if (fitter->skipped) add_row(row, last, -fitter->last_column[i], quads);
        scale_row(work + fitter->row_of[i] * quads, row, 1, quads);
    }
    apply_factors(fitter, quads, work);
    for (int k = 0; k < fitter->unknowns; k++) {
        scale_row(row, origin, 1, quads);
        add_row(row, work + k * quads, 1, quads);
        store(coefficients + (fitter->column_of[k] + fitter->skipped) * width, row, lanes);
    }
}

// The last columns are solved together with some of those before them, which get the same numbers again.
CB_WIDE static void solve_columns(const cb_fitter *fitter, const double *values, int width, cb_quad *work,
                                  double *coefficients) {
    if (width < LANES) solve_lanes(fitter, values, width, width, 1, work, coefficients);
    for (int end = 0; width >= LANES && end < width;) {
        int lanes = width >= MOST_LANES && width - end > LANES ? MOST_LANES : LANES;
        end = cb_min_int(end + lanes, width);
        if (lanes == LANES)
            solve_lanes(fitter, values + end - lanes, width, LANES, 1, work, coefficients + end - lanes);
        else
            solve_lanes(fitter, values + end - lanes, width, MOST_LANES, MOST_QUADS, work, coefficients + end - lanes);
    }
}

void cb_fitter_solve(cb_arena *arena, const cb_fitter *fitter, const double *values, int width, double *coefficients) {
    size_t row = (size_t)width;
    if (fitter->skipped) {
        memcpy(coefficients, values, row * sizeof *values);
        memcpy(coefficients + row * (size_t)(fitter->unknowns + 1), values + row * (size_t)(fitter->equations + 1),
               row * sizeof *values);
    }
    if (fitter->unknowns == 0) return;
    alignas(sizeof(cb_quad)) cb_quad on_stack[QUADS_ON_STACK];
    size_t quads = (size_t)fitter->equations * (width >= MOST_LANES ? MOST_QUADS : 1);
    cb_arena *scratch = quads > QUADS_ON_STACK ? cb_arena_child(arena) : NULL;
    solve_columns(fitter, values, width, scratch ? CB_NEW(scratch, cb_quad, quads) : on_stack, coefficients);
    cb_arena_free(scratch);
}

const cb_curve *cb_fitter_curve(cb_arena *arena, const cb_fitter *fitter, const cb_vec3 *points) {
    cb_vec3 *net = CB_NEW(arena, cb_vec3, fitter->basis.count);
    cb_fitter_solve(arena, fitter, (const double *)points, 3, (double *)net);
    return cb_curve_new(arena, fitter->basis, net, NULL);
}

static void transpose(const cb_vec3 *from, ptrdiff_t width, ptrdiff_t height, cb_vec3 *to) {
    for (ptrdiff_t i = 0; i < width; i++)
        for (ptrdiff_t j = 0; j < height; j++) *to++ = from[i + j * width];
}

void cb_fitter_net(cb_arena *arena, const cb_fitter *u, const cb_fitter *v, const cb_vec3 *points, cb_vec3 *net) {
    cb_arena *scratch = cb_arena_child(arena);
    ptrdiff_t u_count = u->equations + 2 * u->skipped, height = v->basis.count;
    cb_vec3 *rows = CB_NEW(scratch, cb_vec3, 2 * u_count * height), *columns = rows + u_count * height;
    cb_fitter_solve(scratch, v, (const double *)points, 3 * (int)u_count, (double *)rows);
    transpose(rows, u_count, height, columns);
    cb_fitter_solve(scratch, u, (const double *)columns, 3 * (int)height, (double *)rows);
    transpose(rows, height, u->basis.count, net);
    cb_arena_free(scratch);
}
