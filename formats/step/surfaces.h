// Surface entities.
#ifndef CB_STEP_SURFACES_H
#define CB_STEP_SURFACES_H

#include "formats/geometry/analytic.h"
#include "formats/step/file.h"
#include "formats/step/paths.h"

typedef enum cb_step_surface_kind {
    CB_STEP_ANALYTIC,
    CB_STEP_SPLINE,
    CB_STEP_REVOLUTION,
    CB_STEP_EXTRUSION,
    CB_STEP_OFFSET,
    CB_STEP_REPLICA
} cb_step_surface_kind;

// A surface as STEP has it, which may be endless. Its parameters are the file's, with angles in radians.
typedef struct cb_step_surface {
    cb_step_surface_kind kind;
    cb_analytic analytic;
    const cb_surface *spline;
    const cb_path *swept;                // without its `reversed`, which is in `flipped`
    cb_affine map;                       // the frame of a revolution, the step of an extrusion as z, or a replica's map
    const struct cb_step_surface *basis; // of an offset or a replica
    double distance;                     // along Su x Sv
    bool flipped;                        // the file's normal is against Su x Sv
    bool trimmed;                        // to the rectangle from `low` to `high`
    cb_vec2 low, high;
} cb_step_surface;

const cb_step_surface *cb_step_read_surface(cb_step_file *file, cb_step_value reference);
// What one unit of the file's u and v is in the surface's.
cb_vec2 cb_step_parameter_units(const cb_step_file *file, const cb_step_surface *surface);

// surface_nurbs.c

// For (u,v) as the file writes them.
cb_vec3 cb_step_surface_point(cb_step_file *file, const cb_step_surface *surface, cb_vec2 written);
// The image in space of a curve in those (u,v).
cb_path cb_step_lift(cb_step_file *file, const cb_step_surface *surface, const cb_path *flat);
// Enough of the surface to carry the boundary, or all of it if that is empty. Su x Sv keeps its side.
const cb_surface *cb_step_surface_nurbs(cb_step_file *file, const cb_step_surface *surface,
                                        const cb_boundary *boundary);
bool cb_step_surface_is_endless(const cb_step_surface *surface);

#endif
