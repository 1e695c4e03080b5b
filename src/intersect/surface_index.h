// A surface prepared for many queries: its Bezier spans in a tree of boxes. Threads may share it.
#ifndef CB_SURFACE_INDEX_H
#define CB_SURFACE_INDEX_H

#include "nurbs/bernstein.h"
#include "nurbs/surface.h"

// The first child of a branch follows it directly.
typedef struct cb_span_node {
    cb_box box;
    const cb_surface *span; // a leaf's one Bezier span, on the surface's own parameters; NULL for a branch
    int second_child;
} cb_span_node;

typedef struct cb_surface_index {
    const cb_surface *surface;
    const cb_span_node *nodes;                 // the root comes first
    cb_bernstein binomials, squared_binomials; // for a span's degrees, and for twice those
} cb_surface_index;

const cb_surface_index *cb_surface_index_new(cb_arena *arena, const cb_surface *surface);

#endif
