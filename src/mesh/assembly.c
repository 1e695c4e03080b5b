#include "mesh/assembly.h"

#include "base/parallel.h"
#include "mesh/curving.h"

// Over all elements, so that every index fits an int and the mesh fits the memory of a workstation.
static const double MOST_NODE_USES = 2e8;

void cb_check_element_count(cb_arena *arena, int nodes_per_element, double count) {
    double most = MOST_NODE_USES / nodes_per_element;
    if (!(count <= most))
        cb_fail(arena, C2B_ERROR_USAGE,
                "the sizes ask for about %.2g elements, and at most %.2g can be made; give a larger --size or a "
                "smaller --per-circle",
                count, most);
}

static void number_parts(cb_arena *arena, cb_assembly *self) {
    const cb_mesh_job *job = self->job;
    const cb_model *model = job->model;
    cb_mesh *mesh = &self->mesh;
    double elements = 0;
    for (int r = 0; r < model->regions.count; r++) elements += self->pieces[r].elements.count;
    cb_check_element_count(arena, mesh->nodes_per_element, elements);
    for (int i = 0; i < model->vertices.count; i++) self->vertex_nodes[i] = -1;
    for (int i = 0; i < 2 * model->edges.count; i++) {
        int *node = &self->vertex_nodes[model->edges.items[i / 2].vertices[i % 2]];
        if (*node < 0) *node = mesh->node_count++;
    }
    for (int e = 0; e < model->edges.count; e++) {
        self->edge_starts[e] = mesh->node_count;
        mesh->node_count += (job->stops[e].count - 1) * job->order - 1;
    }
    for (int r = 0; r < model->regions.count; r++) {
        const cb_piece *piece = &self->pieces[r];
        self->node_starts[r] = mesh->node_count;
        self->element_starts[r] = mesh->element_count;
        mesh->node_count += piece->nodes.count - piece->rim_count + (int)cb_count_curving_nodes(job, piece);
        mesh->element_count += piece->elements.count;
    }
    mesh->nodes = CB_NEW(arena, cb_vec3, mesh->node_count);
    mesh->elements = CB_NEW(arena, int, mesh->element_count * mesh->nodes_per_element);
    mesh->regions = CB_NEW(arena, int, mesh->element_count);
}

int cb_node_at_stop(const cb_assembly *self, int edge, int stop) {
    if (stop == 0 || stop == self->job->stops[edge].count - 1)
        return self->vertex_nodes[self->job->model->edges.items[edge].vertices[stop > 0]];
    return self->edge_starts[edge] + stop * self->job->order - 1;
}

static void place_edges(const cb_assembly *self) {
    const cb_model *model = self->job->model;
    for (int i = 0; i < model->vertices.count; i++)
        if (self->vertex_nodes[i] >= 0) self->mesh.nodes[self->vertex_nodes[i]] = model->vertices.items[i];
    for (int e = 0, order = self->job->order; e < model->edges.count; e++) {
        cb_doubles stops = self->job->stops[e];
        for (int i = 1; i < (stops.count - 1) * order; i++) {
            double t = cb_mix(stops.items[i / order], stops.items[i / order + 1], (double)(i % order) / order);
            self->mesh.nodes[self->edge_starts[e] + i - 1] = cb_curve_point(model->edges.items[e].curve, t);
        }
    }
}

static void place_piece(cb_arena *arena, int region, void *data) {
    const cb_assembly *self = data;
    const cb_piece *piece = &self->pieces[region];
    cb_arena *scratch = cb_arena_child(arena);
    int *numbers = CB_NEW(scratch, int, piece->nodes.count), next = self->node_starts[region];
    for (int i = 0; i < piece->sheet->trace_count; i++)
        for (int edge = piece->sheet->traces[i].edge, k = 0; k < self->job->stops[edge].count; k++)
            numbers[piece->rims[i][k]] = cb_node_at_stop(self, edge, k);
    for (int i = piece->rim_count; i < piece->nodes.count; i++) {
        numbers[i] = next++;
        self->mesh.nodes[numbers[i]] = cb_piece_point(piece, i);
    }
    for (int i = 0; i < piece->elements.count; i++) {
        self->mesh.regions[self->element_starts[region] + i] = region;
        for (int k = 0; k < self->job->corner_count; k++)
            cb_assembled_element(self, region, i)[k] = numbers[piece->elements.items[i].nodes[k]];
    }
    cb_arena_free(scratch);
    if (self->job->order > 1)
        cb_curve_elements(self->job, piece, self->lattice,
                          (cb_berth){self->mesh.nodes, self->edge_starts, cb_assembled_element(self, region, 0), next});
}

cb_assembly cb_assemble_mesh(cb_arena *arena, const cb_mesh_job *job, const cb_piece *pieces) {
    const cb_model *model = job->model;
    cb_assembly self = {job,
                        pieces,
                        {.nodes_per_element = cb_lattice_size(job->corner_count, job->order)},
                        CB_NEW(arena, int, model->vertices.count),
                        CB_NEW(arena, int, model->edges.count),
                        CB_NEW(arena, int, model->regions.count),
                        CB_NEW(arena, int, model->regions.count),
                        cb_element_lattice(arena, job->corner_count, job->order)};
    number_parts(arena, &self);
    place_edges(&self);
    cb_parallel(arena, model->regions.count, place_piece, &self);
    return self;
}
