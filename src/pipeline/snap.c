#include "pipeline/snap.h"

#include "formats/meshes/elements.h"
#include "nurbs/jacobian.h"

#include <stdlib.h>

// It goes by the value alone, so patches that shared a control point still do. Returns whether the value changed.
static bool snap_value(double *value, bool cut, double reach) {
    if (!cut || *value == 0 || fabs(*value) > reach) return false;
    *value = 0;
    return true;
}

static cb_vec3 normal_of(cb_vec2 uv, void *surface) {
    cb_surface_jet jet = cb_surface_evaluate(surface, uv, 1);
    return cb_cross(jet.du, jet.dv);
}

const cb_patches *cb_snap_patches(cb_arena *arena, const cb_patches *patches, cb_planes planes, cb_faults *faults) {
    if (!cb_cuts_any(planes)) return patches;
    double reach = patches->model->tolerances.curve;
    cb_patches *snapped = CB_COPY(arena, cb_patches, patches, 1);
    snapped->surfaces = CB_COPY(arena, const cb_surface *, patches->surfaces, patches->count);
    for (int i = 0; i < patches->count; i++) {
        cb_surface before = *patches->surfaces[i];
        int count = before.basis[0].count * before.basis[1].count;
        cb_vec4 *points = CB_COPY(arena, cb_vec4, before.points, count);
        bool moved = false;
        for (cb_vec4 *point = points; point < points + count; point++) {
            double *coordinates[3] = {&point->x, &point->y, &point->z};
            for (int axis = 0; axis < 3; axis++) moved |= snap_value(coordinates[axis], planes.cuts[axis], reach);
        }
        if (!moved) continue;
        snapped->surfaces[i] = cb_surface_from_weighted(arena, before.basis[0], before.basis[1], points);
        cb_vec2 where;
        if (!cb_prove_surface_jacobian(arena, snapped->surfaces[i], normal_of, &before, &where))
            CB_PUSH(arena, *faults,
                    (cb_fault){cb_region_of_patch(patches, i)->face, cb_surface_point(&before, where),
                               "the patch folds when its side is put into the plane of the cut"});
    }
    return snapped;
}

typedef struct element_edge {
    int low, high; // the nodes at its ends
    const int *inner;
} element_edge;

static int by_ends(const void *first, const void *second) {
    const element_edge *a = first, *b = second;
    return a->low != b->low ? a->low - b->low : a->high - b->high;
}

// Nodes within the surface stay, since a hull may come very near its centre plane without lying in it.
static void snap_rim(cb_arena *arena, const c2b_mesh *mesh, double *coordinates, double reach) {
    CB_LIST(element_edge) near = {0};
    for (int i = 0; i < mesh->element_count; i++)
        for (int k = 0; k < mesh->corner_count; k++) {
            const int *nodes = cb_element_nodes(mesh, i), a = nodes[k], b = nodes[(k + 1) % mesh->corner_count];
            if (fabs(coordinates[3 * (size_t)a]) <= reach && fabs(coordinates[3 * (size_t)b]) <= reach)
                CB_PUSH(arena, near,
                        (element_edge){cb_min_int(a, b), cb_max_int(a, b),
                                       nodes + mesh->corner_count + k * (mesh->order - 1)});
        }
    if (!near.count) return;
    qsort(near.items, (size_t)near.count, sizeof *near.items, by_ends);
    for (int i = 0; i < near.count; i++) {
        const element_edge *edge = &near.items[i];
        if ((i > 0 && !by_ends(edge, edge - 1)) || (i + 1 < near.count && !by_ends(edge, edge + 1))) continue;
        coordinates[3 * (size_t)edge->low] = coordinates[3 * (size_t)edge->high] = 0;
        for (int k = 0; k < mesh->order - 1; k++) snap_value(&coordinates[3 * (size_t)edge->inner[k]], true, reach);
    }
}

void cb_snap_mesh(cb_arena *arena, c2b_mesh *mesh, cb_planes planes, const cb_tolerances *tolerances, int lid) {
    if (!cb_cuts_any(planes)) return;
    double *nodes = CB_COPY(arena, double, mesh->nodes, 3 * (size_t)mesh->node_count);
    mesh->nodes = nodes;
    for (int axis = 0; axis < 3; axis++)
        if (planes.cuts[axis]) snap_rim(arena, mesh, nodes + axis, cb_min(tolerances->fit, tolerances->gap));
    for (int i = 0; i < mesh->element_count; i++)
        for (int k = 0; k < mesh->nodes_per_element && mesh->faces[i] == lid; k++)
            nodes[3 * (size_t)cb_element_nodes(mesh, i)[k] + 2] = 0;
}
