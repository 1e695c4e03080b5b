// STEP entities in the shorthand of support/cad_text.h.
#ifndef TEST_STEP_SHORTHAND_H
#define TEST_STEP_SHORTHAND_H

// clang-format off
#define P(...) "[CARTESIAN_POINT('',(" #__VA_ARGS__ "))]"
#define D(...) "[DIRECTION('',(" #__VA_ARGS__ "))]"
#define FRAME(origin, z, x) "[AXIS2_PLACEMENT_3D(''," origin "," z "," x ")]"
#define AT(...) FRAME(P(__VA_ARGS__), "$", "$")
#define HOME AT(0,0,0)
#define OPERATOR(x, y, origin, scale) "[CARTESIAN_TRANSFORMATION_OPERATOR_3D('','',''," x "," y "," origin "," #scale ",$)]"

#define METRE(prefix) "[(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(" prefix ",.METRE.))]"
#define MILLIMETRE METRE(".MILLI.")
#define INCH "[(CONVERSION_BASED_UNIT('INCH',[LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4)," MILLIMETRE ")])" \
    "LENGTH_UNIT()NAMED_UNIT(*))]"
#define RADIAN "[(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))]"
#define DEGREE "[(CONVERSION_BASED_UNIT('DEGREE',[PLANE_ANGLE_MEASURE_WITH_UNIT(0.0174532925," RADIAN ")])" \
    "NAMED_UNIT(*)PLANE_ANGLE_UNIT())]"
#define SHAPE_IN(units, items) "[SHAPE_REPRESENTATION('',(" items "),[GLOBAL_UNIT_ASSIGNED_CONTEXT('','',(" units "))])]"
#define SHAPE(items) SHAPE_IN(MILLIMETRE "," DEGREE, items)
#define PRODUCT(name) "[PRODUCT_DEFINITION('','',[PRODUCT_DEFINITION_FORMATION('','',[PRODUCT('','" name "','',())])],$)]"
#define SHAPE_OF(owner) "[PRODUCT_DEFINITION_SHAPE('',''," owner ")]"
#define PART(name, shape) "[SHAPE_DEFINITION_REPRESENTATION(" SHAPE_OF(PRODUCT(name)) "," shape ")]"

#define LINE(point, direction, magnitude) "[LINE(''," point ",[VECTOR(''," direction "," #magnitude ")])]"
#define CIRCLE(frame, radius) "[CIRCLE(''," frame "," #radius ")]"
#define TRIMMED(curve, from, to) "[TRIMMED_CURVE(''," curve ",(PARAMETER_VALUE(" #from ")),(PARAMETER_VALUE(" #to \
    ")),.T.,.PARAMETER.)]"
#define PLANE(frame) "[PLANE(''," frame ")]"
#define SPHERE(radius) "[SPHERICAL_SURFACE(''," HOME "," #radius ")]"
#define BILINEAR(corner) "[BEZIER_SURFACE('',1,1,((" P(0,0,0) "," P(0,1,0) "),(" P(1,0,0) "," corner ")),$,.F.,.F.,.F.)]"
#define SQUARE BILINEAR(P(1,1,0))
#define SET(items) "[GEOMETRIC_SET('',(" items "))]"

#define VERTEX(point) "[VERTEX_POINT(''," point ")]"
#define USE(edge, way) "[ORIENTED_EDGE('',*,*," edge ",." #way ".)]"
#define EDGE(start, end, curve) "[EDGE_CURVE(''," VERTEX(start) "," VERTEX(end) "," curve ",.T.)]"
#define BOUND(loop) "[FACE_BOUND(''," loop ",.T.)]"
#define LOOP(uses) BOUND("[EDGE_LOOP('',(" uses "))]")
#define RING(point, curve, way) LOOP(USE(EDGE(point, point, curve), way))
#define TIP(point) BOUND("[VERTEX_LOOP(''," VERTEX(point) ")]")
#define POLYGON(a, b, c, d) BOUND("[POLY_LOOP('',(" a "," b "," c "," d "))]")
#define FACE(bounds, surface, sense) "[ADVANCED_FACE('',(" bounds ")," surface ",." #sense ".)]"
#define FACET(a, b, c, d) "[FACE('',(" POLYGON(a, b, c, d) "))]"
#define SHEET(faces) "[SHELL_BASED_SURFACE_MODEL('',([OPEN_SHELL('',(" faces "))]))]"
#define SHELL(faces) "[CLOSED_SHELL('',(" faces "))]"
#define SOLID(faces) "[MANIFOLD_SOLID_BREP(''," SHELL(faces) ")]"
#define BALL_FACE(radius) FACE(TIP(P(0,0,radius)), SPHERE(radius), T)
#define CUBE(s) "[FACETED_BREP(''," SHELL( \
    FACET(P(0,0,0), P(0,s,0), P(s,s,0), P(s,0,0)) "," FACET(P(0,0,s), P(s,0,s), P(s,s,s), P(0,s,s)) "," \
    FACET(P(0,0,0), P(s,0,0), P(s,0,s), P(0,0,s)) "," FACET(P(0,s,0), P(0,s,s), P(s,s,s), P(s,s,0)) "," \
    FACET(P(0,0,0), P(0,0,s), P(0,s,s), P(0,s,0)) "," FACET(P(s,0,0), P(s,s,0), P(s,s,s), P(s,0,s))) ")]"
// clang-format on

#endif
