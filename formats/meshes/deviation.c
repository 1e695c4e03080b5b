#include "formats/meshes/deviation.h"

#include "base/parallel.h"
#include "formats/meshes/elements.h"
#include "formats/meshes/lattice.h"
#include "intersect/closest.h"

// A descent that ends farther off than this share of the element's width has gone astray.
static const double ASTRAY = 0.1;

// The polynomial that is 1 at `own`, and 0 at the other whole numbers from 0 to `last`.
static double lagrange(int own, int last, double x) {
    double value = 1;
    for (int k = 0; k <= last; k++)
        if (k != own) value *= (x - k) / (own - k);
    return value;
}

static const double *sample_weights(cb_arena *arena, const c2b_mesh *mesh) {
    const cb_lattice_point *lattice = cb_element_lattice(arena, mesh->corner_count, mesh->order);
    double *weights = CB_NEW(arena, double, mesh->nodes_per_element), third = 1.0 / 3;
    for (int n = 0, order = mesh->order; n < mesh->nodes_per_element; n++) {
        int i = lattice[n].i, j = lattice[n].j, k = order - i - j;
        weights[n] = mesh->corner_count == 4
                         ? lagrange(i, order, 0.5) * lagrange(j, order, 0.5)
                         : lagrange(i, i, third) * lagrange(j, j, third) * lagrange(k, k, order - 2 * third);
    }
    return weights;
}

typedef struct survey {
    const c2b_mesh *mesh;
    const cb_layout *layout;
    const double *weights;
    cb_ints starts; // of each run of elements in one region, and the end of the last
    double *deviations;
} survey;

static void survey_region(cb_arena *arena, int run, void *data) {
    const survey *job = data;
    const c2b_mesh *mesh = job->mesh;
    int first = job->starts.items[run];
    const cb_carrier *carrier = &cb_region_of_patch(job->layout, mesh->patches[first])->carrier;
    double precision = job->layout->model->tolerances.solve;
    cb_arena *scratch = cb_arena_child(arena);
    const cb_surface_index *index = cb_surface_index_new(scratch, carrier->surface);
    cb_vec2 uv = cb_mix2(carrier->low, carrier->high, 0.5);
    for (int i = first; i < job->starts.items[run + 1]; i++) {
        cb_vec3 point = {0};
        for (int n = 0; n < mesh->nodes_per_element; n++)
            point = cb_add_scaled(point, cb_node(mesh, cb_element_nodes(mesh, i)[n]), job->weights[n]);
        job->deviations[i] = cb_distance(point, cb_carrier_project(carrier, point, precision, &uv));
        if (job->deviations[i] <= ASTRAY * sqrt(cb_length(cb_element_area(mesh, i)))) continue;
        cb_closest closest = cb_closest_point(scratch, index, point, precision);
        job->deviations[i] = closest.distance;
        uv = closest.uv;
    }
    cb_arena_free(scratch);
}

const double *cb_element_deviations(cb_arena *arena, const cb_conversion *conversion) {
    const c2b_mesh *mesh = conversion->mesh;
    survey job = {mesh, conversion->patches->layout, sample_weights(arena, mesh),
                  .deviations = CB_NEW(arena, double, mesh->element_count)};
    const cb_subsurface *subsurfaces = job.layout->subsurfaces.items;
    for (int i = 0; i < mesh->element_count; i++)
        if (i == 0 || subsurfaces[mesh->patches[i]].region != subsurfaces[mesh->patches[i - 1]].region)
            CB_PUSH(arena, job.starts, i);
    CB_PUSH(arena, job.starts, mesh->element_count);
    cb_parallel(arena, job.starts.count - 1, survey_region, &job);
    return job.deviations;
}
