// Constrained Delaunay triangulation of points on an integer grid, where every predicate is exact.
#ifndef CB_DELAUNAY_H
#define CB_DELAUNAY_H

#include "base/arena.h"

// No coordinate is beyond this, so that the test for a circle fits in 128 bits.
enum { CB_GRID_REACH = 1 << 27 };

typedef struct cb_grid_point {
    int x, y;
    int rank; // decides between points on one circle, so that copies of a pattern are all cut alike
} cb_grid_point;

// Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, counter-clockwise.
typedef struct cb_half_edge {
    int origin, twin; // the twin is -1 on the frame
    bool fixed;
} cb_half_edge;

typedef struct cb_delaunay {
    cb_grid_point *points; // the given ones, and then the three corners of a frame round them
    cb_half_edge *edges;
    int *leaving; // for each point a half-edge from it, or -1 if it repeats another point
    int point_count, edge_count;
} cb_delaunay;

static inline int cb_next_edge(int edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}
static inline int cb_previous_edge(int edge) {
    return edge % 3 == 0 ? edge + 2 : edge - 1;
}

cb_delaunay cb_delaunay_new(cb_arena *arena, const cb_grid_point *points, int count);
// Makes the line between two points a fixed edge. Returns false if a point or a fixed edge is in the way.
bool cb_delaunay_fix(cb_arena *arena, cb_delaunay *mesh, int from, int to);
// The half-edge between two points, or -1.
int cb_delaunay_find(const cb_delaunay *mesh, int from, int to);

#endif
