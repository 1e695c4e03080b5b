#include "intersect/pierce.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"

static const double TOLERANCE = 1e-9;

static cb_hits pierce(cb_arena *arena, const cb_surface *surface, cb_vec3 origin, cb_vec3 direction) {
    cb_hits hits =
        cb_pierce(arena, cb_surface_index_new(arena, surface), origin, direction, -INFINITY, INFINITY, TOLERANCE);
    for (int i = 0; i < hits.count; i++) {
        ASSERT_NEAR(hits.items[i].point, cb_add_scaled(origin, direction, hits.items[i].t), 4 * TOLERANCE);
        ASSERT_NEAR(hits.items[i].point, cb_surface_point(surface, hits.items[i].uv), 1e-13);
    }
    return hits;
}

static const cb_surface *bilinear(cb_arena *arena, double twist) {
    cb_basis line = {1, 2, (const double[]){0, 0, 1, 1}};
    return cb_surface_new(arena, line, line, (const cb_vec3[]){{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, twist}}, NULL);
}

ARENA_TEST(a_sphere_is_hit_at_the_roots_of_a_quadratic) {
    static const cb_vec3 through_poles_and_seams[] = {{0, 0, 1}, {1, 0, 0}, {0, 2, 0}, {1, 0, 1}, {1e-7, 1e-7, 1}};
    uint64_t state = 1;
    for (int i = 0; i < 500; i++) {
        cb_vec3 origin = i < 5 ? (cb_vec3){0, 0, 0} : random_point(&state);
        cb_vec3 direction = i < 5 ? through_poles_and_seams[i] : random_point(&state);
        double a = cb_dot(direction, direction), b = cb_dot(origin, direction);
        double discriminant = b * b - a * (cb_dot(origin, origin) - 1);
        cb_hits hits = pierce(arena, unit_sphere(arena), origin, direction);
        ck_assert_int_eq(hits.count, discriminant > 0 ? 2 : 0);
        for (int k = 0; k < hits.count; k++) {
            ck_assert_double_eq_tol(hits.items[k].t, (-b + (2 * k - 1) * sqrt(discriminant)) / a, 1e-11);
            ck_assert(!hits.items[k].tangent);
        }
    }
}

ARENA_TEST(a_tangent_touches_once_and_its_neighbours_twice_or_never) {
    static const cb_vec3 special[] = {{0, 0, 1}, {1, 0, 0}, {0, -1, 0}, {0.6, 0, 0.8}};
    uint64_t state = (uint64_t)index;
    const cb_surface *sphere = unit_sphere(arena);
    cb_vec3 point = index < 8 ? special[index / 2] : cb_unit(random_point(&state));
    cb_vec3 direction = index % 2 ? cb_perpendicular(point) : cb_unit(cb_cross(point, random_point(&state)));
    cb_hits hits = pierce(arena, sphere, point, direction);
    ck_assert_int_eq(hits.count, 1);
    ck_assert(hits.items[0].tangent && !hits.items[0].runs_on);
    ASSERT_NEAR(hits.items[0].point, point, index < 2 ? 1e-5 : 1e-8);
    ck_assert_int_eq(pierce(arena, sphere, cb_scale(point, 1 + 1e-7), direction).count, 0);
    ck_assert_int_eq(pierce(arena, sphere, cb_scale(point, 1 - 1e-7), direction).count, 2);
}

static void assert_stretch(cb_hits hits, double from, double to) {
    ck_assert_int_eq(hits.count, 2);
    ck_assert(hits.items[0].runs_on && hits.items[0].tangent && !hits.items[1].runs_on);
    ck_assert_double_eq_tol(hits.items[0].t, from, 1e-8);
    ck_assert_double_eq_tol(hits.items[1].t, to, 1e-8);
}

ARENA_TEST(a_line_within_the_surface_gives_its_two_ends) {
    cb_vec3 up = {0, 0, 1};
    assert_stretch(pierce(arena, unit_tube(arena), (cb_vec3){0.6, 0.8, -1}, up), 1, 2);
    assert_stretch(pierce(arena, unit_tube(arena), (cb_vec3){1, 0, 0}, up), 0, 1);
    assert_stretch(pierce(arena, bilinear(arena, 0), (cb_vec3){0, 0.5, 0}, (cb_vec3){1, 1, 0}), 0, 0.5);
    assert_stretch(pierce(arena, bilinear(arena, 0), (cb_vec3){0, 1, 0}, (cb_vec3){2, 0, 0}), 0, 0.5);
    assert_stretch(pierce(arena, bilinear(arena, 1), (cb_vec3){0.3, 0, 0}, (cb_vec3){0, 1, 0.3}), 0, 1);
    const cb_surface_index *tube = cb_surface_index_new(arena, unit_tube(arena));
    assert_stretch(cb_pierce(arena, tube, (cb_vec3){0.6, 0.8, 0}, up, 0.25, 0.5, TOLERANCE), 0.25, 0.5);
    const cb_surface *disc =
        cb_surface_transform(arena, unit_sphere(arena), (cb_affine){.x = {1, 0, 0}, .y = {0, 1, 0}});
    assert_stretch(pierce(arena, disc, (cb_vec3){0, 0.6, 0}, (cb_vec3){1, 0, 0}), -0.8, 0.8);
}

ARENA_TEST(a_torus_is_hit_four_times_or_touched_twice) {
    const cb_surface *torus = ring_torus(arena, 2, 0.5);
    cb_vec3 direction = {0.6, 0.8, 0};
    ck_assert_int_eq(pierce(arena, torus, (cb_vec3){0, 0, 0.1}, direction).count, 4);
    cb_hits top = pierce(arena, torus, (cb_vec3){0, 0, 0.5}, direction);
    ck_assert_int_eq(top.count, 2);
    ck_assert_double_eq_tol(top.items[1].t, 2, 1e-8);
    cb_hits ray =
        cb_pierce(arena, cb_surface_index_new(arena, torus), (cb_vec3){0, 0, 0}, direction, 1.5, 2, TOLERANCE);
    ck_assert_int_eq(ray.count, 1);
}

ARENA_TEST(a_line_through_two_points_of_a_wavy_surface_finds_both) {
    uint64_t state = (uint64_t)index;
    const cb_surface *surface = random_surface(arena, &state, 1 + index % 5, 1 + index / 5, index % 2);
    cb_vec2 low = cb_surface_low(surface), high = cb_surface_high(surface);
    for (int i = 0; i < 40; i++) {
        cb_vec3 ends[2];
        for (int k = 0; k < 2; k++) {
            double u = cb_mix(low.x, high.x, random_share(&state));
            ends[k] = cb_surface_point(surface, (cb_vec2){u, cb_mix(low.y, high.y, random_share(&state))});
        }
        cb_hits hits = pierce(arena, surface, ends[0], cb_sub(ends[1], ends[0]));
        int found = 0;
        for (int k = 0; k < hits.count; k++) found += fabs(hits.items[k].t) < 1e-8 || fabs(hits.items[k].t - 1) < 1e-8;
        ck_assert_int_eq(found, 2);
    }
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_sphere_is_hit_at_the_roots_of_a_quadratic);
    tcase_add_loop_test(tests, a_tangent_touches_once_and_its_neighbours_twice_or_never, 0, 60);
    tcase_add_test(tests, a_line_within_the_surface_gives_its_two_ends);
    tcase_add_test(tests, a_torus_is_hit_four_times_or_touched_twice);
    tcase_add_loop_test(tests, a_line_through_two_points_of_a_wavy_surface_finds_both, 0, 25);
}
