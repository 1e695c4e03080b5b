#include "pipeline/plan.h"

#include "formats/units.h"

#include <string.h>

static const char *companion_path(cb_arena *arena, const char *path, const cb_companion *companion) {
    const char *name = cb_base_name(path), *suffix = strrchr(name, '.');
    if (companion->fixed[0] && !strcmp(name, companion->fixed[0]))
        return cb_format(arena, "%.*s%s", (int)(name - path), path, companion->fixed[1]);
    return cb_format(arena, "%.*s%s", (int)(suffix ? suffix - path : (ptrdiff_t)strlen(path)), path, companion->ending);
}

static void add_output(cb_arena *arena, cb_plan *plan, const char *path, const cb_file_format *format, bool lid) {
    const cb_companion *companion = &format->companion;
    if (!companion->ending || !(companion->write || lid)) {
        CB_PUSH(arena, plan->outputs, (cb_output){path, NULL, format, format->write, CB_WHOLE});
        return;
    }
    const char *second = companion_path(arena, path, companion);
    bool apart = !companion->write;
    CB_PUSH(arena, plan->outputs, (cb_output){path, second, format, format->write, apart ? CB_HULL_ALONE : CB_WHOLE});
    CB_PUSH(
        arena, plan->outputs,
        (cb_output){second, NULL, format, apart ? format->write : companion->write, apart ? CB_LID_ALONE : CB_WHOLE});
}

static void list_outputs(cb_arena *arena, const c2b_options *options, cb_plan *plan) {
    const cb_file_format *named = options->format;
    bool name_used = !named;
    for (int i = 0; i < options->outputs.count; i++) {
        const char *path = cb_format(arena, "%s", options->outputs.items[i]);
        const cb_file_format *format = cb_output_format(arena, path, named);
        name_used = name_used || !strcmp(format->about.name, named->about.name);
        add_output(arena, plan, path, format, options->lid);
    }
    if (!name_used && plan->outputs.count)
        cb_fail(arena, C2B_ERROR_USAGE, "%s: the suffix says %s, but --format says %s, whose suffix is %s",
                plan->outputs.items[0].path, plan->outputs.items[0].format->about.name, named->about.name,
                named->about.suffix);
    const char **paths = CB_NEW(arena, const char *, plan->outputs.count + 1);
    for (int i = 0; i < plan->outputs.count; i++) paths[i] = plan->outputs.items[i].path;
    plan->paths = (cb_paths){paths, plan->outputs.count};
    if (options->report) paths[plan->paths.count++] = cb_format(arena, "%s", options->report);
}

static void check_unit(cb_arena *arena, const cb_output *output, double unit) {
    const cb_file_format *format = output->format;
    if (format->only_that_unit && cb_unit_factor(unit, format->unit) != 1)
        cb_fail(arena, C2B_ERROR_USAGE, "%s: %s reads lengths in %s, not %s; give --units %s", output->path,
                format->about.title, cb_unit_name(arena, format->unit), cb_unit_name(arena, unit),
                cb_unit_name(arena, format->unit));
}

static void check_elements(cb_arena *arena, const cb_output *output, int corner_count, int order) {
    const cb_file_format *format = output->format;
    if (format->content == CB_TRIANGLES_ONLY && corner_count != 3)
        cb_fail(arena, C2B_ERROR_USAGE, "%s: %s reads only triangles; give --elements tri", output->path,
                format->about.title);
    if (format->content != CB_PATCHES && !format->curved && order > 1)
        cb_fail(arena, C2B_ERROR_USAGE, "%s: %s reads no elements of order %d; give --order 1", output->path,
                format->about.title, order);
}

static void check_symmetry(cb_arena *arena, const cb_output *output, const bool halved[2]) {
    const cb_file_format *format = output->format;
    const char *asked = cb_format(arena, " %s%s ", halved[0] ? "x" : "", halved[1] ? "y" : "");
    if ((halved[0] || halved[1]) && format->symmetries && !strstr(format->symmetries, asked))
        cb_fail(arena, C2B_ERROR_USAGE, "%s: this format cannot state --symmetry%sbut only one of:%.*s", output->path,
                asked, (int)strlen(format->symmetries) - 1, format->symmetries);
}

