#include "pipeline/copies.h"

#include "base/parallel.h"
#include "mesh/assembly.h"
#include "mesh/lattice.h"
#include "model/shells.h"
#include "nurbs/quadrature.h"

#include <limits.h>

enum { ITEMS_AT_ONCE = 64 };

// One kind of item, such as edges or nodes. The distinct ones keep their numbers, and those of each copy follow.
typedef struct numbering {
    int count;
    int *sources, *bodies; // by item
    int *ranks;            // by distinct item: its place among those of its body
    int *firsts;           // by body: the first item of a copy, else 0
} numbering;

static void check_count(cb_arena *arena, double count) {
    if (count > INT_MAX)
        cb_fail(arena, C2B_ERROR_USAGE,
                "the repeated bodies together are too large; convert fewer with --body, or "
                "give a larger --size or --tol");
}

static numbering number_items(cb_arena *arena, const cb_repeats *repeats, const int *owners, int count) {
    int bodies = repeats->faces->body_count + 1;
    numbering self = {count, .ranks = CB_NEW(arena, int, count), .firsts = CB_NEW(arena, int, bodies)};
    cb_ints *members = CB_NEW(arena, cb_ints, bodies);
    for (int i = 0; i < count; i++) {
        self.ranks[i] = members[owners[i]].count;
        CB_PUSH(arena, members[owners[i]], i);
    }
    for (int b = 0; b < bodies; b++) {
        if (!repeats->originals[b]) continue;
        check_count(arena, (double)self.count + members[repeats->originals[b]].count);
        self.firsts[b] = self.count;
        self.count += members[repeats->originals[b]].count;
    }
    self.sources = CB_NEW(arena, int, self.count);
    self.bodies = CB_NEW(arena, int, self.count);
    for (int b = 0; b < bodies; b++) {
        cb_ints own = members[repeats->originals[b] ? repeats->originals[b] : b];
        for (int k = 0; k < own.count; k++) {
            int item = self.firsts[b] ? self.firsts[b] + k : own.items[k];
            self.sources[item] = own.items[k];
            self.bodies[item] = b;
        }
    }
    return self;
}

// The number that a distinct item has in that body. -1 stays.
static int item_in(const numbering *items, int body, int item) {
    return item >= 0 && items->firsts[body] ? items->firsts[body] + items->ranks[item] : item;
}

static int body_of(const cb_model *model, int region) {
    return model->regions.items[region].body;
}

static int region_in(const cb_copies *self, int body, int region) {
    return self->regions[self->repeats->originals[body] ? body : body_of(self->distinct, region)]
        .items[self->ranks[region]];
}

static bool is_mirrored(const cb_repeats *repeats, int body) {
    return repeats->originals[body] && cb_affine_determinant(repeats->maps[body]) < 0;
}

static cb_vec3 *copy_points(cb_arena *arena, const cb_repeats *repeats, const numbering *items, const cb_vec3 *points) {
    cb_vec3 *all = CB_NEW(arena, cb_vec3, items->count);
    for (int i = 0; i < items->count; i++) {
        int body = items->bodies[i];
        all[i] = items->firsts[body] ? cb_map_point(repeats->maps[body], points[items->sources[i]]) : points[i];
    }
    return all;
}

// Gives each face the regions of its source.
static void list_regions(cb_arena *arena, cb_copies *self, cb_model *whole) {
    const cb_faces *faces = self->repeats->faces;
    const cb_regions *regions = &self->distinct->regions;
    cb_ints *of_face = CB_NEW(arena, cb_ints, faces->list.count), sources = {0};
    for (int r = 0; r < regions->count; r++) CB_PUSH(arena, of_face[regions->items[r].face - faces->list.items], r);
    whole->regions = (cb_regions){0};
    for (int f = 0; f < faces->list.count; f++) {
        const cb_face *face = &faces->list.items[f];
        cb_ints own = of_face[self->repeats->originals[face->body] ? self->repeats->sources[f] : f];
        for (int k = 0; k < own.count; k++) {
            cb_region region = regions->items[own.items[k]];
            region.face = face;
            region.body = face->body;
            region.copies = 0;
            self->ranks[own.items[k]] = self->regions[face->body].count;
            CB_PUSH(arena, self->regions[face->body], whole->regions.count);
            CB_PUSH(arena, whole->regions, region);
            CB_PUSH(arena, sources, own.items[k]);
        }
    }
    self->sources = sources.items;
}

