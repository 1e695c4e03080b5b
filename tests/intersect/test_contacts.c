#include "pipeline/nurbs_handles.h"
#include "support/cad_text.h"
#include "support/files.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"
#include "support/scenes.h"

#include <cad2bem/intersect.h>
#include <string.h>

enum { PLACEMENTS = 3 };
static const cb_vec3 ORIGIN = {0, 0, 0};

typedef struct tally {
    double length;
    int points, overlaps, tangent; // `tangent` is 1 if any curve is
} tally;

static void free_options(void *options) {
    c2b_options_free(options);
}

static void free_intersection(void *intersection) {
    c2b_intersection_free(intersection);
}

static c2b_options *options_with(cb_arena *arena, const char *name, const char *value) {
    c2b_options *options = c2b_options_new();
    cb_arena_defer(arena, free_options, options);
    ck_assert(!c2b_options_set(options, name, value, NULL));
    return options;
}

static const c2b_intersection *intersect_text(cb_arena *arena, const char *text, const c2b_options *options) {
    c2b_model *model;
    c2b_intersection *found = NULL;
    c2b_error error = {0};
    if (!c2b_model_read_memory(text, strlen(text), "text", NULL, &model, &error))
        c2b_intersect_model(model, options, &found, &error);
    c2b_model_free(model);
    ck_assert_msg(found, "%s", error.message);
    cb_arena_defer(arena, free_intersection, found);
    return found;
}

static void assert_contacts(scene *model, int seed, tally expected, double slack) {
    const c2b_intersection *found =
        intersect_text(model->arena, scene_text(model, seed), options_with(model->arena, "tol", "1e-7"));
    tally sum = {0};
    const c2b_contact *contact;
    for (int i = 0; (contact = c2b_intersection_contact(found, i)); i++) {
        ck_assert_int_ne(contact->kind, C2B_CONTACT_UNRESOLVED);
        sum.length += contact->length;
        sum.tangent |= contact->tangent;
        sum.points += contact->kind == C2B_CONTACT_POINT;
        sum.overlaps += contact->kind == C2B_CONTACT_OVERLAP;
    }
    ck_assert_double_eq_tol(sum.length, expected.length, slack);
    ck_assert_int_eq(sum.points, expected.points);
    ck_assert_int_eq(sum.overlaps, expected.overlaps);
    ck_assert_int_eq(sum.tangent, expected.tangent);
}

static scene with_floor(cb_arena *arena, double height) {
    scene model = {.arena = arena};
    add_sheet(&model, posed((cb_vec3){2, 2, 1}, 2, (cb_vec3){0, 0, height}));
    return model;
}

static cb_vec3 point_of(const c2b_curve *curve, double t) {
    double values[3];
    c2b_curve_evaluate(curve, t, 0, values);
    return cb_vec3_of(values);
}

// A tube of radius 1/2 leaves the unit ball at the height sqrt(1 - x^2 - y^2).
ARENA_TEST(all_three_curves_of_a_crossing_keep_the_tolerance) {
    const cb_surface *surfaces[2] = {
        unit_sphere(arena),
        cb_surface_transform(arena, unit_tube(arena), posed((cb_vec3){0.5, 0.5, 2}, 2, (cb_vec3){0.2, 0.1, 0.3}))};
    double tolerance = index ? 1e-8 : 1e-4;
    c2b_intersection *found;
    ck_assert(!c2b_intersect_surfaces(cb_surface_handle(arena, surfaces[0]), cb_surface_handle(arena, surfaces[1]),
                                      options_with(arena, "tol", index ? "1e-8" : "1e-4"), &found, NULL));
    cb_arena_defer(arena, free_intersection, found);
    const c2b_contact *contact = c2b_intersection_contact(found, 0);
    ck_assert(contact->closed && !contact->tangent && !c2b_intersection_contact(found, 1));
    const c2b_basis *basis = c2b_curve_basis(contact->curve);
    for (int i = 0; i <= 500; i++) {
        double t = cb_mix(basis->knots[0], basis->knots[basis->count], i / 500.0);
        cb_vec3 point = point_of(contact->curve, t);
        ck_assert_double_eq_tol(cb_length(point), 1, tolerance);
        ck_assert_double_eq_tol(hypot(point.x - 0.2, point.y - 0.1), 0.5, tolerance);
        for (int k = 0; k < 2; k++) {
            cb_vec2 uv = cb_flat(point_of(contact->trims[k], t));
            ck_assert_int_eq(contact->places[k]->face, k);
            ASSERT_NEAR(cb_surface_point(surfaces[k], (cb_vec2){uv.x - floor(uv.x), uv.y}), point, tolerance);
        }
    }
}

