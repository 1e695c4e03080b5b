#include "model/shells.h"

#include "base/box_tree.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "intersect/pierce.h"

#include <stdlib.h>

// An open shell has an outside if this share of it faces the same way with respect to its centre...
static const double CLEAR_MAJORITY = 0.5;
// ...and it bulges by this share of its size.
static const double LEAST_BULGE = 1e-3;
// A ray that meets a face at a smaller cosine is too easily misjudged.
static const double LEAST_COSINE = 0.02;
// One side wins by a lead of so many rays, and a shell is a cavity if so many start inside another and none outside.
enum { MOST_RAYS = 40, DECISIVE_LEAD = 2, ENCLOSED_RAYS = 12 };

typedef struct survey {
    cb_box box, room; // as cb_region_box has it, and with all of the region for certain
} survey;

typedef struct shell_facts {
    cb_ints regions;
    cb_box box;
    int side; // positive if it faces as it should, negative if it must be turned
} shell_facts;

typedef struct orienter {
    cb_model *model;
    survey *surveys;
    shell_facts *shells;
    const bool *given;       // each region's `reversed` as it came
    const cb_box_tree *tree; // of the shells
} orienter;

static void survey_region(cb_arena *arena, int index, void *data) {
    const orienter *self = data;
    const cb_region *region = &self->model->regions.items[index];
    cb_box box = cb_region_box(arena, region);
    // Samples miss some of a bulge, which the control points bound.
    cb_box hull = cb_surface_box(region->carrier.surface), wide = cb_box_widen(box, cb_box_diagonal(box) / 4);
    cb_box room = {
        {cb_max(hull.low.x, wide.low.x), cb_max(hull.low.y, wide.low.y), cb_max(hull.low.z, wide.low.z)},
        {cb_min(hull.high.x, wide.high.x), cb_min(hull.high.y, wide.high.y), cb_min(hull.high.z, wide.high.z)}};
    self->surveys[index] = (survey){box, cb_box_widen(room, self->model->tolerances.gap)};
}

static bool runs_forward(const cb_model *model, cb_use use) {
    return cb_border_start(&model->regions.items[use.region].borders.items[use.border]).t == 0;
}

// Makes the regions of each shell agree with its first.
static void gather_shells(cb_arena *arena, orienter *self) {
    cb_model *model = self->model;
    cb_sets sets = cb_sets_new(arena, model->regions.count);
    for (int e = 0; e < model->edges.count; e++) {
        const cb_edge *edge = &model->edges.items[e];
        if (edge->use_count == 2)
            cb_sets_join(sets, edge->uses[0].region, edge->uses[1].region,
                         runs_forward(model, edge->uses[0]) == runs_forward(model, edge->uses[1]));
    }
    self->shells = CB_NEW(arena, shell_facts, model->regions.count);
    for (int r = 0; r < model->regions.count; r++) {
        cb_region *region = &model->regions.items[r];
        int first = cb_sets_find(sets, r);
        region->shell = first == r ? model->shells.count++ : model->regions.items[first].shell;
        region->reversed = cb_sets_flipped(sets, r);
        shell_facts *shell = &self->shells[region->shell];
        shell->box = cb_box_join(first == r ? cb_box_empty() : shell->box, self->surveys[r].box);
        CB_PUSH(arena, shell->regions, r);
    }
}

typedef struct ray {
    cb_vec3 origin, direction;
} ray;

// Through samples spread over the shell, which are in no special position. False if the chosen region has none.
static bool aim_at(cb_arena *arena, const orienter *self, const shell_facts *shell, int attempt, ray *line) {
    double place = fmod(0.43 + attempt * 0.5698402909980532, 1) * shell->regions.count;
    cb_samples samples = cb_region_samples(arena, &self->model->regions.items[shell->regions.items[(int)place]]);
    if (samples.count)
        *line = (ray){samples.items[(int)(fmod(place, 1) * samples.count)].point, cb_scattered_direction(attempt)};
    return samples.count > 0;
}

