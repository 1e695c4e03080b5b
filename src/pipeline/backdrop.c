#include "pipeline/backdrop.h"

#include "mesh/mesh.h"

static const double SIZE = 1.0 / 25; // of the diagonal
enum { PER_CIRCLE = 24, MOST_ATTEMPTS = 4 };

typedef struct request {
    const cb_model *model;
    const cb_mesh *mesh;
} request;

static cb_regions sound_regions(cb_arena *arena, const cb_model *model, cb_faults faults) {
    cb_regions rest = {0};
    for (int r = 0; r < model->regions.count; r++) {
        bool sound = true;
        for (int i = 0; i < faults.count; i++) sound &= faults.items[i].face != model->regions.items[r].face;
        if (sound) CB_PUSH(arena, rest, model->regions.items[r]);
    }
    return rest;
}

static void mesh_sound_faces(cb_arena *arena, void *data) {
    request *job = data;
    const cb_model *model = job->model;
    cb_mesh_options options = {SIZE * model->tolerances.diagonal, PER_CIRCLE, .corner_count = 3};
    for (int attempt = 1;; attempt++) {
        cb_faults faults = {0};
        job->mesh = cb_mesh_model(arena, model, &options, &faults);
        if (job->mesh || attempt == MOST_ATTEMPTS) return;
        cb_regions rest = sound_regions(arena, model, faults);
        model = cb_sew(arena, &rest, &model->tolerances);
    }
}

const c2b_mesh *cb_backdrop(cb_arena *arena, const cb_model *model) {
    request job = {.model = model};
    c2b_error error;
    int warnings = cb_warning_count(arena);
    if (cb_try(arena, mesh_sound_faces, &job, &error) == C2B_ERROR_MEMORY)
        cb_fail(arena, error.status, "%s", error.message);
    cb_warnings_truncate(arena, warnings);
    const cb_mesh *mesh = job.mesh;
    if (!mesh) return NULL;
    c2b_mesh shown = {mesh->node_count,          mesh->element_count, 3, 3, 1, (const double *)mesh->nodes,
                      .elements = mesh->elements};
    return CB_COPY(arena, c2b_mesh, &shown, 1);
}
