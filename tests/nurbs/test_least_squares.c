#include "nurbs/least_squares.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"

static double *evenly(cb_arena *arena, int count) {
    double *values = CB_NEW(arena, double, count);
    for (int i = 0; i < count; i++) values[i] = (double)i / (count - 1);
    return values;
}

// A least-squares residual is orthogonal to every free basis function.
ARENA_TEST(residuals_are_orthogonal_to_the_basis) {
    static const int spans[] = {1, 2, 7, 300};
    uint64_t state = 1;
    bool pinned = index % 2;
    int degree = 1 + index / 2 % 5, breaks = spans[index / 10 % 4] + 1;
    cb_basis basis = cb_basis_on_breaks(arena, degree, evenly(arena, breaks), breaks, 1);
    int count = index < 40 ? 3 * basis.count : basis.count;
    double *parameters = evenly(arena, count);
    for (int i = 0; count == basis.count && i < count; i++) parameters[i] = cb_basis_anchor(&basis, i);
    cb_vec3 *points = CB_NEW(arena, cb_vec3, count), *moments = CB_NEW(arena, cb_vec3, basis.count);
    for (int i = 0; i < count; i++) points[i] = (cb_vec3){random_share(&state), sin(i), 0.1};
    const cb_curve *curve = cb_fitter_curve(arena, cb_fitter_new(arena, &basis, parameters, count, pinned), points);
    for (int i = 0; i < count; i++) {
        double values[3][CB_MAX_ORDER];
        int span = cb_basis_span(&basis, parameters[i]);
        cb_basis_values(&basis, span, parameters[i], 0, values);
        cb_vec3 residual = cb_sub(cb_curve_point(curve, parameters[i]), points[i]);
        if (count == basis.count) ck_assert_double_le(cb_length(residual), 1e-13);
        for (int j = 0; j <= degree; j++)
            moments[span - degree + j] = cb_add_scaled(moments[span - degree + j], residual, values[0][j]);
    }
    for (int j = pinned; j < basis.count - pinned; j++) ck_assert_double_le(cb_length(moments[j]), 1e-13);
    for (int j = 0; j < basis.count; j++) ck_assert_double_eq(curve->points[j].z, 0.1);
    if (pinned) ASSERT_NEAR(cb_curve_point(curve, 1), points[count - 1], 0);
}

ARENA_TEST(a_grid_and_scattered_points_give_the_same_net) {
    uint64_t state = 2;
    cb_basis u = cb_basis_on_breaks(arena, 3, evenly(arena, 4), 4, 1),
             v = cb_basis_on_breaks(arena, 2, evenly(arena, 3), 3, 1);
    cb_vec3 points[11 * 7], from_grid[6 * 4], from_scatter[6 * 4];
    cb_vec2 places[11 * 7];
    const double *in_u = evenly(arena, 11), *in_v = evenly(arena, 7);
    for (int i = 0; i < CB_COUNT(points); i++) {
        points[i] = random_point(&state);
        places[i] = (cb_vec2){in_u[i % 11], in_v[i / 11]};
    }
    cb_fitter_net(arena, cb_fitter_new(arena, &u, in_u, 11, false), cb_fitter_new(arena, &v, in_v, 7, false), points,
                  from_grid);
    cb_fitter_solve(arena, cb_fitter_scattered(arena, &u, &v, places, CB_COUNT(places)), (double *)points, 3,
                    (double *)from_scatter);
    for (int i = 0; i < CB_COUNT(from_grid); i++) ASSERT_NEAR(from_grid[i], from_scatter[i], 1e-12);
}

static void fit_with_an_empty_span(cb_arena *arena, void *data) {
    (void)data;
    cb_basis basis = cb_basis_on_breaks(arena, 2, evenly(arena, 3), 3, 1);
    cb_fitter_new(arena, &basis, (double[]){0, 0.1, 0.2, 0.3, 0.4}, 5, false);
}

ARENA_TEST(an_undetermined_fit_is_refused) {
    ck_assert_int_eq(cb_try(arena, fit_with_an_empty_span, NULL, NULL), C2B_ERROR_GEOMETRY);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, residuals_are_orthogonal_to_the_basis, 0, 80);
    tcase_add_test(tests, a_grid_and_scattered_points_give_the_same_net);
    tcase_add_test(tests, an_undetermined_fit_is_refused);
}
