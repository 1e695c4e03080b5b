// A region prepared for exact questions, such as on which side of its borders a point lies.
#ifndef CB_FIELD_H
#define CB_FIELD_H

#include "model/model.h"

// A share of a border that is near its middle, but on no line of symmetry.
#define CB_OFF_CENTRE 0.437
// Within this many times the sag of the tracks, the exact borders decide.
#define CB_NEAR_IN_SAGS 3

// A border, and the distance within which something counts as lying on it.
typedef struct cb_fence {
    cb_border border;
    double reach;
    cb_box box; // holds all that is within reach
    bool loose; // it meets whatever face it runs within reach of, even if its own surface does not
} cb_fence;
typedef CB_LIST(cb_fence) cb_fences;

typedef struct cb_field {
    const cb_carrier *carrier;
    const cb_tolerances *tolerances;
    cb_box domain;    // as from cb_region_domain
    cb_fences fences; // the borders, in their order
    cb_region chart;  // private
} cb_field;

typedef enum cb_standing { CB_OUTSIDE, CB_ON_BORDER, CB_INSIDE } cb_standing;

typedef struct cb_whereabouts {
    cb_standing side;
    int fence; // on a border: the nearest
} cb_whereabouts;

cb_fence cb_fence_new(cb_border border, double reach, const cb_tolerances *tolerances);
// The reach of a border grows with the gap that sewing closed there.
cb_field cb_field_of_region(cb_arena *arena, const cb_model *model, int region);
// Other borders within the same field.
cb_field cb_field_within(cb_arena *arena, const cb_field *whole, cb_fences fences);

// For a point of the surface; its `t` is not read.
cb_whereabouts cb_field_locate(const cb_field *field, cb_station place);
// The distance to the nearest border, or `most` if that is less.
double cb_field_clearance(const cb_field *field, cb_station place, double most);

// The distance in space, or infinity if the way over the surface is far longer, as across a sharp trailing edge.
double cb_field_distance(const cb_field *field, cb_station a, cb_station b);
// The same to a border; `nearest` gets the place on it.
double cb_field_border_distance(const cb_field *field, const cb_border *border, cb_station place, cb_station *nearest);

// How far its stations are from the surface at most.
double cb_border_offset(const cb_border *border, const cb_carrier *carrier);
// The part of its curve that the border runs over, by rising parameter.
const cb_curve *cb_border_curve(cb_arena *arena, const cb_border *border);
// The station this share of the length along a border on the field's surface.
cb_station cb_field_station(const cb_field *field, const cb_border *border, double share);

#endif
