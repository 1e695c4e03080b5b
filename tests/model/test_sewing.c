#include "formats/geometry/curves.h"
#include "formats/geometry/sweeps.h"
#include "support/harness.h"
#include "support/pipeline.h"
#include "support/prisms.h"

#include <string.h>

static const cb_vec3 UNIT = {1, 1, 1};

static int repairs(converted made, const char *key) {
    const c2b_repair *repair;
    for (int i = 0; (repair = c2b_result_repair(made.result, i)); i++)
        if (!strcmp(repair->key, key)) return repair->count;
    return -1;
}

static converted assert_closed(const scene *model, int seed, int shells, double volume) {
    converted made = convert_text(model->arena, scene_text(model, seed), NULL);
    ck_assert_int_eq(made.summary.shells, shells);
    ck_assert(made.summary.closed);
    ck_assert_double_eq_tol(made.summary.volume, volume, 1e-3 * volume);
    return made;
}

static scene *shuffled(scene *model, int seed) {
    cb_face *faces = model->faces.list.items;
    for (int i = 1; i < model->faces.list.count && seed; i++) {
        cb_face *other = &faces[(int)((i + 1) * fabs(cb_scattered_direction(seed * 100 + i).x))], held = *other;
        *other = faces[i];
        faces[i] = held;
    }
    return model;
}

// The cube from -1 to 1, less its top.
static scene open_box(cb_arena *arena) {
    scene box = {arena, {.unit = 1}};
    add_block(&box, cb_affine_scaling(1));
    box.faces.list.count--;
    return box;
}

ARENA_TEST(a_gap_is_closed_and_reported) {
    scene box = open_box(arena);
    add_sheet(&box, posed(UNIT, 2, (cb_vec3){0, 0, 1.002}));
    converted made = assert_closed(&box, index, 1, 8.004);
    ck_assert_double_eq_tol(made.summary.widest_gap, 0.002, 1e-6);
    ck_assert_ptr_nonnull(strstr(made.warnings, "closed a gap of 0.002"));
}

ARENA_TEST(a_wider_gap_stays_open_and_faces_outward) {
    scene box = open_box(arena);
    add_sheet(&box, posed(UNIT, 2, (cb_vec3){0, 0, 1.02}));
    converted made = convert_text(arena, scene_text(&box, 0), NULL);
    ck_assert_int_eq(made.summary.closed_shells, 0);
    ck_assert_double_eq_tol(made.summary.free_length, 16, 1e-9);
    for (int i = 0; i < 5; i++) {
        const cb_vec4 *corners = (const cb_vec4 *)c2b_result_patch(made.result, i)->points;
        ck_assert_double_gt(
            cb_dot(cb_cross(cb_unweighted(corners[0]), cb_unweighted(corners[1])), cb_unweighted(corners[2])), 0);
    }
}

ARENA_TEST(edges_are_split_at_t_junctions) {
    scene box = open_box(arena);
    add_sheet(&box, posed((cb_vec3){0.3, 1, 1}, 2, (cb_vec3){-0.7, 0, 1}));
    add_sheet(&box, posed((cb_vec3){0.7, 1, 1}, 2, (cb_vec3){0.3, 0, 1}));
    ck_assert_int_eq(repairs(assert_closed(&box, index, 1, 8), "junctions_split"), 2);
}

ARENA_TEST(duplicates_and_faces_without_area_go) {
    scene box = open_box(arena);
    add_sheet(&box, posed(UNIT, 2, (cb_vec3){0, 0, 1}));
    add_sheet(&box, posed(UNIT, 2, (cb_vec3){0, 0, 1}));
    add_sheet(&box, posed((cb_vec3){1, 0, 1}, 2, (cb_vec3){0, 1, 1}));
    converted made = assert_closed(&box, index, 1, 8);
    ck_assert_int_eq(made.summary.patches, 6);
    ck_assert_int_eq(repairs(made, "duplicates"), 1);
}