typedef struct model_copy {
    const cb_copies *copies;
    cb_model *whole;
    numbering edges, vertices, shells;
} model_copy;

static void copy_edges(cb_arena *arena, int first, int end, void *data) {
    const model_copy *job = data;
    for (int e = first; e < end; e++) {
        int body = job->edges.bodies[e];
        cb_edge *edge = &job->whole->edges.items[e];
        *edge = job->copies->distinct->edges.items[job->edges.sources[e]];
        for (int i = 0; i < edge->use_count; i++)
            edge->uses[i].region = region_in(job->copies, body, edge->uses[i].region);
        for (int i = 0; i < 2; i++) edge->vertices[i] = item_in(&job->vertices, body, edge->vertices[i]);
        if (job->edges.firsts[body])
            edge->curve = cb_curve_transform(arena, edge->curve, job->copies->repeats->maps[body]);
    }
}

static void move_region(cb_arena *arena, const model_copy *job, const cb_region *source, cb_region *region) {
    const cb_repeats *repeats = job->copies->repeats;
    cb_affine map = repeats->maps[region->body];
    const cb_surface *surface = source->carrier.surface;
    surface = surface == source->face->surface ? region->face->surface : cb_surface_transform(arena, surface, map);
    region->carrier = cb_carrier_moved(&source->carrier, surface, map);
    region->reversed ^= is_mirrored(repeats, region->body);
    region->shell = item_in(&job->shells, region->body, region->shell);
    region->borders.items = CB_COPY(arena, cb_border, region->borders.items, region->borders.count);
    region->borders.capacity = region->borders.count;
    for (cb_border *border = region->borders.items; border < region->borders.items + region->borders.count; border++) {
        cb_station *track = CB_COPY(arena, cb_station, border->track, border->count);
        for (int i = 0; i < border->count; i++) track[i].point = cb_map_point(map, track[i].point);
        border->track = track;
        border->edge = item_in(&job->edges, region->body, border->edge);
        border->curve = job->whole->edges.items[border->edge].curve;
    }
}

static void move_regions(cb_arena *arena, int first, int end, void *data) {
    const model_copy *job = data;
    for (int r = first; r < end; r++)
        if (job->copies->repeats->originals[body_of(job->whole, r)])
            move_region(arena, job, &job->copies->distinct->regions.items[job->copies->sources[r]],
                        &job->whole->regions.items[r]);
}

static model_copy number_model(cb_arena *arena, const cb_copies *copies, cb_model *whole) {
    const cb_model *model = copies->distinct;
    int *edges = CB_NEW(arena, int, model->edges.count), *vertices = CB_NEW(arena, int, model->vertices.count),
        *shells = CB_NEW(arena, int, model->shells.count);
    for (int e = 0; e < model->edges.count; e++) {
        const cb_edge *edge = &model->edges.items[e];
        const cb_region *region = &model->regions.items[edge->uses[0].region];
        edges[e] = shells[region->shell] = region->body;
        for (int i = 0; i < 2 && edge->vertices[i] >= 0; i++) vertices[edge->vertices[i]] = region->body;
    }
    return (model_copy){copies, whole, number_items(arena, copies->repeats, edges, model->edges.count),
                        number_items(arena, copies->repeats, vertices, model->vertices.count),
                        number_items(arena, copies->repeats, shells, model->shells.count)};
}

cb_copies cb_copy_model(cb_arena *arena, const cb_repeats *repeats, const cb_model *distinct) {
    if (!repeats->count) return (cb_copies){repeats, distinct, .whole = distinct};
    cb_model *whole = CB_COPY(arena, cb_model, distinct, 1);
    cb_copies self = {repeats, distinct, whole, .ranks = CB_NEW(arena, int, distinct->regions.count),
                      .regions = CB_NEW(arena, cb_ints, repeats->faces->body_count + 1)};
    list_regions(arena, &self, whole);
    cb_arena *scratch = cb_arena_child(arena);
    model_copy job = number_model(scratch, &self, whole);
    whole->vertices.items = copy_points(arena, repeats, &job.vertices, distinct->vertices.items);
    whole->vertices.count = whole->vertices.capacity = job.vertices.count;
    whole->shells.items = CB_NEW(arena, cb_shell, job.shells.count);
    whole->shells.count = whole->shells.capacity = job.shells.count;
    for (int s = 0; s < job.shells.count; s++) whole->shells.items[s] = distinct->shells.items[job.shells.sources[s]];
    whole->edges.items = CB_NEW(arena, cb_edge, job.edges.count);
    whole->edges.count = whole->edges.capacity = job.edges.count;
    cb_parallel_ranges(arena, whole->edges.count, ITEMS_AT_ONCE, copy_edges, &job);
    cb_parallel_ranges(arena, whole->regions.count, ITEMS_AT_ONCE, move_regions, &job);
    cb_count_free_edges(scratch, whole);
    cb_arena_free(scratch);
    return self;
}

