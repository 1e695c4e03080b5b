#include "mesh/division.h"

// An edge may be this many sides too long before one more is added.
static const double SLACK = 0.24;
// The field is sampled at steps of this share of the size.
static const double STEP = 0.5;

cb_doubles cb_divide_edge(cb_arena *arena, const cb_mesh_job *job, int edge, int fewest) {
    const cb_edge *own = &job->model->edges.items[edge];
    double end = cb_curve_end(own->curve), target = cb_edge_target(job, own), total = 0, size = 0;
    cb_arena *scratch = cb_arena_child(arena);
    CB_LIST(cb_vec2) samples = {0}; // the parameter, and the sides needed up to it
    for (double t = 0, before = 0;;) {
        double next = cb_size_at(&job->field, cb_curve_point(own->curve, t), target);
        if (t > 0) total += 2 * (t - before) / (size + next);
        CB_PUSH(scratch, samples, (cb_vec2){t, total});
        if (t == end) break;
        size = next;
        before = t;
        t = cb_min(t + STEP * size, end);
    }
    int stride = cb_stride(job);
    if (own->vertices[0] == own->vertices[1]) fewest = cb_max_int(fewest, 3 * stride);
    int count = stride * (int)ceil(cb_max(total - SLACK, fewest) / stride);
    double *stops = CB_NEW(arena, double, count + 1);
    const cb_vec2 *sample = samples.items;
    for (int k = 1; k < count; k++) {
        double wanted = total * k / count;
        while (sample[1].y < wanted) sample++;
        stops[k] = cb_mix(sample[0].x, sample[1].x, (wanted - sample[0].y) / (sample[1].y - sample[0].y));
    }
    stops[count] = end;
    cb_arena_free(scratch);
    return (cb_doubles){stops, count + 1, count + 1};
}

bool cb_edge_is_too_coarse(const cb_mesh_job *job, int edge, const cb_size_field *field) {
    const cb_doubles *stops = &job->stops[edge];
    for (int k = 1; k < stops->count; k++) {
        double length = stops->items[k] - stops->items[k - 1];
        cb_vec3 middle = cb_curve_point(job->model->edges.items[edge].curve, stops->items[k] - length / 2);
        if (cb_size_at(field, middle, length) < length) return true;
    }
    return false;
}
