// Finds the nearly flat facets of two curves or surfaces that may meet, by halving Bezier spans.
#ifndef CB_FACETS_H
#define CB_FACETS_H

#include "base/box_tree.h"
#include "intersect/effort.h"
#include "intersect/foot.h"

// The Bezier spans of a surface, or of a curve, which then is along u. Threads may share it.
typedef struct cb_spans {
    cb_carrier carrier; // of a surface
    const cb_curve *curve;
    int orders[2], counts[2]; // control points in a span, and spans
    const double *breaks[2];
    const cb_vec4 *net;
    const cb_box *boxes;
    const cb_box_tree *tree;
    cb_box box;
} cb_spans;

const cb_spans *cb_spans_of_surface(cb_arena *arena, const cb_carrier *carrier);
const cb_spans *cb_spans_of_curve(cb_arena *arena, const cb_curve *curve);

typedef struct cb_facet cb_facet;
struct cb_facet {
    cb_vec2 low, high;
    double size;
    // The rest is private.
    const cb_spans *spans;
    const cb_vec4 *net;
    const cb_vec3 *points;
    cb_box box, extent; // the second is along `axes`
    cb_vec3 axes[3];
    double lengths[2];
    int depth, split_axis; // -1 if it is flat
    cb_facet *halves;
    cb_vec2 visits[4];
    const cb_foot *centre;
    int visit_count;
};

// One owner's facets, made as they are needed and kept for the next search.
typedef struct cb_facets {
    cb_arena *arena;
    const cb_spans *spans;
    cb_facet **roots;
    cb_effort *effort; // of the searches in which these are the second; NULL at first
} cb_facets;

cb_facets cb_facets_new(cb_arena *arena, const cb_spans *spans);

typedef void cb_facet_visitor(cb_facet *first, cb_facet *second, void *data);

// Visits the pairs that are not proved to be over `margin` apart, nor outside `within`. The first may be of a curve;
// then its facet is not much the larger. Returns false if there are too many.
bool cb_facets_meet(cb_facets *first, cb_facets *second, cb_box within, double margin, cb_facet_visitor *visit,
                    void *data);

// The foot in the middle of a facet of this surface.
const cb_foot *cb_facet_centre(cb_facets *owner, cb_facet *facet);

// A facet is compared once with each layer of the other surface, which is known by the foot of the facet's centre.
// Whether one of the feet so far is in the facet `under`.
bool cb_facet_has_visited(const cb_facet *facet, const cb_facet *under);
// Whether this foot, which was found from `under`, is a new one.
bool cb_facet_first_visit(cb_facet *facet, const cb_facet *under, const cb_foot *foot);

#endif
