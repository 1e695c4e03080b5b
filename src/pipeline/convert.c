// Converting and writing, as the public API offers them.
#include "pipeline/call.h"
#include "pipeline/result.h"

typedef struct request {
    const c2b_model *model;
    const c2b_options *options;
    c2b_result *result;
    const cb_file_format **formats; // of the outputs
} request;

static bool wants_mesh(cb_arena *arena, const c2b_options *options) {
    const cb_file_format **formats = cb_output_formats(arena, options);
    bool wanted = options->elements != CB_ELEMENTS_UNSET;
    for (int i = 0; i < options->outputs.count; i++) wanted |= formats[i]->needs_mesh;
    if (!wanted && (options->mesh.size > 0 || options->mesh.per_circle))
        cb_warn(arena, "--size and --per-circle have no effect, since no output is a mesh");
    return wanted;
}

static void convert(cb_arena *arena, void *data) {
    request *job = data;
    cb_set_threads(arena, job->options->threads);
    cb_hold_model(arena, job->model);
    c2b_result *result = CB_NEW(arena, c2b_result, 1);
    result->arena = arena;
    result->model = job->model;
    result->watch = (cb_stopwatch){{{"read", job->model->seconds}}, 1, cb_now()};
    bool with_mesh = wants_mesh(arena, job->options);
    result->conversion = cb_run_stages(arena, job->model->faces, job->options, with_mesh, &result->watch);
    cb_publish_result(arena, result);
    job->result = result;
}

c2b_status c2b_convert(const c2b_model *model, const c2b_options *options, c2b_result **result, c2b_error *error) {
    request job = {model, .options = cb_options_or_defaults(options)};
    c2b_status status = cb_call(convert, &job, true, error);
    *result = job.result;
    return status;
}

static void write_output(cb_arena *arena, int index, FILE *stream, void *data) {
    const request *job = data;
    job->formats[index]->write(arena, &job->result->conversion, stream);
}

static void write_outputs(cb_arena *arena, void *data) {
    request *job = data;
    cb_paths outputs = cb_output_paths(job->options);
    if (!outputs.count) cb_fail(arena, C2B_ERROR_USAGE, "no output file");
    job->formats = cb_output_formats(arena, job->options);
    for (int i = 0; i < outputs.count; i++)
        if (job->formats[i]->needs_mesh && !job->result->conversion.mesh)
            cb_fail(arena, C2B_ERROR_USAGE, "%s: the result has no mesh; convert with this output among the options",
                    outputs.items[i]);
    cb_set_threads(arena, job->options->threads);
    job->result->watch.last = cb_now();
    cb_write_outputs(arena, outputs, job->result->model->paths, write_output, job);
    cb_stage_done(&job->result->watch, "write");
}

c2b_status c2b_result_write(c2b_result *result, const c2b_options *options, c2b_error *error) {
    request job = {.options = cb_options_or_defaults(options), .result = result};
    return cb_try(result->arena, write_outputs, &job, error);
}

void c2b_result_free(c2b_result *result) {
    if (result) cb_arena_free(result->arena);
}
