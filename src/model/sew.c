// The steps of sewing, in order.
#include "base/box_tree.h"
#include "base/parallel.h"
#include "model/cusps.h"
#include "model/debris.h"
#include "model/edges.h"
#include "model/mergers.h"
#include "model/shells.h"
#include "model/smooth_parts.h"

#include <assert.h>

// Warnings of one kind stop here, and the summary has the count.
enum { MOST_WARNINGS = 10 };

typedef struct preparation {
    const cb_regions *regions;
    const cb_tolerances *tolerances;
    cb_regions *parts; // for each region
} preparation;

static void prepare_region(cb_arena *arena, int index, void *data) {
    const preparation *self = data;
    cb_regions parts = cb_smooth_parts(arena, &self->regions->items[index], self->tolerances);
    int kept = 0;
    for (int i = 0; i < parts.count; i++)
        if (!cb_region_is_sliver(&parts.items[i], self->tolerances->sliver)) parts.items[kept++] = parts.items[i];
    parts.count = kept;
    self->parts[index] = parts;
}

static const char *copies_note(cb_arena *arena, const cb_region *region) {
    return region->copies ? cb_format(arena, ", in all %d copies of the body", region->copies + 1) : "";
}

static cb_regions prepare(cb_arena *arena, const cb_regions *regions, cb_model *model) {
    preparation self = {regions, &model->tolerances, CB_NEW(arena, cb_regions, regions->count)};
    cb_parallel(arena, regions->count, prepare_region, &self);
    cb_regions parts = {0};
    for (int r = 0, slivers = 0; r < regions->count; r++) {
        const cb_region *region = &regions->items[r];
        if (self.parts[r].count == 0) model->repairs.slivers += 1 + region->copies;
        if (self.parts[r].count == 0 && ++slivers <= MOST_WARNINGS)
            cb_warn(arena, "%s: %s: the face is thinner than %.3g; removed it and joined its neighbours%s",
                    region->face->file, region->face->entity, model->tolerances.sliver, copies_note(arena, region));
        for (int i = 0; i < self.parts[r].count; i++) CB_PUSH(arena, parts, self.parts[r].items[i]);
    }
    model->repairs.duplicates = cb_remove_duplicates(arena, &parts, &model->tolerances);
    return parts;
}

static void warn_of_twists(cb_arena *arena, const cb_regions *regions, const cb_pieces *pieces) {
    for (const cb_piece *piece = pieces->items; piece < pieces->items + pieces->count; piece++) {
        if (!piece->twisted || piece->partner >= 0) continue;
        const cb_face *face = regions->items[piece->region].face;
        cb_vec3 at = cb_curve_point(piece->border.curve, cb_border_parameter(&piece->border, 0.5));
        cb_warn(arena,
                "%s: %s: at (%.6g, %.6g, %.6g): left an edge open, since the faces would join into a surface with only "
                "one side",
                face->file, face->entity, at.x, at.y, at.z);
        return;
    }
}

static cb_vec3 middle_of(const cb_edge *edge) {
    return cb_curve_point(edge->curve, cb_curve_end(edge->curve) / 2);
}

static void report_gaps(cb_arena *arena, cb_model *model) {
    cb_repairs *repairs = &model->repairs;
    for (int e = 0, wide_gaps = 0; e < model->edges.count; e++) {
        const cb_edge *edge = &model->edges.items[e];
        if (edge->gap > repairs->widest_gap) {
            repairs->widest_gap = edge->gap;
            repairs->widest_gap_at = middle_of(edge);
        }
        if (edge->gap <= model->tolerances.fit || ++wide_gaps > MOST_WARNINGS) continue;
        const cb_region *region = &model->regions.items[edge->uses[0].region];
        cb_vec3 at = middle_of(edge);
        cb_warn(arena, "%s: %s: at (%.6g, %.6g, %.6g): closed a gap of %.3g to %s%s", region->face->file,
                region->face->entity, at.x, at.y, at.z, edge->gap,
                model->regions.items[edge->uses[1].region].face->entity, copies_note(arena, region));
    }
}

