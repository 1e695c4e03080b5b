// The further nodes of curved elements.
#ifndef CB_CURVING_H
#define CB_CURVING_H

#include "mesh/lattice.h"
#include "mesh/mesh.h"
#include "mesh/piece.h"

// Where a piece lies in the whole mesh.
typedef struct cb_berth {
    cb_vec3 *nodes;         // of the whole mesh
    const int *edge_starts; // by edge: the first of its inner nodes, which follow each other along it
    int *elements;          // the piece's first
    int next_node;          // the first of its own that is still free
} cb_berth;

// How many nodes cb_curve_elements adds.
double cb_count_curving_nodes(const cb_mesh_job *job, const cb_piece *piece);
// Completes elements that have their corners, and 0 for all other nodes. The nodes of the edges must be in place.
void cb_curve_elements(const cb_mesh_job *job, const cb_piece *piece, const cb_lattice_point *lattice, cb_berth berth);

#endif
