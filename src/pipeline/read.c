#include "pipeline/read.h"

#include "formats/source.h"
#include "formats/units.h"
#include "pipeline/call.h"
#include "pipeline/merge.h"
#include "pipeline/placement.h"
#include "pipeline/plan.h"
#include "pipeline/progress.h"

typedef struct request {
    const char *const *paths;
    int count;
    const void *bytes; // stands for the one file, unless it is NULL
    size_t size;
    const c2b_options *options;
    c2b_model *model;
} request;

static cb_input_file describe(cb_arena *arena, const char *path, const cb_file_format *format, const cb_faces *faces) {
    cb_input_file file = {.description = {path, format->about.name, cb_unit_name(arena, faces->unit), faces->exporter,
                                          cb_list_bodies(arena, faces).count, faces->list.count, faces->lost.count}};
    for (int i = 0; i < faces->tallies.count; i++) {
        cb_tally tally = faces->tallies.items[i];
        CB_PUSH(arena, file.entities, (c2b_entity_count){tally.kind, tally.read, tally.skipped});
    }
    return file;
}

static cb_faces read_file(cb_arena *arena, const request *job, const char *path, cb_input_file *file) {
    cb_report_progress(arena, job->options, "read");
    cb_arena *text = cb_arena_child(arena);
    cb_source source =
        job->bytes ? cb_source_from_memory(text, path, job->bytes, job->size) : cb_source_load(text, path);
    source.path = path;
    const cb_file_format *format = cb_input_format(text, &source);
    cb_faces faces = *format->read(arena, &source);
    cb_arena_free(text);
    *file = describe(arena, path, format, &faces);
    if (job->options->input_unit > 0) faces.unit = job->options->input_unit;
    return faces;
}

static void read_model(cb_arena *arena, void *data) {
    request *job = data;
    const c2b_options *options = job->options;
    double start = cb_now();
    if (job->count < 1) cb_fail(arena, C2B_ERROR_USAGE, "no input file");
    cb_set_threads(arena, options->threads);
    const char **paths = CB_NEW(arena, const char *, job->count);
    for (int i = 0; i < job->count; i++) paths[i] = cb_format(arena, "%s", job->paths[i]);
    cb_paths on_disk = {paths, job->bytes ? 0 : job->count};
    cb_plan plan = cb_plan_outputs(arena, options);
    cb_check_outputs(arena, plan.paths, on_disk);

    cb_input_file *files = CB_NEW(arena, cb_input_file, job->count);
    cb_faces *parts = CB_NEW(arena, cb_faces, job->count);
    for (int i = 0; i < job->count; i++) parts[i] = read_file(arena, job, paths[i], &files[i]);
    cb_faces all = *cb_merge_faces(arena, parts, job->count, plan.unit > 0 ? plan.unit : parts[0].unit);
    if (options->bodies.count) all = cb_pick_bodies(arena, &all, options->bodies.items, options->bodies.count);
    const cb_faces *faces = cb_place_model(arena, all, options);
    cb_body_list bodies = cb_list_bodies(arena, faces);

    c2b_model *model = CB_NEW(arena, c2b_model, 1);
    *model = (c2b_model){
        .arena = arena,
        .holders = CB_NEW(arena, atomic_int, 1),
        .faces = faces,
        .summary = {cb_unit_name(arena, faces->unit), faces->unit, job->count, bodies.count, faces->list.count},
        .files = files,
        .bodies = bodies,
        .paths = on_disk,
        .seconds = cb_now() - start,
        .threads = options->threads,
    };
    atomic_init(model->holders, 1);
    job->model = model;
}

static c2b_status run(request job, c2b_model **model, c2b_error *error) {
    job.options = cb_options_or_defaults(job.options);
    c2b_status status = cb_call(read_model, &job, true, error);
    *model = job.model;
    return status;
}

c2b_status c2b_model_read(const char *const *paths, int count, const c2b_options *options, c2b_model **model,
                          c2b_error *error) {
    return run((request){.paths = paths, .count = count, .options = options}, model, error);
}

c2b_status c2b_model_read_memory(const void *bytes, size_t size, const char *name, const c2b_options *options,
                                 c2b_model **model, c2b_error *error) {
    const char *path = name ? name : "(memory)";
    return run((request){&path, 1, bytes ? bytes : "", bytes ? size : 0, .options = options}, model, error);
}

void c2b_model_free(c2b_model *model) {
    if (model && atomic_fetch_sub(model->holders, 1) == 1) cb_arena_free(model->arena);
}

static void release_model(void *model) {
    c2b_model_free(model);
}

void cb_hold_model(cb_arena *arena, const c2b_model *model) {
    atomic_fetch_add(model->holders, 1);
    cb_arena_defer(arena, release_model, (void *)model);
    for (int i = 0; i < cb_warning_count(model->arena); i++) cb_warn(arena, "%s", cb_warning(model->arena, i));
}

const c2b_model_summary *c2b_model_summarise(const c2b_model *model) {
    return &model->summary;
}

const c2b_file *c2b_model_file(const c2b_model *model, int index) {
    return cb_is_index(index, model->summary.files) ? &model->files[index].description : NULL;
}

const c2b_body *c2b_model_body(const c2b_model *model, int index) {
    return cb_is_index(index, model->bodies.count) ? &model->bodies.items[index] : NULL;
}

const c2b_entity_count *c2b_model_entity_count(const c2b_model *model, int file, int index) {
    bool exists = cb_is_index(file, model->summary.files) && cb_is_index(index, model->files[file].entities.count);
    return exists ? &model->files[file].entities.items[index] : NULL;
}

const char *c2b_model_warning(const c2b_model *model, int index) {
    return cb_warning_at(model->arena, index);
}

const char *c2b_model_unreadable_face(const c2b_model *model, int index) {
    return cb_is_index(index, model->faces->lost.count) ? model->faces->lost.items[index] : NULL;
}
