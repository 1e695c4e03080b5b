#include "support/cad_text.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"
#include "support/pipeline.h"
#include "support/scenes.h"

#include <string.h>

enum { PLACEMENTS = 2, STEPS = 400 };
static const cb_vec3 ORIGIN = {0, 0, 0}, UNIT = {1, 1, 1};

// A volume of 0 stands for an open skin.
static void assert_union(const scene *model, int seed, double area, double volume) {
    converted united = convert_text(model->arena, scene_text(model, seed), "union tol=1e-4");
    ck_assert_int_eq(united.summary.closed, volume > 0);
    ck_assert_double_eq_tol(united.summary.area, area, 2e-4 * area);
    ck_assert_double_eq_tol(united.summary.volume, volume, 1e-4 * area);
}

static cb_affine ball_at(double radius, cb_vec3 centre) {
    return posed(cb_scale(UNIT, radius), 2, centre);
}

// The paper's quarter circle, whose middle weight is rounded: y and z, and the speed along it.
static cb_vec2 paper_arc(double u, double *speed) {
    double a = (1 - u) * (1 - u), b = 2 * 0.707 * u * (1 - u), c = u * u, w = a + b + c;
    double da = 2 * (u - 1), db = 2 * 0.707 * (1 - 2 * u), dc = 2 * u, dw = da + db + dc;
    *speed = hypot((da + db) * w - (a + b) * dw, (db + dc) * w - (b + c) * dw) / (w * w);
    return (cb_vec2){(a + b) / w, (b + c) / w};
}

static double paper_parameter(double y) {
    double low = 0, high = 1, speed;
    for (int i = 0; i < 60; i++) *(paper_arc((low + high) / 2, &speed).x > y ? &low : &high) = (low + high) / 2;
    return low;
}

// Midpoint rules along the arc and round the tube. On the arc, ds = dy speed / |y'|.
static double pierced_cylinder_area(void) {
    double area = 0, speed, radius = 0.25;
    for (int i = 0; i < STEPS; i++) {
        paper_arc((i + 0.5) / STEPS, &speed);
        area += speed / STEPS;
        double angle = CB_PI * (i + 0.5) / STEPS, u = paper_parameter(0.5 + radius * cos(angle)), step = 1e-6;
        double fall = (paper_arc(u - step, &speed).x - paper_arc(u + step, &speed).x) / (2 * step);
        double height = 1.5 - paper_arc(u, &speed).y, half_width = radius * sin(angle);
        area += (2 * radius * height - 2 * half_width * half_width * speed / fall) * CB_PI / STEPS;
    }
    return area;
}

ARENA_TEST(the_papers_example_gives_four_patches_on_each_face) {
    converted united = convert_text(arena, sample_text(arena, "pierced-cylinder.xml"), "union tol=1e-6");
    ck_assert_int_eq(united.summary.patches, 8);
    int on_first = 0;
    for (int i = 0; i < 8; i++)
        on_first += c2b_result_patch(united.result, i)->group == c2b_result_patch(united.result, 0)->group;
    ck_assert_int_eq(on_first, 4);
    ck_assert_int_eq(united.summary.shells, 1);
    ck_assert_double_eq_tol(united.summary.area, pierced_cylinder_area(), 5e-6);
    ck_assert_str_eq(united.warnings, "");
}

ARENA_TEST(without_the_option_bodies_that_clash_get_a_warning) {
    static const char *const expected[] = {"two bodies cross; --union", "lie against each other; --union", NULL};
    scene model = {.arena = arena};
    add_block(&model, posed(UNIT, 2, ORIGIN));
    add_rod(&model, posed((cb_vec3){0.5, 0.5, 1}, 2, (cb_vec3){0, 0, 1.9 + 0.1 * index}));
    const char *warnings = convert_text(arena, scene_text(&model, 1), NULL).warnings;
    ck_assert_msg(expected[index] ? strstr(warnings, expected[index]) != NULL : !*warnings, "%s", warnings);
}

