// Meshing goes in rounds. Wherever one leaves a flaw, the size is lowered, and the regions there are meshed again.
#include "mesh/mesh.h"

#include "base/parallel.h"
#include "base/sets.h"
#include "layout/anchors.h"
#include "mesh/demands.h"
#include "mesh/deviation.h"
#include "mesh/division.h"
#include "mesh/flaws.h"
#include "mesh/region_mesh.h"
#include "mesh/smoothing.h"

// Equilateral triangles on the area of a square with the same side.
static const double TRIANGLES_PER_SQUARE = 2.31;
// Room is made for this many times the estimate of a region's nodes.
static const double SPARE_ROOM = 1.3;
static const int SLIDING_PASSES = 3;
static const int POLISHING_PASSES = 2;
// If there are more than these in a region, and refining adds to them, it is given up.
enum { MANY_COMPLAINTS = 200 };
enum { DEFAULT_PER_CIRCLE = 16, LEAST_PER_CIRCLE_AND_STRIDE = 3, MOST_ROUNDS = 24 };

typedef struct region_state {
    bool stale;     // its piece must be made again
    bool apart;     // it had a side in common with a region that lies back to back with it
    int complaints; // how many it had when it last had any
} region_state;

typedef struct meshing {
    cb_arena *arena; // for all but the result
    cb_mesh_job job;
    int count; // of regions, by which the next four go
    region_state *states;
    double *squares; // about how many of the local size cover it
    cb_piece *pieces;
    cb_complaints *complaints;
    cb_ranked *schedule; // the largest regions first, so that the threads end together
    cb_demands demands;
    cb_size_field latest; // of the last round's complaints alone
} meshing;

static cb_mesh_job new_job(cb_arena *arena, const cb_model *model, const cb_mesh_options *options) {
    cb_mesh_job job = {.corner_count = options->corner_count, .order = cb_max_int(1, options->order)};
    cb_doubles *anchors;
    job.model = cb_anchor_closed_edges(arena, model, &anchors);
    job.sheets = cb_atlas_new(arena, job.model);
    job.stops = CB_NEW(arena, cb_doubles, model->edges.count);
    job.turn = 2 * CB_PI /
               cb_max_int(options->per_circle ? options->per_circle : DEFAULT_PER_CIRCLE,
                          LEAST_PER_CIRCLE_AND_STRIDE * cb_stride(&job));
    double *targets = CB_NEW(arena, double, model->regions.count), diagonal = model->tolerances.diagonal;
    for (int r = 0; r < model->regions.count; r++) {
        targets[r] = options->region_sizes && options->region_sizes[r] > 0 ? options->region_sizes[r] : options->size;
        targets[r] = targets[r] > 0 ? cb_min(targets[r], diagonal) : CB_DEFAULT_SIZE * diagonal;
        job.largest_target = cb_max(job.largest_target, targets[r]);
    }
    job.targets = targets;
    return job;
}

static void survey(meshing *self) {
    self->squares = CB_NEW(self->arena, double, self->count);
    self->demands = cb_find_demands(self->arena, &self->job, self->squares);
    double squares = 0;
    for (int r = 0; r < self->count; r++) {
        squares += self->squares[r];
        self->states[r].stale = true;
        self->schedule[r] = (cb_ranked){-self->squares[r], r};
    }
    cb_check_element_count(self->arena, cb_lattice_size(self->job.corner_count, self->job.order),
                           self->job.corner_count == 3 ? TRIANGLES_PER_SQUARE * squares : squares);
    cb_sort_ranked(self->schedule, self->count);
}

static void divide_edge(cb_arena *arena, int edge, void *data) {
    const meshing *self = data;
    cb_doubles *stops = &self->job.stops[edge];
    if (!stops->count || cb_edge_is_too_coarse(&self->job, edge, &self->latest))
        *stops = cb_divide_edge(arena, &self->job, edge, cb_max_int(1, stops->count));
}

static void divide_edges(meshing *self) {
    const cb_model *model = self->job.model;
    const cb_doubles *before = CB_COPY(self->arena, cb_doubles, self->job.stops, model->edges.count);
    cb_parallel(self->arena, model->edges.count, divide_edge, self);
    for (int e = 0; e < model->edges.count; e++)
        for (int k = 0; k < model->edges.items[e].use_count; k++)
            self->states[model->edges.items[e].uses[k].region].stale |= self->job.stops[e].count != before[e].count;
}