ARENA_TEST(a_curve_passes_through_both_poles) {
    scene model = with_floor(arena, 0);
    add_ball(&model, posed((cb_vec3){1, 1, 1}, 0, ORIGIN));
    assert_contacts(&model, index, (tally){.length = 2 * CB_PI}, 1e-6);
}

ARENA_TEST(a_plane_through_an_apex_gives_two_rulings) {
    scene model = with_floor(arena, 0);
    add_cone(&model, posed((cb_vec3){1, 1, 1}, 1, ORIGIN));
    assert_contacts(&model, index, (tally){.length = 2 + 2 * sqrt(5)}, 1e-6);
}

ARENA_TEST(a_line_runs_from_the_centre_of_one_disc_to_that_of_another) {
    scene model = {.arena = arena};
    add_rod(&model, posed((cb_vec3){0.5, 0.5, 0.5}, 0, (cb_vec3){0.5, 0, -0.5}));
    add_rod(&model, posed((cb_vec3){1, 1, 1}, 1, (cb_vec3){0, 1, 0}));
    const c2b_intersection *found = intersect_text(arena, scene_text(&model, index), NULL);
    const c2b_contact *contact;
    double length = 0;
    for (int i = 0; (contact = c2b_intersection_contact(found, i)); i++)
        if (contact->places[0]->face == 1 && contact->places[1]->face == 4) length += contact->length;
    ck_assert_double_eq_tol(length, 1, 1e-4);
}

ARENA_TEST(curves_on_the_seams_of_a_torus_are_told_once) {
    scene model = with_floor(arena, 0);
    add_surface(&model, ring_torus(arena, 1.25, 0.5), cb_affine_scaling(1));
    assert_contacts(&model, index, (tally){.length = 5 * CB_PI}, 1e-6);
}

ARENA_TEST(a_doubly_tangent_plane_cuts_a_torus_in_two_circles) {
    scene model = with_floor(arena, 0);
    add_surface(&model, ring_torus(arena, 1, 0.6), (cb_affine){{1, 0, 0}, {0, 0.8, 0.6}, {0, -0.6, 0.8}, ORIGIN});
    assert_contacts(&model, index, (tally){.length = 4 * CB_PI}, 1e-5);
}

ARENA_TEST(three_lines_cross_in_a_monkey_saddle) {
    scene model = with_floor(arena, 0);
    add_graph(&model, (const double[5][5]){[3][0] = 1, [1][2] = -3});
    assert_contacts(&model, index, (tally){.length = 2 + 8 / sqrt(3)}, 1e-4);
}

ARENA_TEST(a_tiny_loop_is_found) {
    scene model = with_floor(arena, 1e-6);
    add_graph(&model, (const double[5][5]){[2][0] = 1, [0][2] = 1});
    assert_contacts(&model, index, (tally){.length = 2e-3 * CB_PI}, 1e-7);
}

// (r^2 - 0.25)(r^2 - 0.26)
ARENA_TEST(two_close_loops_are_told_apart) {
    scene model = with_floor(arena, -0.065);
    add_graph(&model, (const double[5][5]){[4][0] = 1, [2][2] = 2, [0][4] = 1, [2][0] = -0.51, [0][2] = -0.51});
    assert_contacts(&model, index, (tally){.length = 2 * CB_PI * (0.5 + sqrt(0.26))}, 1e-6);
}

ARENA_TEST(a_ball_touches_in_a_point_or_just_misses) {
    for (int miss = 0; miss < 2; miss++) {
        scene model = with_floor(arena, -1 - 1e-6 * miss);
        add_ball(&model, (cb_affine){{1, 0, 0}, {0, 0.8, 0.6}, {0, -0.6, 0.8}, ORIGIN});
        assert_contacts(&model, index, (tally){.points = !miss}, 1e-9);
    }
}

ARENA_TEST(a_ring_rests_on_a_tangent_circle) {
    scene model = with_floor(arena, -0.25);
    add_surface(&model, ring_torus(arena, 1, 0.25), cb_affine_scaling(1));
    assert_contacts(&model, index, (tally){.length = 2 * CB_PI, .tangent = 1}, 1e-5);
}

