// Each STEP entity in a shape whose area and volume are known.
#include "formats/step_shorthand.h"
#include "support/cad_text.h"
#include "support/harness.h"
#include "support/known_shape.h"
#include "support/pipeline.h"

#define PI CB_PI
#define ROOT_2 1.4142135623730951
#define ROOT_3 1.7320508075688772
#define ROOT_5 2.23606797749979
#define ROOT_10 3.1622776601683795
#define ACOSH_2 1.3169578969248166
#define ASINH_1 0.881373587019543

// clang-format off
#define FLAT(bounds) SHAPE(SHEET(FACE(bounds, PLANE(HOME), T)))
// Between a curve and its chord.
#define SEGMENT(start, end, curve) \
    FLAT(LOOP(USE(EDGE(start, end, curve), T) "," USE(EDGE(end, start, "[POLYLINE('',(" end "," start "))]"), T)))
#define RECTANGLE(surface, u0, u1, v0, v1) \
    SHAPE(SET("[RECTANGULAR_TRIMMED_SURFACE(''," surface "," #u0 "," #u1 "," #v0 "," #v1 ",.T.,.T.)]"))
#define PIECE(curve, sense) "[COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,." #sense ".," curve ")]"
#define BOUNDED(surface, pieces) \
    SHAPE(SET("[CURVE_BOUNDED_SURFACE(''," surface ",([OUTER_BOUNDARY_CURVE('',(" pieces "),.F.)]),.F.)]"))
#define PCURVE(surface, curve) "[PCURVE(''," surface ",[DEFINITIONAL_REPRESENTATION('',(" curve "),$)])]"
#define CIRCLE_2D(x, y, radius) CIRCLE("[AXIS2_PLACEMENT_2D(''," P(x,y) ",$)]", radius)
#define CYLINDER(radius) "[CYLINDRICAL_SURFACE(''," HOME "," #radius ")]"
#define TORUS(radius, tube) "[TOROIDAL_SURFACE(''," HOME "," #radius "," #tube ")]"
#define REVOLVED(curve) "[SURFACE_OF_REVOLUTION(''," curve ",[AXIS1_PLACEMENT(''," P(0,0,0) ",$)])]"
#define EXTRUDED(curve) "[SURFACE_OF_LINEAR_EXTRUSION(''," curve ",[VECTOR(''," D(0,0,1) ",2)])]"
// A circle round the z axis.
#define LEVEL(radius, z, way) RING(P(radius,0,z), CIRCLE(AT(0,0,z), radius), way)
#define FRUSTUM(angle) SOLID(FACE(LEVEL(1, 0, F), PLANE(HOME), F) "," FACE(LEVEL(2, 3, T), PLANE(AT(0,0,3)), T) "," \
    FACE(LEVEL(1, 0, T) "," LEVEL(2, 3, F), "[CONICAL_SURFACE(''," HOME ",1," #angle ")]", T))
// The sections of a torus of radii 3 and 1 on the x and on the y axis. Both rise on the outside.
#define X_FRAME FRAME(P(3,0,0), D(0,-1,0), "$")
#define Y_FRAME FRAME(P(0,3,0), D(1,0,0), "$")
#define X_SECTION(way) RING(P(4,0,0), CIRCLE(X_FRAME, 1), way)
#define Y_SECTION(way) RING(P(0,4,0), CIRCLE(Y_FRAME, 1), way)
#define ELBOW(way, back, axis, sense) SHAPE(SOLID( \
    FACE(X_SECTION(way), PLANE(X_FRAME), way) "," FACE(Y_SECTION(back), PLANE(Y_FRAME), back) "," \
    FACE(X_SECTION(back) "," Y_SECTION(way), REVOLVED(CIRCLE(FRAME(P(2.4,1.8,0), axis, D(4,3,0)), 1)), sense)))
#define BORE(z, way) RING(P(2.1736481776669303,2.984807753012208,z), CIRCLE(AT(2,2,z), 1), way)
#define MERIDIAN EDGE(P(0,0,-1), P(0,0,1), CIRCLE(FRAME(P(0,0,0), D(0,-1,0), "$"), 1))
#define ARCH "2,(" P(-1,1,0) "," P(0,-1,0) "," P(1,1,0) "),$,.F.,.F."
#define GRID "1,1,((" P(0,0,0) "," P(0,1,0) "),(" P(1,0,0) "," P(1,1,0) "),(" P(1,0,2) "," P(1,1,2) ")),$,.F.,.F.,.F."

static const known_shape shapes[] = {
    {"circle", FLAT(LEVEL(2, 0, T)), 4 * PI, 0},
    {"ellipse", FLAT(RING(P(0,2,0), "[ELLIPSE(''," HOME ",1,2)]", T)), 2 * PI, 0},
    {"arc against its circle", FLAT(LOOP(USE("[EDGE_CURVE(''," VERTEX(P(1,0,0)) "," VERTEX(P(0,1,0)) ","
     CIRCLE(HOME, 1) ",.F.)]", F) "," USE(EDGE(P(1,0,0), P(0,1,0), LINE(P(2,-1,0), D(-1,1,0), 1000)), T))),
     0.75 * PI + 0.5, 0},
    {"parabola", SEGMENT(P(1,-2,0), P(1,2,0), "[PARABOLA(''," HOME ",1)]"), 8.0 / 3, 0},
    {"hyperbola", SEGMENT(P(2,-1.7320508076,0), P(2,1.7320508076,0), "[HYPERBOLA(''," HOME ",1,1)]"),
     2 * ROOT_3 - ACOSH_2, 0},
    {"Bezier curve", SEGMENT(P(-1,1,0), P(1,1,0), "[BEZIER_CURVE(''," ARCH ")]"), 4.0 / 3, 0},
    {"part of a quasi-uniform curve", SEGMENT(P(-.5,.25,0), P(.5,.25,0), "[QUASI_UNIFORM_CURVE(''," ARCH ")]"),
     1.0 / 6, 0},
    {"uniform curve", SEGMENT(P(-.5,0,0), P(.5,0,0), "[UNIFORM_CURVE(''," ARCH ")]"), 1.0 / 3, 0},
    {"rational curve", SEGMENT(P(1,0,0), P(0,1,0), "[(B_SPLINE_CURVE(2,(" P(1,0,0) "," P(1,1,0) "," P(0,1,0) "),$,.F.,.F.)"
     "B_SPLINE_CURVE_WITH_KNOTS((3,3),(0,1),$)CURVE()RATIONAL_B_SPLINE_CURVE((1,1,2))REPRESENTATION_ITEM(''))]"),
     PI / 4 - 0.5, 0},
    {"closed polyline from its middle", FLAT(RING(P(2,0,0), "[POLYLINE('',(" P(0,0,0) "," P(4,0,0) "," P(0,3,0) ","
     P(0,0,0) "))]", T)), 6, 0},
    {"composite curve", SEGMENT(P(1,0,0), P(-1,0,0), "[COMPOSITE_CURVE('',(" PIECE(TRIMMED(CIRCLE(HOME, 1), 0, 90), T) ","
     PIECE("[POLYLINE('',(" P(-1,0,0) "," P(0,1,0) "))]", F) "),.F.)]"), PI / 4 + 0.5, 0},
    {"offset of a circle", FLAT(RING(P(1.5,0,0), "[OFFSET_CURVE_3D(''," CIRCLE(HOME, 2) ",.5,.F.," D(0,0,1) ")]", T)),
     2.25 * PI, 0},
    // Steiner's formula, with the perimeter of the ellipse.
    {"offset of an ellipse, to the side of its vertex",
     FLAT(RING(P(3,0,0), "[OFFSET_CURVE_3D('',[ELLIPSE(''," HOME ",2,1)],1,.F.," D(0,0,1) ")]", T)),
     3 * PI + 9.688448220547675, 0},
    {"curve and point replica", FLAT(RING("[POINT_REPLICA(''," P(1,0,0) "," OPERATOR("$", "$", P(5,0,0), 2) ")]",
     "[CURVE_REPLICA(''," CIRCLE(HOME, 1) "," OPERATOR("$", "$", P(5,0,0), 2) ")]", T)), 4 * PI, 0},
    {"points on a curve and on a surface", SEGMENT("[POINT_ON_SURFACE(''," PLANE(HOME) ",1,0)]",
     "[POINT_ON_CURVE(''," CIRCLE(HOME, 1) ",90)]", CIRCLE(HOME, 1)), PI / 4 - 0.5, 0},
    {"surface curve", FLAT(RING(P(1,0,0), "[SURFACE_CURVE(''," CIRCLE(HOME, 1) ",(" PLANE(HOME) "),.CURVE_3D.)]", T)),
     PI, 0},
    {"subedge", FLAT(LOOP(USE("[SUBEDGE(''," VERTEX(P(0,1,0)) "," VERTEX(P(0,-1,0)) ","
     EDGE(P(1,0,0), P(1,0,0), CIRCLE(HOME, 1)) ")]", T) "," USE(EDGE(P(0,-1,0), P(0,1,0), LINE(P(0,0,0), D(0,1,0), 1)), T))),
     PI / 2, 0},
    {"pcurve on a spline", BOUNDED(SQUARE, PIECE(PCURVE(SQUARE, CIRCLE_2D(.5, .5, .25)), T)), PI / 16, 0},
    {"pcurve that is an offset", BOUNDED(PLANE(HOME), PIECE(PCURVE(PLANE(HOME),
     "[OFFSET_CURVE_2D(''," CIRCLE_2D(0, 0, 2) ",1,.F.)]"), T)), PI, 0},
    {"pcurve on a cylinder, in degrees",
     BOUNDED(CYLINDER(180), PIECE(PCURVE(CYLINDER(180), CIRCLE_2D(0, 0, 40)), T)), 1600 * PI * PI, 0},
    {"boundary that goes round most of a sphere",
     BOUNDED(SPHERE(2), PIECE(PCURVE(SPHERE(2), TRIMMED(LINE(P(0,-30), D(1,0), 360), 0, 1)), T)), 12 * PI, 0},
    {"boundary with a wrong sense", BOUNDED(PLANE(HOME), PIECE(TRIMMED(CIRCLE(HOME, 1), 0, 90), T) ","
     PIECE(TRIMMED(CIRCLE(HOME, 1), 90, 200), F) "," PIECE(TRIMMED(CIRCLE(HOME, 1), 200, 360), T)), PI, 0},
    {"implicit outer boundary", SHAPE(SET("[CURVE_BOUNDED_SURFACE(''," SQUARE ",([BOUNDARY_CURVE('',("
     PIECE(CIRCLE(AT(.5,.5,0), .25), F) "),.F.)]),.T.)]")), 1 - PI / 16, 0},

    {"trimmed plane", RECTANGLE(PLANE(HOME), 1, 3, 1, 4), 6, 0},
    {"trimmed cylinder, across its seam", RECTANGLE(CYLINDER(2), 315, 45, 0, 3), 3 * PI, 0},
    {"trimmed cone", RECTANGLE("[CONICAL_SURFACE(''," HOME ",1,45)]", 0, 180, 0, 1), 1.5 * PI * ROOT_2, 0},
    {"trimmed sphere", RECTANGLE(SPHERE(2), 0, 360, 30, 90), 4 * PI, 0},
    {"trimmed torus", RECTANGLE(TORUS(3, 1), 0, 90, -90, 90), (3 * PI + 2) * PI / 2, 0},
    {"trimmed spline", RECTANGLE(SQUARE, .25, .75, 0, .5), 0.25, 0},
    {"trimmed extrusion", RECTANGLE(EXTRUDED(CIRCLE(HOME, 1)), 0, 90, 0, 3), 3 * PI, 0},
    {"trimmed revolution", RECTANGLE(REVOLVED(LINE(P(1,0,0), D(0,0,1), 2)), 0, 90, 0, 3), 3 * PI, 0},
    {"quasi-uniform surface", SHAPE(SET("[QUASI_UNIFORM_SURFACE(''," GRID ")]")), 3, 0},
    {"uniform surface", SHAPE(SET("[UNIFORM_SURFACE(''," GRID ")]")), 3, 0},
    {"rational surface", SHAPE(SET("[(B_SPLINE_SURFACE(2,1,((" P(1,0,0) "," P(1,0,2) "),(" P(1,1,0) "," P(1,1,2) "),("
     P(0,1,0) "," P(0,1,2) ")),$,.F.,.F.,.F.)B_SPLINE_SURFACE_WITH_KNOTS((3,3),(2,2),(0,1),(0,1),$)"
     "RATIONAL_B_SPLINE_SURFACE(((1,1),(1,1),(2,2)))REPRESENTATION_ITEM('')SURFACE())]")), PI, 0},
    {"composite surface", SHAPE(SET("[RECTANGULAR_COMPOSITE_SURFACE('',(([SURFACE_PATCH(" SQUARE ",$,$,.T.,.T.)],"
     "[SURFACE_PATCH([SURFACE_REPLICA(''," SQUARE "," OPERATOR("$", "$", P(1,0,0), 1) ")],$,$,.T.,.T.)])))]")), 2, 0},
    {"replica of a cylinder", SHAPE(SHEET(FACE(LEVEL(2, 0, T) "," LEVEL(2, 3, F),
     "[SURFACE_REPLICA(''," CYLINDER(1) "," OPERATOR("$", "$", P(0,0,7), 2) ")]", T))), 12 * PI, 0},
    {"offset of a sphere", SHAPE(SET("[OFFSET_SURFACE(''," SPHERE(1) ",1,.F.)]")), 16 * PI, 32 * PI / 3},
    {"offset of an extrusion", SHAPE(SHEET(FACE(LEVEL(2, 0, T) "," LEVEL(2, 3, F),
     "[OFFSET_SURFACE(''," EXTRUDED(CIRCLE(HOME, 1)) ",1,.F.)]", T))), 12 * PI, 0},
    {"extruded line", SHAPE(SHEET(FACE(POLYGON(P(0,0,0), P(2,0,0), P(2,0,3), P(0,0,3)),
     EXTRUDED(LINE(P(9,0,9), D(1,0,1), 1)), T))), 6, 0},
    {"revolved parabola", SHAPE(SHEET(FACE(LEVEL(2, 1, F),
     REVOLVED("[PARABOLA(''," FRAME(P(0,0,0), D(0,1,0), D(0,0,1)) ",1)]"), T))), 8 * PI / 3 * (2 * ROOT_2 - 1), 0},
    {"revolved skew line", SHAPE(SHEET(FACE(LEVEL(1, 0, T) "," LEVEL(1.224744871391589, 0.7071067811865476, F),
     REVOLVED(LINE(P(1,0,0), D(0,1,1), 1)), T))), PI * (ROOT_2 + ASINH_1) / ROOT_2, 0},
    {"revolved circle on its axis", SHAPE(SOLID(FACE(TIP(P(0,0,1)),
     REVOLVED(CIRCLE(FRAME(P(0,0,0), D(0,-1,0), "$"), 1)), T))), 4 * PI, 4 * PI / 3},
    {"apple", SHAPE(SOLID(FACE(TIP(P(3,0,0)), "[DEGENERATE_TOROIDAL_SURFACE(''," HOME ",1,2,.T.)]", T))),
     8 * PI * (2 * PI / 3 + ROOT_3), 2 * PI * (8 * PI / 3 + 3 * ROOT_3)},
    {"lemon", SHAPE(SOLID(FACE(TIP(P(1,0,0)), "[DEGENERATE_TOROIDAL_SURFACE(''," HOME ",1,2,.F.)]", T))),
     8 * PI * (ROOT_3 - PI / 3), 2 * PI * (3 * ROOT_3 - 4 * PI / 3)},
    {"half a lemon with a negative radius", SHAPE(SHEET(FACE(LEVEL(1, 0, T), TORUS(-1, 2), T))),
     4 * PI * (ROOT_3 - PI / 3), 0},

    {"sphere with a vertex loop", SHAPE(SOLID(BALL_FACE(15))), 900 * PI, 4500 * PI},
    {"sphere with a seam", SHAPE(SOLID(FACE(LOOP(USE(MERIDIAN, T) "," USE(MERIDIAN, F)), SPHERE(1), T))),
     4 * PI, 4 * PI / 3},
    {"sphere with a hole", SHAPE(SHEET(FACE(TIP(P(0,0,-5)) "," LEVEL(4, 3, F), SPHERE(5), T))), 80 * PI, 0},
    {"torus of two faces", SHAPE(SOLID(FACE(LEVEL(38, 0, T) "," LEVEL(22, 0, F), TORUS(30, 8), T) ","
     FACE(LEVEL(38, 0, F) "," LEVEL(22, 0, T), TORUS(30, 8), T))), 960 * PI * PI, 3840 * PI * PI},
    {"cone without a tip", SHAPE(SHEET(FACE(LEVEL(1, 2, F), "[CONICAL_SURFACE(''," HOME ",0,26.565051177)]", T))),
     PI * ROOT_5, 0},
    {"frustum in degrees", SHAPE(FRUSTUM(18.43495)), (5 + 3 * ROOT_10) * PI, 7 * PI},
    {"frustum in radians", SHAPE_IN(RADIAN "," MILLIMETRE, FRUSTUM(0.32175)), (5 + 3 * ROOT_10) * PI, 7 * PI},
    {"frustum in degrees that are called radians", SHAPE_IN(RADIAN "," MILLIMETRE, FRUSTUM(18.43495)),
     (5 + 3 * ROOT_10) * PI, 7 * PI},
    {"cone with a vertex loop", SHAPE(SHEET(FACE(TIP(P(0,0,-1)) "," LEVEL(1, 0, F),
     "[CONICAL_SURFACE(''," HOME ",1,45)]", T))), PI * ROOT_2, 0},
    {"quarter turn", ELBOW(T, F, D(3,-4,0), T), 3 * PI * PI + 2 * PI, 1.5 * PI * PI},
    {"three quarters of a turn", ELBOW(F, T, D(3,-4,0), T), 9 * PI * PI + 2 * PI, 4.5 * PI * PI},
    {"quarter turn, against its surface", ELBOW(T, F, D(-3,4,0), F), 3 * PI * PI + 2 * PI, 1.5 * PI * PI},
    {"hole whose circles start 80 degrees on", SHAPE(SHEET(
     FACE(BORE(0, F) "," POLYGON(P(0,0,0), P(4,0,0), P(4,4,0), P(0,4,0)), PLANE(HOME), T) ","
     FACE(BORE(0, T) "," BORE(-1, F), "[CYLINDRICAL_SURFACE(''," AT(2,2,0) ",1)]", F))), 16 + PI, 0},
    {"subface and oriented face", SHAPE("[FACE_BASED_SURFACE_MODEL('',([CONNECTED_FACE_SET('',([ORIENTED_FACE('',*,"
     "[SUBFACE('',(" LEVEL(1, 0, T) ")," FACE(LEVEL(2, 0, T), PLANE(HOME), T) ")],.F.)]))]))]"), PI, 0},
    {"faceted solid", SHAPE(CUBE(2)), 24, 8},
    {"void", SHAPE("[BREP_WITH_VOIDS(''," SHELL(BALL_FACE(2)) ",([ORIENTED_CLOSED_SHELL('',*," SHELL(BALL_FACE(1))
     ",.F.)]))]"), 20 * PI, 28 * PI / 3},
    {"mirrored replica of a solid", SHAPE("[SOLID_REPLICA(''," CUBE(1) "," OPERATOR("$", D(0,-1,0), P(0,0,0), 2) ")]"),
     24, 8},
    {"solids that touch", SHAPE(CUBE(1) ",[MAPPED_ITEM('',[REPRESENTATION_MAP(" HOME "," SHAPE(CUBE(1)) ")],"
     AT(1,0,0) ")]"), 12, 2},
};
// clang-format on

ARENA_TEST(the_shape_has_its_area_and_volume) {
    assert_measures(arena, step_text(arena, shapes[index].shorthand), shapes[index]);
}

ARENA_TEST(the_prefix_of_the_unit_counts) {
    const char *shape = index ? SHAPE_IN(METRE("$"), CUBE(0.01)) : SHAPE_IN(MILLIMETRE, CUBE(10));
    ck_assert_double_eq_tol(convert_text(arena, step_text(arena, shape), "units=mm").summary.volume, 1000, 1e-6);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_shape_has_its_area_and_volume, 0, CB_COUNT(shapes));
    tcase_add_loop_test(tests, the_prefix_of_the_unit_counts, 0, 2);
}
