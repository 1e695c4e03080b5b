// Points and derivatives of surfaces, one at a time and on grids.
#include "nurbs/kernel.h"
#include "nurbs/surface.h"

typedef struct weighted_jet {
    cb_sum point, du, dv, duu, duv, dvv;
} weighted_jet;

CB_KERNEL weighted_jet divide_by_weight(weighted_jet a, int derivatives) {
    double inverse = 1 / a.point.zw[1], wu = a.du.zw[1], wv = a.dv.zw[1];
    a.point = cb_sum_unweighted(a.point);
    if (derivatives < 1) return a;
    a.du = cb_sum_quotient(a.du, a.point, inverse);
    a.dv = cb_sum_quotient(a.dv, a.point, inverse);
    if (derivatives < 2) return a;
    a.duu = cb_sum_quotient(cb_sum_add(a.duu, a.du, -2 * wu), a.point, inverse);
    a.duv = cb_sum_quotient(cb_sum_add(cb_sum_add(a.duv, a.du, -wv), a.dv, -wu), a.point, inverse);
    a.dvv = cb_sum_quotient(cb_sum_add(a.dvv, a.dv, -2 * wv), a.point, inverse);
    return a;
}

CB_KERNEL cb_surface_jet evaluate(int u_degree, const cb_surface *surface, cb_vec2 uv, int derivatives) {
    const cb_basis *u = &surface->basis[0], *v = &surface->basis[1];
    int u_span = cb_find_span(u, uv.x), v_span = cb_find_span(v, uv.y);
    double in_u[3][CB_MAX_ORDER], in_v[3][CB_MAX_ORDER];
    cb_span_values(u_degree, u->knots + u_span, uv.x, derivatives, in_u);
    CB_BY_DEGREE(cb_span_values, v->degree, v->knots + v_span, uv.y, derivatives, in_v);
    const cb_vec4 *row = surface->points + (ptrdiff_t)(v_span - v->degree) * u->count + (u_span - u_degree);
    weighted_jet a = {0};
    for (ptrdiff_t j = 0; j <= v->degree; j++) {
        const cb_vec4 *points = row + j * u->count;
        cb_sum point = cb_combine(points, 1, in_u[0], u_degree);
        a.point = cb_sum_add(a.point, point, in_v[0][j]);
        if (derivatives < 1) continue;
        cb_sum du = cb_combine(points, 1, in_u[1], u_degree);
        a.du = cb_sum_add(a.du, du, in_v[0][j]);
        a.dv = cb_sum_add(a.dv, point, in_v[1][j]);
        if (derivatives < 2) continue;
        a.duu = cb_sum_add(a.duu, cb_combine(points, 1, in_u[2], u_degree), in_v[0][j]);
        a.duv = cb_sum_add(a.duv, du, in_v[1][j]);
        a.dvv = cb_sum_add(a.dvv, point, in_v[2][j]);
    }
    if (surface->rational) a = divide_by_weight(a, derivatives);
    return (cb_surface_jet){cb_sum_xyz(a.point), cb_sum_xyz(a.du),  cb_sum_xyz(a.dv),
                            cb_sum_xyz(a.duu),   cb_sum_xyz(a.duv), cb_sum_xyz(a.dvv)};
}

cb_vec3 cb_surface_point(const cb_surface *surface, cb_vec2 uv) {
    return CB_BY_DEGREE(evaluate, surface->basis[0].degree, surface, uv, 0).point;
}

cb_surface_jet cb_surface_evaluate(const cb_surface *surface, cb_vec2 uv, int derivatives) {
    if (derivatives == 0) return (cb_surface_jet){.point = cb_surface_point(surface, uv)};
    if (derivatives == 1) return CB_BY_DEGREE(evaluate, surface->basis[0].degree, surface, uv, 1);
    return CB_BY_DEGREE(evaluate, surface->basis[0].degree, surface, uv, 2);
}

