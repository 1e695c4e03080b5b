// What the model's shape asks of the sizes.
#ifndef CB_DEMANDS_H
#define CB_DEMANDS_H

#include "mesh/job.h"

// `squares` gets, for each region, about how many squares of the local size cover it.
cb_demands cb_find_demands(cb_arena *arena, const cb_mesh_job *job, double *squares);

#endif
