// Joins the pieces into one mesh.
#ifndef CB_ASSEMBLY_H
#define CB_ASSEMBLY_H

#include "mesh/lattice.h"
#include "mesh/mesh.h"
#include "mesh/piece.h"

// The nodes are those of the vertices, then those inside each edge, then those inside each region.
typedef struct cb_assembly {
    const cb_mesh_job *job;
    const cb_piece *pieces; // by region
    cb_mesh mesh;
    int *vertex_nodes, *edge_starts;
    int *node_starts, *element_starts; // by region
    const cb_lattice_point *lattice;
} cb_assembly;

// Fails with C2B_ERROR_USAGE if about so many elements cannot be held.
void cb_check_element_count(cb_arena *arena, int nodes_per_element, double count);
cb_assembly cb_assemble_mesh(cb_arena *arena, const cb_mesh_job *job, const cb_piece *pieces);

int cb_node_at_stop(const cb_assembly *self, int edge, int stop);
// The nodes of an element of a piece.
static inline int *cb_assembled_element(const cb_assembly *self, int region, int index) {
    return self->mesh.elements + (ptrdiff_t)(self->element_starts[region] + index) * self->mesh.nodes_per_element;
}

#endif
