#include "pipeline/stages.h"

#include "nurbs/least_squares.h"
#include "pipeline/batches.h"
#include "pipeline/copies.h"
#include "pipeline/floating.h"
#include "pipeline/omissions.h"
#include "pipeline/sizes.h"
#include "pipeline/snap.h"
#include "trim/imprint.h"
#include "trim/retrim.h"
#include "trim/union.h"

// One run through the stages.
typedef struct attempt {
    const c2b_options *options;
    const cb_plan *plan;
    cb_stopwatch *watch;
    cb_survey *survey;
    const int *numbers; // of the faces, by their places in the model as it was read
    bool *spared;       // by face: it failed with its edges retrimmed, so it keeps the file's
    bool merge;         // faces that lie on one surface
    cb_repeats repeats;
    cb_copies copies;
    cb_faults faults;
    cb_conversion result;
} attempt;

static void begin(cb_arena *arena, const attempt *run, const char *stage) {
    cb_begin_stage(arena, run->watch, run->options, stage);
}

static const cb_model *turn_inside_out(cb_arena *arena, const cb_model *model) {
    cb_model *turned = CB_COPY(arena, cb_model, model, 1);
    turned->regions.items = CB_COPY(arena, cb_region, model->regions.items, model->regions.count);
    turned->regions.capacity = model->regions.count;
    for (int i = 0; i < model->regions.count; i++) turned->regions.items[i].reversed ^= true;
    turned->shells.items = CB_COPY(arena, cb_shell, model->shells.items, model->shells.count);
    for (int i = 0; i < model->shells.count; i++) turned->shells.items[i].cavity ^= true;
    return turned;
}

// Counts another retry for the regions of the faulty faces. False if one has no try left. Merged faces get none, since
// they are better converted apart.
static bool may_retry(cb_arena *arena, const cb_faces *faces, const cb_model *model, cb_faults faults, int *retries) {
    bool *faulty = CB_NEW(arena, bool, faces->list.count);
    for (int i = 0; i < faults.count; i++) faulty[faults.items[i].face - faces->list.items] = true;
    for (int r = 0; r < model->regions.count; r++)
        if (faulty[model->regions.items[r].face - faces->list.items] &&
            (model->regions.items[r].merged.count || ++retries[r] == CB_LAYOUT_TRIES))
            return false;
    return true;
}

static const cb_patches *lay_out_and_fit(cb_arena *arena, const cb_model *model, cb_faults *faults, void *data) {
    const attempt *run = data;
    int *retries = CB_NEW(arena, int, model->regions.count);
    cb_faults earlier = {0};
    for (int tries = 1;; tries++) {
        cb_arena *work = cb_arena_child(arena);
        begin(arena, run, "layout");
        const cb_layout *layout = cb_lay_out(work, model, retries, &earlier, faults);
        begin(arena, run, "fit");
        const cb_patches *patches =
            layout ? cb_fit_patches(work, layout, run->options->degree, !run->plan->polynomial, faults) : NULL;
        if (patches || tries == 2 * CB_LAYOUT_TRIES || !may_retry(work, run->result.faces, model, *faults, retries))
            return patches;
        for (int i = 0; i < faults->count; i++) CB_PUSH(arena, earlier, faults->items[i]);
        *faults = (cb_faults){0};
        cb_arena_free(work);
    }
}

// Like make_mesh and convert, it returns false if it found faults.
static bool make_patches(cb_arena *arena, attempt *run) {
    const cb_patches *patches =
        cb_patch_in_batches(arena, run->copies.distinct, run->plan->subsurfaces, lay_out_and_fit, run, &run->faults);
    if (!patches) {
        cb_repeat_faults(arena, &run->repeats, &run->faults);
        return false;
    }
    patches = cb_copy_patches(arena, &run->copies, patches);
    run->result.patches = cb_snap_patches(arena, patches, run->options->planes, &run->faults);
    run->result.groups.of_patch = cb_group_patches(arena, &run->result.groups, patches);
    return !run->faults.count;
}