// Takes from the format what the options leave open.
static void follow(cb_arena *arena, const c2b_options *options, const cb_file_format *format, cb_plan *plan) {
    const char *title = format->about.title;
    if (format->unit > 0 && !(options->unit > 0) && format->unit != plan->unit) {
        if (plan->unit > 0)
            cb_fail(arena, C2B_ERROR_USAGE, "%s expects lengths in %s, and another output in %s; give --units", title,
                    cb_unit_name(arena, format->unit), cb_unit_name(arena, plan->unit));
        plan->unit = format->unit;
        CB_NOTE(&plan->notes, "lengths are in %s, for %s", cb_unit_name(arena, plan->unit), title);
    }
    if (!plan->corner_count && (format->content == CB_TRIANGLES_ONLY || format->content == CB_TRIANGLES_FIRST)) {
        plan->corner_count = 3;
        CB_NOTE(&plan->notes, "elements are triangles, for %s", title);
    }
    if (plan->grouping == CB_GROUPING_UNSET && format->by_body) {
        plan->grouping = CB_BY_BODY;
        CB_NOTE(&plan->notes, "groups are bodies, for %s", title);
    }
}

cb_plan cb_plan_outputs(cb_arena *arena, const c2b_options *options) {
    cb_plan plan = {.unit = options->unit,
                    .corner_count = options->corner_count,
                    .grouping = options->grouping,
                    .notes.arena = arena};
    if (options->imprint && (options->unite || options->lid))
        cb_fail(arena, C2B_ERROR_USAGE, "--imprint keeps the inner faces, so it does not go with --%s",
                options->unite ? "union" : "lid");
    if (options->lid && !options->planes.cuts[2]) cb_fail(arena, C2B_ERROR_USAGE, "--lid needs a --waterline");
    list_outputs(arena, options, &plan);
    for (int i = 0; i < plan.outputs.count; i++) follow(arena, options, plan.outputs.items[i].format, &plan);
    for (int i = 0; i < plan.outputs.count; i++) {
        const cb_output *output = &plan.outputs.items[i];
        if (!plan.corner_count && output->format->content != CB_PATCHES) plan.corner_count = 4;
        plan.patches |= output->format->content == CB_PATCHES;
        plan.polynomial |= output->format->polynomial;
        plan.subsurfaces |= output->write == cb_write_converted_xml;
        check_unit(arena, output, plan.unit);
        check_elements(arena, output, plan.corner_count, options->order);
        check_symmetry(arena, output, options->planes.cuts);
    }
    plan.patches |= options->patches || !plan.corner_count;
    plan.subsurfaces |= !plan.outputs.count;
    return plan;
}

void cb_check_fit(cb_arena *arena, const cb_output *output, const cb_conversion *conversion) {
    const c2b_mesh *mesh = conversion->mesh;
    const char *lacking = NULL;
    if (output->format->content == CB_PATCHES && !conversion->patches) lacking = "patches";
    if (output->write == cb_write_converted_xml && !lacking && !conversion->patches->sources) lacking = "subsurfaces";
    for (int i = 0; output->format->polynomial && !lacking && i < conversion->patches->count; i++)
        if (conversion->patches->surfaces[i]->rational) lacking = "polynomial patches";
    if (output->format->content != CB_PATCHES && !mesh) lacking = "mesh";
    if (output->part != CB_WHOLE && !conversion->lid) lacking = "lid";
    if (lacking)
        cb_fail(arena, C2B_ERROR_USAGE, "%s: the result has no %s; convert with the options of this output",
                output->path, lacking);
    if (conversion->lid && output->part == CB_WHOLE && output->format->companion.ending &&
        !output->format->companion.write)
        cb_fail(arena, C2B_ERROR_USAGE, "%s: the result has a lid; write it with the option lid", output->path);
    check_unit(arena, output, conversion->faces->unit);
    if (mesh) check_elements(arena, output, mesh->corner_count, mesh->order);
    check_symmetry(arena, output, conversion->halved);
}
