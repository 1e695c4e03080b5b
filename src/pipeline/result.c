// The figures and arrays of a result.
#include "pipeline/result.h"

#include "formats/patches/multipatch.h"
#include "pipeline/call.h"
#include "pipeline/hydrostatics.h"

#include <string.h>

// Points are handed out in place, as arrays of numbers.
_Static_assert(sizeof(cb_vec3) == 3 * sizeof(double) && sizeof(cb_vec4) == 4 * sizeof(double), "points are packed");

static void set_point(double target[3], cb_vec3 point) {
    memcpy(target, &point, sizeof point);
}

static int span_count(const cb_basis *basis) {
    int count = 0;
    for (int i = basis->degree; i < basis->count; i++) count += basis->knots[i] < basis->knots[i + 1];
    return count;
}

static cb_vec3 middle_of_longest_free_edge(const cb_model *model) {
    cb_vec3 middle = {0};
    double longest = 0;
    for (int i = 0; i < model->edges.count; i++) {
        const cb_edge *edge = &model->edges.items[i];
        double start = cb_curve_start(edge->curve), end = cb_curve_end(edge->curve);
        if (edge->use_count > 1 || end - start <= longest) continue;
        longest = end - start;
        middle = cb_curve_point(edge->curve, (start + end) / 2);
    }
    return middle;
}

static void summarise_patches(const cb_patches *patches, c2b_result_summary *summary) {
    summary->patches = patches->count;
    for (int i = 0; i < summary->patches; i++)
        summary->spans += span_count(&patches->surfaces[i]->basis[0]) * span_count(&patches->surfaces[i]->basis[1]);
    summary->area = patches->area;
    summary->volume = patches->volume;
    summary->deviation = patches->deviation;
    set_point(summary->deviation_at, patches->deviation_at);
}

static c2b_result_summary summarise(const cb_conversion *conversion, const cb_survey *survey,
                                    const cb_faces *all_faces) {
    const cb_model *model = conversion->model;
    int faces = conversion->faces->list.count - (conversion->lid != NULL);
    c2b_result_summary summary = {
        .faces = faces,
        .faces_left_out = all_faces->lost.count + all_faces->list.count - faces,
        .groups = conversion->groups.names.count,
        .shells = model->shells.count,
        .area = survey->area,
        .volume = survey->volume,
        .tolerance = model->tolerances.fit,
        .deviation = survey->deviation.value,
        .widest_gap = model->repairs.widest_gap,
        .free_edges = model->repairs.free_edges,
        .three_faced_edges = model->repairs.crowded_edges,
        .free_length = model->repairs.free_length,
        .least_quality = survey->quality,
        .farthest_element = survey->deviation,
    };
    memcpy(summary.deviation_at, survey->deviation.at, sizeof summary.deviation_at);
    if (conversion->patches) summarise_patches(conversion->patches, &summary);
    for (int i = 0; i < summary.shells; i++) summary.closed_shells += model->shells.items[i].closed;
    summary.closed = summary.closed_shells == summary.shells;
    set_point(summary.widest_gap_at, model->repairs.widest_gap_at);
    set_point(summary.free_edge_at, middle_of_longest_free_edge(model));
    return summary;
}

static void publish_repairs(cb_arena *arena, c2b_result *result) {
    const cb_repairs *made = &result->conversion.model->repairs;
    const c2b_repair repairs[] = {
        {"junctions_split", "edges split at a T-junction", made->junctions_split},
        {"tiny_edges", "tiny edges removed", made->tiny_edges},
        {"slivers", "sliver faces removed", made->slivers},
        {"duplicates", "duplicate faces removed", made->duplicates},
        {"faces_turned", "faces turned outward", made->faces_turned},
        {"cusps_opened", "cusps opened", made->cusps_opened},
        {"edges_retrimmed", "edges moved to the intersection of their surfaces", made->edges_retrimmed},
    };
    for (int i = 0; i < CB_COUNT(repairs); i++) CB_PUSH(arena, result->repairs, repairs[i]);
}

static const c2b_patch *publish_patches(cb_arena *arena, const cb_conversion *conversion) {
    cb_multipatch all = cb_multipatch_of(conversion);
    c2b_patch *patches = CB_NEW(arena, c2b_patch, all.count);
    for (int i = 0; i < all.count; i++) {
        const cb_basis *basis = all.surfaces[i]->basis;
        patches[i] = (c2b_patch){.degree = {basis[0].degree, basis[1].degree},
                                 .count = {basis[0].count, basis[1].count},
                                 .knots = {basis[0].knots, basis[1].knots},
                                 .points = (const double *)all.surfaces[i]->points,
                                 .group = all.groups.of_patch[i]};
        for (int place = 0; place < 4; place++) {
            cb_joint joint = all.joints[4 * i + place];
            patches[i].neighbour[place] = joint.other < 0 ? -1 : joint.other / 4;
            patches[i].neighbour_side[place] = joint.other < 0 ? -1 : joint.other % 4;
            patches[i].opposed[place] = joint.opposed;
        }
    }
    return patches;
}

void cb_publish_result(cb_arena *arena, c2b_result *result, const c2b_options *options) {
    result->summary = summarise(&result->conversion, &result->survey, result->model->faces);
    if (options->flip) result->summary.volume = 0 - result->summary.volume;
    if (options->planes.cuts[2]) {
        c2b_hydrostatics figures = cb_hydrostatics(arena, &result->conversion, options->flip);
        result->hydrostatics = CB_COPY(arena, c2b_hydrostatics, &figures, 1);
    }
    publish_repairs(arena, result);
    if (result->conversion.patches) result->patches = publish_patches(arena, &result->conversion);
}

const c2b_result_summary *c2b_result_summarise(const c2b_result *result) {
    return &result->summary;
}

const c2b_mesh *c2b_result_mesh(const c2b_result *result) {
    return result->conversion.mesh;
}

const c2b_hydrostatics *c2b_result_hydrostatics(const c2b_result *result) {
    return result->hydrostatics;
}

const c2b_patch *c2b_result_patch(const c2b_result *result, int index) {
    return cb_is_index(index, result->summary.patches) ? &result->patches[index] : NULL;
}

const char *c2b_result_group(const c2b_result *result, int index) {
    const cb_groups *groups = &result->conversion.groups;
    return cb_is_index(index, groups->names.count) ? groups->names.items[index] : NULL;
}

const c2b_repair *c2b_result_repair(const c2b_result *result, int index) {
    return cb_is_index(index, result->repairs.count) ? &result->repairs.items[index] : NULL;
}

const char *c2b_result_warning(const c2b_result *result, int index) {
    return cb_warning_at(result->arena, index);
}

const char *c2b_result_note(const c2b_result *result, int index) {
    return cb_is_index(index, result->notes.lines.count) ? result->notes.lines.items[index] : NULL;
}

const char *c2b_result_output(const c2b_result *result, int index) {
    return cb_is_index(index, result->written.count) ? result->written.items[index] : NULL;
}

const c2b_timing *c2b_result_timing(const c2b_result *result, int index) {
    return cb_is_index(index, result->watch.count) ? &result->watch.stages[index] : NULL;
}
