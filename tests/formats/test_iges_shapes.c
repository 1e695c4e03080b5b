// Each IGES entity in a shape whose area and volume are known.
#include "formats/iges_shorthand.h"
#include "support/cad_text.h"
#include "support/harness.h"
#include "support/known_shape.h"

#define PI CB_PI
#define ROOT_2 1.4142135623730951
#define ROOT_3 1.7320508075688772
#define ROOT_17 4.123105625617661
#define ACOSH_2 1.3169578969248166
#define ASINH_4 2.0947125472611012

// clang-format off
#define UPPER_ARC "[100,0,0,0,1,0,-1,0]"
#define TURN "6.283185307179586"
#define CYLINDER "[192," ORIGIN "," Z_WAY ",2," X_WAY " form=1]"
#define SPHERE "[196," ORIGIN ",2," Z_WAY "," X_WAY " form=1]"
// Of radius 1; u runs from 0 at the equator to pi / 2 at the pole.
#define DOME "[120," Z_AXIS ",[100,0,0,0,1,0,0,1 matrix=" UPRIGHT "],0," TURN "]"
// The quarter of CYLINDER from z = 0 to 3, in space.
#define QUARTER_RIM "[102,4,[100,0,0,0,2,0,0,2],[110,0,2,0,0,2,3],[100,3,0,0,2,0,0,2],[110,2,0,3,2,0,0]]"
#define NOTHING_16 ",,,,,,,,,,,,,,,,"
#define NOTHING_48 NOTHING_16 NOTHING_16 NOTHING_16
// x = a + s, y = t and z = x^2.
#define TROUGH(a, square, slope) "," #a ",1,,,,,,,,,,,,,," ",,,,,1,,,,,,,,,,," "," #square "," #slope ",1,,,,,,,,,,,,,"
#define CAN_VERTICES "[502,2,1,0,0,1,0,2]"
#define CAN_EDGE(i, way) ",0,[504,3," CIRCLE(1) "," CAN_VERTICES ",1," CAN_VERTICES ",1,[100,2,0,0,1,0,1,0]," \
    CAN_VERTICES ",2," CAN_VERTICES ",2,[110,1,0,0,1,0,2]," CAN_VERTICES ",1," CAN_VERTICES ",2]," #i "," #way ",0"
// A cylinder of radius 3 on top of a torus of radii 3 and 1, whose inner half the shell turns.
#define FILLET_VERTICES "[502,3,3,0,-1,3,0,1,3,0,2]"
#define FILLET_LOOP(i, way) "[508,1,0,[504,3,[100,-1,0,0,3,0,3,0]," FILLET_VERTICES ",1," FILLET_VERTICES ",1," \
    "[100,1,0,0,3,0,3,0]," FILLET_VERTICES ",2," FILLET_VERTICES ",2,[100,2,0,0,3,0,3,0]," FILLET_VERTICES ",3," \
    FILLET_VERTICES ",3]," #i "," #way ",0]"
#define FILLET(lower, upper) "[514,2,[510,[198," ORIGIN "," Z_WAY ",3,1],2,0," FILLET_LOOP(1, lower) "," \
    FILLET_LOOP(2, upper) "],0,[510,[192," ORIGIN "," Z_WAY ",3],2,0," FILLET_LOOP(2, 1) "," FILLET_LOOP(3, 0) "],1 form=2]"

