#include "mesh/flaws.h"

#include "base/parallel.h"
#include "mesh/folds.h"
#include "mesh/shape.h"

#include <stdlib.h>

// A corner with a smaller sine may come out concave in a file with fewer digits.
static const double LEAST_SINE = 1e-5;

// The least cosine between an element's own normal and that of the surface at its centre, where that decides.
static const double LEAST_AGREEMENT = 0.5;
// Straightening an element bends its neighbours, which may then fold in turn.
enum { MOST_STRAIGHTENINGS = 12 };

const char CB_UNPAIRED[] = "elements do not meet in pairs";
static const char FOLDED[] = "a curved element folds; try a lower --order";

typedef struct flaw {
    int element; // in its piece
    const char *cause;
} flaw;
typedef CB_LIST(flaw) flaws;

typedef struct inspection {
    const cb_assembly *whole;
    cb_fold_test folds;
    // The sides from node i lead to those of `ends` from first_end[i] to first_end[i + 1].
    int *first_end, *ends;
    bool *crowded;             // by node: it is on an edge along which several pairs of elements meet
    flaws *found;              // by region
    bool *due;                 // by region: it is to be inspected
    const cb_vec3 *on_surface; // the nodes before any was straightened
} inspection;

// The first pass counts, and the second fills.
static void note_side(const inspection *self, int from, int to) {
    if (self->ends)
        self->ends[--self->first_end[from]] = to;
    else
        self->first_end[from]++;
}

// Each region that has no partner along an edge counts as if a further one ran back along it.
static void note_sides(const inspection *self) {
    const cb_mesh_job *job = self->whole->job;
    for (int i = 0, last = job->corner_count - 1; i < self->whole->mesh.element_count; i++)
        for (int k = 0; k <= last; k++)
            note_side(self, cb_assembled_element(self->whole, 0, i)[k ? k - 1 : last],
                      cb_assembled_element(self->whole, 0, i)[k]);
    for (int e = 0; e < job->model->edges.count; e++) {
        const cb_edge *edge = &job->model->edges.items[e];
        int balance = 0;
        for (int i = 0; i < edge->use_count; i++)
            balance += job->sheets[edge->uses[i].region].traces[edge->uses[i].border].forward ? 1 : -1;
        for (int k = 0; edge->use_count + abs(balance) > 2 && k < job->stops[e].count; k++)
            self->crowded[cb_node_at_stop(self->whole, e, k)] = true;
        for (bool forward = balance > 0; balance != 0; balance -= forward ? 1 : -1)
            for (int k = 0; k + 1 < job->stops[e].count; k++)
                note_side(self, cb_node_at_stop(self->whole, e, k + forward),
                          cb_node_at_stop(self->whole, e, k + !forward));
    }
}

static void index_sides(cb_arena *arena, inspection *self) {
    self->crowded = CB_NEW(arena, bool, self->whole->mesh.node_count);
    self->first_end = CB_NEW(arena, int, self->whole->mesh.node_count + 1);
    note_sides(self);
    for (int i = 0; i < self->whole->mesh.node_count; i++) self->first_end[i + 1] += self->first_end[i];
    self->ends = CB_NEW(arena, int, self->first_end[self->whole->mesh.node_count]);
    note_sides(self);
}

static int count_sides(const inspection *self, int from, int to) {
    int count = 0;
    for (int i = self->first_end[from]; i < self->first_end[from + 1]; i++) count += self->ends[i] == to;
    return count;
}

// As a solver sees it, which knows no surface.
static bool is_convex(const cb_vec3 *corners, int count) {
    cb_vec3 normal = cb_own_normal(corners, count);
    for (int k = 0; k < count; k++) {
        cb_vec3 in = cb_sub(corners[k], corners[(k + count - 1) % count]),
                out = cb_sub(corners[(k + 1) % count], corners[k]);
        if (!(cb_dot(cb_cross(in, out), normal) > LEAST_SINE * sqrt(cb_dot(in, in) * cb_dot(out, out)))) return false;
    }
    return true;
}

// For an element at whose corners the normals say otherwise, or contradict each other.
static bool faces_outward_within(const inspection *self, const cb_piece *piece, const cb_element *element,
                                 const cb_vec3 *points, bool astride) {
    int count = self->whole->job->corner_count;
    double longest = 0;
    for (int k = 0; k < count; k++) longest = cb_max(longest, cb_distance(points[k], points[(k + 1) % count]));
    bool upright = cb_is_upright(piece, element);
    if (longest <= CB_UNRESOLVED * self->whole->job->model->tolerances.fit) return upright || astride;
    return upright &&
           cb_dot(cb_node_amid(piece, element->nodes, count).normal, cb_own_normal(points, count)) >= LEAST_AGREEMENT;
}

