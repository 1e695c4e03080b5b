// Two surfaces seen at one place: the gap between them as a function on the first, with its slope and its bend.
#ifndef CB_SITE_H
#define CB_SITE_H

#include "intersect/effort.h"
#include "intersect/foot.h"

// Round a contact, a gap of up to this many times `touch` still belongs to the contact.
enum { CB_CONTACT_ZONE = 8 };

// The sine of the least angle at which a curve clearly leaves over a rim.
#define CB_LEAVING 0.01

// The lengths by which contact is judged.
typedef struct cb_scales {
    double size;      // of the smaller of the two things that meet
    double touch;     // a gap up to this is contact
    double precision; // of iterations
    double blur;      // the farthest that a contact in one point, up to fourth order, stays within `touch`
} cb_scales;

cb_scales cb_scales_new(double size, double touch);

typedef struct cb_couple {
    const cb_carrier *carriers[2];
    cb_scales scales;
    cb_effort *effort;
} cb_couple;

typedef struct cb_site {
    cb_foot feet[2];
} cb_site;

// The second derivative of the gap: its principal values, the greater in size first, and their directions.
typedef struct cb_bend {
    double values[2];
    cb_vec3 directions[2];
} cb_bend;

static inline cb_vec3 cb_site_point(const cb_site *site) {
    return cb_mix3(site->feet[0].point, site->feet[1].point, 0.5);
}
// The height of the first surface over the second.
static inline double cb_site_gap(const cb_site *site) {
    return cb_dot(cb_sub(site->feet[0].point, site->feet[1].point), site->feet[1].normal);
}
// The gradient of the gap. Its length is the sine of the angle between the surfaces.
static inline cb_vec3 cb_site_slope(const cb_site *site) {
    cb_vec3 first = site->feet[0].normal, second = site->feet[1].normal;
    return cb_add_scaled(second, first, -cb_dot(first, second));
}
// Along the curve of intersection, and as long as the slope.
static inline cb_vec3 cb_site_course(const cb_site *site) {
    return cb_cross(site->feet[0].normal, site->feet[1].normal);
}
static inline double cb_site_depth(const cb_site *site) {
    return cb_min(site->feet[0].depth, site->feet[1].depth);
}
static inline cb_site cb_site_swapped(const cb_site *site) {
    return (cb_site){{site->feet[1], site->feet[0]}};
}
// The change of the slope along a direction.
cb_vec3 cb_site_bend_along(const cb_site *site, cb_vec3 direction);
cb_bend cb_site_bend(const cb_site *site);

// These move the site, and return false if it does not settle.
// To the first surface under `point`, and from there to the second.
bool cb_site_move(const cb_couple *couple, cb_vec3 point, cb_site *site);
// To where the surfaces cross in the plane through `origin` across the unit vector `direction`.
bool cb_site_find_crossing(const cb_couple *couple, cb_vec3 origin, cb_vec3 direction, cb_site *site);
// To where the gap has no slope within that plane, no farther than `reach` from `origin`. `doubt` gets the uncertainty
// of that place.
bool cb_site_find_valley(const cb_couple *couple, cb_vec3 origin, cb_vec3 direction, double reach, cb_site *site,
                         double *doubt);
// To a place within `blur` where the surfaces touch with one tangent plane.
bool cb_site_find_contact(const cb_couple *couple, cb_site *site);

// Whether the surfaces stay so near, all the way from the site to `point`, that both are one contact.
bool cb_site_merges_with(const cb_couple *couple, const cb_site *site, cb_vec3 point);

// Whether the surfaces share an area at the site, and whether that fades nearby. `inside` gets a place within it.
typedef enum cb_overlap { CB_NO_OVERLAP, CB_FADING_OVERLAP, CB_FULL_OVERLAP } cb_overlap;
cb_overlap cb_site_overlap(const cb_couple *couple, const cb_site *site, cb_site *inside);

#endif
