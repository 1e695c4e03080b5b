// The size of a model, without converting it.
#include "model/outline.h"
#include "pipeline/call.h"
#include "pipeline/read.h"

// Lines each way of the grid on which a face's bulge beyond its borders is sought.
enum { GRID = 33 };

typedef struct request {
    const c2b_model *model;
    cb_box box;
} request;

static cb_box add_region(cb_arena *arena, cb_box box, const cb_region *region) {
    double u[GRID], v[GRID];
    for (int i = 0; i < GRID; i++) {
        u[i] = cb_mix(region->carrier.low.x, region->carrier.high.x, i / (GRID - 1.0));
        v[i] = cb_mix(region->carrier.low.y, region->carrier.high.y, i / (GRID - 1.0));
    }
    cb_vec3 points[GRID * GRID];
    cb_surface_grid(arena, region->carrier.surface, u, GRID, v, GRID, points, NULL, NULL);
    for (int i = 0; i < GRID * GRID; i++)
        if (cb_box_distance(box, points[i]) > 0 && cb_region_contains(region, (cb_vec2){u[i % GRID], v[i / GRID]}))
            box = cb_box_add(box, points[i]);
    return box;
}

static void measure(cb_arena *arena, void *data) {
    request *job = data;
    cb_set_threads(arena, job->model->threads);
    cb_tolerances tolerances;
    cb_faults faults = {0};
    cb_regions regions = cb_outline_faces(arena, job->model->faces, 0, 0, &tolerances, &faults);
    if (!regions.count) cb_fail(arena, C2B_ERROR_GEOMETRY, "the model has no size, since no face has a sound outline");
    for (int i = 0; i < regions.count; i++)
        for (int k = 0; k < regions.items[i].borders.count; k++)
            job->box = cb_box_join(job->box, cb_border_box(&regions.items[i].borders.items[k]));
    for (int i = 0; i < regions.count; i++) job->box = add_region(arena, job->box, &regions.items[i]);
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
