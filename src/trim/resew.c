#include "trim/resew.h"

#include "base/box_tree.h"
#include "trim/refuse.h"

// How much finer the curves are than usual, and each attempt than the one before.
static const double SHARPER = 50, FINER = 8;
// Below this share of the model's size, rounding decides what touches.
static const double FINEST = 1e-10;
enum { ATTEMPTS = 4, PROBES = 3 };

typedef struct attempt {
    cb_model model;
    const cb_cutting *cutting;
    const cb_model *result;
} attempt;

static cb_tolerances usual(cb_tolerances tolerances) {
    return cb_tolerances_new(tolerances.diagonal, tolerances.fit, tolerances.gap);
}

cb_tolerances cb_sharpen(cb_tolerances tolerances) {
    tolerances = usual(tolerances);
    tolerances.curve /= SHARPER;
    tolerances.solve = cb_min(tolerances.solve, tolerances.curve / 20);
    return tolerances;
}

static const cb_border *first_border(const cb_model *model, int edge) {
    cb_use use = model->edges.items[edge].uses[0];
    return &model->regions.items[use.region].borders.items[use.border];
}

static const cb_face *face_of_edge(const cb_model *model, int edge) {
    return model->regions.items[model->edges.items[edge].uses[0].region].face;
}

// Sewing turns an open shell by its shape, which says less than the whole did before it was cut.
static void restore_sides(cb_arena *arena, const cb_face *faces, cb_regions given, cb_model *sewn) {
    int count = 0;
    for (int r = 0; r < given.count; r++) count = cb_max_int(count, (int)(given.items[r].face - faces) + 1);
    bool *reversed = CB_NEW(arena, bool, count);
    for (int r = 0; r < given.count; r++) reversed[given.items[r].face - faces] = given.items[r].reversed;
    int *votes = CB_NEW(arena, int, sewn->shells.count);
    cb_region *first = sewn->regions.items, *end = first + sewn->regions.count;
    for (const cb_region *region = first; region < end; region++)
        votes[region->shell] += region->reversed == reversed[region->face - faces] ? 1 : -1;
    for (cb_region *region = first; region < end; region++) region->reversed ^= votes[region->shell] < 0;
    for (int s = 0; s < sewn->shells.count; s++)
        sewn->shells.items[s].cavity ^= sewn->shells.items[s].closed && votes[s] < 0;
}

static cb_repairs both_repairs(cb_repairs first, cb_repairs second) {
    first.free_edges = second.free_edges;
    first.free_length = second.free_length;
    first.free_edge_at = second.free_edge_at;
    first.crowded_edges = second.crowded_edges;
    first.first_crowded = second.first_crowded;
    first.cusps_opened += second.cusps_opened;
    if (second.widest_gap > first.widest_gap) {
        first.widest_gap = second.widest_gap;
        first.widest_gap_at = second.widest_gap_at;
    }
    return first;
}

// The keys let borders that come from one edge find each other again.
static const cb_model *sew_again(cb_arena *arena, const cb_model *model, const cb_face *faces, cb_regions regions) {
    for (cb_region *region = regions.items; region < regions.items + regions.count; region++)
        for (int i = 0; i < region->borders.count; i++) {
            cb_border *border = &region->borders.items[i];
            border->key = border->curve == model->edges.items[border->edge].curve ? border->edge + 1 : 0;
        }
    cb_tolerances tolerances = usual(model->tolerances);
    cb_model *sewn = CB_COPY(arena, cb_model, cb_sew(arena, &regions, &tolerances), 1);
    restore_sides(arena, faces, regions, sewn);
    sewn->repairs = both_repairs(model->repairs, sewn->repairs);
    return sewn;
}

static void refuse_new_free_edges(cb_arena *arena, const cb_model *before, const cb_model *after,
                                  const cb_cutting *cutting) {
    double gap = before->tolerances.gap, t;
    cb_box *boxes = CB_NEW(arena, cb_box, before->edges.count);
    for (int e = 0; e < before->edges.count; e++)
        boxes[e] = cb_box_widen(cb_curve_box(before->edges.items[e].curve), gap);
    const cb_box_tree *tree = cb_box_tree_new(arena, boxes, before->edges.count);
    cb_ints near = {0};
    for (int e = 0; e < after->edges.count; e++)
        for (int i = 0; i < PROBES && after->edges.items[e].use_count == 1; i++) {
            const cb_curve *curve = after->edges.items[e].curve;
            const cb_face *face = face_of_edge(after, e);
            cb_vec3 at = cb_curve_point(curve, cb_curve_end(curve) * (i + 0.5) / PROBES);
            bool allowed = cutting->may_open && cutting->may_open(at, cutting->data);
            cb_box_tree_find(arena, tree, (cb_box){at, at}, &near);
            for (int k = 0; k < near.count && !allowed; k++)
                allowed = before->edges.items[near.items[k]].use_count == 1 &&
                          face_of_edge(before, near.items[k]) == face &&
                          cb_border_nearest(first_border(before, near.items[k]), at, &t) <= gap;
            if (!allowed) cb_refuse_face(arena, face, at, cutting->gaping);
        }
}

static void cut_and_sew(cb_arena *arena, void *data) {
    attempt *self = data;
    const cb_cutting *cutting = self->cutting;
    cb_regions regions = cutting->keep(arena, &self->model, cutting);
    self->result = NULL;
    if (!regions.count) return;
    self->result = sew_again(arena, &self->model, cutting->faces, regions);
    refuse_new_free_edges(arena, &self->model, self->result, cutting);
}

const cb_model *cb_cut_and_sew(cb_arena *arena, const cb_model *model, const cb_cutting *cutting) {
    attempt self = {*model, cutting, NULL};
    cb_tolerances *tolerances = &self.model.tolerances;
    *tolerances = cb_sharpen(*tolerances);
    c2b_error first, later;
    int warnings = cb_warning_count(arena);
    for (int count = 0; count < ATTEMPTS && (!count || tolerances->point > FINEST * tolerances->diagonal); count++) {
        cb_arena *work = cb_arena_child(arena);
        c2b_error *error = count ? &later : &first;
        if (!cb_try(work, cut_and_sew, &self, error)) return self.result;
        cb_arena_free(work);
        cb_warnings_truncate(arena, warnings);
        if (error->status != C2B_ERROR_GEOMETRY) cb_fail(arena, error->status, "%s", error->message);
        tolerances->sliver /= FINER;
        tolerances->point /= FINER;
        tolerances->curve = cb_min(tolerances->curve, tolerances->point / FINER);
        tolerances->solve = cb_min(tolerances->solve, tolerances->curve / 20);
    }
    cb_fail(arena, first.status, "%s", first.message);
}
