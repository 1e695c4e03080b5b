#include "nurbs/approximate.h"
#include "nurbs/carrier.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"

#include <string.h>

// The definition, as the paper gives it.
static double by_definition(const double *knots, int degree, double t) {
    if (degree == 0) return knots[0] <= t && t < knots[1];
    double left = knots[degree] - knots[0], right = knots[degree + 1] - knots[1];
    return (left > 0 ? (t - knots[0]) / left * by_definition(knots, degree - 1, t) : 0) +
           (right > 0 ? (knots[degree + 1] - t) / right * by_definition(knots + 1, degree - 1, t) : 0);
}

static cb_vec3 point_by_definition(cb_basis basis, const cb_vec3 *points, const double *weights, double t) {
    cb_vec3 sum = {0};
    double total = 0;
    for (int i = 0; i < basis.count; i++) {
        double factor = weights[i] * by_definition(basis.knots + i, basis.degree, t);
        sum = cb_add_scaled(sum, points[i], factor);
        total += factor;
    }
    return cb_scale(sum, 1 / total);
}

static cb_vec3 slope(cb_vec3 before, cb_vec3 after, double step) {
    return cb_scale(cb_sub(after, before), 0.5 / step);
}

static cb_vec2 random_place(uint64_t *state, const cb_surface *surface) {
    cb_vec2 low = cb_surface_low(surface), high = cb_surface_high(surface);
    double u = cb_mix(low.x, high.x, random_share(state));
    return (cb_vec2){u, cb_mix(low.y, high.y, random_share(state))};
}

ARENA_TEST(unclamped_curves_follow_the_definition) {
    uint64_t state = 1;
    cb_basis basis = random_basis(arena, &state, index, 14);
    cb_vec3 points[14];
    double weights[14];
    for (int i = 0; i < 14; i++) {
        points[i] = random_point(&state);
        weights[i] = 0.5 + random_share(&state);
    }
    const cb_curve *curve = cb_curve_new(arena, basis, points, weights);
    ck_assert_double_eq(curve->basis.knots[0], cb_basis_start(&basis));
    for (int i = 0; i < 50; i++) {
        double t = cb_mix(cb_curve_start(curve), cb_curve_end(curve), random_share(&state)), step = 1e-6;
        cb_curve_jet jet = cb_curve_evaluate(curve, t, 2);
        cb_curve_jet before = cb_curve_evaluate(curve, t - step, 1), after = cb_curve_evaluate(curve, t + step, 1);
        ASSERT_NEAR(jet.point, point_by_definition(basis, points, weights, t), 1e-14);
        ASSERT_NEAR(jet.first, slope(before.point, after.point, step), 1e-7);
        ASSERT_NEAR(jet.second, slope(before.first, after.first, step), 1e-6);
    }
}

ARENA_TEST(anchors_reproduce_the_parameter) {
    uint64_t state = 2;
    cb_basis basis = random_basis(arena, &state, index, 14);
    double t = cb_mix(cb_basis_start(&basis), cb_basis_end(&basis), 0.37), values[3][CB_MAX_ORDER], sums[3] = {0};
    int span = cb_basis_span(&basis, t);
    cb_basis_values(&basis, span, t, 2, values);
    for (int k = 0; k < 3; k++)
        for (int j = 0; j <= index; j++) sums[k] += values[k][j] * cb_basis_anchor(&basis, span - index + j);
    ASSERT_NEAR(((cb_vec3){sums[0], sums[1], sums[2]}), ((cb_vec3){t, 1, 0}), 1e-12);
}

ARENA_TEST(surface_derivatives_match_differences) {
    uint64_t state = 3;
    const cb_surface *surface = random_surface(arena, &state, 1 + index % 5, 1 + index / 5, index % 2);
    for (int i = 0; i < 10; i++) {
        double step = 1e-6;
        cb_vec2 uv = random_place(&state, surface);
        cb_surface_jet jet = cb_surface_evaluate(surface, uv, 2), near[4];
        for (int k = 0; k < 4; k++)
            near[k] = cb_surface_evaluate(surface, cb_add2(uv, cb_on_axis2(k / 2, k % 2 ? step : -step, 0)), 1);
        ASSERT_NEAR(jet.du, slope(near[0].point, near[1].point, step), 1e-7);
        ASSERT_NEAR(jet.dv, slope(near[2].point, near[3].point, step), 1e-7);
        ASSERT_NEAR(jet.duu, slope(near[0].du, near[1].du, step), 1e-6);
        ASSERT_NEAR(jet.duv, slope(near[0].dv, near[1].dv, step), 1e-6);
        ASSERT_NEAR(jet.dvv, slope(near[2].dv, near[3].dv, step), 1e-6);
    }
}

