// Conforming surface meshes with their nodes on the CAD geometry.
#ifndef CB_MESH_H
#define CB_MESH_H

#include "model/fault.h"
#include "model/model.h"

// Gmsh has no types of element beyond this.
enum { CB_HIGHEST_MESH_ORDER = 10 };

typedef struct cb_mesh_options {
    double size;                // target edge length; 0 for a fortieth of the diagonal
    int per_circle;             // least number of edges round a full turn; 0 for 16
    int corner_count;           // 3 or 4
    int order;                  // 0 for 1
    const double *region_sizes; // NULL, or for each region its own target; 0 for `size`
} cb_mesh_options;

typedef struct cb_mesh {
    cb_vec3 *nodes;
    int *elements; // the nodes of each in the order of cb_element_lattice, counter-clockwise seen from outside
    int *regions;  // for each element; they rise
    const double *deviations; // of each element from the surface, at its cb_probe_point
    int node_count, element_count, nodes_per_element;
} cb_mesh;

// Every element is convex, faces outward and, if it is curved, is proved not to fold. Every side is run once each way,
// except along a free edge of the model. NULL if it adds faults. Fails with C2B_ERROR_USAGE if the sizes ask for more
// elements than can be held.
const cb_mesh *cb_mesh_model(cb_arena *arena, const cb_model *model, const cb_mesh_options *options, cb_faults *faults);

#endif
