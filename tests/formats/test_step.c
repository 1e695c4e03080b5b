// What the STEP reader makes of syntax, units, assemblies, names and bad data.
#include "formats/step_shorthand.h"
#include "support/cad_text.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"

static const cb_faces *read_entities(cb_arena *arena, const char *shorthand) {
    return read_cad(arena, step_text(arena, shorthand));
}

static void assert_far_corner(const cb_faces *faces, cb_vec3 expected) {
    ck_assert_int_eq(faces->list.count, 1);
    ASSERT_NEAR(cb_surface_point(faces->list.items[0].surface, (cb_vec2){1, 1}), expected, 1e-12);
}

static const char *const rewritings[][2] = {
    {",", " /* a, b; 'c */ ,\n "},
    {"CARTESIAN_POINT", "cartesian_\npoint"},
    {"#4", "#400000000000"},
    {";\n#3=", ";\nENDSEC;\nDATA('more',('AUTOMOTIVE_DESIGN'));\n#3="},
    {"''", "'it''s #1=(/*;'"},
    {"''", "$"},
    {"ISO-10303-21;\nHEADER;", "Subject: the model\n\nISO-10303-21;\nHEADER;FILE_NAME('Bob's',);"},
    {"END-ISO-10303-21;", "END-ISO-10303-21;\nSIGNATURE 'abc"},
};

ARENA_TEST(the_same_model_may_be_written_in_many_ways) {
    const char *text = step_text(arena, SHAPE(SET(SQUARE)));
    assert_far_corner(read_cad(arena, replaced(arena, text, rewritings[index][0], rewritings[index][1])),
                      (cb_vec3){1, 1, 0});
}

static const char *const names[][2] = {
    {"abc\\S\\'def", "abc\u00A7def"},
    {"it''s a\\\\b", "it's a\\b"},
    {"\\X\\E4 \\X2\\03A9D83DDE00\\X0\\ \\X4\\0001F600\\X0\\", "\u00E4 \u03A9\U0001F600 \U0001F600"},
    {"Fl\344che", "Fl\u00E4che"},
    {"C:\\parts\\X", "C:\\parts\\X"},
};

ARENA_TEST(names_are_decoded) {
    const cb_faces *faces = read_entities(arena, cb_format(arena, PART("%s", SHAPE(CUBE(1))), names[index][0]));
    ck_assert_int_eq(faces->list.count, 6);
    ck_assert_str_eq(faces->list.items[0].body_name, names[index][1]);
}

static const struct {
    const char *unit;
    double metres;
} units[] = {{METRE("$"), 1}, {METRE(".UNSET."), 1}, {METRE(".MICRO."), 1e-6}, {INCH, 0.0254}, {RADIAN, 1e-3}};

ARENA_TEST(the_context_gives_the_unit) {
    const cb_faces *faces = read_entities(arena, cb_format(arena, SHAPE_IN("%s", SET(SQUARE)), units[index].unit));
    ck_assert_double_eq_tol(faces->unit / units[index].metres, 1, 1e-14);
    if (index == CB_COUNT(units) - 1) assert_warned(arena, "millimetres are assumed");
}

// clang-format off
#define TURNED FRAME(P(10,0,0), "$", D(0,1,0))
#define CHILD SHAPE_IN(INCH, AT(0,0,1) "," SET(SQUARE))
#define PARENT SHAPE(TURNED)
#define OCCURRENCE(first, second, from, to) PART("whole", PARENT) PART("part", CHILD) \
    "[CONTEXT_DEPENDENT_SHAPE_REPRESENTATION([(REPRESENTATION_RELATIONSHIP('',''," first "," second ")" \
    "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION([ITEM_DEFINED_TRANSFORMATION('',''," from "," to ")]))]," \
    SHAPE_OF("[NEXT_ASSEMBLY_USAGE_OCCURRENCE('','',''," PRODUCT("whole") "," PRODUCT("part") ",$)]") ")]"

// Each puts the point (0, 0, 1) of a part in inches at TURNED in millimetres.
static const char *const assemblies[] = {
    OCCURRENCE(CHILD, PARENT, AT(0,0,1), TURNED),
    OCCURRENCE(PARENT, CHILD, TURNED, AT(0,0,1)),
    OCCURRENCE(CHILD, PARENT, TURNED, AT(0,0,1)),
    PART("whole", SHAPE("[MAPPED_ITEM('',[REPRESENTATION_MAP(" AT(0,0,1) "," CHILD ")]," TURNED ")]")),
};

#define STYLE(item, colour) "[STYLED_ITEM('',([PRESENTATION_STYLE_ASSIGNMENT(([SURFACE_STYLE_USAGE(.BOTH.," \
    "[SURFACE_SIDE_STYLE('',([SURFACE_STYLE_FILL_AREA([FILL_AREA_STYLE('',([FILL_AREA_STYLE_COLOUR(''," colour \
    ")]))])]))])]))])," item ")]"