void cb_count_free_edges(cb_arena *arena, cb_model *model) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_repairs *repairs = &model->repairs;
    repairs->free_length = repairs->free_edges = repairs->crowded_edges = 0;
    cb_ints free = {0}, near = {0};
    CB_LIST(cb_box) middles = {0};
    for (int e = 0; e < model->edges.count; e++) {
        const cb_edge *edge = &model->edges.items[e];
        if (edge->use_count > 1) continue;
        cb_vec3 at = middle_of(edge);
        if (repairs->free_edges++ == 0) repairs->free_edge_at = at;
        repairs->free_length += cb_curve_end(edge->curve);
        CB_PUSH(scratch, free, e);
        CB_PUSH(scratch, middles, (cb_box){at, at});
    }
    const cb_box_tree *tree = cb_box_tree_new(scratch, middles.items, free.count);
    bool *crowded = CB_NEW(scratch, bool, free.count);
    double reach = model->tolerances.sliver, t;
    for (int e = 0; e < model->edges.count && free.count; e++) {
        const cb_edge *edge = &model->edges.items[e];
        if (edge->use_count == 1) continue;
        cb_box_tree_find(scratch, tree, cb_box_widen(cb_curve_box(edge->curve), reach), &near);
        for (int k = 0; k < near.count; k++)
            crowded[near.items[k]] |=
                cb_border_nearest(cb_used_border(model, edge->uses[0]), middles.items[near.items[k]].low, &t) <= reach;
    }
    for (int i = 0; i < free.count; i++)
        if (crowded[i] && repairs->crowded_edges++ == 0) repairs->first_crowded = free.items[i];
    cb_arena_free(scratch);
}

cb_model *cb_model_copy(cb_arena *arena, const cb_model *given) {
    cb_model *model = CB_COPY(arena, cb_model, given, 1);
    model->edges.items = CB_COPY(arena, cb_edge, given->edges.items, given->edges.count);
    model->edges.capacity = model->edges.count;
    model->vertices.items = CB_COPY(arena, cb_vec3, given->vertices.items, given->vertices.count);
    model->vertices.capacity = model->vertices.count;
    model->regions.items = CB_COPY(arena, cb_region, given->regions.items, given->regions.count);
    for (int r = 0; r < model->regions.count; r++) {
        cb_borders *borders = &model->regions.items[r].borders;
        borders->items = CB_COPY(arena, cb_border, borders->items, borders->count);
    }
    return model;
}

int cb_border_vertex(const cb_model *model, const cb_border *border, bool at_end) {
    return model->edges.items[border->edge].vertices[(cb_border_start(border).t == 0) == at_end];
}

bool cb_model_is_valid(const cb_model *model) {
    for (int e = 0; e < model->edges.count; e++) {
        const cb_edge *edge = &model->edges.items[e];
        int balance = 0;
        for (int i = 0; i < edge->use_count; i++) {
            const cb_region *region = &model->regions.items[edge->uses[i].region];
            const cb_border *border = &region->borders.items[edge->uses[i].border];
            if (border->edge != e || border->curve != edge->curve) return false;
            if (edge->use_count == 1 && model->shells.items[region->shell].closed) return false;
            balance += (cb_border_start(border).t == 0) != region->reversed ? 1 : -1;
        }
        if (edge->use_count == 2 && balance != 0) return false;
    }
    return true;
}

static const cb_model *sew(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances, bool merge) {
    cb_model *model = CB_NEW(arena, cb_model, 1);
    model->tolerances = *tolerances;
    cb_regions parts = prepare(arena, regions, model);
    cb_arena *scratch = cb_arena_child(arena);
    cb_pieces pieces = cb_stitch(scratch, &parts, tolerances, &model->repairs);
    warn_of_twists(arena, &parts, &pieces);
    if (merge) cb_merge_regions(arena, &parts, &pieces, tolerances);
    cb_joints joints = cb_find_vertices(scratch, &parts, &pieces, tolerances, &model->repairs);
    cb_build_edges(arena, &parts, &pieces, &joints, model);
    cb_arena_free(scratch);
    if (model->regions.count == 0)
        cb_fail(arena, C2B_ERROR_GEOMETRY, "%s: no face has any area",
                regions->count ? regions->items[0].face->file : "the model");
    cb_open_cusps(arena, model);
    cb_orient_shells(arena, model);
    report_gaps(arena, model);
    cb_count_free_edges(arena, model);
    assert(cb_model_is_valid(model));
    return model;
}

const cb_model *cb_sew(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances) {
    return sew(arena, regions, tolerances, false);
}

const cb_model *cb_sew_and_merge(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances) {
    return sew(arena, regions, tolerances, true);
}

bool cb_has_merged_faces(const cb_model *model) {
    for (int r = 0; r < model->regions.count; r++)
        if (model->regions.items[r].merged.count) return true;
    return false;
}
