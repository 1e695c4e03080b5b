// What the IGES reader makes of sections, placements, names and bad data.
#include "formats/iges_shorthand.h"
#include "support/cad_text.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"

#include <string.h>

static const cb_faces *read_entities(cb_arena *arena, const char *shorthand) {
    return read_cad(arena, iges_text(arena, NULL, shorthand));
}

static void assert_far_corner(const cb_faces *faces, cb_vec3 expected) {
    ck_assert_int_eq(faces->list.count, 1);
    ASSERT_NEAR(cb_surface_point(faces->list.items[0].surface, (cb_vec2){1, 1}), expected, 1e-14);
}

static const struct {
    const char *global;
    double metres;
    const char *warning;
} globals[] = {
    {",,7Hexample,,,,,,,,,,1.,2,2HMM;", 1e-3, NULL},
    {"1H,,1H;,9Ha,b;c,d;e,,,,,,,,,,1.,6,1HM;", 1, NULL},
    {",,,,,,,,,,,,,3,2HFT;", 0.3048, NULL},
    {",,,,,,,,,,,,,10,4HINCH;", 1e-2, "the flag is followed"},
    {",,,,,,,,,,,,.125,2,2HMM;", 8e-3, "the model scale is 0.125"},
    {",,;", 0.0254, "no unit is stated"},
};

ARENA_TEST(the_global_section_gives_the_unit) {
    const cb_faces *faces = read_cad(arena, iges_text(arena, globals[index].global, SQUARE));
    assert_far_corner(faces, (cb_vec3){1, 1, 0});
    ck_assert_double_eq(faces->unit, globals[index].metres);
    ck_assert_int_eq(cb_warning_count(arena), globals[index].warning != NULL);
    if (globals[index].warning) assert_warned(arena, globals[index].warning);
}

ARENA_TEST(a_file_may_choose_its_delimiters) {
    const char *text = replaced(arena, replaced(arena, iges_text(arena, NULL, SQUARE), ",", "/"), ";", "!");
    assert_far_corner(read_cad(arena, text), (cb_vec3){1, 1, 0});
}

ARENA_TEST(numbers_have_many_spellings_and_nothing_counts_after_the_last_line) {
    const char *text = iges_text(arena, NULL, "[" PATCH_DATA(",,,1.000000D0,0.,-0,0,+1,0,.2d1,30E-1,4e0") "]");
    assert_far_corner(read_cad(arena, cb_format(arena, "%s\n\nSent from my telephone\n", text)), (cb_vec3){2, 3, 4});
}

#define QUARTER_TURN_DATA "124,0,-1,0,0,1,0,0,0,0,0,1,0"

static const struct {
    const char *shorthand;
    cb_vec3 corner;
} placements[] = {
    {"[" SQUARE_DATA " matrix=[" QUARTER_TURN_DATA " matrix=" SHIFT(5, 0, 0) "]]", {4, 1, 0}},
    {"[144,[" SQUARE_DATA " matrix=" SHIFT(5, 0, 0) "],0,0,0 matrix=[" QUARTER_TURN_DATA "]]", {-1, 6, 0}},
    {"[408,[308,0,1HA,1," SQUARE "],5,0,0,2 matrix=[" QUARTER_TURN_DATA "]]", {3, 2, 0}},
    {"[402,1," SQUARE " form=7 matrix=" SHIFT(5, 0, 0) "]", {1, 1, 0}},
};

ARENA_TEST(matrices_apply_from_the_inside_out) {
    assert_far_corner(read_entities(arena, placements[index].shorthand), placements[index].corner);
}

ARENA_TEST(a_colour_is_kept_whatever_its_structure_field_says) {
    cb_face face = read_entities(arena, "[" SQUARE_DATA " colour=-[314,100,50,0 structure=1]]")->list.items[0];
    ck_assert(face.coloured);
    ASSERT_NEAR(face.colour, ((cb_vec3){1, 0.5, 0}), 0);
}

ARENA_TEST(faces_take_names_and_colours_from_what_holds_them) {
    const cb_faces *faces = read_entities(arena, "[402,2,[" SQUARE_DATA ",0,1,[406,1,4HKeel form=15]]," SQUARE
                                                 ",0,1,[406,1,4HHull form=15] form=7 colour=4]");
    ck_assert_int_eq(faces->list.count, 2);
    ck_assert_str_eq(faces->list.items[0].group, "Keel");
    ck_assert_str_eq(faces->list.items[1].group, "Hull");
    ck_assert_str_eq(faces->list.items[1].entity, "entity 128 at D5");
    ASSERT_NEAR(faces->list.items[1].colour, ((cb_vec3){0, 0, 1}), 0);
}

