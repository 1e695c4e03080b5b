// Followed without limit, the curvature of a long thin fillet would take more elements than all the rest, and that of
// a knife edge countless ones. So a smaller radius counts as the least one, which depends on how much is at stake.
#include "mesh/demands.h"

#include "base/parallel.h"
#include "base/sets.h"
#include "mesh/bends.h"

// The least radius, over the usual size: of a small part of a face, such as a wing's nose; of a face that is a small
// part of the model, such as a fillet; and of a model that is thin all over, such as a wire.
static const double LEAST_IN_FACE = 0.4, LEAST_IN_MODEL = 0.16, LEAST_OF_ALL = 0.01;
// A small part has less than this share of the area.
static const double SMALL_PART = 0.2;

typedef struct finding {
    cb_demands demands;
    cb_bends bends;
} finding;

typedef struct survey {
    const cb_mesh_job *job;
    finding *findings; // by region
    double *squares;
} survey;

static void survey_region(cb_arena *arena, int region, void *data) {
    const survey *self = data;
    finding *found = &self->findings[region];
    cb_arena *scratch = cb_arena_child(arena);
    cb_rim rim = cb_rim_new(scratch, self->job, region);
    self->squares[region] = cb_add_rim_demands(arena, self->job, region, rim, &found->demands);
    found->bends = cb_find_bends(arena, self->job, region, rim, LEAST_IN_MODEL * cb_usual_size(self->job, region));
    cb_arena_free(scratch);
}

// Only a small part of these regions bends more sharply. Infinite if that is above `enough`.
static double telling_radius(cb_arena *arena, const finding *findings, int count, double enough) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_ranking sharp = {0};
    cb_doubles areas = {0};
    double spare = 0, radius = INFINITY;
    for (int r = 0; r < count; r++)
        for (int i = 0; i < findings[r].bends.count; i++) {
            const cb_bend *bend = &findings[r].bends.items[i];
            spare += SMALL_PART * bend->area;
            if (bend->radius > enough) continue;
            CB_PUSH(scratch, sharp, (cb_ranked){bend->radius, areas.count});
            CB_PUSH(scratch, areas, bend->area);
        }
    cb_sort_ranked(sharp.items, sharp.count);
    for (int i = 0; i < sharp.count && spare >= 0; i++) {
        spare -= areas.items[sharp.items[i].index];
        if (spare < 0) radius = sharp.items[i].key;
    }
    cb_arena_free(scratch);
    return radius;
}

cb_demands cb_find_demands(cb_arena *arena, const cb_mesh_job *job, double *squares) {
    cb_arena *scratch = cb_arena_child(arena);
    int count = job->model->regions.count;
    survey self = {job, CB_NEW(scratch, finding, count), squares};
    cb_parallel(scratch, count, survey_region, &self);
    double of_model = telling_radius(scratch, self.findings, count, LEAST_IN_MODEL * job->largest_target);
    cb_demands demands = {0};
    for (int r = 0; r < count; r++) {
        const finding *found = &self.findings[r];
        double usual = cb_usual_size(job, r);
        double least =
            cb_clamp(telling_radius(scratch, found, 1, LEAST_IN_FACE * usual),
                     cb_clamp(of_model, LEAST_OF_ALL * usual, LEAST_IN_MODEL * usual), LEAST_IN_FACE * usual);
        for (int i = 0; i < found->demands.count; i++) CB_PUSH(arena, demands, found->demands.items[i]);
        for (int i = 0; i < found->bends.count; i++) {
            const cb_bend *bend = &found->bends.items[i];
            double size = cb_min(job->targets[r], job->turn * cb_max(bend->radius, least));
            squares[r] += bend->area / (size * size);
            if (size < job->targets[r]) CB_PUSH(arena, demands, (cb_demand){bend->box, size});
        }
    }
    cb_arena_free(scratch);
    return demands;
}