// Labels, snaps and measures the elements.
static void finish_mesh(cb_arena *arena, attempt *run, c2b_mesh mesh, const cb_mesh *made) {
    const int *regions = made->regions;
    cb_conversion *result = &run->result;
    const cb_face *first_face = result->faces->list.items;
    int *faces = CB_NEW(arena, int, mesh.element_count), *groups = CB_NEW(arena, int, mesh.element_count);
    for (int i = 0; i < mesh.element_count; i++) {
        faces[i] = (int)(result->model->regions.items[regions[i]].face - first_face);
        groups[i] = result->groups.of_region[regions[i]];
    }
    mesh.faces = faces;
    mesh.groups = groups;
    cb_snap_mesh(arena, &mesh, run->options->planes, &result->model->tolerances,
                 result->lid ? (int)(result->lid - first_face) : -1);
    *run->survey = cb_survey_mesh(arena, result->model, &mesh, made);
    result->deviations = made->deviations;
    result->mesh = CB_COPY(arena, c2b_mesh, &mesh, 1);
}

static bool make_mesh(cb_arena *arena, attempt *run) {
    begin(arena, run, "mesh");
    cb_mesh_options options = cb_mesh_request(arena, run->options, run->plan, &run->result);
    bool once = cb_share_sizes(arena, &run->copies, &options);
    const cb_mesh *mesh =
        cb_mesh_in_batches(arena, once ? run->copies.distinct : run->copies.whole, &options, &run->faults);
    if (once) cb_repeat_faults(arena, &run->repeats, &run->faults);
    if (!mesh) return false;
    if (once) mesh = cb_copy_mesh(arena, &run->copies, mesh, &options);
    finish_mesh(arena, run,
                (c2b_mesh){mesh->node_count, mesh->element_count, mesh->nodes_per_element, options.corner_count,
                           options.order, (const double *)mesh->nodes, .elements = mesh->elements},
                mesh);
    return true;
}

// Cutting treats each copy of a body in its own way.
static bool cuts_bodies(const c2b_options *options) {
    return options->unite || options->imprint || options->retrim || cb_cuts_any(options->planes);
}

// Outlines and sews all but the copies, and cuts as the options say. NULL if it finds faults.
static const cb_model *build_model(cb_arena *arena, cb_faces *faces, attempt *run, bool *cut, cb_face *lid) {
    const c2b_options *options = run->options;
    begin(arena, run, "outline");
    cb_tolerances tolerances;
    int warnings = cb_warning_count(arena);
    cb_arena *outlines = cb_arena_child(arena);
    cb_regions regions =
        cb_outline_originals(outlines, &run->repeats, options->tolerance, options->gap, &tolerances, &run->faults);
    if (run->faults.count) return NULL;
    if (cb_bring_half_over(arena, faces, &regions, &tolerances, options->planes)) {
        cb_warnings_truncate(arena, warnings);
        regions =
            cb_outline_originals(outlines, &run->repeats, options->tolerance, options->gap, &tolerances, &run->faults);
        if (run->faults.count) return NULL;
    }

    begin(arena, run, options->unite ? "union" : "sew");
    const cb_model *model = options->unite ? cb_unite(arena, &regions, &tolerances, faces->list.items, cut)
                            : run->merge   ? cb_sew_and_merge(arena, &regions, &tolerances)
                                           : cb_sew(arena, &regions, &tolerances);
    if (!cuts_bodies(options)) {
        cb_arena_free(outlines);
        return model;
    }

    begin(arena, run, "trim");
    if (options->retrim) model = cb_retrim(arena, model, faces->list.items, run->spared, cut);
    if (!options->unite && !options->imprint) cb_warn_of_clashes(arena, model);
    cb_check_symmetry(arena, &regions, &tolerances, options->planes);
    model = cb_cut_at_planes(arena, model, options->planes, faces->list.items, cut, lid);
    return options->imprint ? cb_imprint(arena, model, faces->list.items, cut) : model;
}