ARENA_TEST(named_levels_are_groups) {
    const cb_faces *faces =
        read_entities(arena, "[" SQUARE_DATA " level=1][" SQUARE_DATA " level=2][406,2,2,4HDeck form=3]");
    ck_assert_ptr_null(faces->list.items[0].group);
    ck_assert_str_eq(faces->list.items[1].group, "Deck");
}

static const char *const omissions[][2] = {
    {"[" SQUARE_DATA " status=1000000]", "entity 128 at D1 is left out: it is blanked"},
    {"[" SQUARE_DATA " status=600]", "construction geometry"},
    {"[308,0,1HA,1,[" SQUARE_DATA " level=1]]", "no visible group or instance uses it"},
    {PLANE, "a surface without bounds"},
    {"[158,1,0,0,0 status=1000000]", "entity 158 at D1 is left out: a CSG sphere is not read"},
    {"[134,0,0,0][136,2,3,1,1,1]", "a finite element is not read"},
};

ARENA_TEST(what_is_left_out_is_named) {
    assert_far_corner(read_entities(arena, cb_format(arena, "%s" SQUARE, omissions[index][0])), (cb_vec3){1, 1, 0});
    assert_warned(arena, omissions[index][1]);
}

ARENA_TEST(one_form_of_a_boundary_is_enough) {
    cb_loop loop = read_entities(arena, TRIMMED(SQUARE, "[126,9]", SMALL_HOLE))->list.items[0].loops.items[0];
    ck_assert(loop.space.count == 1 && loop.plane.count == 0);
    assert_warned(arena, "the boundary's other form is used");
}

static const char *const refusals[][2] = {
    {"", "the file has no surfaces"},
    {CIRCLE(1), "only curves or points"},
    {"[134,0,0,0][136,2,3,1,1,1]", "a finite element is not"},
    {SQUARE "[158,1,0,0,0]", "entity 158 at D3: a CSG sphere is not read"},
    {"[412," SQUARE ",1,0,0,0,2,1,5,5,0,0,0]", "a rectangular array is not read"},
    {SQUARE "[416,8Hpart.igs form=1]", "a reference to another file is not read"},
    {"[" SQUARE_DATA " status=1000000]", "all are blanked"},
    {"[" PATCH_DATA("0,0,0,1,0,0,0,1,0,1,NaN,0") "]", "entity 128 at D1: parameter 32 should be a number"},
    {"[" PATCH_DATA("0,0,0,1,0,0,0,1,0,1,1E999,0") "]", "should be a number"},
    {"[" PATCH_DATA("0,0,0,1,0,0,0,1,0,1,1E300,0") "]", "control point 4"},
    {"[128,1,1,1,1,0,0,0,0,0,0,0,1,1,0,0,1,1,1,0,1,1,0,0,0,1,0,0,0,1,0,1,1,0]", "weight of control point 2"},
    {"[128,1,1,1,1,0,0,1,0,0,1,1,0,0,0,0,1,1,1,1,1,1,0,0,0,1,0,0,0,1,0,1,1,0]", "knots"},
    {"[128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0]", "fewer parameters than it announces"},
    {"[128,1000000000,1000000000,1,1]", "fewer parameters than it announces"},
    {"[128,1,1,0,1,0,0,0,0]", "the degree 0"},
    {"[128,1E12,1,1,1]", "integer of ordinary size"},
    {"[144," SQUARE ",0,-1,0]", "is a count"},
    {"[144,99,0,0,0]", "points to D99, where no entity starts"},
    {"[144," CIRCLE(1) ",0,0,0]", "D1 should be a surface"},
    {"[144," PLANE ",0,0,0]", "its surface is endless"},
    {TRIMMED(PLANE, CIRCLE(1), "0"), "a surface that has no parameters"},
    {TRIMMED(SQUARE, "0", "0"), "it has no curve"},
    {"[140,0,0,1,1,[120," Z_AXIS ",[100,0,0,0,1,0,0,1],0,2]]", "not smooth enough"},
    {"[" SQUARE_DATA " matrix=[124,1E300,0,0,0,0,1,0,0,0,0,1,0]]", "not a finite number"},
    {"[196," ORIGIN ",0]", "the radius is not positive"},
    {"[" SQUARE_DATA " matrix=[124,0,0,0,0,0,0,0,0,0,0,0,0]]", "it flattens"},
    {"[" SQUARE_DATA " matrix=[124,1,0,0,0,0,1,0,0,0,0,1,0 matrix=1]]", "without end"},
    {"[122,[102,1,1],0,0,1]", "entity 102 at D1: it is a part of itself"},
    {"[144,[140,0,0,1,1,1],0,0,0]", "entity 140 at D1: it is a part of itself"},
    {"[408,[308,0,1HA,1,[408,3,0,0,0]],1,0,0]", "it is a part of itself"},
};

