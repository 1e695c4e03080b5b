// What all steps of meshing know.
#ifndef CB_JOB_H
#define CB_JOB_H

#include "layout/atlas.h"
#include "mesh/size_field.h"

#define CB_DEFAULT_SIZE (1.0 / 40) // of the diagonal

// At knife edges and degenerate tips, CAD surfaces fold back on themselves. An element up to this many fit tolerances
// long may lie across such a place.
#define CB_UNRESOLVED 16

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

// What small features are measured against. A coarse target does not make them any less important.
static inline double cb_usual_size(const cb_mesh_job *job, int region) {
    return cb_min(job->targets[region], CB_DEFAULT_SIZE * job->model->tolerances.diagonal);
}

static inline double cb_edge_target(const cb_mesh_job *job, const cb_edge *edge) {
    double target = INFINITY;
    for (int i = 0; i < edge->use_count; i++) target = cb_min(target, job->targets[edge->uses[i].region]);
    return target;
}

#endif
