// Follows a crossing or a tangent curve from one of its points to both its ends.
#ifndef CB_MARCH_H
#define CB_MARCH_H

#include "intersect/branch.h"
#include "intersect/seeds.h"

// What is known of the intersection already.
typedef struct cb_landmarks {
    cb_places stops;      // on rims: a march lands on them, so it cannot step over a short way out of the domain
    cb_sites nodes;       // singular points and poles, at which crossings end
    cb_branches branches; // a march ends on those that are not `crossed`
} cb_landmarks;

typedef enum cb_ending {
    CB_ENDS_FIRM, // at a rim, a node, a branch, or its own start
    CB_ENDS_LOST  // no further step was found: a tangent curve fades there, and a crossing is unresolved
} cb_ending;

// A crossing runs the way of cb_site_course. `endings` are those at the first and the last mark.
cb_path cb_march(cb_arena *arena, const cb_couple *couple, const cb_landmarks *known, cb_path_kind kind,
                 const cb_site *start, cb_ending endings[2]);

// Whether the site is in the zone of a branch that is not `crossed`; `nearest` gets the place on it.
bool cb_joins_branch(const cb_couple *couple, const cb_branches *branches, const cb_site *site, cb_vec3 *nearest);

#endif
