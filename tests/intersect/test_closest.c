#include "intersect/closest.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"

static const double SLACK = 1e-10;

// Centres, axes, poles and seams, and then random points.
static cb_vec3 probe(uint64_t *state, int i) {
    static const cb_vec3 special[] = {{0, 0, 0},        {0, 0, 0.5},     {0, 0, 3},     {0, 0, -1},
                                      {2, 0, 0},        {1, 0, 0},       {0, 3, 0},     {1e-9, 0, 0},
                                      {1e-4, -2e-4, 2}, {3, -1e-9, 0.3}, {1e6, 1e6, 1}, {1e-3, 1e-3, 1}};
    return i < CB_COUNT(special) ? special[i] : cb_scale(random_point(state), 3);
}

ARENA_TEST(distances_match_closed_forms) {
    uint64_t state = 1;
    const cb_surface *shapes[] = {unit_sphere(arena), unit_tube(arena), ring_torus(arena, 2, 0.5)};
    const cb_surface_index *prepared = cb_surface_index_new(arena, shapes[index]);
    for (int i = 0; i < 500; i++) {
        cb_vec3 p = probe(&state, i);
        double radius = hypot(p.x, p.y);
        double expected[] = {fabs(cb_length(p) - 1), hypot(radius - 1, p.z - cb_clamp(p.z, 0, 1)),
                             fabs(hypot(radius - 2, p.z) - 0.5)};
        cb_closest found = cb_closest_point(arena, prepared, p, SLACK);
        ck_assert_double_eq_tol(found.distance, expected[index], 2 * SLACK * (1 + expected[index]));
        ASSERT_NEAR(found.point, cb_surface_point(shapes[index], found.uv), 1e-14);
        if (index == 0 && i > 20) ASSERT_NEAR(found.point, cb_unit(p), 1e-12);
    }
}

enum { SAMPLES = 150 };

static const cb_vec3 *dense_samples(cb_arena *arena, const cb_surface *surface) {
    double u[SAMPLES], v[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        cb_vec2 uv = cb_mix2(cb_surface_low(surface), cb_surface_high(surface), i / (SAMPLES - 1.0));
        u[i] = uv.x;
        v[i] = uv.y;
    }
    cb_vec3 *points = CB_NEW(arena, cb_vec3, SAMPLES * SAMPLES);
    cb_surface_grid(arena, surface, u, SAMPLES, v, SAMPLES, points, NULL, NULL);
    return points;
}

ARENA_TEST(no_sample_of_a_wavy_surface_is_nearer) {
    uint64_t state = (uint64_t)index;
    const cb_surface *surface = random_surface(arena, &state, 1 + index % 5, 1 + index / 5, index % 2);
    const cb_surface_index *prepared = cb_surface_index_new(arena, surface);
    const cb_vec3 *samples = dense_samples(arena, surface);
    for (int i = 0; i < 30; i++) {
        cb_vec3 p = i % 3 ? cb_scale(random_point(&state), 1.5) : samples[i * 701];
        double least = INFINITY;
        for (int k = 0; k < SAMPLES * SAMPLES; k++) least = cb_min(least, cb_distance(samples[k], p));
        cb_closest found = cb_closest_point(arena, prepared, p, SLACK);
        ck_assert_double_le(found.distance, least + SLACK);
        ck_assert_double_eq_tol(cb_distance(cb_surface_point(surface, found.uv), p), found.distance, 1e-13);
    }
}

static bool is_below_plane(cb_vec2 uv, void *surface) {
    cb_vec3 point = cb_surface_point(surface, uv);
    return point.x + point.z < 0;
}

ARENA_TEST(a_part_of_a_surface_has_its_own_nearest_point) {
    cb_surface torus = *ring_torus(arena, 2, 0.5);
    const cb_surface_index *prepared = cb_surface_index_new(arena, &torus);
    cb_closest best = {.distance = 0.4};
    ck_assert(cb_closest_within(arena, prepared, (cb_vec3){-1.5, 2, 0}, SLACK, is_below_plane, &torus, &best));
    ck_assert_double_le(best.distance, SLACK);
    best.distance = 1.4; // the outline is further away
    ck_assert(!cb_closest_within(arena, prepared, (cb_vec3){3, 0.1, 0.1}, SLACK, is_below_plane, &torus, &best));
    ck_assert(!cb_closest_within(arena, prepared, (cb_vec3){2, 0, 0}, SLACK, is_below_plane, &torus, &best));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, distances_match_closed_forms, 0, 3);
    tcase_add_loop_test(tests, no_sample_of_a_wavy_surface_is_nearer, 0, 25);
    tcase_add_test(tests, a_part_of_a_surface_has_its_own_nearest_point);
}
