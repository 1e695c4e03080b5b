// Layout and fit, seen through the patches that come out.
#include "formats/geometry/curves.h"
#include "formats/geometry/sweeps.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"
#include "support/pipeline.h"
#include "support/prisms.h"

#include <string.h>

static const cb_vec3 ORIGIN = {0, 0, 0};

static cb_surface surface_of(const c2b_patch *patch) {
    return (cb_surface){
        {{patch->degree[0], patch->count[0], patch->knots[0]}, {patch->degree[1], patch->count[1], patch->knots[1]}},
        (const cb_vec4 *)patch->points,
        true};
}

static const double *side_point(const c2b_patch *patch, int side, int i) {
    int across = side % 2 ? patch->count[side / 2] - 1 : 0;
    return patch->points + (ptrdiff_t)4 * (side < 2 ? across + i * patch->count[0] : i + across * patch->count[0]);
}

static bool shares_side(const c2b_result *result, const c2b_patch *patch, int side) {
    const c2b_patch *other = c2b_result_patch(result, patch->neighbour[side]);
    int axis = side < 2, count = patch->count[axis], other_axis = patch->neighbour_side[side] < 2;
    int last_knot = count + patch->degree[axis];
    bool same = other->count[other_axis] == count && other->degree[other_axis] == patch->degree[axis],
         opposed = patch->opposed[side];
    for (int i = 0; same && i < 4 * count; i++)
        same = side_point(patch, side, i / 4)[i % 4] ==
               side_point(other, patch->neighbour_side[side], opposed ? count - 1 - i / 4 : i / 4)[i % 4];
    for (int i = 0; same && i <= last_knot; i++)
        same = patch->knots[axis][i] ==
               (opposed ? 1 - other->knots[other_axis][last_knot - i] : other->knots[other_axis][i]);
    return same;
}

// Patches meet bit for bit, and area and volume are those from mathematics. A volume of 0 stands for an open surface.
static converted assert_sound(const scene *model, int seed, const char *options, double area, double volume) {
    converted made = convert_text(model->arena, scene_text(model, seed), options);
    int unmatched = 0;
    for (int i = 0; i < 4 * made.summary.patches; i++) {
        const c2b_patch *patch = c2b_result_patch(made.result, i / 4);
        unmatched += patch->neighbour[i % 4] < 0 ? volume > 0 : !shares_side(made.result, patch, i % 4);
    }
    ck_assert_int_eq(unmatched, 0);
    ck_assert_double_eq_tol(made.summary.area, area, 2e-4 * area);
    ck_assert_double_eq_tol(made.summary.volume, volume, made.summary.tolerance * area / 2);
    ck_assert_double_le(made.summary.deviation, made.summary.tolerance);
    return made;
}

ARENA_TEST(plain_bodies_need_few_patches) {
    scene cube = {arena, {.unit = 1}}, rod = cube, ring = cube, plate = cube, ball = cube;
    add_block(&cube, cb_affine_scaling(1));
    ck_assert_int_eq(assert_sound(&cube, index, NULL, 24, 8).summary.spans, 6);
    add_rod(&rod, cb_affine_scaling(1));
    ck_assert_int_le(assert_sound(&rod, index, NULL, 6 * CB_PI, 2 * CB_PI).summary.patches, 14);
    add_surface(&ring, ring_torus(arena, 3, 1), cb_affine_scaling(1));
    ck_assert_int_le(assert_sound(&ring, index, NULL, 12 * CB_PI * CB_PI, 6 * CB_PI * CB_PI).summary.patches, 16);
    add_prism(
        &plate,
        (cb_loop[]){rectangle_loop(arena, (cb_vec2){-3, -2}, (cb_vec2){3, 2}), circle_loop(arena, (cb_vec2){0, 0}, 1)},
        2, 1);
    ck_assert_int_le(assert_sound(&plate, index, NULL, 68, 24 - CB_PI).summary.patches, 16);
    add_ball(&ball, cb_affine_scaling(1));
    ck_assert_int_eq(assert_sound(&ball, index, NULL, 4 * CB_PI, 4 * CB_PI / 3).summary.patches, 6);
}

static double least_corner_sine(converted made) {
    double least = 1;
    for (int i = 0; i < 4 * made.summary.patches; i++) {
        cb_surface patch = surface_of(c2b_result_patch(made.result, i / 4));
        cb_surface_jet jet = cb_surface_evaluate(&patch, (cb_vec2){i & 1, i >> 1 & 1}, 1);
        least = cb_min(least, cb_length(cb_cross(cb_unit(jet.du), cb_unit(jet.dv))));
    }
    return least;
}

