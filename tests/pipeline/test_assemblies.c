// Assemblies whose bodies repeat or fill several batches, against the closed forms of their parts.
#include "formats/geometry/moving.h"
#include "pipeline/batches.h"
#include "pipeline/placement.h"
#include "pipeline/repeats.h"
#include "support/files.h"
#include "support/harness.h"
#include "support/pipeline.h"
#include "support/prisms.h"
#include "support/written.h"

#include <string.h>

// A triangle with the sides 3, 4 and 5 and a round hole, 1 high. It has 6 faces.
static const double HOLE = 0.5, PART_VOLUME = 6 - CB_PI / 4, PART_AREA = 24 + CB_PI / 2;

static void end_body(scene *self, int first, cb_affine map, bool solid) {
    self->faces.body_count++;
    for (int f = first; f < self->faces.list.count; f++) {
        cb_face *face = &self->faces.list.items[f];
        face->body = self->faces.body_count;
        face->body_name = cb_format(self->arena, "part%d", face->body);
        face->solid = solid;
    }
    cb_move_faces(self->arena, self->faces.list.items + first, self->faces.list.count - first, map);
}

static void add_part(scene *self, cb_affine map, double hole) {
    int first = self->faces.list.count;
    const cb_loop loops[] = {polygon_loop(self->arena, (const cb_vec2[]){{0, 0}, {4, 0}, {0, 3}}, 3),
                             circle_loop(self->arena, (cb_vec2){1, 1}, hole)};
    add_prism(self, loops, 2, 1);
    end_body(self, first, map, true);
}

static cb_affine shifted(double x, cb_affine map) {
    map.origin.x += x;
    return map;
}

static cb_affine at(double x) {
    return shifted(x, cb_affine_scaling(1));
}

// The second is turned, and the third is mirrored too.
static scene three_parts(cb_arena *arena) {
    scene self = {.arena = arena};
    cb_affine turn = cb_affine_compose(cb_axis_turn(0, 33), cb_axis_turn(2, 71));
    add_part(&self, at(0), HOLE);
    add_part(&self, shifted(12, turn), HOLE);
    add_part(&self, shifted(24, cb_affine_compose(turn, cb_axis_mirror(1))), HOLE);
    return self;
}

static converted convert_scene(const scene *self, const char *options) {
    return convert_text(self->arena, faces_text(self->arena, self->faces), options);
}

static int elements_of_group(converted done, const char *name) {
    const c2b_mesh *mesh = c2b_result_mesh(done.result);
    int count = 0;
    for (int i = 0; i < mesh->element_count; i++)
        count += !strcmp(c2b_result_group(done.result, mesh->groups[i]), name);
    return count;
}

static int repairs(converted done, const char *key) {
    int i = 0;
    while (strcmp(c2b_result_repair(done.result, i)->key, key)) i++;
    return c2b_result_repair(done.result, i)->count;
}

ARENA_TEST(only_congruent_bodies_are_copies) {
    scene self = three_parts(arena);
    add_part(&self, at(36), HOLE + 1e-8);
    add_part(&self, shifted(48, cb_affine_scaling(1 + 1e-8)), HOLE);
    cb_repeats found = cb_find_repeats(arena, &self.faces);
    ck_assert_mem_eq(found.originals, ((const int[]){0, 0, 1, 1, 0, 0}), 6 * sizeof(int));
    ck_assert_double_eq_tol(cb_affine_determinant(found.maps[2]), 1, 1e-12);
    ck_assert_double_eq_tol(cb_affine_determinant(found.maps[3]), -1, 1e-12);
}

ARENA_TEST(copied_patches_conform_and_face_outward) {
    enter_new_folder(arena);
    scene self = three_parts(arena);
    converted done = convert_scene(&self, index ? "group-by=body output=a.txt flip" : "group-by=body output=a.txt");
    ck_assert_str_eq(done.warnings, "");
    ck_assert_int_eq(done.summary.closed_shells, 3);
    written_figures written = read_geopdes(arena, get_file(arena, "a.txt")).figures;
    ck_assert_int_eq(written.free_sides, 0);
    ck_assert_int_eq(written.groups, 3);
    ck_assert_double_eq_tol(written.volume, (index ? -3 : 3) * PART_VOLUME, 0.01);
    ck_assert_double_eq_tol(done.summary.volume, 3 * PART_VOLUME, 0.01);
    ck_assert_double_eq_tol(done.summary.area, 3 * PART_AREA, 0.02);
}