// Sewing shows which bodies depend on their neighbours. It is then done again with their copies.
static bool build_copies(cb_arena *arena, cb_faces *faces, attempt *run, bool *cut, cb_face *lid) {
    run->repeats = cuts_bodies(run->options) ? cb_no_repeats(arena, faces) : cb_find_repeats(arena, faces);
    for (int warnings = cb_warning_count(arena);; cb_warnings_truncate(arena, warnings)) {
        cb_arena *work = cb_arena_child(arena);
        const cb_model *model = build_model(work, faces, run, cut, lid);
        if (!model) return false;
        if (!cb_forget_open_repeats(work, &run->repeats, model) &&
            !cb_forget_relabelled_repeats(work, &run->repeats, model)) {
            run->copies = cb_copy_model(work, &run->repeats, model);
            if (cb_copies_face_outward(work, &run->copies)) return true;
            cb_forget_loose_repeats(&run->repeats);
        }
        cb_arena_free(work);
    }
}

static bool convert(cb_arena *arena, const cb_faces *given, attempt *run) {
    const c2b_options *options = run->options;
    cb_faces *faces = cb_launch(arena, given, options);
    cb_face *lid = options->lid ? &faces->list.items[given->list.count] : NULL;
    bool *cut = CB_NEW(arena, bool, faces->list.count);
    run->result = (cb_conversion){faces, cut, .lid = lid, .halved = {options->planes.cuts[0], options->planes.cuts[1]}};
    cb_faces *without_lid = CB_COPY(arena, cb_faces, faces, 1);
    without_lid->list.count = given->list.count;
    if (!build_copies(arena, without_lid, run, cut, lid)) {
        cb_repeat_faults(arena, &run->repeats, &run->faults);
        return false;
    }
    if (!cuts_bodies(options)) {
        begin(arena, run, "trim");
        cb_warn_of_clashes(arena, run->copies.whole);
    }
    if (options->flip) {
        run->copies.distinct = turn_inside_out(arena, run->copies.distinct);
        run->copies.whole = turn_inside_out(arena, run->copies.whole);
    }
    run->result.model = run->copies.whole;
    run->result.groups = cb_group_regions(arena, &run->result, run->numbers, run->plan->grouping);
    return (!run->plan->patches || make_patches(arena, run)) && (!run->plan->corner_count || make_mesh(arena, run));
}

// Moving its edges can spoil a face that is narrower than the move. Returns whether there is any such face to spare.
static bool spare_from_retrimming(const attempt *run) {
    bool any = false;
    for (int i = 0; i < run->faults.count && run->options->retrim; i++) {
        ptrdiff_t face = run->faults.items[i].face - run->result.faces->list.items;
        if (!run->result.cut[face] || run->spared[face]) continue;
        any = run->spared[face] = true;
    }
    return any;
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

cb_conversion cb_run_stages(cb_arena *arena, const cb_faces *faces, const c2b_options *options, const cb_plan *plan,
                            cb_stopwatch *watch, cb_survey *survey) {
    cb_refuse_lost_faces(arena, faces, options);
    if (plan->patches) cb_expect_fits(arena);
    int *numbers = CB_NEW(arena, int, faces->list.count);
    for (int i = 0; i < faces->list.count; i++) numbers[i] = i + 1;
    bool *spared = CB_NEW(arena, bool, faces->list.count + 1); // and the lid
    // A mesh gains nothing by it, and its elements name their faces.
    bool merge = !plan->corner_count && plan->grouping != CB_BY_FACE && !cuts_bodies(options);
    for (;;) {
        cb_arena *work = cb_arena_child(arena);
        int warnings = cb_warning_count(arena);
        attempt run = {options, plan, watch, survey, .numbers = numbers, .spared = spared, .merge = merge};
        if (convert(work, faces, &run)) return run.result;
        cb_warnings_truncate(arena, warnings);
        merge &= !(run.result.model && cb_has_merged_faces(run.result.model)); // the faces may convert apart
        if (merge != run.merge || spare_from_retrimming(&run)) {
            cb_arena_free(work);
            continue;
        }
        const char **messages = cb_describe_faults(work, run.result.faces, &run.faults);
        if (options->lid && messages[faces->list.count])
            cb_fail(arena, C2B_ERROR_GEOMETRY, "%s", messages[faces->list.count]);
        cb_refuse_faulty_faces(work, messages, faces->list.count, options);
        faces = leave_out(arena, faces, messages, numbers);
        spared = CB_NEW(arena, bool, faces->list.count + 1);
        cb_arena_free(work);
    }
}