// The round ones are laid out as a cube, and the long ones as two noses of five patches and two tubes of four.
ARENA_TEST(spheroids_keep_area_and_volume) {
    double length = (double[]){1.1, 1.5, 2, 3, 8}[index], eccentricity = sqrt(1 - 1 / (length * length));
    scene egg = {arena, {.unit = 1}};
    add_ball(&egg, posed((cb_vec3){1, 1, length}, index % 3, ORIGIN));
    converted made = assert_sound(&egg, index, NULL, 2 * CB_PI * (1 + length * asin(eccentricity) / eccentricity),
                                  4 * CB_PI * length / 3);
    ck_assert_int_le(made.summary.patches, length < 3 ? 6 : 18);
    ck_assert_int_le(made.summary.spans, 60);
    ck_assert_double_gt(least_corner_sine(made), 0.5);
}

// With four nodes on each hole, a grid has three patches for each hole on each side, and four in the bore. Its rim
// adds at most four for each hole along it.
ARENA_TEST(a_grid_of_holes_is_laid_out_as_a_grid) {
    enum { SIDE = 7, HOLES = SIDE * SIDE };
    const double radius = 0.3;
    cb_loop loops[HOLES + 1] = {rectangle_loop(arena, (cb_vec2){0, 0}, (cb_vec2){SIDE, SIDE})};
    for (int row = 0; row < SIDE; row++)
        for (int i = 0; i < SIDE; i++)
            loops[1 + row * SIDE + i] = circle_loop(arena, (cb_vec2){i + 0.5, row + 0.5}, radius);
    scene plate = {arena, {.unit = 1}};
    add_prism(&plate, loops, HOLES + 1, 1);
    double face = HOLES * (1 - CB_PI * radius * radius);
    converted made = assert_sound(&plate, index, NULL, 2 * face + 4 * SIDE + HOLES * 2 * CB_PI * radius, face);
    ck_assert_int_le(made.summary.patches, 10 * HOLES + 16 * SIDE);
    ck_assert_double_gt(least_corner_sine(made), 0.6);
}

// A patch at each corner of its two ends, and two on each side, would be 4 n. One more node is enough for each end.
ARENA_TEST(a_prism_with_an_odd_count_of_sides_is_coarsened) {
    int count = 7 + 2 * index;
    cb_vec2 corners[13];
    for (int i = 0; i < count; i++) corners[i] = (cb_vec2){cos(2 * CB_PI * i / count), sin(2 * CB_PI * i / count)};
    cb_loop loop = polygon_loop(arena, corners, count);
    scene prism = {arena, {.unit = 1}};
    add_prism(&prism, &loop, 1, 1);
    double end = count * sin(2 * CB_PI / count) / 2;
    converted made = assert_sound(&prism, index, NULL, 2 * end + 2 * count * sin(CB_PI / count), end);
    ck_assert_int_lt(made.summary.patches, 4 * count);
    ck_assert_double_gt(least_corner_sine(made), 0.8 * sin(2 * CB_PI / count)); // that of the polygon itself
}

// A quarter circle is a quadratic with the middle weight cos(45 degrees).
ARENA_TEST(a_cylinder_keeps_rational_arcs) {
    scene rod = {arena, {.unit = 1}};
    add_rod(&rod, cb_affine_scaling(1));
    converted made = assert_sound(&rod, index, NULL, 6 * CB_PI, 2 * CB_PI);
    for (int i = 0; i < made.summary.patches; i++) {
        cb_surface patch = surface_of(c2b_result_patch(made.result, i));
        ck_assert_int_le(patch.basis[0].count * patch.basis[1].count, 9);
        ck_assert_double_eq_tol(cb_min(patch.points[1].w, patch.points[patch.basis[0].count].w), sqrt(0.5), 1e-12);
    }
    made = assert_sound(&rod, index, "degree=2", 6 * CB_PI, 2 * CB_PI);
    for (int i = 0; i < made.summary.patches; i++) {
        cb_surface patch = surface_of(c2b_result_patch(made.result, i));
        for (int k = 0; k < patch.basis[0].count * patch.basis[1].count; k++) ck_assert(patch.points[k].w == 1);
    }
}

ARENA_TEST(an_untrimmed_surface_is_one_patch) {
    uint64_t state = 7;
    scene sheet = {arena, {.unit = 1}};
    add_surface(&sheet, random_surface(arena, &state, 3, 4, index), cb_affine_scaling(1));
    ck_assert_int_eq(convert_text(arena, scene_text(&sheet, 0), NULL).summary.patches, 1);
}