static void fill_region(cb_arena *arena, int index, void *data) {
    const meshing *self = data;
    int region = self->schedule[index].index;
    region_state *state = &self->states[region];
    cb_vec3 culprit[2];
    if (!state->stale) return;

    state->stale = !cb_mesh_region(arena, &self->job,
                                   (cb_request){region, (int)(SPARE_ROOM * self->squares[region]), state->apart},
                                   &self->pieces[region], culprit);
    if (state->stale)
        CB_PUSH(arena, self->complaints[region],
                cb_complain(culprit, 2, cb_stride(&self->job), "the face's borders cross or touch"));
}

static void polish_region(cb_arena *arena, int index, void *data) {
    (void)arena;
    const meshing *self = data;
    int region = self->schedule[index].index;
    cb_polish(&self->pieces[region], POLISHING_PASSES);
}

static void smooth_across_edges(meshing *self) {
    const cb_model *model = self->job.model;
    for (int pass = 0; pass < SLIDING_PASSES; pass++) {
        for (int e = 0; e < model->edges.count; e++) cb_slide_along_edge(&self->job, self->pieces, e);
        cb_parallel(self->arena, self->count, polish_region, self);
    }
}

static bool has_complaints(const meshing *self) {
    for (int r = 0; r < self->count; r++)
        if (self->complaints[r].count) return true;
    return false;
}

// Turns the complaints into demands, or into faults if that is of no more use. Returns false if there are faults.
static bool heed_complaints(cb_arena *arena, meshing *self, bool last_round, cb_faults *faults) {
    int known = self->demands.count, faults_before = faults->count;
    for (int r = 0; r < self->count; r++) {
        bool was_apart = self->states[r].apart;
        int count = self->complaints[r].count, before = self->states[r].complaints;
        bool hopeless = last_round || (before > MANY_COMPLAINTS && count > before);
        if (count) self->states[r].complaints = count;
        for (int i = 0; i < self->complaints[r].count; i++) {
            cb_complaint complaint = self->complaints[r].items[i];
            if (hopeless || !(complaint.demand.size > self->job.model->tolerances.point))
                CB_PUSH(arena, *faults,
                        (cb_fault){self->job.model->regions.items[r].face, cb_box_centre(complaint.demand.box),
                                   complaint.cause});
            if (complaint.cause == CB_UNPAIRED && !was_apart)
                self->states[r].apart = true;
            else
                CB_PUSH(self->arena, self->demands, complaint.demand);
            self->states[r].stale = true;
        }
        self->complaints[r] = (cb_complaints){0};
    }
    self->latest =
        cb_size_field_new(self->arena, (cb_demands){self->demands.items + known, self->demands.count - known, 0});
    return faults->count == faults_before;
}

const cb_mesh *cb_mesh_model(cb_arena *arena, const cb_model *model, const cb_mesh_options *options,
                             cb_faults *faults) {
    cb_arena *scratch = cb_arena_child(arena);
    int count = model->regions.count;
    meshing self = {scratch,
                    new_job(scratch, model, options),
                    count,
                    CB_NEW(scratch, region_state, count),
                    .pieces = CB_NEW(scratch, cb_piece, count),
                    .complaints = CB_NEW(scratch, cb_complaints, count),
                    .schedule = CB_NEW(scratch, cb_ranked, count)};
    survey(&self);
    const cb_mesh *result = NULL;
    for (int round = 1, hopeful = true; hopeful && !result; round++) {
        cb_arena *field = cb_arena_child(scratch), *draft = cb_arena_child(arena);
        self.job.field = cb_size_field_new(field, self.demands);
        divide_edges(&self);
        cb_parallel(scratch, count, fill_region, &self);
        if (!has_complaints(&self)) {
            smooth_across_edges(&self);
            cb_assembly whole = cb_assemble_mesh(draft, &self.job, self.pieces);
            cb_find_flaws(scratch, &whole, self.complaints);
            if (!has_complaints(&self)) {
                whole.mesh.deviations = cb_measure_deviations(draft, &whole);
                result = CB_COPY(draft, cb_mesh, &whole.mesh, 1);
            }
        }
        if (!result) {
            hopeful = heed_complaints(arena, &self, round == MOST_ROUNDS, faults);
            cb_arena_free(draft);
        }
        cb_arena_free(field);
    }
    cb_arena_free(scratch);
    return result;
}