#define TWO_BALLS SOLID(BALL_FACE(1) "," BALL_FACE(2))
#define SPLINE(knots, weight) SHAPE(SET("[(B_SPLINE_SURFACE(1,1,((" P(0,0,0) "," P(0,1,0) "),(" P(1,0,0) "," P(1,1,0) \
    ")),$,.F.,.F.,.F.)B_SPLINE_SURFACE_WITH_KNOTS(" knots ",(0,1),$)RATIONAL_B_SPLINE_SURFACE(((1,1),(1," #weight "))))]"))

static const char *const omissions[][2] = {
    {"[GEOMETRICALLY_BOUNDED_SURFACE_SHAPE_REPRESENTATION('',(" SET(TRIMMED(LINE(P(0,0,0), D(1,0,0), 1), 0, 1)) "),$)]",
     "curves and points that bound no face: #"},
    {SHAPE("[TESSELLATED_SOLID('',(),$)]"), "left out tessellations"},
    {SHAPE("[TEXT_LITERAL('','a',$,$,$,$)]"), "(TEXT_LITERAL) is left out"},
    {SHAPE(PLANE(HOME)), "it is endless"},
    {BALL_FACE(1), "faces that are part of no product's shape"},
    {"[NEXT_ASSEMBLY_USAGE_OCCURRENCE('','',''," PRODUCT("whole") "," PRODUCT("bolt") ",$)]",
     "the part \"bolt\" has no shape in this file"},
};

static const char *const refusals[][2] = {
    {"", "no entities"},
    {PRODUCT("nothing"), "the file has no shapes"},
    {SHAPE("[GEOMETRIC_CURVE_SET('',(" CIRCLE(HOME, 1) "))]"), "only curves or points"},
    {SHAPE("[TESSELLATED_SHELL('',([TRIANGULATED_FACE('',$,3,(),$,(),((1,2,3)))]),$)]"), "only a tessellation"},
    {SHAPE(SET(BILINEAR(P(1,NaN,0)))), "(CARTESIAN_POINT): the attributes cannot be read from \"NaN"},
    {SHAPE(SET(SQUARE) ",[BLOCK(''," HOME ",1,1,1)]"), "(BLOCK): this kind of shape is not read"},
    {PART("nut", SHAPE(SET(SQUARE))) PART("bolt", SHAPE("[TESSELLATED_SOLID('',(),$)]")), "\"bolt\" is only a tessellation"},
    {SHAPE(SET(SQUARE)) "[DOCUMENT_FILE('bolt.stp','',$,$,'',$)]"
     "[NEXT_ASSEMBLY_USAGE_OCCURRENCE('','',''," PRODUCT("whole") "," PRODUCT("bolt") ",$)]", "other files are not followed"},
    {SHAPE(SET(BILINEAR(P(1,1.E200,0)))), "is too large"},
    {SHAPE(SET(BILINEAR("#99"))), "it refers to #99, which is not in the file"},
    {SHAPE(SET(BILINEAR(D(1,1,0)))), "(DIRECTION) is no POINT"},
    {SPLINE("(2,2),(2,2),(0,1)", 0), "weight of control point 4"},
    {SPLINE("(2,2),(2,2),(1,0)", 1), "knots"},
    {SPLINE("(2,3),(2,2),(0,1)", 1), "it has 5 knots, but its degree and control points need 4"},
    {SPLINE("(2,2000000000),(2,2),(0,1)", 1), "is no whole number"},
    {SHAPE(SOLID(BALL_FACE(0))), "the radius is not positive"},
    {SHAPE(SOLID(BALL_FACE(1) ",#99")), "it refers to #99"},
    {SHAPE(SHEET(FACE("", PLANE(HOME), T))), "the surface is endless"},
    {SHAPE(SET("[OFFSET_SURFACE('',#1,1,.F.)]")), "it refers to itself"},
    {SHAPE("[CLOSED_SHELL('',(#1))]"), "it refers to itself"},
    {"[SHAPE_REPRESENTATION('',([MAPPED_ITEM('',[REPRESENTATION_MAP(" HOME ",#5)]," HOME ")]),$)]",
     "it refers to itself"},
};
// clang-format on

ARENA_TEST(a_part_is_placed_in_its_own_unit) {
    const cb_faces *faces = read_entities(arena, assemblies[index]);
    ck_assert_double_eq(faces->unit, 1e-3);
    assert_far_corner(faces, (cb_vec3){10 - 25.4, 25.4, -25.4});
    ck_assert_str_eq(faces->list.items[0].body_name, index < 3 ? "part" : "whole");
}