ARENA_TEST(bad_entities_are_refused_with_their_cause) {
    const char *text = iges_text(arena, NULL, refusals[index][0]);
    assert_refused(arena, text, refusals[index][1]);
}

ARENA_TEST(damaged_lines_are_refused) {
    const char *text = sample_text(arena, "cube.igs"), *line = strstr(text, "P      9\n") - 72;
    assert_refused(arena, cb_format(arena, "%.*s%s", (int)(line - text), text, line + 81), "lines are missing");
    assert_refused(arena, cb_format(arena, "%.*s%s", (int)(line - text), text, line - 81), "lines are repeated");
    assert_refused(arena, replaced(arena, text, "P      9\n", "\n"), "this is not an IGES line");
    assert_refused(arena, replaced(arena, text, "S      1\n", "C      1\n"), "the compressed form");
    assert_refused(arena, iges_text(arena, ",,,,,,,,,,,,1E-320,2;", SQUARE), "model scale");
}

ARENA_TEST(deep_nesting_is_refused) {
    const char *curve = CIRCLE(1);
    for (int depth = 0; depth < 100; depth++) curve = cb_format(arena, "[102,1,%s]", curve);
    assert_refused(arena, iges_text(arena, NULL, cb_format(arena, "[122,%s,0,0,1]", curve)), "more than 64 deep");
}

ARENA_TEST(curves_that_double_at_each_level_are_refused) {
    const char *text = CIRCLE(1);
    int top = 1;
    for (; top < 100; top += 2) text = cb_format(arena, "%s[102,2,%d,%d]", text, top, top);
    assert_refused(arena, iges_text(arena, NULL, cb_format(arena, "%s[122,%d,0,0,1]", text, top)), "too often");
}

ARENA_TEST(instances_that_double_at_each_level_are_refused) {
    const char *text = SQUARE "[308,0,1HA,1,1]";
    int top = 3;
    for (int level = 0; level < 40; level++, top += 6)
        text = cb_format(arena, "%s[308,0,1HA,2,[408,%d,0,0,0],[408,%d,0,0,1]]", text, top, top);
    assert_refused(arena, iges_text(arena, NULL, cb_format(arena, "%s[408,%d,0,0,0]", text, top)), "instances repeat");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_global_section_gives_the_unit, 0, CB_COUNT(globals));
    tcase_add_test(tests, a_file_may_choose_its_delimiters);
    tcase_add_test(tests, numbers_have_many_spellings_and_nothing_counts_after_the_last_line);
    tcase_add_loop_test(tests, matrices_apply_from_the_inside_out, 0, CB_COUNT(placements));
    tcase_add_test(tests, a_colour_is_kept_whatever_its_structure_field_says);
    tcase_add_test(tests, faces_take_names_and_colours_from_what_holds_them);
    tcase_add_test(tests, named_levels_are_groups);
    tcase_add_loop_test(tests, what_is_left_out_is_named, 0, CB_COUNT(omissions));
    tcase_add_test(tests, one_form_of_a_boundary_is_enough);
    tcase_add_loop_test(tests, bad_entities_are_refused_with_their_cause, 0, CB_COUNT(refusals));
    tcase_add_test(tests, damaged_lines_are_refused);
    tcase_add_test(tests, deep_nesting_is_refused);
    tcase_add_test(tests, curves_that_double_at_each_level_are_refused);
    tcase_add_test(tests, instances_that_double_at_each_level_are_refused);
}
