// Unbounded and self-crossing surfaces, cut to the part that carries a face.
//
// Only the space curves of the loops count, and their directions do not. The result reaches a few per cent beyond
// them. A surface of revolution is whole, with its seam away from the loops if they leave room, and ends exactly where
// it meets its axis. Its (u,v) are therefore its own, but Su x Sv keeps its side. Bad data fails with C2B_ERROR_INPUT
// and the bare cause.
#ifndef CB_GEOMETRY_COVER_H
#define CB_GEOMETRY_COVER_H

#include "model/faces.h"

// The margin round a boundary, as a share of its extent.
#define CB_COVER_MARGIN 0.05

// Points along the loops of a face, close enough to follow them round an axis.
typedef struct cb_boundary {
    CB_LIST(cb_vec3) points;
    cb_ints loop_ends; // the index after each loop's last point
    cb_vec3 seam;      // where a seam belongs if the loops leave no room: on an edge that is used twice, or a vertex
    bool has_seam;     // there is such an edge
} cb_boundary;

cb_boundary cb_sample_boundary(cb_arena *arena, const cb_loop *loops, int count);
cb_boundary cb_move_boundary(cb_arena *arena, cb_boundary boundary, cb_affine map);
// The values of direction . (p - origin) on the boundary, with a margin, as x to y. Fails if there is no boundary.
cb_vec2 cb_boundary_extent(cb_arena *arena, const cb_boundary *boundary, cb_vec3 origin, cb_vec3 direction);
// The angle farthest from the loops, given one for each point (NAN where it has none); `crowded` if they go all round.
double cb_free_angle(const cb_boundary *boundary, const double *angles, double crowded);

// As cb_extrude, with its (u,v).
const cb_surface *cb_cover_extrusion(cb_arena *arena, const cb_curve *curve, cb_vec3 step, const cb_boundary *boundary);
// As cb_revolve. Of a curve that crosses the axis, the stretch that carries the boundary.
const cb_surface *cb_cover_revolution(cb_arena *arena, const cb_curve *curve, cb_affine frame,
                                      const cb_boundary *boundary);
// The same for an endless line. The apex is included if the boundary goes round it or comes near it.
const cb_surface *cb_cover_revolved_line(cb_arena *arena, cb_vec3 origin, cb_vec3 direction, cb_affine frame,
                                         const cb_boundary *boundary);

#endif
