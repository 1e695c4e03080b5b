// Converting and writing, as the public API offers them.
#include "formats/meshes/elements.h"
#include "formats/report/report.h"
#include "formats/units.h"
#include "model/outline.h"
#include "pipeline/call.h"
#include "pipeline/result.h"

typedef struct request {
    const c2b_model *model;
    const c2b_options *options;
    c2b_result *result;
    cb_plan plan;
} request;

// The unit is settled when the model is read. 0 asks for none.
static void check_unit(cb_arena *arena, const c2b_model *model, double asked) {
    if (asked > 0 && cb_unit_factor(asked, model->faces->unit) != 1)
        cb_fail(arena, C2B_ERROR_USAGE,
                "the options ask for lengths in %s, but the model was read in %s; read it with them",
                cb_unit_name(arena, asked), model->summary.unit);
}

static void convert(cb_arena *arena, void *data) {
    request *job = data;
    const c2b_options *options = job->options;
    cb_set_threads(arena, options->threads);
    cb_hold_model(arena, job->model);
    cb_plan plan = cb_plan_outputs(arena, options);
    check_unit(arena, job->model, plan.unit);
    if (!plan.corner_count && options->mesh_option)
        cb_warn(arena, "--%s has no effect, since no output is a mesh", options->mesh_option);
    c2b_result *result = CB_NEW(arena, c2b_result, 1);
    *result = (c2b_result){arena, job->model, .watch = {{{"read", job->model->seconds}}, 1}, .notes = plan.notes};
    result->conversion = cb_run_stages(arena, job->model->faces, options, &plan, &result->watch, &result->survey);
    cb_end_stage(&result->watch);
    cb_publish_result(arena, result, options);
    job->result = result;
}

c2b_status c2b_convert(const c2b_model *model, const c2b_options *options, c2b_result **result, c2b_error *error) {
    request job = {model, .options = cb_options_or_defaults(options)};
    c2b_status status = cb_call(convert, &job, true, error);
    *result = job.result;
    return status;
}

static void warn_if_dry(cb_arena *arena, const cb_output *output, const cb_conversion *conversion) {
    const c2b_mesh *mesh = conversion->mesh;
    double top = -INFINITY;
    for (int i = 0; mesh && i < mesh->node_count; i++) top = cb_max(top, cb_node(mesh, i).z);
    for (int i = 0; !mesh && i < 4 * conversion->patches->count; i++)
        top = cb_max(top, cb_surface_point(conversion->patches->surfaces[i / 4], (cb_vec2){i % 2, i % 4 > 1}).z);
    if (top > conversion->model->tolerances.fit)
        cb_warn(arena, "%s: the model rises above z = 0, but %s expects only the wetted part; --waterline cuts it",
                output->path, output->format->about.title);
}

// The report measures the edges of each face, so it needs them all.
static const cb_model *without_mergers(cb_arena *arena, const cb_conversion *conversion) {
    if (!cb_has_merged_faces(conversion->model)) return conversion->model;
    int warnings = cb_warning_count(arena);
    cb_tolerances tolerances = conversion->model->tolerances;
    cb_regions regions =
        cb_outline_faces(arena, conversion->faces, tolerances.fit, tolerances.gap, &tolerances, &(cb_faults){0});
    const cb_model *model = cb_sew(arena, &regions, &tolerances);
    cb_warnings_truncate(arena, warnings);
    return model;
}

static void write_report(cb_arena *arena, const c2b_result *result, FILE *stream) {
    const cb_conversion *conversion = &result->conversion;
    cb_audit audit = {conversion->faces, .model = without_mergers(arena, conversion)};
    cb_audit_edges(arena, &audit, conversion->cut);
    cb_close_audit(arena, &audit);
    cb_write_report(arena, &(cb_report){&audit, &result->summary, conversion->patches, conversion->mesh}, stream);
}

static void write_output(cb_arena *arena, int index, FILE *stream, void *data) {
    const request *job = data;
    if (index == job->plan.outputs.count) {
        write_report(arena, job->result, stream);
        cb_report_progress(arena, job->options, "write");
        return;
    }
    const cb_output *output = &job->plan.outputs.items[index];
    cb_conversion conversion = job->result->conversion;
    if (output->format->wetted) warn_if_dry(arena, output, &conversion);
    if (output->part != CB_WHOLE) conversion.mesh = cb_mesh_part(arena, &conversion, output->part == CB_LID_ALONE);
    cb_sink sink = {cb_printer_new(arena, stream), stream, output->path, output->second_path, &job->result->notes};
    output->write(arena, &conversion, &sink);
    cb_printer_flush(sink.out);
    cb_report_progress(arena, job->options, "write");
}

static void write_outputs(cb_arena *arena, void *data) {
    request *job = data;
    c2b_result *result = job->result;
    job->plan = cb_plan_outputs(arena, job->options);
    if (!job->plan.paths.count) cb_fail(arena, C2B_ERROR_USAGE, "no output file");
    check_unit(arena, result->model, job->options->unit);
    for (int i = 0; i < job->plan.outputs.count; i++)
        cb_check_fit(arena, &job->plan.outputs.items[i], &result->conversion);
    cb_set_threads(arena, job->options->threads);
    cb_begin_stage(arena, &result->watch, job->options, "write");
    cb_write_outputs(arena, job->plan.paths, result->model->paths, write_output, job);
    result->written = job->plan.paths;
}

c2b_status c2b_result_write(c2b_result *result, const c2b_options *options, c2b_error *error) {
    request job = {.options = cb_options_or_defaults(options), .result = result};
    c2b_status status = cb_try(result->arena, write_outputs, &job, error);
    cb_end_stage(&result->watch);
    return status;
}

void c2b_result_free(c2b_result *result) {
    if (result) cb_arena_free(result->arena);
}
