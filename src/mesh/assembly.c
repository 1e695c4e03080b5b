// The nodes are those of the vertices, then those inside each edge, then those inside each region.
#include "mesh/assembly.h"

#include "base/parallel.h"
#include "mesh/curving.h"
#include "mesh/folds.h"

#include <stdlib.h>

// Over all elements, so that every index fits an int and the mesh fits the memory of a workstation.
static const double MOST_NODE_USES = 2e8;
// A corner with a smaller sine may come out concave in a file with fewer digits.
static const double LEAST_SINE = 1e-5;

typedef struct assembly {
    const cb_mesh_job *job;
    const cb_piece *pieces;
    cb_mesh mesh;
    int *vertex_nodes, *edge_starts;
    int *node_starts, *element_starts; // by region
    const cb_lattice_point *lattice;
    cb_fold_test folds;
    // The sides from node i lead to those of `ends` from first_end[i] to first_end[i + 1].
    int *first_end, *ends;
    bool *crowded; // by node: it is on an edge along which several pairs of elements meet
    cb_complaints *complaints;
} assembly;

void cb_check_element_count(cb_arena *arena, const cb_mesh_job *job, double count) {
    double most = MOST_NODE_USES / cb_lattice_size(job->corner_count, job->order);
    if (!(count <= most))
        cb_fail(arena, C2B_ERROR_USAGE,
                "the sizes ask for about %.2g elements, and at most %.2g can be made; give a larger --size or a "
                "smaller --per-circle",
                count, most);
}

