#include "pipeline/stages.h"

#include "model/outline.h"
#include "pipeline/call.h"
#include "pipeline/groups.h"
#include "trim/union.h"

#include <assert.h>
#include <string.h>

// One run through the stages.
typedef struct attempt {
    const c2b_options *options;
    bool with_mesh;
    cb_stopwatch *watch;
    cb_faults faults;
    cb_conversion result;
} attempt;

void cb_stage_done(cb_stopwatch *watch, const char *stage) {
    int index = 0;
    while (index < watch->count && strcmp(watch->stages[index].stage, stage)) index++;
    assert(index < CB_MOST_STAGES);
    if (index == watch->count) watch->stages[watch->count++].stage = stage;
    double now = cb_now();
    watch->stages[index].seconds += now - watch->last;
    watch->last = now;
}

// Whether the attempt may go on.
static bool passed(attempt *run, const char *stage) {
    cb_stage_done(run->watch, stage);
    return !run->faults.count;
}

static bool convert(cb_arena *arena, const cb_faces *faces, attempt *run) {
    const c2b_options *options = run->options;
    bool *cut = CB_NEW(arena, bool, faces->list.count);
    run->result = (cb_conversion){.faces = faces, .cut = cut};

    cb_tolerances tolerances;
    cb_regions regions = cb_outline_faces(arena, faces, options->tolerance, options->gap, &tolerances, &run->faults);
    if (!passed(run, "outline")) return false;

    const cb_model *model = cb_sew(arena, &regions, &tolerances);
    cb_stage_done(run->watch, "sew");
    if (!model->regions.count) cb_fail(arena, C2B_ERROR_GEOMETRY, "%s: no face has an area", faces->list.items[0].file);

    if (options->unite)
        model = cb_unite(arena, model, faces->list.items, cut);
    else
        cb_warn_of_clashes(arena, model);
    cb_stage_done(run->watch, "trim");

    const cb_layout *layout = cb_lay_out(arena, model, &run->faults);
    if (!passed(run, "layout")) return false;

    run->result.patches = cb_fit_patches(arena, layout, &run->faults);
    if (!passed(run, "fit")) return false;

    if (!run->with_mesh) return true;
    run->result.mesh = cb_mesh_quadrilaterals(arena, layout, &options->mesh, &run->faults);
    return passed(run, "mesh");
}

// For each face, what its first fault says, or NULL.
static const char **describe_faults(cb_arena *arena, const cb_faces *faces, const cb_faults *faults) {
    const char **messages = CB_NEW(arena, const char *, faces->list.count);
    for (int i = 0; i < faults->count; i++) {
        cb_fault fault = faults->items[i];
        const char **message = &messages[fault.face - faces->list.items];
        if (*message) continue;
        const char *name = fault.face->name ? cb_format(arena, " \"%s\"", fault.face->name) : "";
        *message = cb_format(arena, "%s: %s%s near (%.6g, %.6g, %.6g): %s", fault.face->file, fault.face->entity, name,
                             fault.position.x, fault.position.y, fault.position.z, fault.cause);
    }
    return messages;
}

// Fails or warns, as the options say, for the messages that are not NULL. `total` counts these faces and the sound
// ones.
static void refuse_or_warn(cb_arena *arena, const c2b_options *options, c2b_status status, const char *const *messages,
                           int count, int total) {
    const char *first = NULL;
    int failed = 0;
    for (int i = 0; i < count; i++)
        if (messages[i] && !failed++) first = messages[i];
    if (failed && (!options->partial || failed == total)) {
        const char *more = cb_format(arena, " (and %d more face%s)", failed - 1, failed > 2 ? "s" : "");
        cb_fail(arena, status, "%s%s%s", first, failed > 1 ? more : "",
                failed < total ? "; --partial converts the other faces" : "");
    }
    for (int i = 0; i < count; i++)
        if (messages[i]) cb_warn(arena, "%s; this face is left out", messages[i]);
}

// `numbers` holds each face's place in the model as it was read, and shrinks with the list.
static const cb_faces *leave_out(cb_arena *arena, const cb_faces *faces, const char *const *messages, int *numbers) {
    cb_faces *rest = CB_COPY(arena, cb_faces, faces, 1);
    rest->list.items = CB_NEW(arena, cb_face, faces->list.count);
    rest->list.capacity = faces->list.count;
    rest->list.count = 0;
    for (int i = 0; i < faces->list.count; i++)
        if (!messages[i]) {
            numbers[rest->list.count] = numbers[i];
            rest->list.items[rest->list.count++] = faces->list.items[i];
        }
    return rest;
}

cb_conversion cb_run_stages(cb_arena *arena, const cb_faces *faces, const c2b_options *options, bool with_mesh,
                            cb_stopwatch *watch) {
    refuse_or_warn(arena, options, C2B_ERROR_INPUT, faces->lost.items, faces->lost.count,
                   faces->lost.count + faces->list.count);
    int *numbers = CB_NEW(arena, int, faces->list.count);
    for (int i = 0; i < faces->list.count; i++) numbers[i] = i + 1;
    for (;;) {
        cb_arena *work = cb_arena_child(arena);
        int warnings = cb_warning_count(arena);
        attempt run = {options, with_mesh, .watch = watch};
        if (convert(work, faces, &run)) {
            run.result.groups = cb_group_patches(arena, faces, numbers, run.result.patches->layout);
            return run.result;
        }
        cb_warnings_truncate(arena, warnings);
        const char **messages = describe_faults(work, faces, &run.faults);
        refuse_or_warn(work, options, C2B_ERROR_GEOMETRY, messages, faces->list.count, faces->list.count);
        faces = leave_out(arena, faces, messages, numbers);
        cb_arena_free(work);
    }
}
