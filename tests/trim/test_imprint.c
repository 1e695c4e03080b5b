#include "support/harness.h"
#include "support/pipeline.h"
#include "support/scenes.h"

#include <string.h>

enum { PLACEMENTS = 2 };
static const cb_vec3 ORIGIN = {0, 0, 0}, UNIT = {1, 1, 1};

static cb_vec3 corner(const c2b_mesh *mesh, int element, int k) {
    const double *node = mesh->nodes + 3 * mesh->elements[element * mesh->nodes_per_element + k % mesh->corner_count];
    return (cb_vec3){node[0], node[1], node[2]};
}

static int elements_along(const c2b_mesh *mesh, int from, int to) {
    int count = 0;
    for (const int *element = mesh->elements; element < mesh->elements + 4 * mesh->element_count; element += 4)
        for (int k = 0; k < 4; k++)
            count += (element[k] == from && element[(k + 1) % 4] == to) ||
                     (element[k] == to && element[(k + 1) % 4] == from);
    return count;
}

// `joint` is the length of the mesh edges that `sharing` elements have in common, by their nodes' numbers.
static void assert_imprint(const scene *model, int seed, double area, int sharing, double joint) {
    converted joined = convert_text(model->arena, scene_text(model, seed), "imprint elements=quad size=0.4 tol=1e-4");
    ck_assert_int_gt(joined.summary.three_faced_edges, 0);
    const c2b_mesh *mesh = c2b_result_mesh(joined.result);
    double length = 0;
    for (int i = 0; i < mesh->element_count; i++)
        for (int k = 0; k < 4; k++)
            if (elements_along(mesh, mesh->elements[4 * i + k], mesh->elements[4 * i + (k + 1) % 4]) == sharing)
                length += cb_distance(corner(mesh, i, k), corner(mesh, i, k + 1)) / sharing;
    ck_assert_double_eq_tol(length, joint, 1e-2 * joint);
    ck_assert_double_eq_tol(convert_text(model->arena, scene_text(model, seed), "imprint tol=1e-4").summary.area, area,
                            2e-4 * area);
}

static scene flange_with_web(cb_arena *arena, double half_length) {
    scene model = {.arena = arena};
    add_sheet(&model, posed((cb_vec3){2, 2, 1}, 2, ORIGIN));
    add_sheet(&model, posed((cb_vec3){half_length, 1, 1}, 0, (cb_vec3){0.5, 0, 1}));
    return model;
}

ARENA_TEST(a_web_is_joined_to_its_flange) {
    scene model = flange_with_web(arena, 2);
    assert_imprint(&model, index, 24, 3, 4);
}

ARENA_TEST(a_web_may_stop_short_of_the_flange_or_pass_it) {
    scene model = {.arena = arena};
    add_sheet(&model, posed((cb_vec3){2, 2, 1}, 2, ORIGIN));
    add_sheet(&model, posed((cb_vec3){2, 1, 1}, 0, (cb_vec3){0.5, 0, index ? 1.002 : 0.998}));
    converted joined = convert_text(arena, scene_text(&model, 1), "imprint");
    ck_assert_int_eq(joined.summary.three_faced_edges, 1);
    ck_assert_int_eq(joined.summary.patches, 3);
    ck_assert_double_eq_tol(joined.summary.widest_gap, 0.002, 1e-4);
    ck_assert_ptr_nonnull(strstr(joined.warnings, "closed a gap"));
}

ARENA_TEST(a_stiffener_may_end_within_the_plate) {
    scene model = flange_with_web(arena, 1);
    assert_imprint(&model, index, 20, 3, 2);
}

ARENA_TEST(a_fin_runs_from_rim_to_rim_of_a_tube) {
    scene model = {.arena = arena};
    add_tube(&model, posed(UNIT, 2, ORIGIN));
    add_sheet(&model, posed((cb_vec3){0.5, 1, 1}, 0, (cb_vec3){0, 1.5, 0}));
    assert_imprint(&model, index, 4 * CB_PI + 2, 3, 2);
}

ARENA_TEST(three_sheets_cross_in_a_point) {
    scene model = {.arena = arena};
    for (int axis = 0; axis < 3; axis++) add_sheet(&model, posed(UNIT, axis, ORIGIN));
    assert_imprint(&model, index, 12, 4, 6);
}

ARENA_TEST(a_rib_is_joined_within_a_closed_body) {
    scene model = {.arena = arena};
    add_block(&model, posed(UNIT, 2, ORIGIN));
    add_sheet(&model, posed(UNIT, 0, (cb_vec3){0.25, 0, 0}));
    assert_imprint(&model, index, 28, 3, 8);
}

ARENA_TEST(two_balls_share_a_closed_curve) {
    scene model = {.arena = arena};
    for (int k = 0; k < 2; k++) add_ball(&model, posed(UNIT, 2, (cb_vec3){0, 0.3 * k, 0.4 * k}));
    assert_imprint(&model, index, 8 * CB_PI, 4, 2 * CB_PI * sqrt(1 - 0.0625));
}

ARENA_TEST(the_option_is_advised_and_excludes_a_union) {
    scene model = flange_with_web(arena, 2);
    const char *text = scene_text(&model, 0);
    ck_assert_ptr_nonnull(strstr(convert_text(arena, text, NULL).warnings, "ends on another face; --imprint"));
    ck_assert_int_eq(try_to_convert_text(arena, text, "imprint union").status, C2B_ERROR_USAGE);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_web_is_joined_to_its_flange, 0, PLACEMENTS);
    tcase_add_loop_test(tests, a_web_may_stop_short_of_the_flange_or_pass_it, 0, 2);
    tcase_add_loop_test(tests, a_stiffener_may_end_within_the_plate, 0, PLACEMENTS);
    tcase_add_loop_test(tests, a_fin_runs_from_rim_to_rim_of_a_tube, 0, PLACEMENTS);
    tcase_add_loop_test(tests, three_sheets_cross_in_a_point, 0, PLACEMENTS);
    tcase_add_loop_test(tests, a_rib_is_joined_within_a_closed_body, 0, PLACEMENTS);
    tcase_add_loop_test(tests, two_balls_share_a_closed_curve, 0, PLACEMENTS);
    tcase_add_test(tests, the_option_is_advised_and_excludes_a_union);
}