ARENA_TEST(a_chamfer_below_the_tolerance_goes) {
    cb_loop loop = polygon_loop(arena, (cb_vec2[]){{-50, -50}, {50, -50}, {50, 49.999}, {49.999, 50}, {-50, 50}}, 5);
    scene cube = {arena, {.unit = 1}};
    add_prism(&cube, &loop, 1, 100);
    converted made = assert_closed(&cube, index, 1, 1e6);
    ck_assert_int_eq(made.summary.patches, 6);
    ck_assert_int_eq(repairs(made, "slivers"), 1);
    ck_assert_double_gt(
        convert_text(arena, scene_text(&cube, index), "elements=quad size=10").summary.least_quality.value, 0.5);
}

// The slot is narrower than the widest gap that may be closed, but its walls have neighbours of their own.
ARENA_TEST(a_narrow_slot_stays) {
    cb_loop loops[] = {rectangle_loop(arena, (cb_vec2){-2, -2}, (cb_vec2){2, 2}),
                       rectangle_loop(arena, (cb_vec2){-1, 0}, (cb_vec2){1, 0.002})};
    scene plate = {arena, {.unit = 1}};
    add_prism(&plate, loops, 2, 1);
    ck_assert_double_eq_tol(assert_closed(&plate, index, 1, 15.996).summary.area, 2 * 15.996 + 16 + 4.004, 1e-6);
}

ARENA_TEST(a_void_faces_inward) {
    scene hollow = {arena, {.unit = 1}};
    add_block(&hollow, cb_affine_scaling(2));
    add_ball(&hollow, cb_affine_scaling(1));
    assert_closed(&hollow, index, 2, 64 - 4 * CB_PI / 3);
}

ARENA_TEST(bodies_that_touch_stay_apart) {
    scene pair = {arena, {.unit = 1}};
    add_block(&pair, cb_affine_scaling(1));
    add_block(&pair, posed(UNIT, 2, (cb_vec3){2, index % 2 ? 2 : 0, 0}));
    for (int i = 0; i < 12 && index % 4 >= 2; i++) pair.faces.list.items[i].body = 1 + i / 6;
    assert_closed(shuffled(&pair, index / 4), 1 + index / 4, 2, 16);
}

// A row of three cubes with one wall between neighbours.
ARENA_TEST(a_skin_closes_over_its_ribs) {
    scene row = {arena, {.unit = 1}};
    for (int i = 0; i < 3; i++) {
        add_block(&row, posed(UNIT, 2, (cb_vec3){0, 0, 2 * i}));
        row.faces.list.count -= i < 2;
    }
    c2b_result_summary summary = convert_text(arena, scene_text(shuffled(&row, index), index), NULL).summary;
    ck_assert_int_eq(summary.shells, 3);
    ck_assert_int_eq(summary.closed_shells, 1);
    ck_assert_double_eq_tol(summary.volume, 24, 1e-9);
}

// The fin continues the top more smoothly than the side does.
ARENA_TEST(a_skin_closes_past_a_fin) {
    scene box = {arena, {.unit = 1}};
    add_block(&box, cb_affine_scaling(1));
    add_sheet(&box, posed(UNIT, 2, (cb_vec3){2, 0, 1}));
    c2b_result_summary summary = convert_text(arena, scene_text(shuffled(&box, index), index), NULL).summary;
    ck_assert_int_eq(summary.free_edges, 4);
    ck_assert_double_eq_tol(summary.volume, 8, 1e-9);
}

ARENA_TEST(a_creased_surface_is_cut_at_its_creases) {
    cb_loop loop = rectangle_loop(arena, (cb_vec2){0, 0}, (cb_vec2){2, 1});
    const cb_curve *girth = cb_polyline(arena, (cb_vec3[]){{0, 0, 0}, {2, 0, 0}, {2, 1, 0}, {0, 1, 0}, {0, 0, 0}}, 5);
    scene box = {arena, {.unit = 1}};
    add_plate(&box, &loop, 1, 0);
    add_plate(&box, &loop, 1, 3);
    add_surface(&box, cb_extrude(arena, girth, (cb_vec3){0, 0, 1}, 0, 3), cb_affine_scaling(1));
    ck_assert_int_eq(assert_closed(&box, index, 1, 6).summary.spans, 6);
}