static void number_parts(cb_arena *arena, assembly *self) {
    const cb_mesh_job *job = self->job;
    const cb_model *model = job->model;
    cb_mesh *mesh = &self->mesh;
    double elements = 0;
    for (int r = 0; r < model->regions.count; r++) elements += self->pieces[r].elements.count;
    cb_check_element_count(arena, job, elements);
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

static int node_at_stop(const assembly *self, int edge, int stop) {
    if (stop == 0 || stop == self->job->stops[edge].count - 1)
        return self->vertex_nodes[self->job->model->edges.items[edge].vertices[stop > 0]];
    return self->edge_starts[edge] + stop * self->job->order - 1;
}

static void place_edges(const assembly *self) {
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

static int *element_of(const assembly *self, int region, int index) {
    return self->mesh.elements + (ptrdiff_t)(self->element_starts[region] + index) * self->mesh.nodes_per_element;
}

static void place_piece(cb_arena *arena, int region, void *data) {
    const assembly *self = data;
    const cb_piece *piece = &self->pieces[region];
    cb_arena *scratch = cb_arena_child(arena);
    int *numbers = CB_NEW(scratch, int, piece->nodes.count), next = self->node_starts[region];
    for (int i = 0; i < piece->sheet->trace_count; i++)
        for (int edge = piece->sheet->traces[i].edge, k = 0; k < self->job->stops[edge].count; k++)
            numbers[piece->rims[i][k]] = node_at_stop(self, edge, k);
    for (int i = piece->rim_count; i < piece->nodes.count; i++) {
        numbers[i] = next++;
        self->mesh.nodes[numbers[i]] = cb_piece_point(piece, i);
    }
    for (int i = 0; i < piece->elements.count; i++) {
        self->mesh.regions[self->element_starts[region] + i] = region;
        for (int k = 0; k < self->job->corner_count; k++)
            element_of(self, region, i)[k] = numbers[piece->elements.items[i].nodes[k]];
    }
    cb_arena_free(scratch);
    if (self->job->order > 1)
        cb_curve_elements(self->job, piece, self->lattice,
                          (cb_berth){self->mesh.nodes, self->edge_starts, element_of(self, region, 0), next});
}

// The first pass counts, and the second fills.
static void note_side(const assembly *self, int from, int to) {
    if (self->ends)
        self->ends[--self->first_end[from]] = to;
    else
        self->first_end[from]++;
}

// Each region that has no partner along an edge counts as if a further one ran back along it.
static void note_sides(const assembly *self) {
    const cb_mesh_job *job = self->job;
    for (int i = 0, last = job->corner_count - 1; i < self->mesh.element_count; i++)
        for (int k = 0; k <= last; k++)
            note_side(self, element_of(self, 0, i)[k ? k - 1 : last], element_of(self, 0, i)[k]);
    for (int e = 0; e < job->model->edges.count; e++) {
        const cb_edge *edge = &job->model->edges.items[e];
        int balance = 0;
        for (int i = 0; i < edge->use_count; i++)
            balance += job->sheets[edge->uses[i].region].traces[edge->uses[i].border].forward ? 1 : -1;
        for (int k = 0; edge->use_count + abs(balance) > 2 && k < job->stops[e].count; k++)
            self->crowded[node_at_stop(self, e, k)] = true;
        for (bool forward = balance > 0; balance != 0; balance -= forward ? 1 : -1)
            for (int k = 0; k + 1 < job->stops[e].count; k++)
                note_side(self, node_at_stop(self, e, k + forward), node_at_stop(self, e, k + !forward));
    }
}

static void index_sides(cb_arena *arena, assembly *self) {
    self->crowded = CB_NEW(arena, bool, self->mesh.node_count);
    self->first_end = CB_NEW(arena, int, self->mesh.node_count + 1);
    note_sides(self);
    for (int i = 0; i < self->mesh.node_count; i++) self->first_end[i + 1] += self->first_end[i];
    self->ends = CB_NEW(arena, int, self->first_end[self->mesh.node_count]);
    note_sides(self);
}

static int count_sides(const assembly *self, int from, int to) {
    int count = 0;
    for (int i = self->first_end[from]; i < self->first_end[from + 1]; i++) count += self->ends[i] == to;
    return count;
}

// As a solver sees it, which knows no surface: along the cross product of the diagonals.
static bool is_convex(const cb_vec3 *corners, int count) {
    cb_vec3 normal = cb_unit(cb_cross(cb_sub(corners[2], corners[0]), cb_sub(corners[count - 1], corners[1])));
    for (int k = 0; k < count; k++) {
        cb_vec3 in = cb_sub(corners[k], corners[(k + count - 1) % count]),
                out = cb_sub(corners[(k + 1) % count], corners[k]);
        if (!(cb_dot(cb_cross(in, out), normal) > LEAST_SINE * sqrt(cb_dot(in, in) * cb_dot(out, out)))) return false;
    }
    return true;
}

// NULL if it is sound. `points` are those of its nodes.
static const char *find_flaw(cb_arena *arena, const assembly *self, int region, int index, const cb_vec3 *points) {
    const cb_piece *piece = &self->pieces[region];
    const cb_element *element = &piece->elements.items[index];
    const int *nodes = element_of(self, region, index), count = self->job->corner_count;
    if (!(cb_element_shape(piece, element) > 0) || !is_convex(points, count))
        return "no convex element that faces outward was found";
    cb_vec3 normals[4];
    for (int k = 0; k < count; k++) {
        int from = nodes[k], to = nodes[(k + 1) % count];
        int pairs = count_sides(self, from, to);
        if (pairs != count_sides(self, to, from) || (pairs != 1 && !(self->crowded[from] && self->crowded[to])))
            return "elements do not meet in pairs";
        normals[k] = piece->nodes.items[element->nodes[k]].normal;
    }
    if (self->job->order > 1 && !cb_prove_unfolded(arena, &self->folds, points, normals))
        return "a curved element folds; try a lower --order";
    return NULL;
}

static void check_piece(cb_arena *arena, int region, void *data) {
    const assembly *self = data;
    cb_vec3 *points = CB_NEW(arena, cb_vec3, self->mesh.nodes_per_element);
    for (int i = 0; i < self->pieces[region].elements.count; i++) {
        for (int k = 0; k < self->mesh.nodes_per_element; k++)
            points[k] = self->mesh.nodes[element_of(self, region, i)[k]];
        const char *flaw = find_flaw(arena, self, region, i, points);
        if (flaw) CB_PUSH(arena, self->complaints[region], cb_complain(points, self->job->corner_count, 1, flaw));
    }
}

cb_mesh cb_assemble_mesh(cb_arena *arena, const cb_mesh_job *job, const cb_piece *pieces, cb_complaints *complaints) {
    const cb_model *model = job->model;
    cb_arena *scratch = cb_arena_child(arena);
    assembly self = {job,
                     pieces,
                     {.nodes_per_element = cb_lattice_size(job->corner_count, job->order)},
                     CB_NEW(scratch, int, model->vertices.count),
                     CB_NEW(scratch, int, model->edges.count),
                     CB_NEW(scratch, int, model->regions.count),
                     CB_NEW(scratch, int, model->regions.count),
                     cb_element_lattice(scratch, job->corner_count, job->order),
                     cb_fold_test_new(scratch, job->corner_count, job->order),
                     .complaints = complaints};
    number_parts(arena, &self);
    place_edges(&self);
    cb_parallel(scratch, model->regions.count, place_piece, &self);
    index_sides(scratch, &self);
    cb_parallel(arena, model->regions.count, check_piece, &self);
    cb_arena_free(scratch);
    return self.mesh;
}