static const known_shape shapes[] = {
    {"100", FLAT(CIRCLE(2)), 4 * PI, 0},
    {"102", FLAT("[102,2," UPPER_ARC ",[110,-1,0,0,1,0,0]]"), PI / 2, 0},
    {"102 with a point, and members turned and out of order",
     FLAT("[102,5,[110,0,0,0,2,0,0]," ORIGIN ",[110,0,1,0,2,1,0],[110,2,0,0,2,1,0],[110,0,0,0,0,1,0]]"), 2, 0},
    {"104 ellipse", FLAT("[104,1,0,4,0,0,-4,0,2,0,2,0 form=1]"), 2 * PI, 0},
    {"104 ellipse, turned and shifted", FLAT("[104,5,6,5,-10,-6,-3,0,2,-1.6,2,-1.6]"), 2 * PI, 0},
    {"104 hyperbola", FLAT("[102,2,[104,1,0,-1,0,0,-1,0,2,-1.7320508076,2,1.7320508076 form=2],"
     "[110,2,1.7320508076,0,2,-1.7320508076,0]]"), 2 * ROOT_3 - ACOSH_2, 0},
    {"104 parabola", FLAT("[102,2,[104,1,0,0,0,-1,0,0,1,1,-1,1 form=3],[110,-1,1,0,1,1,0]]"), 4.0 / 3, 0},
    {"106 form 12", FLAT("[106,2,4,0,0,0,4,0,0,0,3,0,0,0,0 form=12]"), 6, 0},
    {"106 form 13", FLAT("[106,3,4,0,0,0,0,0,1,4,0,0,0,0,1,0,3,0,0,0,1,0,0,0,0,0,1 form=13]"), 6, 0},
    {"108 with a boundary", "[108,0,0,1,0," CIRCLE(1) " form=1]", PI, 0},
    {"108 with a hole", "[402,1,1,[108,0,0,1,0," CIRCLE(2) " form=1],[108,0,0,1,0," CIRCLE(1) " form=-1] form=9]",
     3 * PI, 0},
    {"112", FLAT("[102,2,[112,3,1,2,2,0,1,3,0,1,0,0,0,3,-1,0,0,0,0,0,1,1,0,0,2,1,-1,0,0,0,0,0],[110,3,0,0,0,0,0]]"),
     4.5, 0},
    {"114", "[114,3,1,2,1,0,1,2,0,3" TROUGH(0, 0, 0) NOTHING_48 TROUGH(1, 1, 2) "]", 3 * (ROOT_17 + ASINH_4 / 4), 0},
    {"118 between circles", "[118," CIRCLE(2) ",[100,1,0,0,1,0,1,0],0,0 form=1]", 3 * PI * ROOT_2, 0},
    {"118 to a point", "[118," CIRCLE(3) ",[116,0,0,4],0,0 form=1]", 15 * PI, 0},
    {"118 with a rail backwards", "[118,[110,0,0,0,2,0,0],[110,2,3,0,0,3,0],1,0 form=1]", 6, 0},
    {"118 by length", "[118,[106,2,3,0,0,0,3,0,0,3,1,0 form=12],[106,2,4,0,0,2,1,0,2,3,0,2,3,1,2 form=12],0,0]", 8, 0},
    {"118 between an arc and a spline",
     "[118,[100,0,0,0,1,0,0,1],[126,2,2,0,0,0,0,0,0,0,1,1,1,1,1,2,1,0,2,1,1,2,0,1,2,0,1],0,0]", PI, 0},
    {"120", "[120," Z_AXIS ",[110,2,0,0,2,0,3],1,2]", 6, 0},
    {"120 with a sweep in degrees", "[120," Z_AXIS ",[110,2,0,0,2,0,3],0,90]", 3 * PI, 0},
    {"120 trimmed by angles", TRIMMED(DOME, RECTANGLE(0, 0.5235987756, 0.3, 1.3), "0"), 0.5, 0},
    {"120 trimmed in degrees", TRIMMED(DOME, RECTANGLE(0, 30, 0, 90), "0"), PI / 4, 0},
    {"122", "[122," UPPER_ARC ",1,0,3]", 3 * PI, 0},
    {"122 trimmed", TRIMMED("[122," UPPER_ARC ",1,0,3]", RECTANGLE(.1, .4, 0, .5), "0"), 0.45 * PI, 0},
    {"124 in the plane of (u,v)", TRIMMED(SQUARE, "[100,0,0,0,.25,0,.25,0 matrix=" SHIFT(.5, .5, 0) "]", "0"),
     PI / 16, 0},
    {"124 with unequal scales", "[" SQUARE_DATA " matrix=[124,2,0,0,0,0,3,0,0,0,0,1,0]]", 6, 0},
    {"126 with a range", FLAT("[102,2,[126,2,2,0,0,1,0,0,0,0,1,1,1,1,1,1,-1,1,0,0,-1,0,1,1,0,.25,.75],"
     "[110,.5,.25,0,-.5,.25,0]]"), 1.0 / 6, 0},
    {"128 with a range", "[128,1,1,1,1,0,0,1,0,0,0,0,4,4,0,0,1,1,1,1,1,1,0,0,0,4,0,0,0,1,0,4,1,0,1,3,0,.5]", 1, 0},
    {"128 without a range", "[128,1,1,1,1,0,0,1,0,0,0,0,4,4,0,0,1,1,1,1,1,1,0,0,0,4,0,0,0,1,0,4,1,0]", 4, 0},
    {"128 with an unclamped last knot",
     "[128,6,1,3,1,0,0,1,0,0,0,0,0,0,1,2,3,4,4,4,5,0,0,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,"
     "0,0,0,1,0,0,2,0,0,3,0,0,4,0,0,5,0,0,6,0,0,0,1,0,1,1,0,2,1,0,3,1,0,4,1,0,5,1,0,6,1,0,0,4,0,1]", 6, 0},
    {"130 at a constant distance", FLAT("[130," CIRCLE(2) ",1,0,0,2,.5,0,0,0,0,0,1,0," TURN "]"), 2.25 * PI, 0},
    {"130 at a distance that grows with length", FLAT("[102,2,[130,[110,0,0,0,2,0,0],2,0,0,1,1,0,2,2,0,0,1,0,1],"
     "[106,1,4,0,2,2,2,0,0,0,0,1 form=11]]"), 3, 0},
    {"130 at a distance from a function", FLAT("[102,2,[130,[110,0,0,0,2,0,0],3,"
     "[126,2,2,0,0,1,0,0,0,0,1,1,1,1,1,1,0,1,0,.5,3,0,1,1,0,0,1],2,2,0,0,0,0,0,0,1,0,1],"
     "[106,1,4,0,2,1,2,0,0,0,0,1 form=11]]"), 10.0 / 3, 0},
    {"140 of a swept surface", "[140,0,1,0,.5,[122," UPPER_ARC ",1,0,3]]", 4.5 * PI, 0},
    {"140 to the other side", "[140,0,-1,0,.5,[122," UPPER_ARC ",1,0,3]]", 1.5 * PI, 0},
    {"140 of a surface with a pole", "[140,-1,0,1,1," DOME "]", 8 * PI, 0},
    {"140 of a cylinder", TRIMMED("[140,1,0,0,1," CYLINDER "]", RECTANGLE(0, 90, 0, 2), "0"), 3 * PI, 0},
    {"142 whose (u,v) curve is wrong", TRIMMED(SQUARE, RECTANGLE(0, .1, 0, .1), SMALL_HOLE), PI / 16, 0},
    {"143 with the hole first", "[143,0," PLANE ",2,[141,0,1," PLANE ",1," CIRCLE(1) ",2,0],[141,0,1," PLANE ",2,"
     "[100,0,0,0,2,0,-2,0],1,0,[100,0,0,0,-2,0,2,0],1,0]]", 3 * PI, 0},
    {"143 with (u,v) curves", "[143,1," SQUARE ",1,[141,1,2," SQUARE ",1," SMALL_HOLE ",1,1," SMALL_HOLE "]]",
     PI / 16, 0},
    {"143 that runs the wrong way on a sphere", "[143,1," SPHERE ",1,[141,1,2," SPHERE ",1,0,1,1,"
     RECTANGLE(90, 0, 0, 30) "]]", PI, 0},
    {"144 on a collapsed surface", SQUARE TRIMMED("[" PATCH_DATA("0,0,0,1,0,0,0,0,0,1,0,0") "]", "0", "0"), 1, 0},
    {"144 with only a hole", "[144," SQUARE ",0,1,0," ON(SQUARE, SMALL_HOLE, "0") "]", 1 - PI / 16, 0},
    {"144, six loose ones, two inward and one shifted",
     UNTRIMMED("0,0,0,0,1,0,1,0,0,1,1,0") UNTRIMMED("0,0,1.000001,1,0,1.000001,0,1,1.000001,1,1,1.000001")
     UNTRIMMED("0,0,0,1,0,0,0,0,1,1,0,1") UNTRIMMED("0,1,0,1,1,0,0,1,1,1,1,1")
     UNTRIMMED("0,0,0,0,1,0,0,0,1,0,1,1") UNTRIMMED("1,0,0,1,1,0,1,0,1,1,1,1"), 6, 1},
    {"128, six loose ones, three inward",
     SQUARE "[" PATCH_DATA("0,0,1,1,0,1,0,1,1,1,1,1") "][" PATCH_DATA("0,0,0,1,0,0,0,0,1,1,0,1") "]"
     "[" PATCH_DATA("0,1,0,1,1,0,0,1,1,1,1,1") "][" PATCH_DATA("0,0,0,0,1,0,0,0,1,0,1,1") "]"
     "[" PATCH_DATA("1,0,0,1,1,0,1,0,1,1,1,1") "]", 6, 1},
    {"184", "[184,2," BALL(1) "," BALL(1) ",0," SHIFT(3, 0, 0) "]", 8 * PI, 8 * PI / 3},
    {"186 with a seam", "[186,[514,3,"
     "[510,[190," ORIGIN "," Z_WAY "],1,1,[508,1" CAN_EDGE(1, 1) "]],0,"
     "[510,[190,[116,0,0,2]," Z_WAY "],1,1,[508,1" CAN_EDGE(2, 1) "]],1,"
     "[510,[192," ORIGIN "," Z_WAY ",1],1,1,[508,4" CAN_EDGE(1, 1) CAN_EDGE(3, 1) CAN_EDGE(2, 0) CAN_EDGE(3, 0) "]],1"
     " form=1],1,0]", 6 * PI, 2 * PI},
    {"186 with a void", "[186," BALL_SHELL(2) ",1,1," BALL_SHELL(1) ",0]", 20 * PI, 28 * PI / 3},
    {"190", TRIMMED("[190," ORIGIN "," Z_WAY "," X_WAY " form=1]", RECTANGLE(1, 3, 1, 4), "0"), 6, 0},
    {"192", TRIMMED(CYLINDER, RECTANGLE(10, 280, 0, 3), "0"), 9 * PI, 0},
    {"192 all round", TRIMMED(CYLINDER, RECTANGLE(0, 360, 0, 3), "0"), 12 * PI, 0},
    {"192 trimmed in radians", TRIMMED(CYLINDER, RECTANGLE(0, 1.5707963268, 0, 3), QUARTER_RIM), 3 * PI, 0},
    {"192 without parameters", TRIMMED("[192," ORIGIN "," Z_WAY ",2]", "0", QUARTER_RIM), 3 * PI, 0},
    {"194", TRIMMED("[194," ORIGIN "," Z_WAY ",1,45," X_WAY " form=1]", RECTANGLE(0, 180, 0, 1), "0"),
     1.5 * PI * ROOT_2, 0},
    {"194 to its apex", TRIMMED("[194," ORIGIN "," Z_WAY ",0,45," X_WAY " form=1]", RECTANGLE(0, 360, 0, 1), "0"),
     PI * ROOT_2, 0},
    {"196", "[196," ORIGIN ",2]", 16 * PI, 32 * PI / 3},
    {"196, most of it", TRIMMED(SPHERE, RECTANGLE(0, 360, -90, 30), "0"), 12 * PI, 0},
    {"196, a wide lune", TRIMMED(SPHERE, RECTANGLE(0, 270, -90, 90), "0"), 12 * PI, 0},
    {"196 with a hole", "[144," SPHERE ",0,1,0," ON(SPHERE, RECTANGLE(0, 90, 0, 30), "0") "]", 15 * PI, 0},
    {"198", "[198," ORIGIN "," Z_WAY ",3,1]", 12 * PI * PI, 6 * PI * PI},
    {"198, the outer half of a quarter",
     TRIMMED("[198," ORIGIN "," Z_WAY ",3,1," X_WAY " form=1]", RECTANGLE(-90, 90, 0, 90), "0"),
     (3 * PI + 2) * PI / 2, 0},
    {"402 that lists faces which also stand alone", "[402,3," UNTRIMMED("0,0,0,1,0,0,0,1,0,1,1,0") ","
     UNTRIMMED("0,0,1,1,0,1,0,1,1,1,1,1") "," UNTRIMMED("0,0,2,1,0,2,0,1,2,1,1,2") " form=7]", 3, 0},
    {"408, nested and scaled",
     "[408,[308,1,1HB,2,[408,[308,0,1HA,1," SQUARE "],0,0,0],[408,[308,0,1HA,1," SQUARE "],0,0,1,2]],0,0,0,3]", 45, 0},
    {"514 whose loops go by the surface", FILLET(0, 1), 6 * PI * PI + 2 * PI, 0},
    {"514 whose loops go by the face", FILLET(1, 0), 6 * PI * PI + 2 * PI, 0},
    {"430, mirrored", "[430," BALL(1) " matrix=[124,-2,0,0,0,0,2,0,0,0,0,2,0 form=1]]", 16 * PI, 32 * PI / 3},
};
// clang-format on

ARENA_TEST(the_shape_has_its_area_and_volume) {
    assert_measures(arena, iges_text(arena, NULL, shapes[index].shorthand), shapes[index]);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_shape_has_its_area_and_volume, 0, CB_COUNT(shapes));
}
