// Four-sided subsurfaces that tile a model and meet along whole sides.
#ifndef CB_LAYOUT_H
#define CB_LAYOUT_H

#include "model/fault.h"
#include "model/model.h"

typedef struct cb_chart cb_chart;

// A curve between two corners, on t from 0 to 1.
typedef struct cb_side {
    int corners[2];
    int edge;        // the model's edge that it follows, or -1 inside a region
    double from, to; // on that edge's curve
    int users[2];    // 4 * subsurface + place, or -1 as the second of a free side
    int strip;
    bool against_strip;
} cb_side;

// Sides that lie opposite each other in a subsurface chain into a strip, which has one knot vector and one element
// count.
typedef struct cb_strip {
    bool symmetric; // it meets itself the other way round
} cb_strip;

// The places of the sides round the unit square. Each runs the way of the other parameter.
enum { CB_U_LOW, CB_U_HIGH, CB_V_LOW, CB_V_HIGH };

// The paper's double mapping: the unit square goes into a region's chart, and from there into space, facing outward.
typedef struct cb_subsurface {
    int region;
    int sides[4];           // by place
    bool against[4];        // the side's own t falls as the subsurface's parameter rises
    const cb_curve *rim[4]; // by place, in the chart, on the subsurface's parameter; the map is their Coons patch
} cb_subsurface;

typedef struct cb_layout {
    const cb_model *model;
    const cb_chart **charts; // one for each region
    CB_LIST(cb_vec3) corners;
    CB_LIST(cb_side) sides;
    CB_LIST(cb_strip) strips;
    CB_LIST(cb_subsurface) subsurfaces; // in the order of the regions
} cb_layout;

// NULL if it adds faults.
const cb_layout *cb_lay_out(cb_arena *arena, const cb_model *model, cb_faults *faults);

#endif