// A shell under fire.
typedef struct target {
    cb_arena *arena;
    const shell_facts *shell;
    const cb_surface_index **indices; // for each of its regions; made when a ray first comes near
    cb_ranking crossings;             // of the last ray, in order; the index is 1 where it goes the way the shell faces
} target;

static target new_target(cb_arena *arena, const shell_facts *shell) {
    return (target){arena, shell, .indices = CB_NEW(arena, const cb_surface_index *, shell->regions.count)};
}

// False if the crossings are not clear, or do not alternate.
static bool cross_shell(const orienter *self, target *goal, ray line) {
    cb_ranking *crossings = &goal->crossings;
    crossings->count = 0;
    for (int k = 0; k < goal->shell->regions.count; k++) {
        int r = goal->shell->regions.items[k];
        const cb_region *region = &self->model->regions.items[r];
        if (!cb_line_meets_box(line.origin, line.direction, self->surveys[r].room)) continue;
        if (!goal->indices[k]) goal->indices[k] = cb_surface_index_new(goal->arena, region->carrier.surface);
        cb_hits hits = cb_pierce(goal->arena, goal->indices[k], line.origin, line.direction, -INFINITY, INFINITY,
                                 self->model->tolerances.point);
        for (int i = 0; i < hits.count; i++) {
            if (!cb_region_contains(region, hits.items[i].uv)) continue;
            double cosine = cb_dot(cb_carrier_normal(&region->carrier, hits.items[i].uv), line.direction);
            if (fabs(cosine) < LEAST_COSINE) return false;
            CB_PUSH(goal->arena, *crossings, (cb_ranked){hits.items[i].t, (cosine > 0) != region->reversed});
        }
    }
    cb_sort_ranked(crossings->items, crossings->count);
    for (int i = 1; i < crossings->count; i++)
        if (crossings->items[i].index == crossings->items[i - 1].index) return false;
    return crossings->count % 2 == 0;
}

// Positive if the shell faces outward, negative if inward, 0 if rays cannot tell.
static int side_by_rays(cb_arena *arena, const orienter *self, const shell_facts *shell) {
    target goal = new_target(arena, shell);
    ray line;
    int votes = 0;
    for (int attempt = 0; attempt < MOST_RAYS && abs(votes) < DECISIVE_LEAD; attempt++)
        if (aim_at(arena, self, shell, attempt, &line) && cross_shell(self, &goal, line) && goal.crossings.count > 0)
            votes += goal.crossings.items[0].index ? -1 : 1;
    return votes;
}

// The same, from whether the samples face away from their centre.
static int side_by_bulge(cb_arena *arena, const orienter *self, const shell_facts *shell) {
    cb_samples *samples = CB_NEW(arena, cb_samples, shell->regions.count);
    cb_vec3 centre = {0, 0, 0};
    double area = 0, flux = 0, absolute = 0;
    for (int k = 0; k < shell->regions.count; k++) {
        samples[k] = cb_region_samples(arena, &self->model->regions.items[shell->regions.items[k]]);
        for (int i = 0; i < samples[k].count; i++) {
            double part = cb_length(samples[k].items[i].area);
            area += part;
            if (part > 0) centre = cb_mix3(centre, samples[k].items[i].point, part / area);
        }
    }
    for (int k = 0; k < shell->regions.count; k++)
        for (int i = 0; i < samples[k].count; i++) {
            double outward = cb_dot(cb_sub(samples[k].items[i].point, centre), samples[k].items[i].area);
            flux += self->model->regions.items[shell->regions.items[k]].reversed ? -outward : outward;
            absolute += fabs(outward);
        }
    if (fabs(flux) <= CLEAR_MAJORITY * absolute || fabs(flux) <= LEAST_BULGE * area * sqrt(area)) return 0;
    return flux > 0 ? 1 : -1;
}

