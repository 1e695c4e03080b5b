#include "model/shells.h"

#include "base/box_tree.h"
#include "base/parallel.h"
#include "model/rays.h"

#include <stdlib.h>

// An open shell has an outside if this share of it faces the same way with respect to its centre...
static const double CLEAR_MAJORITY = 0.5;
// ...and it bulges by this share of its size.
static const double LEAST_BULGE = 1e-3;
// One side wins by a lead of so many rays, and a shell is a cavity if so many start inside another and none outside.
enum { DECISIVE_LEAD = 2, ENCLOSED_RAYS = 12 };

typedef struct shell_facts {
    cb_ints regions;
    cb_box box;
    int side; // positive if it faces as it should, negative if it must be turned
} shell_facts;

typedef struct orienter {
    cb_model *model;
    cb_box *boxes, *rooms; // by region
    shell_facts *shells;
    const bool *given;       // each region's `reversed` as it came
    const cb_box_tree *tree; // of the shells
} orienter;

static void survey_region(cb_arena *arena, int index, void *data) {
    const orienter *self = data;
    const cb_region *region = &self->model->regions.items[index];
    self->boxes[index] = cb_region_box(arena, region);
    self->rooms[index] = cb_region_room(region, self->boxes[index], &self->model->tolerances);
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
    model->shells.count = 0;
    self->shells = CB_NEW(arena, shell_facts, model->regions.count);
    for (int r = 0; r < model->regions.count; r++) {
        cb_region *region = &model->regions.items[r];
        int first = cb_sets_find(sets, r);
        region->shell = first == r ? model->shells.count++ : model->regions.items[first].shell;
        region->reversed = cb_sets_flipped(sets, r);
        shell_facts *shell = &self->shells[region->shell];
        shell->box = cb_box_join(first == r ? cb_box_empty() : shell->box, self->boxes[r]);
        CB_PUSH(arena, shell->regions, r);
    }
}

static cb_target as_target(cb_arena *arena, const orienter *self, const shell_facts *shell) {
    return (cb_target){arena, &self->model->regions, self->rooms, shell->regions,
                       .tolerances = &self->model->tolerances};
}

// Whether the ray goes the way that the shell faces there.
static bool leaves_at(const cb_target *shell, int crossing) {
    int index = shell->crossings.items[crossing].index;
    return index % 2 != shell->regions->items[index / 2].reversed;
}

// With a ray through `from`. False if the crossings are not clear, or do not alternate.
static bool cross_shell(cb_target *shell, const shell_facts *from, int attempt) {
    cb_ray ray;
    if (!cb_aim_ray(shell->arena, shell->regions, from->regions, attempt, &ray) || !cb_cross_target(shell, ray))
        return false;
    for (int i = 1; i < shell->crossings.count; i++)
        if (leaves_at(shell, i) == leaves_at(shell, i - 1)) return false;
    return shell->crossings.count % 2 == 0;
}

// Positive if the shell faces outward, negative if inward, 0 if rays cannot tell.
static int side_by_rays(cb_arena *arena, const orienter *self, const shell_facts *shell) {
    cb_target goal = as_target(arena, self, shell);
    int votes = 0;
    for (int attempt = 0; attempt < CB_MOST_RAYS && abs(votes) < DECISIVE_LEAD; attempt++)
        if (cross_shell(&goal, shell, attempt) && goal.crossings.count > 0) votes += leaves_at(&goal, 0) ? -1 : 1;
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
        double size = cb_box_diagonal(self->rooms[r]);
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
    cb_target goal = as_target(arena, self, outer);
    int inside = 0;
    for (int attempt = 0; attempt < CB_MOST_RAYS && inside < ENCLOSED_RAYS; attempt++) {
        if (!cross_shell(&goal, inner, attempt)) continue;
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
    orienter self = {model, CB_NEW(scratch, cb_box, model->regions.count),
                     CB_NEW(scratch, cb_box, model->regions.count), .given = given};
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
        if (regions[r].reversed != given[r] && (r == 0 || regions[r - 1].face != regions[r].face))
            model->repairs.faces_turned += 1 + regions[r].copies;
    }
    cb_arena_free(scratch);
}
