// SPQR factors A E = Q R once. The factors are copied into the arena, so a solve calls no foreign code.
#include "nurbs/least_squares.h"

#include "base/library.h"
#include "nurbs/kernel.h"

#include <SuiteSparseQR_C.h>
#include <limits.h>
#include <string.h>

// Basis values are at most 1. A column that is this near the span of the others would only fit noise.
static const double DEPENDENT_COLUMN = 1e-11;
enum { ROWS_ON_STACK = 512, LANES = 4 };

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

// x = R \ Q' b, in place.
static void apply_factors(const cb_fitter *fitter, cb_sum *b) {
    const sparse *h = &fitter->reflections, *r = &fitter->triangle;
    for (int j = 0; j < h->columns; j++) {
        cb_sum dot = {0};
        for (int at = h->starts[j]; at < h->starts[j + 1]; at++) dot = cb_sum_add(dot, b[h->rows[at]], h->values[at]);
        dot = cb_sum_scale(dot, -fitter->taus[j]);
        for (int at = h->starts[j]; at < h->starts[j + 1]; at++)
            b[h->rows[at]] = cb_sum_add(b[h->rows[at]], dot, h->values[at]);
    }
    for (int j = r->columns - 1; j >= 0; j--) {
        cb_sum x = b[j] = cb_sum_scale(b[j], 1 / fitter->diagonal[j]);
        for (int at = r->starts[j]; at < r->starts[j + 1]; at++)
            b[r->rows[at]] = cb_sum_add(b[r->rows[at]], x, -r->values[at]);
    }
}

CB_KERNEL cb_sum load(const double *row, int lanes) {
    return (cb_sum){{row[0], lanes > 1 ? row[1] : 0}, {lanes > 2 ? row[2] : 0, lanes > 3 ? row[3] : 0}};
}

CB_KERNEL void store(double *row, int lanes, cb_sum a) {
    row[0] = a.xy[0];
    if (lanes > 1) row[1] = a.xy[1];
    if (lanes > 2) row[2] = a.zw[0];
    if (lanes > 3) row[3] = a.zw[1];
}

// The basis sums to 1, so the first value can be taken out. That keeps a constant exact, and digits far from the
// origin.
static void solve_lanes(const cb_fitter *fitter, const double *values, ptrdiff_t width, int lanes, cb_sum *work,
                        double *coefficients) {
    cb_sum origin = load(values, lanes);
    cb_sum last = cb_sum_add(load(values + (fitter->equations + 2 * fitter->skipped - 1) * width, lanes), origin, -1);
    for (int i = 0; i < fitter->equations; i++) {
        cb_sum value = cb_sum_add(load(values + (i + fitter->skipped) * width, lanes), origin, -1);
        work[fitter->row_of[i]] = fitter->skipped ? cb_sum_add(value, last, -fitter->last_column[i]) : value;
    }
    apply_factors(fitter, work);
    for (int k = 0; k < fitter->unknowns; k++)
        store(coefficients + (fitter->column_of[k] + fitter->skipped) * width, lanes, cb_sum_add(origin, work[k], 1));
}

void cb_fitter_solve(cb_arena *arena, const cb_fitter *fitter, const double *values, int width, double *coefficients) {
    size_t row = (size_t)width;
    if (fitter->skipped) {
        memcpy(coefficients, values, row * sizeof *values);
        memcpy(coefficients + row * (size_t)(fitter->unknowns + 1), values + row * (size_t)(fitter->equations + 1),
               row * sizeof *values);
    }
    if (fitter->unknowns == 0) return;
    cb_sum on_stack[ROWS_ON_STACK];
    cb_arena *scratch = fitter->equations > ROWS_ON_STACK ? cb_arena_child(arena) : NULL;
    cb_sum *work = scratch ? CB_NEW(scratch, cb_sum, fitter->equations) : on_stack;
    for (int first = 0; first < width; first += LANES)
        solve_lanes(fitter, values + first, width, cb_min_int(LANES, width - first), work, coefficients + first);
    cb_arena_free(scratch);
}

const cb_curve *cb_fitter_curve(cb_arena *arena, const cb_fitter *fitter, const cb_vec3 *points) {
    cb_vec3 *net = CB_NEW(arena, cb_vec3, fitter->basis.count);
    cb_fitter_solve(arena, fitter, (const double *)points, 3, (double *)net);
    return cb_curve_new(arena, fitter->basis, net, NULL);
}

void cb_fitter_net(cb_arena *arena, const cb_fitter *u, const cb_fitter *v, const cb_vec3 *points, cb_vec3 *net) {
    cb_arena *scratch = cb_arena_child(arena);
    ptrdiff_t u_count = u->equations + 2 * u->skipped;
    cb_vec3 *rows = CB_NEW(scratch, cb_vec3, u_count * v->basis.count);
    cb_fitter_solve(scratch, v, (const double *)points, 3 * (int)u_count, (double *)rows);
    for (ptrdiff_t j = 0; j < v->basis.count; j++)
        cb_fitter_solve(scratch, u, (const double *)(rows + j * u_count), 3, (double *)(net + j * u->basis.count));
    cb_arena_free(scratch);
}
