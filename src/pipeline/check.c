// The check of a model, as the public API offers it.
#include "formats/report/report.h"
#include "model/outline.h"
#include "pipeline/backdrop.h"
#include "pipeline/call.h"
#include "pipeline/omissions.h"
#include "pipeline/progress.h"
#include "pipeline/read.h"
#include "trim/audit.h"
#include "trim/refuse.h"

struct c2b_check {
    cb_arena *arena;
    const c2b_model *model;
    cb_audit audit;
};

typedef struct request {
    const c2b_model *model;
    const c2b_options *options;
    c2b_check *result;
} request;

static void check_model(cb_arena *arena, void *data) {
    request *job = data;
    const c2b_options *options = job->options;
    const cb_faces *faces = job->model->faces;
    cb_set_threads(arena, options->threads);
    cb_hold_model(arena, job->model);
    cb_refuse_lost_faces(arena, faces, options);

    // The faults of the outlines, and what sewing warns of, come again as findings.
    cb_report_progress(arena, options, "outline");
    cb_tolerances tolerances;
    cb_faults faults = {0};
    cb_regions regions = cb_outline_faces(arena, faces, options->tolerance, options->gap, &tolerances, &faults);
    if (!regions.count && faults.count)
        cb_refuse_face(arena, faults.items[0].face, faults.items[0].position, faults.items[0].cause);
    cb_report_progress(arena, options, "sew");
    int warnings = cb_warning_count(arena);
    c2b_check *self = CB_NEW(arena, c2b_check, 1);
    *self = (c2b_check){arena, job->model, .audit = {faces, .model = cb_sew(arena, &regions, &tolerances)}};
    cb_warnings_truncate(arena, warnings);

    cb_report_progress(arena, options, "measure");
    cb_audit_edges(arena, &self->audit, NULL);
    cb_report_progress(arena, options, "intersect");
    cb_audit_faces(arena, &self->audit, &regions);
    cb_close_audit(arena, &self->audit);
    job->result = self;
}

c2b_status c2b_check_model(const c2b_model *model, const c2b_options *options, c2b_check **check, c2b_error *error) {
    request job = {model, .options = cb_options_or_defaults(options)};
    c2b_status status = cb_call(check_model, &job, true, error);
    *check = job.result;
    return status;
}

typedef struct write_request {
    const c2b_check *check;
    const c2b_options *options;
} write_request;

static void write_page(cb_arena *arena, int index, FILE *stream, void *data) {
    (void)index;
    const c2b_check *check = ((const write_request *)data)->check;
    cb_write_report(arena, &(cb_report){&check->audit, .mesh = cb_backdrop(arena, check->audit.model)}, stream);
}

static void write_report(cb_arena *arena, void *data) {
    const write_request *job = data;
    const c2b_check *check = job->check;
    if (!job->options->report) return;
    cb_set_threads(arena, job->options->threads);
    cb_report_progress(arena, job->options, "write");
    for (int i = 0; c2b_check_warning(check, i); i++) cb_warn(arena, "%s", c2b_check_warning(check, i));
    cb_write_outputs(arena, (cb_paths){&job->options->report, 1}, check->model->paths, write_page, data);
}

c2b_status c2b_check_write(const c2b_check *check, const c2b_options *options, c2b_error *error) {
    return cb_call(write_report, &(write_request){check, cb_options_or_defaults(options)}, false, error);
}

void c2b_check_free(c2b_check *check) {
    if (check) cb_arena_free(check->arena);
}

const c2b_check_summary *c2b_check_summarise(const c2b_check *check) {
    return &check->audit.summary;
}

const c2b_finding *c2b_check_finding(const c2b_check *check, int index) {
    return cb_is_index(index, check->audit.findings.count) ? &check->audit.findings.items[index].about : NULL;
}

const char *c2b_check_warning(const c2b_check *check, int index) {
    return cb_warning_at(check->arena, index);
}