bool cb_copies_face_outward(cb_arena *arena, const cb_copies *copies) {
    const cb_regions *regions = &copies->whole->regions;
    bool loose = false, same = true;
    for (int r = 0; r < regions->count && copies->repeats->count; r++)
        loose |= !regions->items[r].solid && copies->repeats->originals[regions->items[r].body];
    if (!loose) return true;
    cb_arena *scratch = cb_arena_child(arena);
    cb_model again = *copies->whole;
    again.regions.items = CB_COPY(scratch, cb_region, regions->items, regions->count);
    cb_orient_shells(scratch, &again);
    for (int r = 0; r < regions->count; r++) same &= again.regions.items[r].reversed == regions->items[r].reversed;
    cb_arena_free(scratch);
    return same;
}

// Items that are listed in the order of their regions, such as patches and elements.
typedef struct runs {
    int *distinct, *whole; // by region, and one more: its first item
} runs;

static runs find_runs(cb_arena *arena, const cb_copies *self, const int *regions, int count) {
    runs found = {CB_NEW(arena, int, self->distinct->regions.count + 1),
                  CB_NEW(arena, int, self->whole->regions.count + 1)};
    for (int i = 0; i < count; i++) found.distinct[regions[i] + 1]++;
    for (int r = 0; r < self->whole->regions.count; r++) {
        check_count(arena, (double)found.whole[r] + found.distinct[self->sources[r] + 1]);
        found.whole[r + 1] = found.whole[r] + found.distinct[self->sources[r] + 1];
    }
    for (int r = 0; r < self->distinct->regions.count; r++) found.distinct[r + 1] += found.distinct[r];
    return found;
}

// A mirror exchanges u and v, so that the patch faces outward again.
static int place_in(const cb_repeats *repeats, int body, int place) {
    return is_mirrored(repeats, body) ? place ^ (CB_U_LOW ^ CB_V_LOW) : place;
}

typedef struct patch_copy {
    const cb_copies *copies;
    const cb_patches *distinct;
    runs runs;
    const cb_surface **surfaces;
    int *regions;
    cb_patch_source *sources;
    cb_joint *joints;
} patch_copy;

static cb_joint joint_in(const patch_copy *job, int body, cb_joint joint) {
    if (joint.other < 0) return joint;
    int region = job->distinct->regions[joint.other / 4];
    int patch = job->runs.whole[region_in(job->copies, body, region)] + joint.other / 4 - job->runs.distinct[region];
    return (cb_joint){4 * patch + place_in(job->copies->repeats, body, joint.other % 4), joint.opposed};
}

static void copy_patches(cb_arena *arena, int first, int end, void *data) {
    const patch_copy *job = data;
    const cb_repeats *repeats = job->copies->repeats;
    for (int r = first; r < end; r++) {
        int body = body_of(job->copies->whole, r);
        for (int i = job->runs.whole[r], k = job->runs.distinct[job->copies->sources[r]]; i < job->runs.whole[r + 1];
             i++, k++) {
            const cb_surface *surface = job->distinct->surfaces[k];
            if (repeats->originals[body]) surface = cb_surface_transform(arena, surface, repeats->maps[body]);
            job->surfaces[i] = is_mirrored(repeats, body) ? cb_surface_transpose(arena, surface) : surface;
            job->regions[i] = r;
            if (job->sources) job->sources[i] = job->distinct->sources[k];
            for (int place = 0; place < 4; place++)
                job->joints[4 * i + place_in(repeats, body, place)] =
                    joint_in(job, body, job->distinct->joints[4 * k + place]);
        }
    }
}

// A copy is closed, so it has the area and volume of its original.
static void add_measures(cb_arena *arena, const cb_repeats *repeats, const cb_patches *distinct, cb_patches *whole) {
    int bodies = repeats->faces->body_count + 1;
    const int *counts = cb_count_copies(arena, repeats);
    cb_measures *measures = CB_NEW(arena, cb_measures, bodies);
    for (int i = 0; i < distinct->count; i++) {
        int body = body_of(distinct->model, distinct->regions[i]);
        const cb_surface *surface = distinct->surfaces[i];
        if (measures[body].area == 0) measures[body].apex = cb_unweighted(surface->points[0]);
        if (counts[body]) cb_integrate_surface(arena, surface, cb_add_measures, &measures[body]);
    }
    for (int b = 0; b < bodies; b++) {
        whole->area += counts[b] * measures[b].area;
        whole->volume += counts[b] * measures[b].volume;
    }
}

