#include "support/command.h"
#include "support/files.h"
#include "support/harness.h"

#include <math.h>
#include <string.h>

static const char curve[] = SOURCE_DIR "/samples/points/curve.csv", grid[] = SOURCE_DIR "/samples/points/grid.csv";
static const char cylinder[] = SOURCE_DIR "/samples/pierced-cylinder.xml";

static double number(const json_t *object, const char *key) {
    ck_assert(json_is_number(json_object_get(object, key)));
    return json_number_value(json_object_get(object, key));
}

static json_t *item(const json_t *object, const char *key, size_t index) {
    return json_array_get(json_object_get(object, key), index);
}

// The paper's four fits. The values are NumPy's least squares in the Bernstein basis at even parameters.
static const struct {
    const char *file, *degree, *net;
    double residual;
    size_t axis, count;
    double coordinates[12];
} fits[] = {
    {curve, "3", "4", 0, 1, 4, {0, 53.0 / 12, -29.0 / 12, 2}},
    {curve, "2", "3", 0.7537406715840673, 0, 3, {-1.0 / 40, 23.0 / 16, 161.0 / 40}},
    {grid, "2,3", "3,4", 0, 2, 12, {0, 1, 0, 31.0 / 24, 71.0 / 24, 9.0 / 8, -37.0 / 24, -7.0 / 48, 0, 0.5, 1.25, 0}},
    {grid,
     "2",
     "3x3",
     0.3,
     2,
     9,
     {0.1, 177.0 / 160, 3.0 / 80, -5.0 / 16, 99.0 / 64, 27.0 / 32, 0.4, 183.0 / 160, -3.0 / 80}},
};

ARENA_TEST(the_papers_fits_match_an_independent_solver) {
    json_t *fit = command_json(arena, RUN_COMMAND(arena, "fit", fits[index].file, "--degree", fits[index].degree,
                                                  "--net", fits[index].net, "--parameters", "even", "--json",
                                                  fits[index].file == grid ? "--grid=3,4" : NULL));
    ck_assert_double_eq_tol(number(fit, "max_residual"), fits[index].residual, 1e-13);
    ck_assert_uint_eq(json_array_size(json_object_get(fit, "control_points")), fits[index].count);
    for (size_t i = 0; i < fits[index].count; i++)
        ck_assert_double_eq_tol(json_number_value(json_array_get(item(fit, "control_points", i), fits[index].axis)),
                                fits[index].coordinates[i], 1e-13);
}

ARENA_TEST(parameters_go_by_chord_and_a_repeated_point_does_no_harm) {
    enter_new_folder(arena);
    put_file("twice", "0 0\n1 1.5\n1 1.5\n2.5 0.5\n4 2\n");
    json_t *fit = command_json(arena, RUN_COMMAND(arena, "fit", "twice", "--json", "-o", "curve.xml"));
    ck_assert_double_eq_tol(json_number_value(json_array_get(item(fit, "control_points", 1), 1)), 4.442004759473586,
                            1e-13);
    command_run run = RUN_COMMAND(arena, "info", "curve.xml");
    ck_assert(run.status == 3 && strstr(run.errors, "only curves"));
}

ARENA_TEST(a_fitted_surface_is_a_model_that_holds_its_points) {
    enter_new_folder(arena);
    ck_assert_int_eq(RUN_COMMAND(arena, "fit", grid, "--grid", "3,4", "--units", "mm", "-o", "fit.xml").status, 0);
    json_t *result = command_json(arena, RUN_COMMAND(arena, "closest", "fit.xml", "--points", grid, "--json"));
    ck_assert_str_eq(json_string_value(json_object_get(result, "unit")), "mm");
    for (size_t i = 0; i < 12; i++) ck_assert_double_le(number(item(result, "closest", i), "distance"), 1e-10);
}

ARENA_TEST(closest_and_pierce_name_the_face) {
    json_t *result = command_json(arena, RUN_COMMAND(arena, "closest", cylinder, "--point", "-1,0.5,3", "--json"));
    ck_assert_double_eq_tol(number(item(result, "closest", 0), "distance"), hypot(1.25, 1.5), 1e-12);
    ck_assert_str_eq(json_string_value(json_object_get(item(result, "closest", 0), "name")), "tube");
    result = command_json(
        arena, RUN_COMMAND(arena, "pierce", cylinder, "--line", "0.5,0,0.8,0,1,0", "--from", "0.3", "--json"));
    json_t *line = item(result, "lines", 0);
    ck_assert_uint_eq(json_array_size(json_object_get(line, "hits")), 2);
    ck_assert_double_eq_tol(number(item(line, "hits", 0), "t"), 0.6, 1e-4); // the weight 0.707 is not quite a circle's
    ck_assert_double_eq_tol(number(item(line, "hits", 1), "t"), 0.75, 1e-14);
    ck_assert_ptr_nonnull(strstr(RUN_COMMAND(arena, "pierce", cylinder, "--line", "0.25,0.5,0,0,0,1").output,
                                 "within\t0.25\t1.5\t0.25\t0.5\t0.25\t"));
}

static const struct {
    int status;
    const char *cause, *words[8];
} refusals[] = {
    {2, "no --grid of 3 by 3", {"fit", grid, "--grid", "3,3"}},
    {2, "needs at least 4 control points", {"fit", curve, "--degree", "3", "--net", "3"}},
    {2, "one whole number", {"fit", curve, "--degree", "2,2"}},
    {4, "distinct points", {"fit", curve, "--net", "5", "-o", "out.xml"}},
    {2, "only as .xml", {"fit", curve, "-o", "out.msh"}},
    {2, "in.xml", {"fit", "in.xml", "-o", "./in.xml"}},
    {3, "x y z u v", {"fit", grid, "--scattered"}},
    {2, "--point", {"closest", cylinder}},
    {2, "expected X,Y,Z", {"closest", cylinder, "--point", "1,2"}},
    {2, "direction is zero", {"pierce", cylinder, "--line", "1,2,3,0,0,0"}},
};

ARENA_TEST(a_refusal_names_its_cause_and_writes_nothing) {
    enter_new_folder(arena);
    put_file("in.xml", "0 0 0\n1 1 1\n");
    command_run run = run_command(arena, refusals[index].words);
    ck_assert_msg(run.status == refusals[index].status && strstr(run.errors, refusals[index].cause), "%s", run.errors);
    ck_assert_str_eq(folder_listing(arena), "in.xml");
    ck_assert_str_eq(get_file(arena, "in.xml"), "0 0 0\n1 1 1\n");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_papers_fits_match_an_independent_solver, 0, CB_COUNT(fits));
    tcase_add_test(tests, parameters_go_by_chord_and_a_repeated_point_does_no_harm);
    tcase_add_test(tests, a_fitted_surface_is_a_model_that_holds_its_points);
    tcase_add_test(tests, closest_and_pierce_name_the_face);
    tcase_add_loop_test(tests, a_refusal_names_its_cause_and_writes_nothing, 0, CB_COUNT(refusals));
}
