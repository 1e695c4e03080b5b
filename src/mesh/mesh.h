// Conforming surface meshes with their nodes on the CAD geometry.
#ifndef CB_MESH_H
#define CB_MESH_H

#include "layout/layout.h"

typedef struct cb_mesh_options {
    double size;    // target edge length; 0 for a fortieth of the diagonal
    int per_circle; // least number of edges round a full turn; 0 for 16
} cb_mesh_options;

typedef struct cb_element {
    int nodes[4]; // counter-clockwise seen from outside
    int subsurface;
} cb_element;

typedef struct cb_mesh {
    const cb_layout *layout;
    cb_vec3 *nodes;
    cb_element *elements; // in the order of the subsurfaces
    int node_count, element_count;
} cb_mesh;

// Convex quadrilaterals. NULL if it adds faults.
const cb_mesh *cb_mesh_quadrilaterals(cb_arena *arena, const cb_layout *layout, const cb_mesh_options *options,
                                      cb_faults *faults);

#endif
