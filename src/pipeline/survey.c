#include "pipeline/survey.h"

#include "base/parallel.h"
#include "formats/meshes/elements.h"
#include "intersect/closest.h"
#include "mesh/lattice.h"

// A descent that ends farther off than this share of the element's width may have gone astray.
static const double ASTRAY = 0.25;

// A value and its derivative.
typedef struct factor {
    double value, slope;
} factor;

// The polynomial that is 1 at `own`, and 0 at the other whole numbers from 0 to `last`.
static factor lagrange(int own, int last, double x) {
    factor product = {1, 0};
    for (int k = 0; k <= last; k++)
        if (k != own)
            product =
                (factor){product.value * (x - k) / (own - k), (product.slope * (x - k) + product.value) / (own - k)};
    return product;
}

// For each node, its shape function and that one's derivatives, at a place that is given in steps of the lattice.
static const cb_vec3 *shapes_at(cb_arena *arena, const c2b_mesh *mesh, double x, double y) {
    const cb_lattice_point *lattice = cb_element_lattice(arena, mesh->corner_count, mesh->order);
    cb_vec3 *shapes = CB_NEW(arena, cb_vec3, mesh->nodes_per_element);
    bool square = mesh->corner_count == 4;
    for (int n = 0, order = mesh->order; n < mesh->nodes_per_element; n++) {
        int i = lattice[n].i, j = lattice[n].j, k = square ? 0 : order - i - j;
        factor a = lagrange(i, square ? order : i, x), b = lagrange(j, square ? order : j, y),
               c = lagrange(k, k, order - x - y);
        shapes[n] = (cb_vec3){a.value * b.value * c.value, b.value * (a.slope * c.value - a.value * c.slope),
                              a.value * (b.slope * c.value - b.value * c.slope)};
    }
    return shapes;
}

static cb_surface_jet evaluate(const c2b_mesh *mesh, int element, const cb_vec3 *shapes) {
    cb_vec3 origin = cb_corner(mesh, element, 0);
    cb_surface_jet jet = {.point = origin};
    for (int n = 1; n < mesh->nodes_per_element; n++) {
        cb_vec3 node = cb_sub(cb_node(mesh, cb_element_nodes(mesh, element)[n]), origin);
        jet.point = cb_add_scaled(jet.point, node, shapes[n].x);
        jet.du = cb_add_scaled(jet.du, node, shapes[n].y);
        jet.dv = cb_add_scaled(jet.dv, node, shapes[n].z);
    }
    return jet;
}

// A triangle is a square with one side shrunk to a point.
void cb_integrate_elements(cb_arena *arena, const c2b_mesh *mesh, int first, int end, cb_integrand *add, void *sums) {
    cb_arena *scratch = cb_arena_child(arena);
    int count = 2 * mesh->order, steps = mesh->order;
    const cb_gauss_point *rule = cb_gauss_rule(scratch, count);
    const cb_vec3 **shapes = CB_NEW(scratch, const cb_vec3 *, count *count);
    double *weights = CB_NEW(scratch, double, count *count);
    for (int k = 0; k < count * count; k++) {
        cb_gauss_point x = rule[k % count], y = rule[k / count];
        double width = mesh->corner_count == 4 ? steps : steps * (1 - y.place);
        shapes[k] = shapes_at(scratch, mesh, width * x.place, steps * y.place);
        weights[k] = width * x.weight * steps * y.weight;
    }
    for (int i = first; i < end; i++)
        for (int k = 0; k < count * count; k++) {
            cb_surface_jet jet = evaluate(mesh, i, shapes[k]);
            add(jet.point, cb_scale(cb_cross(jet.du, jet.dv), weights[k]), sums);
        }
    cb_arena_free(scratch);
}

// The elements of one region.
typedef struct run {
    const cb_region *region;
    int first, end;
    cb_measures measures;
} run;

typedef struct survey {
    const cb_model *model;
    const c2b_mesh *mesh;
    const cb_vec3 *shapes; // where the deviation is taken
    CB_LIST(run) runs;
    double *deviations;
} survey;

static void survey_run(cb_arena *arena, int index, void *data) {
    const survey *job = data;
    const c2b_mesh *mesh = job->mesh;
    run *own = &job->runs.items[index];
    cb_integrate_elements(arena, mesh, own->first, own->end, cb_add_measures, &own->measures);

    const cb_carrier *carrier = &own->region->carrier;
    double precision = job->model->tolerances.solve;
    cb_arena *scratch = cb_arena_child(arena);
    const cb_surface_index *spans = NULL;
    cb_vec2 uv = cb_mix2(carrier->low, carrier->high, 0.5);
    for (int i = own->first; i < own->end; i++) {
        cb_vec3 point = evaluate(mesh, i, job->shapes).point;
        job->deviations[i] = cb_distance(point, cb_carrier_project(carrier, point, precision, &uv));
        if (job->deviations[i] <= ASTRAY * sqrt(cb_length(cb_element_area(mesh, i)))) continue;
        if (!spans) spans = cb_surface_index_new(scratch, carrier->surface);
        cb_closest closest = cb_closest_point(scratch, spans, point, precision);
        job->deviations[i] = closest.distance;
        uv = closest.uv;
    }
    cb_arena_free(scratch);
}

static c2b_element_figure figure_of(const survey *job, int element, double value) {
    cb_vec3 at = evaluate(job->mesh, element, job->shapes).point;
    return (c2b_element_figure){value, element, {at.x, at.y, at.z}};
}

cb_survey cb_survey_mesh(cb_arena *arena, const cb_model *model, const c2b_mesh *mesh, const int *regions) {
    double middle = mesh->corner_count == 4 ? 1.0 / 2 : 1.0 / 3;
    survey job = {model, mesh, shapes_at(arena, mesh, middle, middle),
                  .deviations = CB_NEW(arena, double, mesh->element_count)};
    for (int i = 0; i < mesh->element_count; i++) {
        if (i == 0 || regions[i] != regions[i - 1])
            CB_PUSH(arena, job.runs, (run){&model->regions.items[regions[i]], i, .measures.apex = cb_node(mesh, 0)});
        job.runs.items[job.runs.count - 1].end = i + 1;
    }
    cb_parallel(arena, job.runs.count, survey_run, &job);
    cb_survey found = {.deviations = job.deviations, .deviation.value = -1, .quality.value = INFINITY};
    for (const run *own = job.runs.items; own < job.runs.items + job.runs.count; own++) {
        found.area += own->measures.area;
        if (model->shells.items[own->region->shell].closed) found.volume += own->measures.volume;
    }
    for (int i = 0; i < mesh->element_count; i++) {
        double quality = cb_element_quality(mesh, i);
        if (quality < found.quality.value) found.quality = figure_of(&job, i, quality);
        if (job.deviations[i] > found.deviation.value) found.deviation = figure_of(&job, i, job.deviations[i]);
    }
    return found;
}
