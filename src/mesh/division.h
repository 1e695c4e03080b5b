// The nodes of an edge.
#ifndef CB_DIVISION_H
#define CB_DIVISION_H

#include "mesh/job.h"

// Parameters from end to end that follow the size field, with at least `fewest` sides, and a whole number of strides.
cb_doubles cb_divide_edge(cb_arena *arena, const cb_mesh_job *job, int edge, int fewest);
// Whether a side of the edge is longer than this field allows.
bool cb_edge_is_too_coarse(const cb_mesh_job *job, int edge, const cb_size_field *field);

#endif