// The same, from the side that the file gives to most of the shell.
static int side_by_file(const orienter *self, const shell_facts *shell) {
    double votes = 0;
    for (int k = 0; k < shell->regions.count; k++) {
        int r = shell->regions.items[k];
        double size = cb_box_diagonal(self->surveys[r].room);
        votes += self->model->regions.items[r].reversed == self->given[r] ? size * size : -size * size;
    }
    return votes >= 0 ? 1 : -1;
}

static bool lies_within(cb_arena *arena, const orienter *self, const shell_facts *inner, const shell_facts *outer) {
    const cb_region *a = &self->model->regions.items[inner->regions.items[0]],
                    *b = &self->model->regions.items[outer->regions.items[0]];
    if (a->body != b->body && (a->solid || b->solid)) return false;
    if (cb_box_diagonal(inner->box) >= cb_box_diagonal(outer->box)) return false;
    cb_box room = cb_box_widen(outer->box, cb_box_diagonal(outer->box) / 20);
    if (cb_box_distance(room, inner->box.low) > 0 || cb_box_distance(room, inner->box.high) > 0) return false;
    target goal = new_target(arena, outer);
    ray line;
    int inside = 0;
    for (int attempt = 0; attempt < MOST_RAYS && inside < ENCLOSED_RAYS; attempt++) {
        if (!aim_at(arena, self, inner, attempt, &line) || !cross_shell(self, &goal, line)) continue;
        int before = 0;
        bool touches = false;
        for (int i = 0; i < goal.crossings.count; i++) {
            before += goal.crossings.items[i].key < 0;
            touches |= fabs(goal.crossings.items[i].key) <= self->model->tolerances.sliver;
        }
        if (!touches && before % 2 == 0) return false;
        inside += !touches;
    }
    return inside > 0;
}

static void judge_shell(cb_arena *arena, int index, void *data) {
    const orienter *self = data;
    cb_shell *shells = self->model->shells.items;
    shell_facts *shell = &self->shells[index];
    cb_arena *scratch = cb_arena_child(arena);
    if (shells[index].closed) {
        cb_ints near = {0};
        cb_box_tree_find(scratch, self->tree, shell->box, &near);
        for (int k = 0; k < near.count; k++)
            if (shells[near.items[k]].closed)
                shells[index].cavity ^= lies_within(scratch, self, shell, &self->shells[near.items[k]]);
        shell->side = side_by_rays(scratch, self, shell);
    }
    if (shell->side == 0) shell->side = side_by_bulge(scratch, self, shell);
    if (shells[index].cavity) shell->side = -shell->side;
    if (shell->side == 0) shell->side = side_by_file(self, shell);
    cb_arena_free(scratch);
}

void cb_orient_shells(cb_arena *arena, cb_model *model) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_region *regions = model->regions.items;
    bool *given = CB_NEW(scratch, bool, model->regions.count);
    for (int r = 0; r < model->regions.count; r++) given[r] = regions[r].reversed;
    orienter self = {model, CB_NEW(scratch, survey, model->regions.count), .given = given};
    cb_parallel(scratch, model->regions.count, survey_region, &self);
    gather_shells(scratch, &self);
    model->shells.items = CB_NEW(arena, cb_shell, model->shells.count);
    model->shells.capacity = model->shells.count;
    cb_box *boxes = CB_NEW(scratch, cb_box, model->shells.count);
    for (int s = 0; s < model->shells.count; s++) {
        model->shells.items[s].closed = true;
        boxes[s] = self.shells[s].box;
    }
    for (int e = 0; e < model->edges.count; e++)
        if (model->edges.items[e].use_count == 1)
            model->shells.items[regions[model->edges.items[e].uses[0].region].shell].closed = false;
    self.tree = cb_box_tree_new(scratch, boxes, model->shells.count);
    cb_parallel(scratch, model->shells.count, judge_shell, &self);
    for (int r = 0; r < model->regions.count; r++) {
        regions[r].reversed ^= self.shells[regions[r].shell].side < 0;
        model->repairs.faces_turned +=
            regions[r].reversed != given[r] && (r == 0 || regions[r - 1].face != regions[r].face);
    }
    cb_arena_free(scratch);
}
