#include "support/harness.h"
#include "support/nurbs_shapes.h"

#include <cad2bem/nurbs.h>
#include <string.h>

static cb_vec3 vector(const double *values) {
    return (cb_vec3){values[0], values[1], values[2]};
}

START_TEST(a_basis_gives_bernstein_polynomials_and_anchors) {
    static const double expected[] = {0.5625, 0.375, 0.0625, -1.5, 1, 0.5, 2, -4, 2};
    double values[9], anchors[4];
    int first;
    ck_assert(!c2b_basis_evaluate(&(c2b_basis){2, 3, NULL}, 0.25, 2, &first, values, NULL));
    ck_assert_int_eq(first, 0);
    for (int i = 0; i < 9; i++) ck_assert_double_eq(values[i], expected[i]);
    ck_assert(!c2b_basis_anchors(&(c2b_basis){2, 4, NULL}, anchors, NULL));
    ck_assert(anchors[0] == 0 && anchors[1] == 0.25 && anchors[2] == 0.75 && anchors[3] == 1);
    ck_assert_int_eq(c2b_basis_anchors(&(c2b_basis){3, 3, NULL}, anchors, NULL), C2B_ERROR_USAGE);
}
END_TEST

START_TEST(a_refined_arc_keeps_its_curvature_and_outlives_its_source) {
    double points[] = {1, 0, 0, 1, 1, 0, 0, 1, 0}, jet[9];
    c2b_curve *arc, *finer, *bezier;
    ck_assert_int_eq(c2b_curve_new(&(c2b_basis){2, 3, NULL}, points, (double[]){1, 0, 1}, &arc, NULL), C2B_ERROR_USAGE);
    ck_assert_ptr_null(arc);
    ck_assert(!c2b_curve_new(&(c2b_basis){2, 3, NULL}, points, (double[]){1, sqrt(0.5), 1}, &arc, NULL));
    ck_assert_int_eq(c2b_curve_insert_knots(arc, (double[]){1.5}, 1, &finer, NULL), C2B_ERROR_USAGE);
    ck_assert(!c2b_curve_insert_knots(arc, (double[]){0.75, 0.5}, 2, &finer, NULL));
    c2b_curve_free(arc);
    ck_assert(!c2b_curve_bezier_form(finer, &bezier, NULL));
    c2b_curve_free(finer);
    ck_assert_int_eq(c2b_curve_basis(bezier)->count, 7);
    c2b_curve_evaluate(bezier, 0.6, 2, jet);
    double curvature = cb_length(cb_cross(vector(jet + 3), vector(jet + 6))) / pow(cb_length(vector(jet + 3)), 3);
    ck_assert_double_eq_tol(curvature, 1, 1e-13);
    c2b_curve_free(bezier);
}
END_TEST

START_TEST(scattered_points_of_a_paraboloid_give_it_back_for_queries) {
    uint64_t state = 1;
    double points[3 * 200], u[200], v[200], residuals[200], jet[18];
    for (int i = 0; i < 200; i++) {
        cb_vec3 p = random_point(&state);
        u[i] = points[3 * i] = p.x;
        v[i] = points[3 * i + 1] = p.y;
        points[3 * i + 2] = p.x * p.x + p.y * p.y;
    }
    c2b_surface *fitted, *finer, *surface;
    ck_assert(
        !c2b_fit_scattered((c2b_basis[]){{2, 5, NULL}, {3, 6, NULL}}, points, 200, u, v, residuals, &fitted, NULL));
    for (int i = 0; i < 200; i++) ck_assert_double_le(residuals[i], 1e-13);
    ck_assert(!c2b_surface_insert_knots(fitted, 1, (double[]){0.1}, 1, &finer, NULL));
    ck_assert(!c2b_surface_bezier_form(finer, &surface, NULL));
    ck_assert_int_eq(c2b_surface_basis(surface)[1].count, 13);
    c2b_surface_evaluate(surface, 0.3, -0.2, 2, jet);
    ASSERT_NEAR(vector(jet + 6), ((cb_vec3){0, 1, -0.4}), 1e-11);
    ASSERT_NEAR(vector(jet + 9), ((cb_vec3){0, 0, 2}), 1e-10);

    c2b_target *target;
    c2b_places *nearest, *hits;
    ck_assert(!c2b_target_of_surface(surface, &target, NULL));
    c2b_surface_free(fitted);
    c2b_surface_free(finer);
    c2b_surface_free(surface);
    // A whole circle is closest to this point, and no parameter follows it.
    ck_assert(!c2b_closest(target, (double[]){0, 0, 0.75}, 1, &nearest, NULL));
    ck_assert_double_eq_tol(c2b_places_at(nearest, 0)->distance, sqrt(0.5), 1e-10);
    ck_assert(!c2b_pierce(target, (double[]){0, 0, 0.25}, (double[]){2, 0, 0}, -INFINITY, INFINITY, &hits, NULL));
    ck_assert_double_eq_tol(c2b_places_at(hits, 1)->t, 0.25, 1e-12);
    ck_assert_ptr_null(c2b_places_at(hits, 2));
    c2b_places_free(nearest);
    c2b_places_free(hits);
    c2b_target_free(target);
}
END_TEST

