// Triangles that fill a polygon with holes, in a chart that may be periodic.
#ifndef CB_TRIANGULATE_H
#define CB_TRIANGULATE_H

#include "base/delaunay.h"
#include "base/vector.h"

// The material lies to its left.
typedef struct cb_chord {
    int from, to;
    int turns; // the periods by which `to` is moved
} cb_chord;

typedef struct cb_polygon {
    const cb_vec2 *points; // those that no chord names become inner corners, if they are inside
    const cb_chord *chords;
    int point_count, chord_count;
    double period; // along x, or 0; with one, every x is from 0 to the period
} cb_polygon;

// Triangle t has the sides 3t, 3t + 1 and 3t + 2, counter-clockwise.
typedef struct cb_triangle_side {
    cb_chord line;
    int twin, chord; // one of them is -1
} cb_triangle_side;
typedef CB_LIST(cb_triangle_side) cb_triangle_sides;

// Returns -1, or a chord that crosses another, touches a point or has material on the wrong side.
int cb_triangulate(cb_arena *arena, const cb_polygon *polygon, cb_triangle_sides *sides);

#endif