// NULL if it is sound. `points` are those of its nodes.
static const char *find_flaw(cb_arena *arena, const inspection *self, int region, int index, const cb_vec3 *points) {
    const cb_piece *piece = &self->whole->pieces[region];
    const cb_element *element = &piece->elements.items[index];
    const int *nodes = cb_assembled_element(self->whole, region, index), count = self->whole->job->corner_count;
    cb_corners corners = cb_corners_of(piece, element->nodes, count);
    bool plain = !corners.astride;
    for (int k = 0; k < count; k++) {
        int from = nodes[k], to = nodes[k + 1 < count ? k + 1 : 0];
        int pairs = count_sides(self, from, to);
        if (pairs != count_sides(self, to, from) || (pairs != 1 && !(self->crowded[from] && self->crowded[to])))
            return CB_UNPAIRED;
        plain &= corners.areas[k] > 0;
    }
    if (!is_convex(points, count) || !(plain || faces_outward_within(self, piece, element, points, corners.astride)))
        return "no convex element that faces outward was found";
    if (self->whole->job->order == 1) return NULL;
    cb_vec3 normals[4];
    for (int k = 0; k < count; k++) normals[k] = piece->nodes.items[element->nodes[k]].normal;
    return cb_prove_unfolded(arena, &self->folds, points, plain ? normals : NULL) ? NULL : FOLDED;
}

static void gather(const cb_assembly *whole, int region, int element, cb_vec3 *points) {
    const int *nodes = cb_assembled_element(whole, region, element);
    for (int k = 0; k < whole->mesh.nodes_per_element; k++) points[k] = whole->mesh.nodes[nodes[k]];
}

static void inspect_piece(cb_arena *arena, int region, void *data) {
    const inspection *self = data;
    if (!self->due[region]) return;
    self->due[region] = false;
    self->found[region].count = 0;
    cb_vec3 *points = CB_NEW(arena, cb_vec3, self->whole->mesh.nodes_per_element);
    for (int i = 0; i < self->whole->pieces[region].elements.count; i++) {
        gather(self->whole, region, i, points);
        const char *cause = find_flaw(arena, self, region, i, points);
        if (cause) CB_PUSH(arena, self->found[region], (flaw){i, cause});
    }
}

// Moves the further nodes of an element towards its straight form, but not beyond the tolerance from the surface.
// Returns whether any moved. `points` is room for the element's nodes.
static bool straighten(const inspection *self, int region, int element, cb_vec3 *points) {
    const cb_assembly *whole = self->whole;
    const int *nodes = cb_assembled_element(whole, region, element);
    int count = whole->job->corner_count, width = whole->mesh.nodes_per_element;
    double farthest = 0, height = 0, reach = whole->job->model->tolerances.fit;
    gather(whole, region, element, points);
    for (int n = count; n < width; n++) {
        double weights[4];
        cb_lattice_weights(count, whole->job->order, whole->lattice[n], weights);
        points[n] = (cb_vec3){0, 0, 0};
        for (int k = 0; k < count; k++) points[n] = cb_add_scaled(points[n], points[k], weights[k]);
        farthest = cb_max(farthest, cb_distance(self->on_surface[nodes[n]], points[n]));
        double nearest = INFINITY;
        for (int m = 0; m < width; m++) nearest = cb_min(nearest, cb_distance(self->on_surface[nodes[m]], points[n]));
        height = cb_max(height, nearest);
    }
    double share = height <= reach ? 1 : reach / farthest;
    bool moved = false;
    for (int n = count; n < width; n++) {
        cb_vec3 *node = &whole->mesh.nodes[nodes[n]], to = cb_mix3(self->on_surface[nodes[n]], points[n], share);
        if (!(cb_distance(to, points[n]) < cb_distance(*node, points[n]))) continue;
        *node = to;
        moved = true;
    }
    return moved;
}

// Returns whether any region is due again.
static bool straighten_folds(cb_arena *arena, inspection *self, cb_vec3 *points) {
    const cb_model *model = self->whole->job->model;
    bool any = false;
    for (int r = 0; r < model->regions.count; r++) {
        bool changed = false;
        if (self->found[r].count && !self->on_surface)
            self->on_surface = CB_COPY(arena, cb_vec3, self->whole->mesh.nodes, self->whole->mesh.node_count);
        for (int i = 0; i < self->found[r].count; i++)
            changed |=
                self->found[r].items[i].cause == FOLDED && straighten(self, r, self->found[r].items[i].element, points);
        for (int i = 0; changed && i < model->regions.items[r].borders.count; i++) {
            const cb_edge *edge = &model->edges.items[model->regions.items[r].borders.items[i].edge];
            for (int k = 0; k < edge->use_count; k++) self->due[edge->uses[k].region] = true;
        }
        any |= changed;
    }
    return any;
}

void cb_find_flaws(cb_arena *arena, const cb_assembly *whole, cb_complaints *complaints) {
    const cb_mesh_job *job = whole->job;
    int count = job->model->regions.count, pass = 0;
    cb_arena *scratch = cb_arena_child(arena);
    inspection self = {whole, cb_fold_test_new(scratch, job->corner_count, job->order),
                       .found = CB_NEW(scratch, flaws, count), .due = CB_NEW(scratch, bool, count)};
    cb_vec3 *points = CB_NEW(scratch, cb_vec3, whole->mesh.nodes_per_element);
    index_sides(scratch, &self);
    for (int r = 0; r < count; r++) self.due[r] = true;
    do cb_parallel(scratch, count, inspect_piece, &self);
    while (pass++ < MOST_STRAIGHTENINGS && straighten_folds(scratch, &self, points));
    for (int r = 0; r < count; r++)
        for (int i = 0; i < self.found[r].count; i++) {
            gather(whole, r, self.found[r].items[i].element, points);
            CB_PUSH(arena, complaints[r], cb_complain(points, job->corner_count, 1, self.found[r].items[i].cause));
        }
    cb_arena_free(scratch);
}