ARENA_TEST(grids_match_single_points) {
    uint64_t state = 4;
    const cb_surface *surface = random_surface(arena, &state, 1 + index % 5, 1 + index / 5, index % 2);
    cb_vec2 low = cb_surface_low(surface), high = cb_surface_high(surface), inner = random_place(&state, surface);
    double u[] = {high.x, inner.x, low.x}, v[] = {inner.y, high.y};
    cb_vec3 points[6], plain[6], du[6], dv[6];
    cb_surface_grid(arena, surface, u, 3, v, 2, points, du, dv);
    cb_surface_grid(arena, surface, u, 3, v, 2, plain, NULL, NULL);
    for (int i = 0; i < 6; i++) {
        cb_surface_jet jet = cb_surface_evaluate(surface, (cb_vec2){u[i % 3], v[i / 3]}, 1);
        ASSERT_NEAR(points[i], jet.point, 1e-14);
        ASSERT_NEAR(plain[i], jet.point, 1e-14);
        ASSERT_NEAR(du[i], jet.du, 1e-13);
        ASSERT_NEAR(dv[i], jet.dv, 1e-13);
    }
}

ARENA_TEST(a_sphere_is_round) {
    uint64_t state = 5;
    const cb_surface *sphere = unit_sphere(arena);
    for (int i = 0; i < 50; i++) {
        cb_surface_jet jet = cb_surface_evaluate(sphere, random_place(&state, sphere), 1);
        ASSERT_NEAR(cb_unit(cb_cross(jet.du, jet.dv)), jet.point, 1e-13);
    }
}

ARENA_TEST(knot_operations_keep_the_shape) {
    uint64_t state = 6;
    int axis = index % 2;
    const cb_surface *surface = random_surface(arena, &state, 1 + index % 5, 1 + index / 5, index % 3);
    double start = cb_basis_start(&surface->basis[axis]), end = cb_basis_end(&surface->basis[axis]);
    double from = cb_mix(start, end, 0.2), to = cb_mix(start, end, 0.7), knots[] = {start, from, from, from, to, end};
    const cb_surface *same[] = {cb_surface_insert_knots(arena, surface, axis, knots, CB_COUNT(knots)),
                                cb_surface_bezier_form(arena, surface),
                                cb_surface_restrict(arena, surface, axis, from, to)};
    const cb_surface *reversed = cb_surface_reverse(arena, surface, axis),
                     *turned = cb_surface_transpose(arena, surface);
    ck_assert_int_eq(same[0]->basis[axis].count,
                     surface->basis[axis].count + cb_min_int(3, surface->basis[axis].degree) + 1);
    for (int i = 0; i < 20; i++) {
        cb_vec2 uv = random_place(&state, same[2]);
        cb_vec3 point = cb_surface_point(surface, uv);
        double along = cb_at2(uv, axis), across = cb_at2(uv, 1 - axis);
        for (int k = 0; k < CB_COUNT(same); k++) ASSERT_NEAR(cb_surface_point(same[k], uv), point, 1e-14);
        ASSERT_NEAR(cb_surface_point(reversed, cb_on_axis2(axis, start + end - along, across)), point, 1e-13);
        ASSERT_NEAR(cb_surface_point(turned, (cb_vec2){uv.y, uv.x}), point, 1e-14);
        const cb_curve *curve = cb_surface_isocurve(arena, surface, axis, along);
        ASSERT_NEAR(cb_curve_point(curve, across), point, 1e-14);
        ASSERT_NEAR(cb_curve_point(cb_curve_elevate(arena, curve, 7), across), point, 1e-14);
    }
}

ARENA_TEST(a_part_of_a_plane_stays_in_place) {
    const double knots[] = {0, 0, 1, 1};
    const cb_vec3 corners[] = {{1, 2, 3}, {5, 2, 3}, {1, 4, 3}, {5, 4, 3}};
    cb_basis basis = {1, 2, knots};
    cb_carrier whole = cb_carrier_new(cb_surface_new(arena, basis, basis, corners, NULL), 1e-9);
    cb_carrier part = cb_carrier_restrict(arena, &whole, index, 0.25, 0.75);
    ck_assert(part.flat);
    ck_assert_double_lt(cb_distance(cb_carrier_point(&part, (cb_vec2){0.5, 0.5}), (cb_vec3){3, 3, 3}), 1e-14);
}