ARENA_TEST(flush_sheets_share_an_area_within_their_rims) {
    scene model = with_floor(arena, 0);
    add_sheet(&model, posed((cb_vec3){1, 1, 1}, 2, (cb_vec3){2, 0.5, 0}));
    assert_contacts(&model, index, (tally){.length = 6, .overlaps = 1, .tangent = 1}, 1e-6);
}

ARENA_TEST(sewn_edges_are_no_contacts) {
    static const char *const samples[] = {"bracket.igs", "capsule.stp", "flange.stp"};
    ck_assert_ptr_null(c2b_intersection_contact(intersect_text(arena, sample_text(arena, samples[index]), NULL), 0));
}

ARENA_TEST(a_curve_stops_at_a_hole) {
    const char *text =
        "<cad2bem version='1' unit='m'>"
        "<face bounds='holes'><surface degree='1 1'><points>0 0 0\n4 0 0\n0 4 0\n4 4 0</points></surface>"
        "<loop><uv-curve degree='1'><points>.25 .25\n.75 .25\n.5 .75\n.25 .25</points></uv-curve></loop></face>"
        "<face><surface degree='1 1'><points>-1 2 -1\n5 2 -1\n-1 2 1\n5 2 1</points></surface></face>"
        "</cad2bem>";
    const c2b_intersection *found = intersect_text(arena, text, NULL);
    for (int i = 0; i < 2; i++) ck_assert_double_eq_tol(c2b_intersection_contact(found, i)->length, 1.5, 1e-6);
    ck_assert_ptr_null(c2b_intersection_contact(found, 2));
}

ARENA_TEST(curves_are_written_as_iges_and_vtu_only) {
    const c2b_intersection *found = intersect_text(arena, sample_text(arena, "pierced-cylinder.xml"), NULL);
    enter_new_folder(arena);
    ck_assert_int_eq(c2b_intersection_write(found, options_with(arena, "output", "a.msh"), NULL), C2B_ERROR_USAGE);
    c2b_options *options = options_with(arena, "output", "a.igs");
    ck_assert(!c2b_options_set(options, "output", "a.vtu", NULL) && !c2b_intersection_write(found, options, NULL));
    ck_assert_str_eq(folder_listing(arena), "a.igs a.vtu");
    const c2b_basis *basis = c2b_curve_basis(c2b_intersection_contact(found, 0)->curve);
    const char *record = cb_format(arena, "\n126,%d,%d,0,0,1,0,0.,", basis->count - 1, basis->degree);
    ck_assert_ptr_nonnull(strstr(get_file(arena, "a.igs"), record));
    ck_assert_ptr_nonnull(strstr(get_file(arena, "a.vtu"), "Name=\"second_face\""));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, all_three_curves_of_a_crossing_keep_the_tolerance, 0, 2);
    tcase_add_loop_test(tests, a_curve_passes_through_both_poles, 0, PLACEMENTS);
    tcase_add_loop_test(tests, a_plane_through_an_apex_gives_two_rulings, 0, PLACEMENTS);
    tcase_add_loop_test(tests, a_line_runs_from_the_centre_of_one_disc_to_that_of_another, 0, PLACEMENTS);
    tcase_add_loop_test(tests, curves_on_the_seams_of_a_torus_are_told_once, 0, PLACEMENTS);
    tcase_add_loop_test(tests, a_doubly_tangent_plane_cuts_a_torus_in_two_circles, 0, PLACEMENTS);
    tcase_add_loop_test(tests, three_lines_cross_in_a_monkey_saddle, 0, PLACEMENTS);
    tcase_add_loop_test(tests, a_tiny_loop_is_found, 0, PLACEMENTS);
    tcase_add_loop_test(tests, two_close_loops_are_told_apart, 0, PLACEMENTS);
    tcase_add_loop_test(tests, a_ball_touches_in_a_point_or_just_misses, 0, PLACEMENTS);
    tcase_add_loop_test(tests, a_ring_rests_on_a_tangent_circle, 0, PLACEMENTS);
    tcase_add_loop_test(tests, flush_sheets_share_an_area_within_their_rims, 0, PLACEMENTS);
    tcase_add_loop_test(tests, sewn_edges_are_no_contacts, 0, 3);
    tcase_add_test(tests, a_curve_stops_at_a_hole);
    tcase_add_test(tests, curves_are_written_as_iges_and_vtu_only);
}
