// A trimmed piece of a surface, bounded by an unordered set of directed curves.
//
// There are no loops to keep in order: borders meet end to start, a seam or a pole needs no border, and a region may
// have several parts. So cutting a region only splits, drops and adds borders.
#ifndef CB_REGION_H
#define CB_REGION_H

#include "model/faces.h"
#include "model/tolerances.h"
#include "nurbs/carrier.h"

typedef struct cb_station {
    double t;      // on the border's curve
    cb_vec3 point; // of that curve
    cb_vec2 uv;    // of the nearest point of the surface; continuous along a border, also across a seam
} cb_station;

// The material lies to the left, seen from Su x Sv.
typedef struct cb_border {
    const cb_curve *curve;   // in space
    const cb_station *track; // from start to end; t rises or falls throughout
    int count;               // of stations, at least 2
    int key;                 // cb_trim's `edge`
    int edge;                // in a sewn model, the index of the edge
} cb_border;
typedef CB_LIST(cb_border) cb_borders;

typedef struct cb_region {
    const cb_face *face; // where it came from
    cb_carrier carrier;
    cb_borders borders; // none: all of a closed surface
    bool reversed;      // the outside is against Su x Sv
    int body;           // as in cb_face
    bool solid;
    CB_LIST(const cb_face *) merged; // the other faces that it covers; in a copy of a body, those of the original
    int copies;                      // how many faces of repeated bodies it stands for besides its own
    int shell;                       // in a sewn model, the index of the shell
} cb_region;
typedef CB_LIST(cb_region) cb_regions;

static inline cb_station cb_border_start(const cb_border *border) {
    return border->track[0];
}
static inline cb_station cb_border_end(const cb_border *border) {
    return border->track[border->count - 1];
}

// A line on even parameters.
static inline bool cb_border_is_straight(const cb_border *border) {
    return border->curve->basis.count == 2 && !border->curve->rational;
}

// A side that sewing could shrink to a vertex is a pole.
cb_carrier cb_carrier_for_region(const cb_surface *surface, const cb_tolerances *tolerances);

// Follows `curve` from t = from to t = to over the surface. `middle` is near the (u,v) half way.
cb_border cb_border_new(cb_arena *arena, const cb_carrier *carrier, const cb_curve *curve, double from, double to,
                        cb_vec2 middle, const cb_tolerances *tolerances);
// The same for a curve whose (u,v) is known, on the same parameter. It stays on course where the surface is degenerate.
cb_border cb_border_along(cb_arena *arena, const cb_carrier *carrier, const cb_curve *curve, const cb_curve *plane,
                          double from, double to, const cb_tolerances *tolerances);
// Between the stations of the track.
cb_vec2 cb_border_rough_uv(const cb_border *border, double t);
// The exact station at t.
cb_station cb_border_station(const cb_border *border, const cb_carrier *carrier, double t,
                             const cb_tolerances *tolerances);
// The part between two stations; it runs against the border if they are in the other order.
cb_border cb_border_part(cb_arena *arena, const cb_border *border, cb_station from, cb_station to);
cb_border cb_border_reverse(cb_arena *arena, const cb_border *border);
// The distance to the border's curve; `t` gets the nearest place.
double cb_border_nearest(const cb_border *border, cb_vec3 point, double *t);
// The unit direction of travel at t.
cb_vec3 cb_border_direction(const cb_border *border, double t);
// The parameter that lies this share of the length along the border.
double cb_border_parameter(const cb_border *border, double share);
// The unit vector along the surface, at right angles to the border, into the material.
cb_vec3 cb_border_inward(const cb_border *border, const cb_carrier *carrier, cb_station station);
// Of the track.
double cb_border_length(const cb_border *border);
cb_box cb_border_box(const cb_border *border);
cb_box cb_borders_box(const cb_borders *borders);

// Whether (u,v) is in the region. It goes by the tracks, so it is unsure within `tolerances.track` of a border.
bool cb_region_contains(const cb_region *region, cb_vec2 uv);
// Whether the surface next to the pole at that side of the carrier is in the region.
bool cb_region_holds_pole(const cb_region *region, int axis, int end);
// Whether that side is a pole, and the region holds it or comes near it.
bool cb_region_reaches_pole(const cb_region *region, int axis, int end);
// A box in the (u,v) plane round the region; along a closed axis it may leave the domain.
cb_box cb_region_domain(const cb_region *region);
// Whether that box goes all the way round a closed axis.
bool cb_domain_wraps(const cb_carrier *carrier, cb_box domain, int axis);

typedef struct cb_sample {
    cb_vec3 point;
    cb_vec3 area; // along Su x Sv, as long as the area that the sample stands for
} cb_sample;
typedef CB_LIST(cb_sample) cb_samples;

// Those points of a coarse grid that lie in the region. A thin region may have none.
cb_samples cb_region_samples(cb_arena *arena, const cb_region *region);
// Of the tracks and those samples, so it may fall a little short.
cb_box cb_region_box(cb_arena *arena, const cb_region *region);

#endif