// A plate from (0, 0) to (4, 4), trimmed to the square from 1 to 3, with a round hole of radius 0.5 in the middle.
static const char plate[] =
    "<cad2bem version='1' unit='m'><face>"
    "<surface degree='1 1'><knots-u>0 0 4 4</knots-u><knots-v>0 0 4 4</knots-v>"
    "<points>0 0 0  4 0 0  0 4 0  4 4 0</points></surface>"
    "<loop><uv-curve degree='1' size='5'><points>1 1  3 1  3 3  1 3  1 1</points></uv-curve></loop>"
    "<loop><space-curve degree='2'><knots>0 0 0 1 1 2 2 3 3 4 4 4</knots><points>2.5 2 0 1\n"
    "2.5 2.5 0 0.7071067811865476\n2 2.5 0 1\n1.5 2.5 0 0.7071067811865476\n1.5 2 0 1\n"
    "1.5 1.5 0 0.7071067811865476\n2 1.5 0 1\n2.5 1.5 0 0.7071067811865476\n2.5 2 0 1</points></space-curve></loop>"
    "</face></cad2bem>";

static void free_target(void *target) {
    c2b_target_free(target);
}

static void free_places(void *places) {
    c2b_places_free(places);
}

static const c2b_target *plate_target(cb_arena *arena) {
    c2b_model *model;
    c2b_target *target;
    c2b_error error;
    ck_assert_msg(!c2b_model_read_memory(plate, strlen(plate), "plate", NULL, &model, &error), "%s", error.message);
    ck_assert(!c2b_target_of_model(model, NULL, &target, NULL));
    c2b_model_free(model);
    cb_arena_defer(arena, free_target, target);
    return target;
}

static const c2b_places *pierce(cb_arena *arena, const c2b_target *target, cb_vec3 origin, cb_vec3 direction) {
    c2b_places *hits;
    ck_assert(!c2b_pierce(target, (double *)&origin, (double *)&direction, -INFINITY, INFINITY, &hits, NULL));
    cb_arena_defer(arena, free_places, hits);
    return hits;
}

ARENA_TEST(queries_respect_trimming) {
    uint64_t state = 1;
    const c2b_target *target = plate_target(arena);
    for (int i = 0; i < 600; i++) {
        cb_vec3 p = cb_scale(random_point(&state), 2);
        // Every third point is just inside or outside the hole, nearer than the border's track can tell.
        if (i % 3 == 0)
            p = cb_add(cb_scale(cb_unit(cb_lift(cb_flat(p))), i % 2 ? 0.5001 : 0.4999), (cb_vec3){0, 0, p.z});
        double aside = hypot(p.x - cb_clamp(p.x, -1, 1), p.y - cb_clamp(p.y, -1, 1)) + cb_max(0, 0.5 - hypot(p.x, p.y));
        p = cb_add(p, (cb_vec3){2, 2, 0});
        c2b_places *nearest;
        ck_assert(!c2b_closest(target, (double *)&p, 1, &nearest, NULL));
        ck_assert_double_eq_tol(c2b_places_at(nearest, 0)->distance, hypot(aside, p.z), 1e-7);
        c2b_places_free(nearest);
        ck_assert((c2b_places_at(pierce(arena, target, p, (cb_vec3){0, 0, 1}), 0) != NULL) == (aside == 0));
    }
}

ARENA_TEST(a_line_within_a_face_is_cut_by_its_loops) {
    static const double ends[2][2] = {{1, 1.6}, {2.4, 3}};
    const c2b_target *target = plate_target(arena);
    const c2b_places *hits = pierce(arena, target, (cb_vec3){0, 2.3, 0}, (cb_vec3){1, 0, 0});
    for (int i = 0; i < 2; i++) {
        ck_assert_double_eq_tol(c2b_places_at(hits, i)->t, ends[i][0], 1e-6);
        ck_assert_double_eq_tol(c2b_places_at(hits, i)->t_end, ends[i][1], 1e-6);
    }
    ck_assert_ptr_null(c2b_places_at(hits, 2));
    hits = pierce(arena, target, (cb_vec3){0, 1, 0}, (cb_vec3){1, 0, 0});
    ck_assert_double_eq_tol(c2b_places_at(hits, 0)->t_end - c2b_places_at(hits, 0)->t, 2, 1e-6);
    ck_assert_ptr_null(c2b_places_at(hits, 1));
    ck_assert_ptr_null(c2b_places_at(pierce(arena, target, (cb_vec3){0, 0.5, 0}, (cb_vec3){1, 0, 0}), 0));
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_basis_gives_bernstein_polynomials_and_anchors);
    tcase_add_test(tests, a_refined_arc_keeps_its_curvature_and_outlives_its_source);
    tcase_add_test(tests, scattered_points_of_a_paraboloid_give_it_back_for_queries);
    tcase_add_test(tests, queries_respect_trimming);
    tcase_add_test(tests, a_line_within_a_face_is_cut_by_its_loops);
}