ARENA_TEST(patches_lie_within_the_tolerance_and_face_outward) {
    static const char *const options[] = {"tol=1e-3", "tol=1e-6", "tol=1e-4 degree=2"};
    static const double tolerances[] = {1e-3, 1e-6, 1e-4};
    scene ball = {arena, {.unit = 1}};
    add_ball(&ball, cb_affine_scaling(-1));
    converted made = convert_text(arena, scene_text(&ball, 0), options[index]);
    uint64_t state = 3;
    double farthest = 0, least_outward = 1;
    for (int i = 0; i < 400 * made.summary.patches; i++) {
        cb_surface patch = surface_of(c2b_result_patch(made.result, i / 400));
        cb_surface_jet jet = cb_surface_evaluate(&patch, (cb_vec2){random_share(&state), random_share(&state)}, 1);
        farthest = cb_max(farthest, fabs(cb_length(jet.point) - 1));
        least_outward = cb_min(least_outward, cb_dot(cb_unit(cb_cross(jet.du, jet.dv)), jet.point));
    }
    ck_assert_double_le(farthest, tolerances[index]);
    ck_assert_double_gt(least_outward, 0.99);
    if (index == 2) ck_assert_int_eq(c2b_result_patch(made.result, 0)->degree[0], 2);
}

// A star with reflex corners, and holes of any size in the disc that it contains.
ARENA_TEST(random_prisms_with_holes_keep_area_and_volume) {
    enum { MOST = 14 };
    uint64_t state = 100 + (uint64_t)index;
    int count = 8 + index % (MOST - 7), holes = index % 5;
    cb_vec2 corners[MOST];
    cb_loop loops[5];
    double area = 0, girth = 0, height = 0.05 + 3 * random_share(&state);
    for (int i = 0; i < count; i++) {
        double angle = 2 * CB_PI * (i + 0.5 * random_share(&state)) / count;
        corners[i] = cb_scale2((cb_vec2){cos(angle), sin(angle)}, 5 + 6 * random_share(&state));
    }
    for (int i = 0; i < count; i++) {
        area += cb_cross2(corners[i], corners[(i + 1) % count]) / 2;
        girth += cb_distance2(corners[i], corners[(i + 1) % count]);
    }
    loops[0] = polygon_loop(arena, corners, count);
    for (int i = 0; i < holes; i++) {
        double radius = 1.4 * pow(30, -random_share(&state));
        loops[i + 1] = circle_loop(arena, (cb_vec2){i % 2 ? 1.5 : -1.5, i / 2 ? 1.5 : -1.5}, radius);
        area -= CB_PI * radius * radius;
        girth += 2 * CB_PI * radius;
    }
    scene prism = {arena, {.unit = 1}};
    add_prism(&prism, loops, holes + 1, height);
    assert_sound(&prism, index, NULL, 2 * area + girth * height, area * height);
}

// It has enough quads to be coarsened in territories, and holes of any size, so that many are changed.
ARENA_TEST(threads_change_no_patch_of_a_large_layout) {
    enum { SIDE = 9, HOLES = SIDE * SIDE };
    uint64_t state = 7;
    double area = HOLES, girth = 4 * SIDE;
    cb_loop loops[HOLES + 1] = {rectangle_loop(arena, (cb_vec2){0, 0}, (cb_vec2){SIDE, SIDE})};
    for (int row = 0; row < SIDE; row++)
        for (int i = 0; i < SIDE; i++) {
            double radius = 0.05 + 0.2 * random_share(&state), shift = 0.3 + 0.4 * random_share(&state);
            loops[1 + row * SIDE + i] = circle_loop(arena, (cb_vec2){i + shift, row + 1 - shift}, radius);
            area -= CB_PI * radius * radius;
            girth += 2 * CB_PI * radius;
        }
    scene plate = {arena, {.unit = 1}};
    add_prism(&plate, loops, HOLES + 1, 1);
    converted one = assert_sound(&plate, 0, "threads=1", 2 * area + girth, area),
              many = assert_sound(&plate, 0, "threads=4", 2 * area + girth, area);
    ck_assert_int_eq(many.summary.patches, one.summary.patches);
    int differences = 0;
    for (int i = 0; i < one.summary.patches; i++) {
        const c2b_patch *a = c2b_result_patch(one.result, i), *b = c2b_result_patch(many.result, i);
        bool same = a->count[0] == b->count[0] && a->count[1] == b->count[1];
        for (int k = 0; same && k < 4 * a->count[0] * a->count[1]; k++) same = a->points[k] == b->points[k];
        differences += !same;
    }
    ck_assert_int_eq(differences, 0);
}

