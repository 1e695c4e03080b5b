#include "mesh/deviation.h"

#include "base/parallel.h"

// With the foot off by t along the surface, the height over it is off by about t^2 / (2 radius). No radius is much
// below the element's width, so the search ends when t^2 is below this share of height times width.
static const double NEAR_ENOUGH = 1e-6;
enum { MOST_STEPS = 6, ELEMENTS_AT_ONCE = 512 };

typedef struct gauge {
    const cb_assembly *whole;
    const cb_vec3 *shapes;
    double weights[4]; // of the corners
    double *deviations;
} gauge;

// If no foot is found, the distance to the nearest point that was tried is an upper bound.
static double distance_from(const gauge *self, const cb_piece *piece, const cb_element *element, cb_vec3 point) {
    const cb_mesh_job *job = self->whole->job;
    const cb_chart *chart = &piece->sheet->chart;
    if (chart->kind == CB_CHART_FLAT) return fabs(cb_dot(cb_sub(point, chart->plane.origin), chart->plane.z));
    double width = cb_distance(cb_piece_point(piece, element->nodes[0]), cb_piece_point(piece, element->nodes[2]));
    cb_mesh_node foot = cb_node_at(piece, cb_place_amid(piece, element->nodes, self->weights, job->corner_count));
    for (int steps = 1;; steps++) {
        cb_vec3 miss = cb_sub(point, foot.jet.point);
        double height = fabs(cb_dot(miss, foot.normal));
        if (cb_dot(miss, miss) - height * height <= NEAR_ENOUGH * height * width) return height;
        if (steps > MOST_STEPS || cb_length(miss) <= job->model->tolerances.solve) return cb_length(miss);
        foot = cb_node_toward(piece, foot, point, steps);
    }
}

static void measure_range(cb_arena *arena, int first, int end, void *data) {
    (void)arena;
    const gauge *self = data;
    const cb_mesh *mesh = &self->whole->mesh;
    for (int i = first; i < end; i++) {
        int region = mesh->regions[i], own = i - self->whole->element_starts[region];
        const int *nodes = cb_assembled_element(self->whole, region, own);
        cb_vec3 origin = mesh->nodes[nodes[0]], offset = {0, 0, 0};
        for (int n = 1; n < mesh->nodes_per_element; n++)
            offset = cb_add_scaled(offset, cb_sub(mesh->nodes[nodes[n]], origin), self->shapes[n].x);
        const cb_piece *piece = &self->whole->pieces[region];
        self->deviations[i] = distance_from(self, piece, &piece->elements.items[own], cb_add(origin, offset));
    }
}

const double *cb_measure_deviations(cb_arena *arena, const cb_assembly *whole) {
    const cb_mesh_job *job = whole->job;
    cb_vec2 probe = cb_probe_point(job->corner_count);
    gauge self = {whole, cb_shape_functions(arena, job->corner_count, job->order, probe),
                  .deviations = CB_NEW(arena, double, whole->mesh.element_count)};
    const cb_vec3 *blend = cb_shape_functions(arena, job->corner_count, 1, cb_scale2(probe, 1.0 / job->order));
    for (int k = 0; k < job->corner_count; k++) self.weights[k] = blend[k].x;
    cb_parallel_ranges(arena, whole->mesh.element_count, ELEMENTS_AT_ONCE, measure_range, &self);
    return self.deviations;
}