ARENA_TEST(copied_subsurfaces_read_back) {
    enter_new_folder(arena);
    scene self = three_parts(arena);
    convert_scene(&self, "output=a.xml");
    converted again = convert_text(arena, get_file(arena, "a.xml"), NULL);
    ck_assert_int_eq(again.summary.closed_shells, 3);
    ck_assert_int_eq(repairs(again, "faces_turned"), 0);
    ck_assert_double_eq_tol(again.summary.volume, 3 * PART_VOLUME, 0.01);
}

ARENA_TEST(copied_curved_elements_lie_on_their_faces) {
    scene self = three_parts(arena);
    converted done =
        convert_scene(&self, index ? "group-by=body order=3 elements=quad" : "group-by=body order=3 elements=tri");
    ck_assert_double_eq_tol(done.summary.volume, 3 * PART_VOLUME, 1e-3);
    ck_assert_double_eq_tol(done.summary.area, 3 * PART_AREA, 1e-2);
    ck_assert_double_lt(done.summary.deviation, 1e-3);
    ck_assert_int_eq(elements_of_group(done, "part2"), elements_of_group(done, "part1"));
    ck_assert_int_eq(elements_of_group(done, "part3"), elements_of_group(done, "part1"));
    // Each part is a torus, by Euler's formula.
    const c2b_mesh *mesh = c2b_result_mesh(convert_scene(&self, index ? "elements=quad" : "elements=tri").result);
    ck_assert_int_eq(2 * (mesh->node_count + mesh->element_count), mesh->corner_count * mesh->element_count);
}

ARENA_TEST(a_named_size_holds_for_the_named_copy_alone) {
    scene self = three_parts(arena);
    converted done = convert_scene(&self, cb_format(arena, "group-by=body elements=tri size=part%d=0.1", 1 + index));
    for (int k = 0; k < 3; k++)
        ck_assert_int_eq(elements_of_group(done, cb_format(arena, "part%d", 1 + k)) > PART_AREA / 0.01, k == index);
}

ARENA_TEST(a_size_for_one_face_of_every_copy_and_a_colour_for_each) {
    scene self = three_parts(arena);
    for (int k = 0; k < 3; k++) {
        cb_face *face = &self.faces.list.items[k * self.faces.list.count / 3];
        face->name = "marked";
        face->coloured = true;
        face->colour = (cb_vec3){k == 0, k == 1, k == 2};
    }
    converted done = convert_scene(&self, "group-by=colour elements=tri size=marked=0.1");
    ck_assert_int_gt(elements_of_group(done, "colour_ff0000"), 3 / 0.01);
    ck_assert_int_eq(elements_of_group(done, "colour_00ff00"), elements_of_group(done, "colour_ff0000"));
    ck_assert_int_eq(elements_of_group(done, "colour_0000ff"), elements_of_group(done, "colour_ff0000"));
}

ARENA_TEST(repairs_count_in_every_copy) {
    scene one = {.arena = arena}, three = three_parts(arena);
    add_part(&one, at(0), HOLE);
    int turned = repairs(convert_scene(&one, NULL), "faces_turned");
    ck_assert_int_gt(turned, 0);
    ck_assert_int_eq(repairs(convert_scene(&three, NULL), "faces_turned"), 3 * turned);
}

static void add_cube(scene *self, double size, double x, bool solid) {
    int first = self->faces.list.count;
    add_block(self, cb_affine_scaling(size / 2));
    end_body(self, first, at(x), solid);
}

ARENA_TEST(copies_that_touch_stay_apart_or_unite) {
    scene self = {.arena = arena};
    for (int k = 0; k < 3; k++) add_cube(&self, 1, k ? 2 + k : 0, true);
    converted done = convert_scene(&self, NULL);
    ck_assert_int_eq(done.summary.closed_shells, 3);
    ck_assert_ptr_nonnull(strstr(done.warnings, "two bodies lie against each other"));
    ck_assert_double_eq_tol(convert_scene(&self, "union").summary.area, 16, 1e-9);
}

ARENA_TEST(a_copy_inside_another_body_is_a_void_unless_it_is_a_solid) {
    bool solid = index % 2, original_inside = index / 2;
    scene self = {.arena = arena};
    add_cube(&self, 1, original_inside ? 0 : 9, solid);
    add_cube(&self, 1, original_inside ? 9 : 0, solid);
    add_cube(&self, 4, 0, solid);
    ck_assert_double_eq_tol(convert_scene(&self, NULL).summary.volume, solid ? 66 : 64, 1e-9);
}

