#include "nurbs/jacobian.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"

// x = (u - 0.3)^3 + least u and y = v, whose Jacobian is lowest, at `least`, along u = 0.3.
static const cb_surface *pinched(cb_arena *arena, double least, double shift) {
    double x[] = {-0.027, 0.063, -0.147, 0.343}, ends[] = {0, 1};
    cb_vec3 points[8];
    for (int i = 0; i < 8; i++) points[i] = (cb_vec3){x[i % 4] + least * (i % 4) / 3 + shift, i >= 4, 1e9 * i};
    return cb_surface_new(arena, cb_basis_on_breaks(arena, 3, ends, 2, 1), cb_basis_on_breaks(arena, 1, ends, 2, 1),
                          points, NULL);
}

ARENA_TEST(a_fold_too_narrow_for_sampling_is_found) {
    cb_vec2 where;
    ck_assert(cb_prove_planar_jacobian(arena, pinched(arena, 1e-6, index * 1e6), NULL));
    ck_assert(!cb_prove_planar_jacobian(arena, pinched(arena, -1e-8, index * 1e6), &where));
    ck_assert_double_eq_tol(where.x, 0.3, 1e-3);
    ck_assert(!cb_prove_planar_jacobian(arena, pinched(arena, 0, 0), NULL));
}

ARENA_TEST(proofs_agree_with_dense_samples) {
    uint64_t state = (uint64_t)index;
    const cb_surface *sheet = random_surface(arena, &state, 1 + index % 4, 1 + index / 4 % 4, index / 16 % 2);
    cb_affine tilt = {{1, 0, 0}, {0, 1, 0}, {0.4 * random_share(&state), 0, 0}, {0, 0, 0}};
    const cb_surface *map = cb_surface_transform(arena, sheet, tilt);
    cb_vec2 low = cb_surface_low(map), high = cb_surface_high(map), where;
    bool proved = cb_prove_planar_jacobian(arena, map, &where);
    if (!proved) {
        // At a knot the fold may be on either side.
        low = cb_sub2(where, (cb_vec2){1e-9, 1e-9});
        high = cb_add2(where, (cb_vec2){1e-9, 1e-9});
    }
    double least = INFINITY;
    for (int i = 0; i <= 60; i++)
        for (int j = 0; j <= 60; j++) {
            cb_vec2 uv = {cb_mix(low.x, high.x, i / 60.0), cb_mix(low.y, high.y, j / 60.0)};
            cb_surface_jet jet = cb_surface_evaluate(map, uv, 1);
            least = cb_min(least, cb_cross(jet.du, jet.dv).z);
        }
    ck_assert(proved ? least > 0 : least < 1e-6);
}

static cb_vec3 own_point(cb_vec2 uv, void *surface) {
    return cb_surface_point(surface, uv);
}

ARENA_TEST(a_sphere_is_regular_and_outward_except_at_its_poles) {
    cb_surface sphere = *unit_sphere(arena), belt = *cb_surface_restrict(arena, &sphere, 1, 0.01, 0.99);
    cb_surface inward = *cb_surface_reverse(arena, &belt, 0);
    cb_vec2 where;
    ck_assert(cb_prove_surface_jacobian(arena, &belt, own_point, &belt, NULL));
    ck_assert(!cb_prove_surface_jacobian(arena, &inward, own_point, &inward, NULL));
    ck_assert(!cb_prove_surface_jacobian(arena, &sphere, own_point, &sphere, &where));
    ck_assert_double_eq(where.y, 0);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_fold_too_narrow_for_sampling_is_found, 0, 2);
    tcase_add_loop_test(tests, proofs_agree_with_dense_samples, 0, 64);
    tcase_add_test(tests, a_sphere_is_regular_and_outward_except_at_its_poles);
}