// Each unit ball loses a cap of height 1/2.
ARENA_TEST(two_balls_fuse) {
    scene model = {.arena = arena};
    add_ball(&model, ball_at(1, ORIGIN));
    add_ball(&model, ball_at(1, (cb_vec3){0.6, 0, 0.8}));
    assert_union(&model, index, 6 * CB_PI, 2.25 * CB_PI);
}

// They share a Steinmetz solid, and are tangent at two of its corners.
ARENA_TEST(equal_rods_cross) {
    scene model = {.arena = arena};
    for (int axis = 0; axis < 2; axis++) add_rod(&model, posed((cb_vec3){1, 1, 2}, axis, ORIGIN));
    assert_union(&model, index, 20 * CB_PI - 16, 8 * CB_PI - 16.0 / 3);
}

// Their two tangent points lie close together, against their length.
ARENA_TEST(slender_rods_cross) {
    scene model = {.arena = arena};
    for (int axis = 0; axis < 2; axis++) add_rod(&model, posed((cb_vec3){1, 1, 20}, axis, ORIGIN));
    assert_union(&model, index, 164 * CB_PI - 16, 80 * CB_PI - 16.0 / 3);
}

// The rod's foot touches all four edges of the top.
ARENA_TEST(a_rod_stands_tangent_to_the_edges_of_a_block) {
    scene model = {.arena = arena};
    add_block(&model, posed(UNIT, 2, ORIGIN));
    add_rod(&model, posed(UNIT, 2, (cb_vec3){0, 0, 1}));
    assert_union(&model, index, 24 + 2 * CB_PI, 8 + CB_PI);
}

// The discs that the balls cover have the area 4 pi / 3 + sqrt(3) / 2.
ARENA_TEST(three_surfaces_pass_through_a_point) {
    scene model = {.arena = arena};
    add_block(&model, posed((cb_vec3){2, 2, 1}, 2, (cb_vec3){0, 0, -1}));
    for (int side = -1; side <= 1; side += 2) add_ball(&model, ball_at(1, (cb_vec3){0.3 * side, 0.4 * side, 0}));
    assert_union(&model, index, 64 + 3 * CB_PI - (4 * CB_PI / 3 + sqrt(3) / 2), 32 + 1.125 * CB_PI);
}

ARENA_TEST(of_flush_faces_one_stays) {
    scene model = {.arena = arena};
    add_block(&model, posed(UNIT, 2, ORIGIN));
    add_block(&model, posed(UNIT, 2, (cb_vec3){1, index, 0}));
    assert_union(&model, index, index ? 38 : 32, index ? 14 : 12);
}

ARENA_TEST(faces_that_lie_against_each_other_both_go) {
    scene model = {.arena = arena};
    add_block(&model, posed(UNIT, 2, ORIGIN));
    add_block(&model, posed(UNIT, 2, (cb_vec3){2, 0, 0}));
    add_rod(&model, posed((cb_vec3){0.5, 0.5, 1}, 2, (cb_vec3){1, 0, 2}));
    assert_union(&model, index, 40 + 2 * CB_PI, 16 + CB_PI / 2);
}

ARENA_TEST(a_body_within_another_goes) {
    scene model = {.arena = arena};
    add_ball(&model, ball_at(0.5, ORIGIN));
    add_block(&model, posed(UNIT, 2, ORIGIN));
    assert_union(&model, index, 24, 8);
}

ARENA_TEST(the_void_of_a_solid_stays) {
    const char *text = sample_text(arena, "hollow-ball.stp");
    converted plain = convert_text(arena, text, NULL), united = convert_text(arena, text, "union");
    ck_assert_int_eq(united.summary.shells, 2);
    ck_assert_double_eq_tol(united.summary.volume, plain.summary.volume, 1e-3 * plain.summary.volume);
}

// The sheet faces up or down, and so hides a quarter or three quarters of the rod.
ARENA_TEST(a_sheet_hides_what_is_behind_it) {
    scene model = {.arena = arena};
    add_sheet(&model, posed((cb_vec3){2, index ? -2 : 2, 1}, 2, (cb_vec3){0, 0, -0.5}));
    add_rod(&model, posed(UNIT, 2, ORIGIN));
    assert_union(&model, index, 16 + (index ? 1 : 3) * CB_PI, 0);
}

