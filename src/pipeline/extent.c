// The size of a model, without converting it.
#include "model/outline.h"
#include "pipeline/call.h"
#include "pipeline/read.h"

typedef struct request {
    const c2b_model *model;
    cb_box box;
} request;

static void measure(cb_arena *arena, void *data) {
    request *job = data;
    cb_set_threads(arena, job->model->threads);
    cb_tolerances tolerances;
    cb_faults faults = {0};
    cb_regions regions = cb_outline_faces(arena, job->model->faces, 0, 0, &tolerances, &faults);
    if (!regions.count) cb_fail(arena, C2B_ERROR_GEOMETRY, "the model has no size, since no face has a sound outline");
    for (int i = 0; i < regions.count; i++) job->box = cb_box_join(job->box, cb_region_box(arena, &regions.items[i]));
}

c2b_status c2b_model_box(const c2b_model *model, double low[3], double high[3], c2b_error *error) {
    request job = {model, cb_box_empty()};
    c2b_status status = cb_call(measure, &job, false, error);
    for (int axis = 0; axis < 3 && !status; axis++) {
        low[axis] = cb_at(job.box.low, axis);
        high[axis] = cb_at(job.box.high, axis);
    }
    return status;
}