ARENA_TEST(open_copies_are_sewn_to_each_other) {
    scene self = {.arena = arena};
    for (int k = 0; k < 2; k++) {
        int first = self.faces.list.count;
        add_block(&self, at(0));
        self.faces.list.count--; // the top
        end_body(&self, first, k ? posed((cb_vec3){1, 1, -1}, 2, (cb_vec3){0, 0, 2}) : at(0), index);
    }
    ck_assert_int_eq(cb_find_repeats(arena, &self.faces).count, 1);
    converted done = convert_scene(&self, NULL);
    ck_assert_int_eq(done.summary.shells, 1);
    ck_assert_double_eq_tol(done.summary.volume, 16, 1e-9);
}

ARENA_TEST(a_faulty_face_is_left_out_of_every_copy) {
    scene self = {.arena = arena};
    for (int k = 0; k < 3; k++) {
        int first = self.faces.list.count;
        add_block(&self, at(0));
        cb_loop far_off = circle_loop(arena, (cb_vec2){0, 0}, HOLE);
        add_loops(&self, &far_off, 1, at(0));
        end_body(&self, first, at(5 * k), true);
    }
    converted done = convert_scene(&self, "partial");
    ck_assert_int_eq(done.summary.faces_left_out, 3);
    ck_assert_double_eq_tol(done.summary.area, 60, 1e-9);
}

// Cubes of different sizes, none a copy, that fill more than one batch.
enum { CUBES = CB_BATCH / 6 + 20 };

static scene many_cubes(cb_arena *arena, double *volume) {
    scene self = {.arena = arena};
    *volume = 0;
    for (int k = 0; k < CUBES; k++) {
        double size = 1 + 1e-3 * k;
        add_cube(&self, size, 3 * k, true);
        *volume += size * size * size;
    }
    return self;
}

ARENA_TEST(batches_of_patches_are_joined) {
    enter_new_folder(arena);
    double volume;
    scene self = many_cubes(arena, &volume);
    converted done = convert_scene(&self, index ? "gap=0.01 tol=0.01 output=a.xml" : "gap=0.01 tol=0.01 output=a.txt");
    ck_assert_int_eq(done.summary.patches, 6 * CUBES);
    ck_assert_double_eq_tol(done.summary.volume, volume, 1e-6);
    if (index) {
        ck_assert_double_eq_tol(convert_text(arena, get_file(arena, "a.xml"), "gap=0.01 tol=0.01").summary.volume,
                                volume, 1e-6);
        return;
    }
    written_figures written = read_geopdes(arena, get_file(arena, "a.txt")).figures;
    ck_assert_int_eq(written.free_sides, 0);
    ck_assert_int_eq(written.groups, 6 * CUBES);
    ck_assert_double_eq_tol(written.volume, volume, 1e-6);
}

ARENA_TEST(batches_of_elements_are_joined) {
    double volume;
    scene self = many_cubes(arena, &volume);
    converted done = convert_scene(
        &self, cb_format(arena, "gap=0.01 tol=0.01 group-by=body elements=tri size=2 size=part%d=0.2", CUBES));
    const c2b_mesh *mesh = c2b_result_mesh(done.result);
    ck_assert_double_eq_tol(done.summary.volume, volume, 1e-6);
    ck_assert_int_eq(mesh->node_count - mesh->element_count / 2, 2 * CUBES); // Euler's formula
    ck_assert_int_gt(elements_of_group(done, cb_format(arena, "part%d", CUBES)), 6 / 0.04);
    ck_assert_int_lt(elements_of_group(done, "part20"), 6 / 0.04);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, only_congruent_bodies_are_copies);
    tcase_add_loop_test(tests, copied_patches_conform_and_face_outward, 0, 2);
    tcase_add_test(tests, copied_subsurfaces_read_back);
    tcase_add_loop_test(tests, copied_curved_elements_lie_on_their_faces, 0, 2);
    tcase_add_loop_test(tests, a_named_size_holds_for_the_named_copy_alone, 0, 3);
    tcase_add_test(tests, a_size_for_one_face_of_every_copy_and_a_colour_for_each);
    tcase_add_test(tests, repairs_count_in_every_copy);
    tcase_add_test(tests, copies_that_touch_stay_apart_or_unite);
    tcase_add_loop_test(tests, a_copy_inside_another_body_is_a_void_unless_it_is_a_solid, 0, 4);
    tcase_add_loop_test(tests, open_copies_are_sewn_to_each_other, 0, 2);
    tcase_add_loop_test(tests, batches_of_patches_are_joined, 0, 2);
    tcase_add_test(tests, batches_of_elements_are_joined);
    tcase_add_test(tests, a_faulty_face_is_left_out_of_every_copy);
}
