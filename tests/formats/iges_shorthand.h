// IGES entities in the shorthand of support/cad_text.h. Names that end in _DATA lack the brackets.
#ifndef TEST_IGES_SHORTHAND_H
#define TEST_IGES_SHORTHAND_H

// clang-format off
#define PATCH_DATA(corners) "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1," corners ",0,1,0,1"
#define SQUARE_DATA PATCH_DATA("0,0,0,1,0,0,0,1,0,1,1,0")
#define SQUARE "[" SQUARE_DATA "]"
#define PLANE "[108,0,0,1,0,0]"
#define CIRCLE(radius) "[100,0,0,0," #radius ",0," #radius ",0]"
#define SMALL_HOLE "[100,0,.5,.5,.75,.5,.75,.5]"
#define RECTANGLE(u0, u1, v0, v1) "[106,1,4,0," #u0 "," #v0 "," #u1 "," #v0 "," #u1 "," #v1 "," #u0 "," #v1 " form=63]"
#define ORIGIN "[116,0,0,0]"
#define X_WAY "[123,1,0,0]"
#define Z_WAY "[123,0,0,1]"
#define Z_AXIS "[110,0,0,0,0,0,1]"
#define SHIFT(x, y, z) "[124,1,0,0," #x ",0,1,0," #y ",0,0,1," #z "]"
// From the plane of x and y to that of x and z.
#define UPRIGHT "[124,1,0,0,0,0,0,-1,0,0,1,0,0]"

#define ON(surface, plane, space) "[142,0," surface "," plane "," space ",0]"
#define TRIMMED(surface, plane, space) "[144," surface ",1,0," ON(surface, plane, space) "]"
#define FLAT(curve) TRIMMED(PLANE, "0", curve)
#define UNTRIMMED(corners) "[144,[" PATCH_DATA(corners) " status=10000],0,0,0]"
#define BALL_SHELL(radius) "[514,1,[510,[196," ORIGIN "," #radius "],1,1,[508,1,1,[502,1,0,0," #radius "],1,1,0]],1]"
#define BALL(radius) "[186," BALL_SHELL(radius) ",1,0]"
// clang-format on

#endif
