#include "pipeline/survey.h"

#include "base/parallel.h"
#include "formats/meshes/elements.h"
#include "mesh/lattice.h"

enum { ELEMENTS_AT_ONCE = 1024 };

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
        shapes[k] = cb_shape_functions(scratch, mesh->corner_count, steps, (cb_vec2){width * x.place, steps * y.place});
        weights[k] = width * x.weight * steps * y.weight;
    }
    for (int i = first; i < end; i++)
        for (int k = 0; k < count * count; k++) {
            cb_surface_jet jet = evaluate(mesh, i, shapes[k]);
            add(jet.point, cb_scale(cb_cross(jet.du, jet.dv), weights[k]), sums);
        }
    cb_arena_free(scratch);
}

// What a range of elements adds to the figures.
typedef struct part {
    cb_measures measures;
    int poorest, farthest;
    double quality;
} part;

typedef struct survey {
    const cb_model *model;
    const c2b_mesh *mesh;
    const cb_mesh *made;
    part *parts;
} survey;

// The volume is exact. So is the area of a plane element; that of a twisted one is by Gauss's rule of four points.
static void add_straight_element(const c2b_mesh *mesh, int element, cb_measures *sums) {
    const int *nodes = cb_element_nodes(mesh, element);
    cb_vec3 first = cb_node(mesh, nodes[0]), u = cb_sub(cb_node(mesh, nodes[1]), first),
            v = cb_sub(cb_node(mesh, nodes[mesh->corner_count - 1]), first);
    if (mesh->corner_count == 3) {
        cb_add_measures(first, cb_scale(cb_cross(u, v), 0.5), sums);
        return;
    }
    const double gauss[2] = {0.5 - sqrt(1.0 / 12), 0.5 + sqrt(1.0 / 12)};
    cb_vec3 twist = cb_sub(cb_sub(cb_node(mesh, nodes[2]), first), cb_add(u, v));
    for (int k = 0; k < 4; k++) {
        cb_vec3 du = cb_add_scaled(u, twist, gauss[k / 2]), dv = cb_add_scaled(v, twist, gauss[k % 2]);
        cb_add_measures(cb_add_scaled(cb_add_scaled(first, u, gauss[k % 2]), dv, gauss[k / 2]),
                        cb_scale(cb_cross(du, dv), 0.25), sums);
    }
}

static bool is_in_closed_shell(const survey *job, int element) {
    return job->model->shells.items[job->model->regions.items[job->made->regions[element]].shell].closed;
}

static void survey_range(cb_arena *arena, int first, int end, void *data) {
    const survey *job = data;
    const c2b_mesh *mesh = job->mesh;
    part own = {.farthest = first, .quality = INFINITY};
    for (int start = first, i = first; start < end; start = i) {
        cb_measures run = {.apex = cb_node(mesh, 0)};
        for (; i < end && is_in_closed_shell(job, i) == is_in_closed_shell(job, start); i++) {
            if (mesh->order == 1) add_straight_element(mesh, i, &run);
            double quality = cb_element_quality(mesh, i);
            if (quality < own.quality) own.poorest = i;
            own.quality = cb_min(quality, own.quality);
            if (job->made->deviations[i] > job->made->deviations[own.farthest]) own.farthest = i;
        }
        if (mesh->order > 1) cb_integrate_elements(arena, mesh, start, i, cb_add_measures, &run);
        own.measures.area += run.area;
        if (is_in_closed_shell(job, start)) own.measures.volume += run.volume;
    }
    job->parts[first / ELEMENTS_AT_ONCE] = own;
}

static c2b_element_figure figure_of(cb_arena *arena, const c2b_mesh *mesh, int element, double value) {
    const cb_vec3 *shapes =
        cb_shape_functions(arena, mesh->corner_count, mesh->order, cb_probe_point(mesh->corner_count));
    cb_vec3 at = evaluate(mesh, element, shapes).point;
    return (c2b_element_figure){value, element, {at.x, at.y, at.z}};
}

cb_survey cb_survey_mesh(cb_arena *arena, const cb_model *model, const c2b_mesh *mesh, const cb_mesh *made) {
    int count = cb_range_count(mesh->element_count, ELEMENTS_AT_ONCE);
    survey job = {model, mesh, made, CB_NEW(arena, part, count)};
    cb_parallel_ranges(arena, mesh->element_count, ELEMENTS_AT_ONCE, survey_range, &job);
    cb_survey found = {.deviation.value = -1, .quality.value = INFINITY};
    for (const part *own = job.parts; own < job.parts + count; own++) {
        found.area += own->measures.area;
        found.volume += own->measures.volume;
        if (own->quality < found.quality.value) found.quality = figure_of(arena, mesh, own->poorest, own->quality);
        if (made->deviations[own->farthest] > found.deviation.value)
            found.deviation = figure_of(arena, mesh, own->farthest, made->deviations[own->farthest]);
    }
    return found;
}
