// IGES surfaces, together with the (u,v) in which the file trims them.
#ifndef CB_IGES_SURFACES_H
#define CB_IGES_SURFACES_H

#include "formats/geometry/analytic.h"
#include "formats/iges/curves.h"

// A way to understand a coordinate t of a trimming curve: as the parameter scale t + shift.
typedef struct cb_iges_reading {
    double scale, shift;
} cb_iges_reading;

enum { CB_IGES_MOST_READINGS = 6 };

// One parameter of a surface, as the standard defines it.
typedef struct cb_iges_axis {
    double low, high;          // also those of the NURBS; infinite if there is no end
    double turn;               // what a whole turn adds, if the parameter is an angle; else 0
    const cb_iges_curve *warp; // unless NULL, the NURBS parameter is warped as it is on this curve
    cb_iges_reading readings[CB_IGES_MOST_READINGS]; // the standard's, then those of exporters that differ
    int reading_count;                               // 0 if the surface has no parameters
} cb_iges_axis;

typedef struct cb_iges_surface {
    // NULL for an analytic surface. Loops may use the whole, but without an outer loop the face is the part.
    const cb_surface *whole, *part;
    cb_analytic shape;
    cb_affine placement;      // of `shape` and `rim`; the NURBS are placed already
    const cb_iges_curve *rim; // the boundary of a bounded plane, or NULL
    cb_iges_axis axes[2];
    cb_iges_record rest; // stands after the entity's own parameters
} cb_iges_surface;

bool cb_iges_is_surface(int type);
// A surface that `user` refers to, moved by its own matrix.
const cb_iges_surface *cb_iges_read_surface(const cb_iges_record *user, cb_iges_entity *entity);
// From the file's (u,v) to those of the NURBS.
cb_vec2 cb_iges_nurbs_uv(const cb_iges_surface *surface, cb_vec2 uv);
// The point at the file's (u,v), or at the nearest end of the domain.
cb_vec3 cb_iges_surface_point(const cb_iges_surface *surface, cb_vec2 uv);
// The NURBS for a face with these loops on an analytic surface.
const cb_surface *cb_iges_cover(cb_arena *arena, const cb_iges_surface *surface, const cb_loop *loops, int count);
// The greatest distance of a loop's curves in space from an analytic surface, as a share of the loop's size.
double cb_iges_stray(cb_arena *arena, const cb_iges_surface *surface, const cb_loop *loop);

#endif
