// Closest points and the hits of lines, on a surface or a model.
#include "base/parallel.h"
#include "model/query.h"
#include "pipeline/call.h"
#include "pipeline/nurbs_handles.h"
#include "pipeline/omissions.h"
#include "pipeline/places.h"
#include "pipeline/result.h"

enum { POINTS_PER_TASK = 256 };

struct c2b_target {
    cb_arena *arena;
    const cb_face_index *index;
    const cb_face *faces;
    int threads;
};

struct c2b_places {
    cb_arena *arena;
    c2b_place *items;
    int count;
};

typedef struct target_request {
    const cb_surface *const *surfaces;
    int count;
    const c2b_model *model;
    const c2b_options *options;
    c2b_target **target;
} target_request;

static void prepare_surfaces(cb_arena *arena, void *data) {
    const target_request *job = data;
    if (!job->count) cb_fail(arena, C2B_ERROR_USAGE, "the result has no patches");
    cb_face *faces = CB_NEW(arena, cb_face, job->count);
    for (int i = 0; i < job->count; i++) {
        const cb_surface *given = job->surfaces[i];
        faces[i].surface = cb_surface_from_weighted(arena, given->basis[0], given->basis[1], given->points);
    }
    c2b_target target = {arena, cb_face_index_of_whole(arena, faces, job->count), faces,
                         job->model ? job->model->threads : 0};
    *job->target = CB_COPY(arena, c2b_target, &target, 1);
}

static void prepare_model(cb_arena *arena, void *data) {
    const target_request *job = data;
    const c2b_options *options = job->options;
    const cb_faces *faces = job->model->faces;
    cb_hold_model(arena, job->model);
    cb_set_threads(arena, options->threads);
    cb_tolerances tolerances;
    cb_regions regions = cb_sound_regions(arena, faces, options, &tolerances);
    c2b_target target = {arena, cb_face_index_new(arena, &regions, &tolerances), faces->list.items, options->threads};
    *job->target = CB_COPY(arena, c2b_target, &target, 1);
}

c2b_status c2b_target_of_surface(const c2b_surface *surface, c2b_target **target, c2b_error *error) {
    *target = NULL;
    return cb_call(prepare_surfaces, &(target_request){&surface->surface, 1, .target = target}, true, error);
}

c2b_status c2b_target_of_result(const c2b_result *result, c2b_target **target, c2b_error *error) {
    *target = NULL;
    const cb_patches *patches = result->conversion.patches;
    target_request job = {patches ? patches->surfaces : NULL, result->summary.patches, result->model, .target = target};
    return cb_call(prepare_surfaces, &job, true, error);
}

c2b_status c2b_target_of_model(const c2b_model *model, const c2b_options *options, c2b_target **target,
                               c2b_error *error) {
    *target = NULL;
    return cb_call(prepare_model, &(target_request){NULL, 0, model, cb_options_or_defaults(options), target}, true,
                   error);
}

void c2b_target_free(c2b_target *target) {
    if (target) cb_arena_free(target->arena);
}

const char *c2b_target_warning(const c2b_target *target, int index) {
    return cb_warning_at(target->arena, index);
}

typedef struct query {
    const c2b_target *target;
    const double *points; // or the origin of a line
    int count;
    const double *direction;
    double from, to;
    c2b_places *places;
} query;

static c2b_places *new_places(cb_arena *arena, int count) {
    return CB_COPY(arena, c2b_places, (&(c2b_places){arena, CB_NEW(arena, c2b_place, count), count}), 1);
}

static void find_some_closest(cb_arena *arena, int first, int end, void *data) {
    const query *job = data;
    for (ptrdiff_t i = first; i < end; i++) {
        cb_face_point found = cb_closest_on_faces(arena, job->target->index, cb_vec3_of(job->points + 3 * i));
        if (!isfinite(found.closest.distance))
            cb_fail(arena, C2B_ERROR_GEOMETRY, "no closest place was found for point %td", i + 1);
        job->places->items[i] = cb_place_on(job->target->faces, found.face, found.closest.uv, found.closest.point);
        job->places->items[i].distance = found.closest.distance;
    }
}

static void find_closest(cb_arena *arena, void *data) {
    query *job = data;
    if (job->count < 0) cb_fail(arena, C2B_ERROR_USAGE, "the count of points is negative");
    cb_check_finite(arena, job->points, 3 * (size_t)job->count, "a coordinate");
    cb_set_threads(arena, job->target->threads);
    job->places = new_places(arena, job->count);
    cb_parallel_ranges(arena, job->count, POINTS_PER_TASK, find_some_closest, job);
}

static void find_hits(cb_arena *arena, void *data) {
    query *job = data;
    cb_check_finite(arena, job->points, 3, "a coordinate of the origin");
    cb_check_finite(arena, job->direction, 3, "a coordinate of the direction");
    cb_vec3 direction = cb_vec3_of(job->direction);
    if (cb_length(direction) < 1 / CB_LARGEST_NUMBER) cb_fail(arena, C2B_ERROR_USAGE, "the line's direction is zero");
    if (!(job->from <= job->to))
        cb_fail(arena, C2B_ERROR_USAGE, "the range of t from %g to %g is empty", job->from, job->to);
    cb_face_hits hits =
        cb_pierce_faces(arena, job->target->index, cb_vec3_of(job->points), direction, job->from, job->to);
    job->places = new_places(arena, hits.count);
    for (int i = 0; i < hits.count; i++) {
        cb_face_hit found = hits.items[i];
        c2b_place *place = &job->places->items[i];
        *place = cb_place_on(job->target->faces, found.face, found.hit.uv, found.hit.point);
        place->t = found.hit.t;
        place->t_end = found.t_end;
        place->tangent = found.hit.tangent;
    }
}

static c2b_status ask(void (*work)(cb_arena *, void *), query job, c2b_places **places, c2b_error *error) {
    c2b_status status = cb_call(work, &job, true, error);
    *places = status ? NULL : job.places;
    return status;
}

c2b_status c2b_closest(const c2b_target *target, const double *points, int count, c2b_places **places,
                       c2b_error *error) {
    return ask(find_closest, (query){.target = target, .points = points, .count = count}, places, error);
}

c2b_status c2b_pierce(const c2b_target *target, const double origin[3], const double direction[3], double from,
                      double to, c2b_places **places, c2b_error *error) {
    return ask(find_hits, (query){target, origin, 1, direction, from, to, NULL}, places, error);
}

const c2b_place *c2b_places_at(const c2b_places *places, int index) {
    return cb_is_index(index, places->count) ? &places->items[index] : NULL;
}

void c2b_places_free(c2b_places *places) {
    if (places) cb_arena_free(places->arena);
}
