// Faces that lie on one surface, against the closed forms and the known layouts of the shapes that they make.
#include "support/files.h"
#include "support/harness.h"
#include "support/pipeline.h"
#include "support/prisms.h"

static converted convert_scene(const scene *self, const char *options) {
    return convert_text(self->arena, faces_text(self->arena, self->faces), options);
}

// A cube of side 2 whose top is two faces, of which the second looks down.
static void add_split_cube(scene *self, double x) {
    int first = self->faces.list.count;
    add_block(self, posed((cb_vec3){1, 1, 1}, 2, (cb_vec3){x, 0, 0}));
    self->faces.list.count--;
    add_sheet(self, posed((cb_vec3){0.25, 1, 1}, 2, (cb_vec3){x - 0.75, 0, 1}));
    add_sheet(self, posed((cb_vec3){0.75, -1, 1}, 2, (cb_vec3){x + 0.25, 0, 1}));
    self->faces.body_count++;
    for (int f = first; f < self->faces.list.count; f++) {
        self->faces.list.items[f].body = self->faces.body_count;
        self->faces.list.items[f].solid = true;
    }
}

static cb_face *last_face(const scene *self) {
    return &self->faces.list.items[self->faces.list.count - 1];
}

ARENA_TEST(a_cube_with_a_split_top_has_six_patches) {
    enter_new_folder(arena);
    scene self = {.arena = arena};
    add_split_cube(&self, 0);
    converted done = convert_scene(&self, "output=a.xml report=a.html");
    ck_assert_str_eq(done.warnings, "");
    ck_assert_int_eq(done.summary.faces, 7);
    for (int again = 0; again < 2; again++) {
        if (again) done = convert_text(arena, get_file(arena, "a.xml"), NULL);
        ck_assert_int_eq(done.summary.patches, 6);
        ck_assert_int_eq(done.summary.groups, 6);
        ck_assert_double_eq_tol(done.summary.volume, 8, 1e-9);
    }
}

ARENA_TEST(labels_and_meshes_keep_faces_apart) {
    scene self = {.arena = arena};
    add_split_cube(&self, 0);
    last_face(&self)->group = index == 0 ? "electrode" : NULL;
    last_face(&self)->name = index == 1 ? "electrode" : NULL;
    last_face(&self)->coloured = index == 2;
    converted done = convert_scene(&self, index == 3 ? "group-by=face" : index == 4 ? "elements=tri patches" : NULL);
    ck_assert_int_eq(done.summary.groups, 7);
    ck_assert_double_eq_tol(done.summary.volume, 8, 1e-9);
}

ARENA_TEST(a_copy_keeps_the_group_that_its_original_lacks) {
    scene self = {.arena = arena};
    for (int k = 0; k < 3; k++) add_split_cube(&self, 5 * k);
    last_face(&self)->group = "electrode";
    converted done = convert_scene(&self, NULL);
    ck_assert_int_eq(done.summary.groups, 6 + 6 + 7);
    ck_assert_str_eq(c2b_result_group(done.result, done.summary.groups - 1), "electrode");
    ck_assert_double_eq_tol(done.summary.volume, 24, 1e-9);
}

// Each face is half of a whole tube, and the seams of the two lie apart.
ARENA_TEST(the_halves_of_a_tube_become_a_ring) {
    scene self = {.arena = arena};
    for (int side = -1; side <= 1; side += 2) {
        add_tube(&self, posed((cb_vec3){side, index ? 1 : side, 1}, 2, (cb_vec3){0, 0, 0}));
        cb_vec2 low = cb_surface_low(last_face(&self)->surface), high = cb_surface_high(last_face(&self)->surface);
        double from = cb_mix(low.x, high.x, 0.25), to = cb_mix(low.x, high.x, 0.75);
        cb_loop loop = {.plane = rectangle_loop(arena, (cb_vec2){from, low.y}, (cb_vec2){to, high.y}).space};
        last_face(&self)->bounds = CB_BOUNDS_OUTER_FIRST;
        CB_PUSH(arena, last_face(&self)->loops, loop);
    }
    converted done = convert_scene(&self, NULL);
    ck_assert_int_eq(done.summary.groups, 1);
    ck_assert_int_eq(done.summary.free_edges, 2);
    ck_assert_double_eq_tol(done.summary.area, 4 * CB_PI, 5e-3);
}

// z = (1 - x^2)^2 (1 - y^2)^2 / 100 is tangent to the plate all round.
ARENA_TEST(a_flush_bump_is_not_flattened) {
    scene self = {.arena = arena};
    const double row[5] = {1, 0, -2, 0, 1};
    double terms[5][5];
    for (int i = 0; i < 25; i++) terms[i / 5][i % 5] = row[i / 5] * row[i % 5] / 100;
    add_graph(&self, (const double(*)[5])terms);
    const cb_loop loops[] = {rectangle_loop(arena, (cb_vec2){-3, -3}, (cb_vec2){3, 3}),
                             rectangle_loop(arena, (cb_vec2){-1, -1}, (cb_vec2){1, 1})};
    add_plate(&self, loops, 2, 0);
    converted done = convert_scene(&self, NULL);
    ck_assert_int_eq(done.summary.shells, 1);
    ck_assert_int_eq(done.summary.groups, 2);
}

// z = c (1 - x)^2 runs tangentially into a thin flat strip. Continued over it, the parabola rises by c w^2: a third of
// `sliver` in the first case, and eight times it in the second.
ARENA_TEST(a_patch_crosses_a_smooth_edge_to_a_thin_face_within_the_tolerance) {
    scene self = {.arena = arena};
    double c = index ? 2 : 0.25, width = index ? 0.03 : 0.01, slope = 4 * c;
    add_graph(&self, (const double[5][5]){{c}, {-2 * c}, {c}});
    cb_loop strip = rectangle_loop(arena, (cb_vec2){1, -1}, (cb_vec2){1 + width, 1});
    add_plate(&self, &strip, 1, 0);
    converted done = convert_scene(&self, NULL);
    ck_assert_int_eq(done.summary.patches, index ? 2 : 1);
    ck_assert_double_eq_tol(done.summary.area, 2 * (hypot(1, slope) + asinh(slope) / slope + width), 1e-3);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_cube_with_a_split_top_has_six_patches);
    tcase_add_loop_test(tests, labels_and_meshes_keep_faces_apart, 0, 5);
    tcase_add_test(tests, a_copy_keeps_the_group_that_its_original_lacks);
    tcase_add_loop_test(tests, the_halves_of_a_tube_become_a_ring, 0, 2);
    tcase_add_test(tests, a_flush_bump_is_not_flattened);
    tcase_add_loop_test(tests, a_patch_crosses_a_smooth_edge_to_a_thin_face_within_the_tolerance, 0, 2);
}
