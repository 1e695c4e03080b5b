// Curves and points, for looking at in a CAD system or a viewer.
#ifndef CB_WIREFRAME_H
#define CB_WIREFRAME_H

#include "formats/writer.h"

typedef struct cb_wire {
    const cb_curve *curve; // or NULL for a point
    cb_vec3 point;
    int kind, faces[2]; // all from 1
} cb_wire;

typedef struct cb_wireframe {
    CB_LIST(cb_wire) wires;
    double unit; // in metres
    cb_tolerances tolerances;
} cb_wireframe;

typedef void cb_wireframe_writer(cb_arena *arena, const cb_wireframe *wireframe, const cb_sink *sink);

// Entities 126 and 116, with the kind as their level.
cb_wireframe_writer cb_write_iges_wireframe;
// Lines that follow each curve within the tolerance, and vertices.
cb_wireframe_writer cb_write_vtu_wireframe;

#endif
