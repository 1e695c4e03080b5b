#include "model/shells.h"

#include "base/box_tree.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "intersect/pierce.h"

// An open shell has an outside if this share of it faces the same way with respect to its centre...
static const double CLEAR_MAJORITY = 0.5;
// ...and it bulges by this share of its size.
static const double LEAST_BULGE = 1e-3;
// A ray that meets a face at a smaller cosine is too easily misjudged.
static const double LEAST_COSINE = 0.02;
enum { MOST_RAYS = 40, AGREEING_RAYS = 3 };

typedef struct survey {
    cb_samples samples;
    cb_box box;
    const cb_surface_index *index; // made when a ray first comes near
} survey;

typedef struct shell_facts {
    cb_ints regions;
    cb_box box;
    CB_LIST(cb_vec3) targets; // points on it
} shell_facts;

typedef struct orienter {
    cb_arena *arena;
    cb_model *model;
    survey *surveys;
    shell_facts *shells;
} orienter;

static void survey_region(cb_arena *arena, int index, void *data) {
    const orienter *self = data;
    const cb_region *region = &self->model->regions.items[index];
    cb_box box = cb_region_box(arena, region);
    // Samples miss some of a bulge, which the control points bound.
    cb_box hull = cb_surface_box(region->carrier.surface), wide = cb_box_widen(box, cb_box_diagonal(box) / 4);
    box.low = (cb_vec3){cb_max(hull.low.x, wide.low.x), cb_max(hull.low.y, wide.low.y), cb_max(hull.low.z, wide.low.z)};
    box.high =
        (cb_vec3){cb_min(hull.high.x, wide.high.x), cb_min(hull.high.y, wide.high.y), cb_min(hull.high.z, wide.high.z)};
    self->surveys[index] =
        (survey){cb_region_samples(arena, region), cb_box_widen(box, self->model->tolerances.gap), NULL};
}

static bool runs_forward(const cb_model *model, cb_use use) {
    return cb_border_start(&model->regions.items[use.region].borders.items[use.border]).t == 0;
}

// Makes the regions of each shell agree with its first.
static void gather_shells(orienter *self) {
    cb_model *model = self->model;
    cb_sets sets = cb_sets_new(self->arena, model->regions.count);
    for (int e = 0; e < model->edges.count; e++) {
        const cb_edge *edge = &model->edges.items[e];
        if (edge->use_count == 2)
            cb_sets_join(sets, edge->uses[0].region, edge->uses[1].region,
                         runs_forward(model, edge->uses[0]) == runs_forward(model, edge->uses[1]));
    }
    self->shells = CB_NEW(self->arena, shell_facts, model->regions.count);
    for (int r = 0; r < model->regions.count; r++) {
        cb_region *region = &model->regions.items[r];
        int first = cb_sets_find(sets, r);
        region->shell = first == r ? model->shells.count++ : model->regions.items[first].shell;
        region->reversed = cb_sets_flipped(sets, r);
        shell_facts *shell = &self->shells[region->shell];
        if (first == r) shell->box = cb_box_empty();
        CB_PUSH(self->arena, shell->regions, r);
        for (int i = 0; i < region->borders.count; i++)
            shell->box = cb_box_join(shell->box, cb_border_box(&region->borders.items[i]));
        for (int i = 0; i < self->surveys[r].samples.count; i++) {
            shell->box = cb_box_add(shell->box, self->surveys[r].samples.items[i].point);
            CB_PUSH(self->arena, shell->targets, self->surveys[r].samples.items[i].point);
        }
    }
}

typedef struct ray {
    cb_vec3 origin, direction;
} ray;

// Targets spread over the shell are in no special position.
static ray ray_through(const shell_facts *shell, int attempt) {
    int target = (int)(fmod(0.43 + attempt * 0.5698402909980532, 1) * shell->targets.count);
    return (ray){shell->targets.count ? shell->targets.items[target] : cb_box_centre(shell->box),
                 cb_scattered_direction(attempt)};
}

// Where the line crosses a shell, in order; the index is 1 where it goes the way the shell faces, else 0.
// False if the crossings are not clear, or do not alternate.
static bool cross_shell(const orienter *self, const shell_facts *shell, ray line, cb_ranking *crossings) {
    crossings->count = 0;
    for (int k = 0; k < shell->regions.count; k++) {
        const cb_region *region = &self->model->regions.items[shell->regions.items[k]];
        survey *known = &self->surveys[shell->regions.items[k]];
        if (!cb_line_meets_box(line.origin, line.direction, known->box)) continue;
        if (!known->index) known->index = cb_surface_index_new(self->arena, region->carrier.surface);
        cb_hits hits = cb_pierce(self->arena, known->index, line.origin, line.direction, -INFINITY, INFINITY,
                                 self->model->tolerances.point);
        for (int i = 0; i < hits.count; i++) {
            if (!cb_region_contains(region, hits.items[i].uv)) continue;
            double cosine = cb_dot(cb_carrier_normal(&region->carrier, hits.items[i].uv), line.direction);
            if (fabs(cosine) < LEAST_COSINE) return false;
            CB_PUSH(self->arena, *crossings, (cb_ranked){hits.items[i].t, (cosine > 0) != region->reversed});
        }
    }
    cb_sort_ranked(crossings->items, crossings->count);
    for (int i = 1; i < crossings->count; i++)
        if (crossings->items[i].index == crossings->items[i - 1].index) return false;
    return crossings->count % 2 == 0;
}