ARENA_TEST(the_colour_of_a_face_beats_that_of_its_solid_and_layers_are_groups) {
    const cb_faces *faces = read_entities(
        arena, cb_format(arena, "%s%s%s%s", SHAPE(TWO_BALLS), STYLE(BALL_FACE(2), "[COLOUR_RGB('',1,.5,0)]"),
                         STYLE(TWO_BALLS, "[DRAUGHTING_PRE_DEFINED_COLOUR('cyan')]"),
                         "[PRESENTATION_LAYER_ASSIGNMENT('inlet','',(" BALL_FACE(1) "))]"));
    ASSERT_NEAR(faces->list.items[0].colour, ((cb_vec3){0, 1, 1}), 0);
    ASSERT_NEAR(faces->list.items[1].colour, ((cb_vec3){1, 0.5, 0}), 0);
    ck_assert_str_eq(faces->list.items[0].group, "inlet");
    ck_assert_ptr_null(faces->list.items[1].group);
}

ARENA_TEST(what_is_left_out_is_named) {
    const cb_faces *faces = read_entities(arena, cb_format(arena, "%s%s", SHAPE(CUBE(1)), omissions[index][0]));
    ck_assert_int_eq(faces->list.count, 6);
    assert_warned(arena, omissions[index][1]);
}

ARENA_TEST(bad_entities_are_refused_with_their_cause) {
    assert_refused(arena, step_text(arena, refusals[index][0]), refusals[index][1]);
}

ARENA_TEST(bad_syntax_is_refused_with_its_line) {
    const char *text = step_text(arena, SHAPE(SET(SQUARE)));
    assert_refused(arena, replaced(arena, text, ";\n#3=", "\n#3="), "line 8: a semicolon or an apostrophe is missing");
    assert_refused(arena, replaced(arena, text, "#3=", "#2="), "line 8: #2 is defined twice");
    assert_refused(arena, replaced(arena, text, "#3=", "3="), "line 8: an entity must start like");
}

ARENA_TEST(deep_nesting_is_refused) {
    const char *surface = SQUARE, *list = "";
    for (int depth = 0; depth < 200; depth++) {
        surface = cb_format(arena, "[OFFSET_SURFACE('',%s,1,.F.)]", surface);
        list = cb_format(arena, "(%s)", list);
    }
    assert_refused(arena, step_text(arena, cb_format(arena, SHAPE(SET("%s")), surface)), "nested too deeply");
    assert_refused(arena, step_text(arena, cb_format(arena, SHAPE("%s"), list)), "cannot be read");
}

// Each level repeats the entity before it, whose number is @, and adds `count` entities.
static const struct {
    const char *bottom, *level, *top;
    int first, count;
    const char *cause;
} explosions[] = {
    {"[SHAPE_REPRESENTATION('',(" SQUARE "),$)]",
     "[SHAPE_REPRESENTATION('',([MAPPED_ITEM('a',[REPRESENTATION_MAP(#2,@)],#2)],"
     "[MAPPED_ITEM('b',[REPRESENTATION_MAP(#2,@)],#2)]),$)]",
     "", 7, 4, "instances"},
    {SQUARE, SET("@,@"), SHAPE("@"), 6, 1, "repeated without end"},
    {CIRCLE(HOME, 1),
     "[COMPOSITE_CURVE('',([COMPOSITE_CURVE_SEGMENT($,.T.,@)],[COMPOSITE_CURVE_SEGMENT($,.T.,@)]),.F.)]",
     SHAPE(SET("[CURVE_BOUNDED_SURFACE(''," PLANE(HOME) ",(@),.F.)]")), 3, 2, "too often"},
};

ARENA_TEST(what_doubles_at_each_level_is_refused) {
    const char *text = cb_format(arena, HOME "%s", explosions[index].bottom);
    for (int level = 0; level <= 40; level++) {
        const char *last = cb_format(arena, "#%d", explosions[index].first + level * explosions[index].count);
        text = cb_format(arena, "%s%s@", text, level < 40 ? explosions[index].level : explosions[index].top);
        text = replaced(arena, text, "@", last);
    }
    assert_refused(arena, step_text(arena, text), explosions[index].cause);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_same_model_may_be_written_in_many_ways, 0, CB_COUNT(rewritings));
    tcase_add_loop_test(tests, names_are_decoded, 0, CB_COUNT(names));
    tcase_add_loop_test(tests, the_context_gives_the_unit, 0, CB_COUNT(units));
    tcase_add_loop_test(tests, a_part_is_placed_in_its_own_unit, 0, CB_COUNT(assemblies));
    tcase_add_test(tests, the_colour_of_a_face_beats_that_of_its_solid_and_layers_are_groups);
    tcase_add_loop_test(tests, what_is_left_out_is_named, 0, CB_COUNT(omissions));
    tcase_add_loop_test(tests, bad_entities_are_refused_with_their_cause, 0, CB_COUNT(refusals));
    tcase_add_test(tests, bad_syntax_is_refused_with_its_line);
    tcase_add_test(tests, deep_nesting_is_refused);
    tcase_add_loop_test(tests, what_doubles_at_each_level_is_refused, 0, CB_COUNT(explosions));
}
