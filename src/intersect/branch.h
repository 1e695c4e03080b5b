// A curve in which two surfaces meet, fitted to points that lie on both.
#ifndef CB_BRANCH_H
#define CB_BRANCH_H

#include "intersect/site.h"

// The three curves are in Bezier form and share one parameter, which is nearly the arc length from 0. Along a closed
// axis (u,v) runs on across the seam.
typedef struct cb_branch {
    const cb_curve *space, *plane[2];
    bool tangent; // the surfaces have one tangent plane along it
    bool crossed; // it was followed as a crossing, the way of cb_site_course
} cb_branch;
typedef CB_LIST(cb_branch) cb_branches;

// How a point of the curve is found from a guess.
typedef enum cb_path_kind {
    CB_PATH_CROSSING, // the gap is zero there
    CB_PATH_VALLEY,   // the gap has no slope there
    CB_PATH_GIVEN     // it is a point of a known curve, such as a rim
} cb_path_kind;

typedef struct cb_mark {
    cb_site site;
    cb_vec3 point, tangent;
    double t;     // on a given curve
    double doubt; // how far off the place may be
    bool node;    // a singular point or a pole: steps to it are bridged, not solved
} cb_mark;
typedef CB_LIST(cb_mark) cb_marks;

// Marks so close that the cubic between neighbours is a safe guess.
typedef struct cb_path {
    cb_path_kind kind;
    const cb_curve *given;
    cb_marks marks;
} cb_path;

// The mark at this share of the step between two others. `mark` comes with feet nearby.
bool cb_path_mark(const cb_couple *couple, const cb_path *path, const cb_mark *from, const cb_mark *to, double share,
                  cb_mark *mark);

// Appends one branch, or more if the path leads through poles. Returns false, and a place in `doubt`, if a part is
// not within `tolerance`.
bool cb_fit_path(cb_arena *arena, const cb_couple *couple, const cb_path *path, double tolerance, cb_branches *branches,
                 cb_vec3 *doubt);

// Whether the branch comes within `reach` of the point; if so, `nearest` is where.
bool cb_branch_passes(const cb_branch *branch, cb_vec3 point, double reach, cb_curve_jet *nearest);

#endif