// Positive if the shell faces outward, negative if inward, 0 if rays cannot tell.
static int side_by_rays(const orienter *self, const shell_facts *shell) {
    cb_ranking crossings = {0};
    int votes = 0;
    for (int attempt = 0; attempt < MOST_RAYS && votes > -AGREEING_RAYS + 1 && votes < AGREEING_RAYS - 1; attempt++)
        if (cross_shell(self, shell, ray_through(shell, attempt), &crossings) && crossings.count > 0)
            votes += crossings.items[0].index ? -1 : 1;
    return votes;
}

// The same, from whether the samples face away from their centre.
static int side_by_bulge(const orienter *self, const shell_facts *shell) {
    cb_vec3 centre = {0, 0, 0};
    double area = 0, flux = 0, absolute = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int k = 0; k < shell->regions.count; k++) {
            int r = shell->regions.items[k];
            for (int i = 0; i < self->surveys[r].samples.count; i++) {
                cb_sample sample = self->surveys[r].samples.items[i];
                double part = cb_length(sample.area), outward = cb_dot(cb_sub(sample.point, centre), sample.area);
                if (pass == 0 && part > 0) {
                    area += part;
                    centre = cb_mix3(centre, sample.point, part / area);
                } else if (pass == 1) {
                    flux += self->model->regions.items[r].reversed ? -outward : outward;
                    absolute += fabs(outward);
                }
            }
        }
    if (fabs(flux) <= CLEAR_MAJORITY * absolute || fabs(flux) <= LEAST_BULGE * area * sqrt(area)) return 0;
    return flux > 0 ? 1 : -1;
}

// The same, from the side that the file gives to most of the shell.
static int side_by_file(const orienter *self, const shell_facts *shell, const bool *given) {
    double votes = 0;
    for (int k = 0; k < shell->regions.count; k++) {
        int r = shell->regions.items[k];
        double size = cb_box_diagonal(self->surveys[r].box);
        votes += self->model->regions.items[r].reversed == given[r] ? size * size : -size * size;
    }
    return votes >= 0 ? 1 : -1;
}

static bool lies_within(const orienter *self, const shell_facts *inner, const shell_facts *outer) {
    const cb_region *a = &self->model->regions.items[inner->regions.items[0]],
                    *b = &self->model->regions.items[outer->regions.items[0]];
    if (a->body != b->body && (a->solid || b->solid)) return false;
    if (inner->targets.count == 0 || cb_box_diagonal(inner->box) >= cb_box_diagonal(outer->box)) return false;
    cb_box room = cb_box_widen(outer->box, cb_box_diagonal(outer->box) / 20);
    if (cb_box_distance(room, inner->box.low) > 0 || cb_box_distance(room, inner->box.high) > 0) return false;
    cb_ranking crossings = {0};
    int inside = 0;
    for (int attempt = 0; attempt < MOST_RAYS && inside < 4 * AGREEING_RAYS; attempt++) {
        if (!cross_shell(self, outer, ray_through(inner, attempt), &crossings)) continue;
        int before = 0;
        bool touches = false;
        for (int i = 0; i < crossings.count; i++) {
            before += crossings.items[i].key < 0;
            touches |= fabs(crossings.items[i].key) <= self->model->tolerances.sliver;
        }
        if (!touches && before % 2 == 0) return false;
        inside += !touches;
    }
    return inside > 0;
}

static void find_cavities(const orienter *self) {
    cb_model *model = self->model;
    cb_box *boxes = CB_NEW(self->arena, cb_box, model->shells.count);
    for (int s = 0; s < model->shells.count; s++) boxes[s] = self->shells[s].box;
    const cb_box_tree *tree = cb_box_tree_new(self->arena, boxes, model->shells.count);
    cb_ints near = {0};
    for (int s = 0; s < model->shells.count; s++) {
        if (!model->shells.items[s].closed) continue;
        cb_box_tree_find(self->arena, tree, boxes[s], &near);
        for (int k = 0; k < near.count; k++)
            if (model->shells.items[near.items[k]].closed)
                model->shells.items[s].cavity ^= lies_within(self, &self->shells[s], &self->shells[near.items[k]]);
    }
}

void cb_orient_shells(cb_arena *arena, cb_model *model) {
    cb_arena *scratch = cb_arena_child(arena);
    orienter self = {scratch, model, CB_NEW(scratch, survey, model->regions.count), NULL};
    bool *given = CB_NEW(scratch, bool, model->regions.count);
    for (int r = 0; r < model->regions.count; r++) given[r] = model->regions.items[r].reversed;
    cb_parallel(scratch, model->regions.count, survey_region, &self);
    gather_shells(&self);
    model->shells.items = CB_NEW(arena, cb_shell, model->shells.count);
    model->shells.capacity = model->shells.count;
    for (int s = 0; s < model->shells.count; s++) model->shells.items[s].closed = true;
    for (int e = 0; e < model->edges.count; e++)
        if (model->edges.items[e].use_count == 1)
            model->shells.items[model->regions.items[model->edges.items[e].uses[0].region].shell].closed = false;
    find_cavities(&self);

    for (int s = 0; s < model->shells.count; s++) {
        const shell_facts *shell = &self.shells[s];
        int side = model->shells.items[s].closed ? side_by_rays(&self, shell) : 0;
        if (side == 0) side = side_by_bulge(&self, shell);
        if (model->shells.items[s].cavity) side = -side;
        if (side == 0) side = side_by_file(&self, shell, given);
        for (int k = 0; k < shell->regions.count; k++) {
            int r = shell->regions.items[k];
            model->regions.items[r].reversed ^= side < 0;
            model->repairs.faces_turned += model->regions.items[r].reversed != given[r] &&
                                           (r == 0 || model->regions.items[r - 1].face != model->regions.items[r].face);
        }
    }
    cb_arena_free(scratch);
}
