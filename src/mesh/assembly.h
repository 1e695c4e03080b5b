// Joins the pieces into one mesh, and checks it.
#ifndef CB_ASSEMBLY_H
#define CB_ASSEMBLY_H

#include "mesh/complaint.h"
#include "mesh/mesh.h"
#include "mesh/piece.h"

// Fails with C2B_ERROR_USAGE if about so many elements cannot be held.
void cb_check_element_count(cb_arena *arena, const cb_mesh_job *job, double count);
// The mesh is sound if no complaint is added. `pieces` and `complaints` are by region. All goes into `arena`.
cb_mesh cb_assemble_mesh(cb_arena *arena, const cb_mesh_job *job, const cb_piece *pieces, cb_complaints *complaints);

#endif