// A square less the quarter disc about one corner has a zero angle at two others.
ARENA_TEST(cusps_are_opened_within_the_tolerance) {
    cb_loop loop = polygon_loop(arena, (cb_vec2[]){{1, 0}, {1, 1}, {0, 1}}, 3);
    loop.space.items[2].curve = cb_curve_reverse(arena, cb_arc(arena, cb_affine_scaling(1), 0, CB_PI / 2));
    scene prism = {arena, {.unit = 1}};
    add_prism(&prism, &loop, 1, 1);
    assert_sound(&prism, index, NULL, 4, 1 - CB_PI / 4);
}

ARENA_TEST(a_thin_ring_off_centre_is_laid_out) {
    scene plate = {arena, {.unit = 1}};
    add_plate(&plate,
              (cb_loop[]){circle_loop(arena, (cb_vec2){0, 0}, 1), circle_loop(arena, (cb_vec2){0.04, 0.02}, 0.95)}, 2,
              0);
    assert_sound(&plate, index, "tol=1e-5", CB_PI * (1 - 0.95 * 0.95), 0);
}

ARENA_TEST(a_cone_keeps_its_apex) {
    scene cone = {arena, {.unit = 1}};
    add_cone(&cone, cb_affine_scaling(1));
    assert_sound(&cone, index, NULL, CB_PI * (1 + sqrt(5)), 2 * CB_PI / 3);
}

// A line that crosses its axis sweeps two cones, whose common tip turns the surface inside out.
ARENA_TEST(a_pinched_surface_is_cut_at_its_waist) {
    scene cones = {arena, {.unit = 1}};
    const cb_curve *line = cb_line(arena, (cb_vec3){1, 0, 1}, (cb_vec3){-2, 0, -2});
    add_surface(&cones, cb_revolve(arena, line, cb_frame(arena, ORIGIN, (cb_vec3){0, 0, 1}, ORIGIN), 0, 2 * CB_PI),
                cb_affine_scaling(1));
    assert_sound(&cones, 0, NULL, 5 * CB_PI * sqrt(2), 0);
}

// A quarter cylinder whose first three rows of control points coincide, so that its parameter stands still at the rim.
ARENA_TEST(a_stalling_parameter_makes_no_fold) {
    const cb_vec3 heights[] = {{1, 0, 0}, {1, 0, 0}, {1, 0, 0}, {1, 0, 2}};
    const cb_curve *line = cb_curve_new(arena, cb_basis_even(arena, 3, 4), heights, NULL);
    scene wall = {arena, {.unit = 1}};
    add_surface(&wall, cb_revolve(arena, line, cb_frame(arena, ORIGIN, (cb_vec3){0, 0, 1}, ORIGIN), 0, CB_PI / 2),
                cb_affine_scaling(1));
    ck_assert_int_eq(assert_sound(&wall, 0, NULL, CB_PI, 0).summary.patches, 1);
}

ARENA_TEST(a_loop_that_crosses_itself_is_refused) {
    cb_loop loop = polygon_loop(arena, (cb_vec2[]){{0, 0}, {4, 0}, {4, 3}, {1, -1}, {0, 3}}, 5);
    scene plate = {arena, {.unit = 1}};
    add_plate(&plate, &loop, 1, 0);
    converted made = try_to_convert_text(arena, scene_text(&plate, 0), NULL);
    ck_assert_int_eq(made.status, C2B_ERROR_GEOMETRY);
    ck_assert_ptr_nonnull(strstr(made.message, "crosses itself"));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, plain_bodies_need_few_patches, 0, 3);
    tcase_add_loop_test(tests, spheroids_keep_area_and_volume, 0, 5);
    tcase_add_loop_test(tests, a_grid_of_holes_is_laid_out_as_a_grid, 0, 2);
    tcase_add_loop_test(tests, a_prism_with_an_odd_count_of_sides_is_coarsened, 0, 3);
    tcase_add_loop_test(tests, a_cylinder_keeps_rational_arcs, 0, 3);
    tcase_add_loop_test(tests, an_untrimmed_surface_is_one_patch, 0, 2);
    tcase_add_loop_test(tests, patches_lie_within_the_tolerance_and_face_outward, 0, 3);
    tcase_add_loop_test(tests, random_prisms_with_holes_keep_area_and_volume, 0, 20);
    tcase_add_test(tests, threads_change_no_patch_of_a_large_layout);
    tcase_add_loop_test(tests, cusps_are_opened_within_the_tolerance, 0, 2);
    tcase_add_loop_test(tests, a_thin_ring_off_centre_is_laid_out, 0, 2);
    tcase_add_loop_test(tests, a_cone_keeps_its_apex, 0, 2);
    tcase_add_test(tests, a_pinched_surface_is_cut_at_its_waist);
    tcase_add_test(tests, a_stalling_parameter_makes_no_fold);
    tcase_add_test(tests, a_loop_that_crosses_itself_is_refused);
}
