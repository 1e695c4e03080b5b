// Where a curve meets a surface: in points, and in runs along which it lies in the surface.
#ifndef CB_CURVE_SURFACE_H
#define CB_CURVE_SURFACE_H

#include "intersect/facets.h"
#include "intersect/site.h"

// A point if from == to.
typedef struct cb_meeting {
    double from, to; // on the curve
    cb_foot foot;    // at `from`
} cb_meeting;

typedef struct cb_meetings {
    CB_LIST(cb_meeting) list; // by rising parameter
    bool resolved;            // false: the distance was too rough near `doubt`, so the list may be short
    cb_vec3 doubt;
} cb_meetings;

// Meetings outside the box `within` may be left out.
cb_meetings cb_curve_meets_surface(cb_arena *arena, const cb_spans *curve, cb_facets *surface, cb_box within,
                                   double touch);

#endif
