// Points and derivatives of surfaces, one at a time and on grids.
#include "nurbs/kernel.h"
#include "nurbs/surface.h"

typedef struct weighted_jet {
    cb_quad point, du, dv, duu, duv, dvv;
} weighted_jet;

// The quotient rule.
CB_KERNEL void divide_by_weight(weighted_jet *a, int derivatives) {
    double inverse = 1 / a->point[3], wu = a->du[3], wv = a->dv[3];
    a->point /= a->point[3];
    if (derivatives < 1) return;
    a->du = (a->du - a->point * wu) * inverse;
    a->dv = (a->dv - a->point * wv) * inverse;
    if (derivatives < 2) return;
    a->duu = (a->duu - a->du * (2 * wu) - a->point * a->duu[3]) * inverse;
    a->duv = (a->duv - a->du * wv - a->dv * wu - a->point * a->duv[3]) * inverse;
    a->dvv = (a->dvv - a->dv * (2 * wv) - a->point * a->dvv[3]) * inverse;
}

CB_KERNEL void add_row(const cb_vec4 *points, int u_degree, double in_u[][CB_MAX_ORDER], double in_v[][CB_MAX_ORDER],
                       int row, int derivatives, weighted_jet *a) {
    cb_quad point, du, duu;
    cb_combine(points, 1, in_u[0], u_degree, &point);
    a->point += point * in_v[0][row];
    if (derivatives < 1) return;
    cb_combine(points, 1, in_u[1], u_degree, &du);
    a->du += du * in_v[0][row];
    a->dv += point * in_v[1][row];
    if (derivatives < 2) return;
    if (u_degree > 1) {
        cb_combine(points, 1, in_u[2], u_degree, &duu);
        a->duu += duu * in_v[0][row];
    }
    a->duv += du * in_v[1][row];
    a->dvv += point * in_v[2][row];
}

// `low`: both degrees are constants up to 3, for which all is worth unrolling.
CB_KERNEL cb_surface_jet evaluate(int u_degree, int v_degree, bool low, const cb_surface *surface, cb_vec2 uv,
                                  int derivatives) {
    const cb_basis *u = &surface->basis[0], *v = &surface->basis[1];
    int u_span = cb_find_span(u, uv.x), v_span = cb_find_span(v, uv.y);
    double in_u[3][CB_MAX_ORDER], in_v[3][CB_MAX_ORDER];
    ptrdiff_t stride = u->count;
    const cb_vec4 *corner = surface->points + (v_span - v_degree) * stride + (u_span - u_degree);
    weighted_jet a;
    a.point = a.du = a.dv = a.duu = a.duv = a.dvv = (cb_quad){0};
    if (low) {
        cb_span_values(u_degree, u, u_span, uv.x, derivatives, in_u);
        cb_span_values(v_degree, v, v_span, uv.y, derivatives, in_v);
        CB_UNROLL
        for (int j = 0; j <= v_degree; j++) add_row(corner + j * stride, u_degree, in_u, in_v, j, derivatives, &a);
    } else {
        cb_basis_values(u, u_span, uv.x, derivatives, in_u);
        cb_basis_values(v, v_span, uv.y, derivatives, in_v);
        for (int j = 0; j <= v_degree; j++) add_row(corner + j * stride, u_degree, in_u, in_v, j, derivatives, &a);
    }
    if (surface->rational) divide_by_weight(&a, derivatives);
    return (cb_surface_jet){cb_quad_xyz(&a.point), cb_quad_xyz(&a.du),  cb_quad_xyz(&a.dv),
                            cb_quad_xyz(&a.duu),   cb_quad_xyz(&a.duv), cb_quad_xyz(&a.dvv)};
}

CB_KERNEL cb_surface_jet evaluate_low(int v_degree, const cb_surface *surface, cb_vec2 uv, int derivatives) {
    return CB_BY_LOW_DEGREE(evaluate, surface->basis[0].degree, v_degree, true, surface, uv, derivatives);
}