// The basis in u at each column of a grid, and the net summed over v for the row at hand.
typedef struct grid_work {
    int count;
    int *first;          // for each column, its first basis function
    double *values;      // for each column, degree + 1 values and then as many derivatives
    int lowest, highest; // of the basis functions that any column uses
    cb_vec4 *curve, *curve_dv;
} grid_work;

static grid_work prepare_columns(cb_arena *arena, const cb_basis *basis, const double *u, int count) {
    ptrdiff_t order = basis->degree + 1;
    grid_work work = {count,
                      CB_NEW(arena, int, count),
                      CB_NEW(arena, double, 2 * order * count),
                      basis->count,
                      0,
                      CB_NEW(arena, cb_vec4, basis->count),
                      CB_NEW(arena, cb_vec4, basis->count)};
    for (int i = 0; i < count; i++) {
        int span = cb_find_span(basis, u[i]);
        double values[3][CB_MAX_ORDER];
        cb_basis_values(basis, span, u[i], 1, values);
        for (int k = 0; k < order; k++) {
            work.values[2 * order * i + k] = values[0][k];
            work.values[2 * order * i + order + k] = values[1][k];
        }
        work.first[i] = span - basis->degree;
        work.lowest = cb_min_int(work.lowest, work.first[i]);
        work.highest = cb_max_int(work.highest, span);
    }
    return work;
}

CB_KERNEL void sum_over_v(int degree, const cb_surface *surface, double v, int derivatives, const grid_work *work) {
    int span = cb_find_span(&surface->basis[1], v);
    double values[3][CB_MAX_ORDER];
    cb_span_values(degree, surface->basis[1].knots + span, v, 1, values);
    ptrdiff_t stride = surface->basis[0].count;
    const cb_vec4 *row = surface->points + (span - degree) * stride;
    for (int i = work->lowest; i <= work->highest; i++) {
        work->curve[i] = cb_sum_value(cb_combine(row + i, stride, values[0], degree));
        if (derivatives) work->curve_dv[i] = cb_sum_value(cb_combine(row + i, stride, values[1], degree));
    }
}

CB_KERNEL void fill_row(int degree, bool rational, const grid_work *work, int derivatives, cb_vec3 *points, cb_vec3 *du,
                        cb_vec3 *dv) {
    for (ptrdiff_t i = 0; i < work->count; i++) {
        const double *values = work->values + 2 * i * (degree + 1);
        weighted_jet a = {.point = cb_combine(work->curve + work->first[i], 1, values, degree)};
        if (derivatives) {
            a.du = cb_combine(work->curve + work->first[i], 1, values + degree + 1, degree);
            a.dv = cb_combine(work->curve_dv + work->first[i], 1, values, degree);
        }
        if (rational) a = divide_by_weight(a, derivatives);
        points[i] = cb_sum_xyz(a.point);
        if (du) du[i] = cb_sum_xyz(a.du);
        if (dv) dv[i] = cb_sum_xyz(a.dv);
    }
}

void cb_surface_grid(cb_arena *arena, const cb_surface *surface, const double *u, int u_count, const double *v,
                     int v_count, cb_vec3 *points, cb_vec3 *du, cb_vec3 *dv) {
    cb_arena *scratch = cb_arena_child(arena);
    grid_work work = prepare_columns(scratch, &surface->basis[0], u, u_count);
    int degree = surface->basis[0].degree;
    for (ptrdiff_t j = 0; j < v_count; j++) {
        ptrdiff_t row = j * u_count;
        CB_BY_DEGREE(sum_over_v, surface->basis[1].degree, surface, v[j], du || dv, &work);
        if (du || dv)
            CB_BY_DEGREE(fill_row, degree, surface->rational, &work, 1, points + row, du ? du + row : NULL,
                         dv ? dv + row : NULL);
        else
            CB_BY_DEGREE(fill_row, degree, surface->rational, &work, 0, points + row, NULL, NULL);
    }
    cb_arena_free(scratch);
}
