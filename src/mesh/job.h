// What all steps of meshing know.
#ifndef CB_JOB_H
#define CB_JOB_H

#include "layout/atlas.h"
#include "mesh/size_field.h"

typedef struct cb_mesh_job {
    const cb_model *model; // every edge has vertices
    const cb_sheet *sheets;
    int corner_count, order;
    double turn;           // the greatest angle that a side may span
    const double *targets; // by region: the size where nothing asks for less
    double largest_target;
    cb_size_field field;
    cb_doubles *stops; // by edge: the parameters of its nodes, from end to end
} cb_mesh_job;

// Quadrilaterals come from halving a mesh that is this many times as coarse.
static inline int cb_stride(const cb_mesh_job *job) {
    return job->corner_count == 4 ? 2 : 1;
}

static inline double cb_edge_target(const cb_mesh_job *job, const cb_edge *edge) {
    double target = INFINITY;
    for (int i = 0; i < edge->use_count; i++) target = cb_min(target, job->targets[edge->uses[i].region]);
    return target;
}

#endif