ARENA_TEST(a_sheet_within_a_body_hides_nothing) {
    scene model = {.arena = arena};
    add_block(&model, posed(UNIT, 2, ORIGIN));
    add_sheet(&model, posed(UNIT, 2, ORIGIN));
    assert_union(&model, index, 24, 8);
}

ARENA_TEST(a_fin_without_thickness_is_refused_with_its_place) {
    scene model = {.arena = arena};
    add_block(&model, posed(UNIT, 2, ORIGIN));
    add_sheet(&model, posed((cb_vec3){0.5, 0.5, 1}, 0, (cb_vec3){0, 0, 1}));
    converted refused = try_to_convert_text(arena, scene_text(&model, 0), "union");
    ck_assert_int_eq(refused.status, C2B_ERROR_GEOMETRY);
    ck_assert_msg(strstr(refused.message, "near (0, ") && strstr(refused.message, "open sheet"), "%s", refused.message);
}

// The apex touches the plane, and the cone lies wholly on the side that stays.
ARENA_TEST(a_cone_that_touches_the_waterline_stays_whole) {
    scene model = {.arena = arena};
    add_cone(&model, posed((cb_vec3){1, 1, 0.5}, 2, (cb_vec3){0, 0, -0.5}));
    converted wetted = convert_text(arena, scene_text(&model, 0), "waterline=0");
    ck_assert_double_eq_tol(wetted.summary.area, (1 + sqrt(2)) * CB_PI, 1e-3);
}

// Two walls lean towards each other, and stop 0.001 short of the waterline from above and below.
ARENA_TEST(an_edge_that_closes_a_gap_across_the_waterline_is_the_cut) {
    scene model = {.arena = arena};
    for (int k = 0; k < 2; k++) {
        double side = k == index ? 1 : -1;
        add_sheet(&model, (cb_affine){{1, 0, 0}, {0, 0.8, 0.6 * side}, {0, 0, 0}, {0, 0, 0.601 * side}});
    }
    converted wetted = convert_text(arena, scene_text(&model, 0), "waterline=0");
    ck_assert_int_eq(wetted.summary.patches, 1);
    ck_assert_double_eq_tol(wetted.summary.area, 4, 5e-3);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_papers_example_gives_four_patches_on_each_face);
    tcase_add_loop_test(tests, without_the_option_bodies_that_clash_get_a_warning, 0, 3);
    tcase_add_loop_test(tests, two_balls_fuse, 0, PLACEMENTS);
    tcase_add_loop_test(tests, equal_rods_cross, 0, PLACEMENTS);
    tcase_add_loop_test(tests, slender_rods_cross, 0, PLACEMENTS);
    tcase_add_loop_test(tests, a_rod_stands_tangent_to_the_edges_of_a_block, 0, PLACEMENTS);
    tcase_add_loop_test(tests, three_surfaces_pass_through_a_point, 0, PLACEMENTS);
    tcase_add_loop_test(tests, of_flush_faces_one_stays, 0, PLACEMENTS);
    tcase_add_loop_test(tests, faces_that_lie_against_each_other_both_go, 0, PLACEMENTS);
    tcase_add_loop_test(tests, a_body_within_another_goes, 0, PLACEMENTS);
    tcase_add_test(tests, the_void_of_a_solid_stays);
    tcase_add_loop_test(tests, a_sheet_hides_what_is_behind_it, 0, PLACEMENTS);
    tcase_add_loop_test(tests, a_sheet_within_a_body_hides_nothing, 0, PLACEMENTS);
    tcase_add_test(tests, a_cone_that_touches_the_waterline_stays_whole);
    tcase_add_loop_test(tests, an_edge_that_closes_a_gap_across_the_waterline_is_the_cut, 0, 2);
    tcase_add_test(tests, a_fin_without_thickness_is_refused_with_its_place);
}
