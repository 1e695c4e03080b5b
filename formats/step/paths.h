// A curve as STEP has it, which may be endless, with its own parameter; and its pieces as NURBS.
#ifndef CB_STEP_PATHS_H
#define CB_STEP_PATHS_H

#include "nurbs/curve.h"

typedef enum cb_path_kind {
    CB_PATH_LINE, // origin + t x
    CB_PATH_ELLIPSE,
    CB_PATH_PARABOLA,
    CB_PATH_HYPERBOLA,
    CB_PATH_SPLINE
} cb_path_kind;

typedef struct cb_path {
    cb_path_kind kind;
    cb_affine axes; // as in formats/geometry/curves.h
    const cb_curve *spline;
    // A trimmed path is the piece that cb_path_cut gives for these parameters, run backwards if `reversed`.
    bool trimmed, reversed;
    double from, to;
} cb_path;

static inline bool cb_path_is_endless(const cb_path *path) {
    return !path->trimmed && path->kind != CB_PATH_ELLIPSE && path->kind != CB_PATH_SPLINE;
}

cb_path cb_path_transform(cb_arena *arena, cb_path path, cb_affine map);
// All that is left after trimming, in its direction. Fails with C2B_ERROR_INPUT if that is endless or has no length.
const cb_curve *cb_path_whole(cb_arena *arena, const cb_path *path);

// These take no notice of trimming.
bool cb_path_is_closed(const cb_path *path);
cb_vec3 cb_path_point(const cb_path *path, double t);
// The parameter of a point that lies on the path, or close to it.
double cb_path_parameter(const cb_path *path, cb_vec3 point);
// The piece that runs from one parameter to the other, or NULL if it has no length. On a closed path it runs forwards,
// and once round if the two are the same place.
const cb_curve *cb_path_cut(cb_arena *arena, const cb_path *path, double from, double to);
// The same between two points.
const cb_curve *cb_path_between(cb_arena *arena, const cb_path *path, cb_vec3 start, cb_vec3 end);

#endif
