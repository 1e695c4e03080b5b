// All that two regions have in common: the intersection of their surfaces, cut down to what lies in both.
#ifndef CB_CONTACT_H
#define CB_CONTACT_H

#include "intersect/surface_surface.h"
#include "trim/operand.h"

// It crosses no border of either region.
typedef struct cb_contact_curve {
    cb_fence fences[2]; // the same part of one curve, by rising parameter, on each region
    const cb_curve
        *planes[2]; // (u,v) on that parameter; NULL if the curve is an edge: a loose one, or round a shared area
    int along[2];   // the border of each region on which it runs, or -1
    bool tangent;
} cb_contact_curve;

typedef struct cb_contact_place {
    cb_vec3 point;
    cb_vec2 uv[2];
} cb_contact_place;
typedef CB_LIST(cb_contact_place) cb_contact_places;

typedef struct cb_contact {
    int regions[2];
    CB_LIST(cb_contact_curve) curves;
    cb_contact_places points;   // contacts that are on no curve
    cb_contact_places overlaps; // one place in a shared area, if there is any
    cb_contact_places doubts;   // where something may be missing or wrong
} cb_contact;
typedef CB_LIST(cb_contact) cb_contacts;

// Fills all but `regions`. `spans` are those of the operands' carriers.
void cb_find_contact(cb_arena *arena, const cb_operand *const operands[2], const cb_spans *const spans[2],
                     cb_effort *effort, cb_contact *contact);

#endif
