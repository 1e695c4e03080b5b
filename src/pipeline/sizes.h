// The options of a mesh, as the mesher takes them.
#ifndef CB_SIZES_H
#define CB_SIZES_H

#include "mesh/mesh.h"
#include "pipeline/plan.h"

// Fails with C2B_ERROR_USAGE if a size is given for a name that nothing has.
cb_mesh_options cb_mesh_request(cb_arena *arena, const c2b_options *options, const cb_plan *plan,
                                const cb_conversion *conversion);

#endif