ARENA_TEST(a_cut_beside_a_knot_leaves_no_sliver) {
    const cb_curve *arc = cb_curve_restrict(arena, unit_circle(arena), nextafter(0.25, 0), nextafter(0.5, 1));
    ck_assert_int_eq(arc->basis.count, 3);
    ASSERT_NEAR(cb_unit(cb_curve_evaluate(arc, cb_curve_start(arc), 1).first), ((cb_vec3){-1, 0, 0}), 1e-14);
}

ARENA_TEST(knots_repeated_too_often_are_dropped) {
    double knots[] = {0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2}, root = sqrt(0.5);
    cb_vec3 points[] = {{9, 9, 9}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 1, 0}, {-1, 1, 0}, {-1, 0, 0}, {9, 9, 9}};
    double weights[] = {1, 1, root, 1, 3, 3 * root, 3, 1};
    const cb_curve *half = cb_curve_new(arena, (cb_basis){2, 8, knots}, points, weights);
    ck_assert_int_eq(half->basis.count, 5);
    for (int i = 0; i <= 20; i++)
        ASSERT_NEAR(cb_curve_point(half, i / 10.0), cb_curve_point(unit_circle(arena), i / 40.0), 1e-14);
}

typedef struct bad_curve {
    double knots[6], x, weight;
    const char *cause;
} bad_curve;

static const bad_curve bad_curves[] = {{{0, 0, 2, 1, 3, 3}, 1, 1, "fall"},   {{0, 0, NAN, 2, 3, 3}, 1, 1, "knot"},
                                       {{0, 1, 1, 1, 1, 3}, 1, 1, "empty"},  {{0, 0, 1, 2, 3, 3}, NAN, 1, "coordinate"},
                                       {{0, 0, 1, 2, 3, 3}, 1, 0, "weight"}, {{0, 0, 1, 2, 3, 3}, 1, NAN, "weight"},
                                       {{0, 0, 1, 1, 3, 3}, 1, 1, "jumps"}};

static void make_bad_curve(cb_arena *arena, void *data) {
    const bad_curve *bad = &bad_curves[*(int *)data];
    cb_curve_new(arena, (cb_basis){1, 4, bad->knots}, (cb_vec3[]){{0, 0, 0}, {bad->x, 0, 0}, {2, 0, 0}, {3, 0, 0}},
                 (double[]){1, bad->weight, 1, 1});
}

ARENA_TEST(bad_curves_are_refused) {
    c2b_error error;
    ck_assert_int_eq(cb_try(arena, make_bad_curve, &index, &error), C2B_ERROR_INPUT);
    ck_assert_ptr_nonnull(strstr(error.message, bad_curves[index].cause));
}

static cb_vec3 helix_with_jump(double t, void *jump) {
    return (cb_vec3){cos(t), sin(t), t + (t > 1 ? *(double *)jump : 0)};
}

ARENA_TEST(approximation_meets_its_tolerance_or_says_so) {
    double breaks[] = {0, 3, 10}, jump = 0, error;
    const cb_curve *curve = cb_curve_approximate(arena, helix_with_jump, &jump, breaks, 3, 1e-7, &error);
    ck_assert_double_le(error, 1e-7);
    for (int i = 0; i <= 3000; i++)
        ASSERT_NEAR(cb_curve_point(curve, i / 300.0), helix_with_jump(i / 300.0, &jump), 1e-7);
    jump = 1;
    curve = cb_curve_approximate(arena, helix_with_jump, &jump, breaks, 3, 1e-7, &error);
    ck_assert_double_gt(error, 0.1);
    ASSERT_NEAR(cb_curve_point(curve, 1.001), helix_with_jump(1.001, &jump), 1e-7);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_part_of_a_plane_stays_in_place, 0, 2);
    tcase_add_loop_test(tests, unclamped_curves_follow_the_definition, 1, 9);
    tcase_add_loop_test(tests, anchors_reproduce_the_parameter, 1, 9);
    tcase_add_loop_test(tests, surface_derivatives_match_differences, 0, 25);
    tcase_add_loop_test(tests, grids_match_single_points, 0, 25);
    tcase_add_test(tests, a_sphere_is_round);
    tcase_add_loop_test(tests, knot_operations_keep_the_shape, 0, 25);
    tcase_add_test(tests, a_cut_beside_a_knot_leaves_no_sliver);
    tcase_add_test(tests, knots_repeated_too_often_are_dropped);
    tcase_add_loop_test(tests, bad_curves_are_refused, 0, CB_COUNT(bad_curves));
    tcase_add_test(tests, approximation_meets_its_tolerance_or_says_so);
}
