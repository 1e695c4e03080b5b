#include "pipeline/batches.h"

#include "mesh/assembly.h"
#include "model/excerpt.h"

#include <string.h>

// What is kept of one batch, whose regions count from `first`.
typedef struct batch {
    int first;
    cb_patches patches;
    cb_mesh mesh;
} batch;
typedef CB_LIST(batch) batches;

static bool is_one_batch(const cb_model *model) {
    return cb_excerpt_end(model, 0, CB_BATCH) == model->regions.count;
}

static void add_faults(cb_arena *arena, cb_faults found, cb_faults *faults) {
    for (const cb_fault *fault = found.items; fault < found.items + found.count; fault++)
        CB_PUSH(arena, *faults, (cb_fault){fault->face, fault->position, cb_format(arena, "%s", fault->cause)});
}

static cb_patches without_layout(cb_arena *arena, cb_patches patches) {
    const cb_surface **surfaces = CB_NEW(arena, const cb_surface *, patches.count);
    for (int i = 0; i < patches.count; i++) {
        const cb_surface *surface = patches.surfaces[i];
        surfaces[i] = cb_surface_from_weighted(arena, surface->basis[0], surface->basis[1], surface->points);
    }
    patches.surfaces = surfaces;
    patches.regions = CB_COPY(arena, int, patches.regions, patches.count);
    patches.joints = CB_COPY(arena, cb_joint, patches.joints, 4 * patches.count);
    patches.sources = NULL;
    return patches;
}

static const cb_patches *join_patches(cb_arena *arena, const cb_model *model, batches done, bool mapped) {
    int count = 0;
    for (int b = 0; b < done.count; b++) count += done.items[b].patches.count;
    int *regions = CB_NEW(arena, int, count);
    cb_joint *joints = CB_NEW(arena, cb_joint, 4 * (size_t)count);
    cb_patch_source *sources = mapped ? CB_NEW(arena, cb_patch_source, count) : NULL;
    cb_patches all = {.surfaces = CB_NEW(arena, const cb_surface *, count),
                      .model = model,
                      .regions = regions,
                      .sources = sources,
                      .joints = joints};
    for (const batch *part = done.items; part < done.items + done.count; part++) {
        const cb_patches *own = &part->patches;
        for (int i = 0; i < own->count; i++) {
            all.surfaces[all.count + i] = own->surfaces[i];
            regions[all.count + i] = part->first + own->regions[i];
            if (mapped) sources[all.count + i] = own->sources[i];
        }
        for (int i = 0; i < 4 * own->count; i++) {
            cb_joint joint = own->joints[i];
            joints[4 * all.count + i] = (cb_joint){joint.other < 0 ? -1 : 4 * all.count + joint.other, joint.opposed};
        }
        all.count += own->count;
        all.area += own->area;
        all.volume += own->volume;
        if (own->deviation > all.deviation) all.deviation_at = own->deviation_at;
        all.deviation = cb_max(all.deviation, own->deviation);
    }
    return CB_COPY(arena, cb_patches, &all, 1);
}

const cb_patches *cb_patch_in_batches(cb_arena *arena, const cb_model *model, bool mapped, cb_patch_function *make,
                                      void *data, cb_faults *faults) {
    if (is_one_batch(model)) return make(arena, model, faults, data);
    batches done = {0};
    int known = faults->count;
    for (int first = 0, end; first < model->regions.count; first = end) {
        end = cb_excerpt_end(model, first, CB_BATCH);
        cb_arena *work = cb_arena_child(arena);
        cb_faults found = {0};
        const cb_patches *made = make(work, cb_excerpt(work, model, first, end), &found, data);
        add_faults(arena, found, faults);
        if (made) CB_PUSH(arena, done, (batch){first, .patches = mapped ? *made : without_layout(arena, *made)});
        if (!mapped) cb_arena_free(work);
    }
    return faults->count > known ? NULL : join_patches(arena, model, done, mapped);
}

static cb_mesh kept_mesh(cb_arena *arena, cb_mesh mesh) {
    mesh.nodes = CB_COPY(arena, cb_vec3, mesh.nodes, mesh.node_count);
    mesh.elements = CB_COPY(arena, int, mesh.elements, mesh.element_count *mesh.nodes_per_element);
    mesh.regions = CB_COPY(arena, int, mesh.regions, mesh.element_count);
    mesh.deviations = CB_COPY(arena, double, mesh.deviations, mesh.element_count);
    return mesh;
}

static const cb_mesh *join_meshes(cb_arena *arena, batches done, int node_count, int element_count) {
    int width = done.items[0].mesh.nodes_per_element;
    double *deviations = CB_NEW(arena, double, element_count);
    cb_mesh all = {CB_NEW(arena, cb_vec3, node_count), CB_NEW(arena, int, element_count *width),
                   CB_NEW(arena, int, element_count), deviations, .nodes_per_element = width};
    for (const batch *part = done.items; part < done.items + done.count; part++) {
        const cb_mesh *own = &part->mesh;
        memcpy(all.nodes + all.node_count, own->nodes, (size_t)own->node_count * sizeof *own->nodes);
        for (int i = 0; i < own->element_count * width; i++)
            all.elements[all.element_count * width + i] = all.node_count + own->elements[i];
        for (int i = 0; i < own->element_count; i++) {
            all.regions[all.element_count + i] = part->first + own->regions[i];
            deviations[all.element_count + i] = own->deviations[i];
        }
        all.node_count += own->node_count;
        all.element_count += own->element_count;
    }
    return CB_COPY(arena, cb_mesh, &all, 1);
}

const cb_mesh *cb_mesh_in_batches(cb_arena *arena, const cb_model *model, const cb_mesh_options *options,
                                  cb_faults *faults) {
    if (is_one_batch(model)) return cb_mesh_model(arena, model, options, faults);
    cb_arena *scratch = cb_arena_child(arena);
    batches done = {0};
    int known = faults->count, nodes = 0, elements = 0;
    for (int first = 0, end; first < model->regions.count; first = end) {
        end = cb_excerpt_end(model, first, CB_BATCH);
        cb_arena *work = cb_arena_child(scratch);
        cb_faults found = {0};
        cb_mesh_options own = *options;
        if (own.region_sizes) own.region_sizes += first;
        const cb_mesh *made = cb_mesh_model(work, cb_excerpt(work, model, first, end), &own, &found);
        add_faults(arena, found, faults);
        if (made) {
            cb_check_element_count(arena, made->nodes_per_element, (double)elements + made->element_count);
            nodes += made->node_count;
            elements += made->element_count;
            CB_PUSH(scratch, done, (batch){first, .mesh = kept_mesh(scratch, *made)});
        }
        cb_arena_free(work);
    }
    const cb_mesh *mesh = faults->count > known || !done.count ? NULL : join_meshes(arena, done, nodes, elements);
    cb_arena_free(scratch);
    return mesh;
}