CB_KERNEL cb_surface_jet evaluate_any(const cb_surface *surface, cb_vec2 uv, int derivatives) {
    int u_degree = surface->basis[0].degree, v_degree = surface->basis[1].degree;
    if (u_degree <= 3 && v_degree <= 3) return CB_BY_LOW_DEGREE(evaluate_low, v_degree, surface, uv, derivatives);
    return CB_BY_DEGREE(evaluate, u_degree, v_degree, false, surface, uv, derivatives);
}

CB_WIDE static cb_vec3 surface_point(const cb_surface *surface, cb_vec2 uv) {
    return evaluate_any(surface, uv, 0).point;
}

CB_WIDE static cb_surface_jet first_jet(const cb_surface *surface, cb_vec2 uv) {
    return evaluate_any(surface, uv, 1);
}

CB_WIDE static cb_surface_jet second_jet(const cb_surface *surface, cb_vec2 uv) {
    return evaluate_any(surface, uv, 2);
}

cb_vec3 cb_surface_point(const cb_surface *surface, cb_vec2 uv) {
    return surface_point(surface, uv);
}

cb_surface_jet cb_surface_evaluate(const cb_surface *surface, cb_vec2 uv, int derivatives) {
    if (derivatives == 0) return (cb_surface_jet){.point = surface_point(surface, uv)};
    return derivatives == 1 ? first_jet(surface, uv) : second_jet(surface, uv);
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
    cb_basis_values(&surface->basis[1], span, v, derivatives, values);
    ptrdiff_t stride = surface->basis[0].count;
    const cb_vec4 *row = surface->points + (span - degree) * stride;
    for (int i = work->lowest; i <= work->highest; i++) {
        cb_combine(row + i, stride, values[0], degree, (cb_quad *)&work->curve[i]);
        if (derivatives) cb_combine(row + i, stride, values[1], degree, (cb_quad *)&work->curve_dv[i]);
    }
}

CB_KERNEL void fill_row(int degree, bool rational, const grid_work *work, int derivatives, cb_vec3 *points, cb_vec3 *du,
                        cb_vec3 *dv) {
    for (ptrdiff_t i = 0; i < work->count; i++) {
        const double *values = work->values + 2 * i * (degree + 1);
        weighted_jet a;
        a.du = a.dv = (cb_quad){0};
        cb_combine(work->curve + work->first[i], 1, values, degree, &a.point);
        if (derivatives) {
            cb_combine(work->curve + work->first[i], 1, values + degree + 1, degree, &a.du);
            cb_combine(work->curve_dv + work->first[i], 1, values, degree, &a.dv);
        }
        if (rational) divide_by_weight(&a, derivatives);
        points[i] = cb_quad_xyz(&a.point);
        if (du) du[i] = cb_quad_xyz(&a.du);
        if (dv) dv[i] = cb_quad_xyz(&a.dv);
    }
}

CB_WIDE static void fill_grid_row(const cb_surface *surface, const grid_work *work, double v, cb_vec3 *points,
                                  cb_vec3 *du, cb_vec3 *dv) {
    int degree = surface->basis[0].degree;
    CB_BY_DEGREE(sum_over_v, surface->basis[1].degree, surface, v, du || dv, work);
    if (du || dv)
        CB_BY_DEGREE(fill_row, degree, surface->rational, work, 1, points, du, dv);
    else
        CB_BY_DEGREE(fill_row, degree, surface->rational, work, 0, points, NULL, NULL);
}

void cb_surface_grid(cb_arena *arena, const cb_surface *surface, const double *u, int u_count, const double *v,
                     int v_count, cb_vec3 *points, cb_vec3 *du, cb_vec3 *dv) {
    cb_arena *scratch = cb_arena_child(arena);
    grid_work work = prepare_columns(scratch, &surface->basis[0], u, u_count);
    for (ptrdiff_t j = 0, row = 0; j < v_count; j++, row += u_count)
        fill_grid_row(surface, &work, v[j], points + row, du ? du + row : NULL, dv ? dv + row : NULL);
    cb_arena_free(scratch);
}