// A lens with a pole at each end is halved. Its waist is narrower than the widest gap, and its edges have many knots.
ARENA_TEST(a_narrow_lens_keeps_its_waist) {
    enum { KNOTS = 40 };
    double knots[KNOTS], bulge = 4e-4;
    for (int i = 0; i < KNOTS; i++) knots[i] = 0.5 + (i - KNOTS / 2.0) * 1e-5;
    const cb_curve *rims[2];
    for (int i = 0; i < 2; i++) {
        const cb_vec3 points[] = {{0, 0, 0}, {0.5, i ? 2 * bulge : -2 * bulge, 0}, {1, 0, 0}};
        rims[i] =
            cb_curve_insert_knots(arena, cb_curve_new(arena, cb_basis_even(arena, 2, 3), points, NULL), knots, KNOTS);
    }
    scene lens = {arena, {.unit = 1}};
    add_surface(&lens, cb_ruled(arena, rims[0], rims[1]), cb_affine_scaling(1));
    ck_assert_double_eq_tol(convert_text(arena, scene_text(&lens, 0), "tol=1e-5").summary.area, 4 * bulge / 3,
                            bulge / 100);
}

ARENA_TEST(a_loop_that_is_only_the_seam_means_the_whole_surface) {
    scene tube = {arena, {.unit = 1}};
    add_tube(&tube, cb_affine_scaling(1));
    cb_loop loop = {0};
    for (int i = 0; i < 2; i++)
        CB_PUSH(arena, loop.space,
                (cb_trim){.curve = cb_line(arena, (cb_vec3){1, 0, i ? 1 : -1}, (cb_vec3){1, 0, i ? -1 : 1})});
    add_loops(&tube, &loop, 1, cb_affine_scaling(1));
    ck_assert_double_eq_tol(convert_text(arena, scene_text(&tube, 0), NULL).summary.area, 4 * CB_PI, 1e-3);
}

ARENA_TEST(a_moebius_band_is_left_open) {
    enum { PARTS = 12 };
    scene band = {arena, {.unit = 1}};
    const cb_curve *rungs[PARTS + 1];
    for (int i = 0; i <= PARTS; i++) {
        double angle = 2 * CB_PI * i / PARTS;
        cb_vec3 out = {cos(angle), sin(angle), 0},
                across = cb_add_scaled((cb_vec3){0, 0, sin(angle / 2)}, out, cos(angle / 2));
        rungs[i] = cb_line(arena, cb_sub(cb_scale(out, 4), across), cb_add(cb_scale(out, 4), across));
    }
    for (int i = 0; i < PARTS; i++) add_surface(&band, cb_ruled(arena, rungs[i], rungs[i + 1]), cb_affine_scaling(1));
    converted made = convert_text(arena, scene_text(&band, 0), NULL);
    ck_assert_int_eq(made.summary.free_edges, 2 * PARTS + 2);
    ck_assert_ptr_nonnull(strstr(made.warnings, "only one side"));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_gap_is_closed_and_reported, 0, 2);
    tcase_add_test(tests, a_wider_gap_stays_open_and_faces_outward);
    tcase_add_loop_test(tests, edges_are_split_at_t_junctions, 0, 2);
    tcase_add_loop_test(tests, duplicates_and_faces_without_area_go, 0, 2);
    tcase_add_loop_test(tests, a_chamfer_below_the_tolerance_goes, 0, 2);
    tcase_add_loop_test(tests, a_narrow_slot_stays, 0, 2);
    tcase_add_loop_test(tests, a_void_faces_inward, 0, 2);
    tcase_add_loop_test(tests, bodies_that_touch_stay_apart, 0, 16);
    tcase_add_loop_test(tests, a_skin_closes_over_its_ribs, 0, 6);
    tcase_add_loop_test(tests, a_skin_closes_past_a_fin, 0, 6);
    tcase_add_loop_test(tests, a_creased_surface_is_cut_at_its_creases, 0, 2);
    tcase_add_test(tests, a_narrow_lens_keeps_its_waist);
    tcase_add_test(tests, a_loop_that_is_only_the_seam_means_the_whole_surface);
    tcase_add_test(tests, a_moebius_band_is_left_open);
}
