#include "trim/resew.h"

#include "base/box_tree.h"

enum { PROBES = 3 };

static const cb_border *first_border(const cb_model *model, int edge) {
    cb_use use = model->edges.items[edge].uses[0];
    return &model->regions.items[use.region].borders.items[use.border];
}

const cb_model *cb_sew_again(cb_arena *arena, const cb_model *model, cb_regions regions) {
    for (cb_region *region = regions.items; region < regions.items + regions.count; region++) {
        region->body = 0;
        region->solid = false;
        for (int i = 0; i < region->borders.count; i++) {
            cb_border *border = &region->borders.items[i];
            border->key = border->curve == model->edges.items[border->edge].curve ? border->edge + 1 : 0;
        }
    }
    cb_model *sewn = CB_COPY(arena, cb_model, cb_sew(arena, &regions, &model->tolerances), 1);
    cb_repairs repairs = model->repairs, second = sewn->repairs;
    repairs.free_edges = second.free_edges;
    repairs.free_length = second.free_length;
    repairs.free_edge_at = second.free_edge_at;
    repairs.crowded_edges = second.crowded_edges;
    repairs.cusps_opened += second.cusps_opened;
    if (second.widest_gap > repairs.widest_gap) {
        repairs.widest_gap = second.widest_gap;
        repairs.widest_gap_at = second.widest_gap_at;
    }
    sewn->repairs = repairs;
    return sewn;
}

int cb_new_free_edge(cb_arena *arena, const cb_model *before, const cb_model *after, cb_excuse_function *excuse,
                     const void *data) {
    double gap = before->tolerances.gap, t;
    cb_box *boxes = CB_NEW(arena, cb_box, before->edges.count);
    for (int e = 0; e < before->edges.count; e++)
        boxes[e] = cb_box_widen(cb_curve_box(before->edges.items[e].curve), gap);
    const cb_box_tree *tree = cb_box_tree_new(arena, boxes, before->edges.count);
    cb_ints near = {0};
    for (int e = 0; e < after->edges.count; e++)
        for (int i = 0; i < PROBES && after->edges.items[e].use_count == 1; i++) {
            const cb_curve *curve = after->edges.items[e].curve;
            cb_vec3 point = cb_curve_point(curve, cb_curve_end(curve) * (i + 0.5) / PROBES);
            bool old = excuse && excuse(point, data);
            cb_box_tree_find(arena, tree, (cb_box){point, point}, &near);
            for (int k = 0; k < near.count && !old; k++)
                old = before->edges.items[near.items[k]].use_count == 1 &&
                      cb_border_nearest(first_border(before, near.items[k]), point, &t) <= gap;
            if (!old) return e;
        }
    return -1;
}

void cb_refuse_edge(cb_arena *arena, const cb_model *model, int edge, const char *cause) {
    const cb_curve *curve = model->edges.items[edge].curve;
    const cb_face *face = model->regions.items[model->edges.items[edge].uses[0].region].face;
    cb_vec3 at = cb_curve_point(curve, cb_curve_end(curve) / 2);
    cb_fail(arena, C2B_ERROR_GEOMETRY, "%s: %s near (%.6g, %.6g, %.6g): %s", face->file, face->entity, at.x, at.y, at.z,
            cause);
}