const cb_patches *cb_copy_patches(cb_arena *arena, const cb_copies *copies, const cb_patches *patches) {
    if (!copies->repeats->count) return patches;
    patch_copy job = {copies, patches, .runs = find_runs(arena, copies, patches->regions, patches->count)};
    cb_patches *whole = CB_COPY(arena, cb_patches, patches, 1);
    whole->model = copies->whole;
    whole->count = job.runs.whole[copies->whole->regions.count];
    check_count(arena, 4.0 * whole->count);
    whole->surfaces = job.surfaces = CB_NEW(arena, const cb_surface *, whole->count);
    whole->regions = job.regions = CB_NEW(arena, int, whole->count);
    if (patches->sources) whole->sources = job.sources = CB_NEW(arena, cb_patch_source, whole->count);
    whole->joints = job.joints = CB_NEW(arena, cb_joint, 4 * whole->count);
    cb_parallel_ranges(arena, copies->whole->regions.count, ITEMS_AT_ONCE, copy_patches, &job);
    add_measures(arena, copies->repeats, patches, whole);
    return whole;
}

bool cb_share_sizes(cb_arena *arena, const cb_copies *copies, cb_mesh_options *options) {
    const double *sizes = options->region_sizes;
    if (!sizes || !copies->repeats->count) return true;
    double *shared = CB_NEW(arena, double, copies->distinct->regions.count);
    for (int r = 0; r < copies->whole->regions.count; r++) shared[copies->sources[r]] = sizes[r];
    for (int r = 0; r < copies->whole->regions.count; r++)
        if (shared[copies->sources[r]] != sizes[r]) return false;
    options->region_sizes = shared;
    return true;
}

// For each node of an element, the one that takes its place when the element is turned over.
static const int *turned_order(cb_arena *arena, const cb_mesh_options *options, int count) {
    const cb_lattice_point *lattice = cb_element_lattice(arena, options->corner_count, options->order);
    int *order = CB_NEW(arena, int, count);
    for (int n = 0; n < count; n++)
        while (lattice[order[n]].i != lattice[n].j || lattice[order[n]].j != lattice[n].i) order[n]++;
    return order;
}

const cb_mesh *cb_copy_mesh(cb_arena *arena, const cb_copies *copies, const cb_mesh *mesh,
                            const cb_mesh_options *options) {
    const cb_repeats *repeats = copies->repeats;
    if (!repeats->count) return mesh;
    cb_arena *scratch = cb_arena_child(arena);
    int width = mesh->nodes_per_element, *owners = CB_NEW(scratch, int, mesh->node_count);
    for (int i = 0; i < width * mesh->element_count; i++)
        owners[mesh->elements[i]] = body_of(copies->distinct, mesh->regions[i / width]);
    runs found = find_runs(scratch, copies, mesh->regions, mesh->element_count);
    int count = found.whole[copies->whole->regions.count];
    cb_check_element_count(arena, width, count);
    numbering nodes = number_items(scratch, repeats, owners, mesh->node_count);
    const int *turned = turned_order(scratch, options, width);
    int *elements = CB_NEW(arena, int, (size_t)count *(size_t)width), *regions = CB_NEW(arena, int, count);
    double *deviations = CB_NEW(arena, double, count);
    for (int r = 0; r < copies->whole->regions.count; r++) {
        int body = body_of(copies->whole, r);
        bool mirrored = is_mirrored(repeats, body);
        for (ptrdiff_t i = found.whole[r], k = found.distinct[copies->sources[r]]; i < found.whole[r + 1]; i++, k++) {
            regions[i] = r;
            deviations[i] = mesh->deviations[k];
            for (int n = 0; n < width; n++)
                elements[i * width + n] = item_in(&nodes, body, mesh->elements[k * width + (mirrored ? turned[n] : n)]);
        }
    }
    cb_mesh *whole = CB_NEW(arena, cb_mesh, 1);
    *whole = (cb_mesh){
        copy_points(arena, repeats, &nodes, mesh->nodes), elements, regions, deviations, nodes.count, count, width};
    cb_arena_free(scratch);
    return whole;
}
