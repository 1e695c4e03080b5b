#include "model/edges.h"

#include "base/parallel.h"
#include "model/edge_curve.h"

// The pieces of one edge, in order along its first region.
typedef struct run {
    cb_ints pieces;
    bool closed; // smoothly
    const cb_curve *curve;
    cb_border borders[2];
} run;

typedef struct edge_builder {
    const cb_regions *regions;
    const cb_pieces *pieces;
    const cb_joints *joints;
    const cb_tolerances *tolerances;
    CB_LIST(run) runs;
} edge_builder;

static int partner_region(const cb_pieces *pieces, const cb_piece *piece) {
    return piece->partner < 0 ? -1 : pieces->items[piece->partner].region;
}

static bool continues(const cb_pieces *pieces, int before, int after) {
    const cb_piece *a = &pieces->items[before], *b = &pieces->items[after];
    if (a->region != b->region || partner_region(pieces, a) != partner_region(pieces, b) ||
        a->same_way != b->same_way || a->partner == after)
        return false;
    return cb_angle(cb_border_direction(&a->border, cb_border_end(&a->border).t),
                    cb_border_direction(&b->border, cb_border_start(&b->border).t)) <= CB_KINK_ANGLE;
}

// For each piece, the one that follows it through a needless vertex, or -1.
static int *find_followers(cb_arena *arena, const cb_pieces *pieces, const cb_joints *joints) {
    cb_ints *ends = CB_NEW(arena, cb_ints, 2 * (size_t)pieces->count);
    for (int end = 0; end < 2 * pieces->count; end++)
        if (!joints->dropped[end / 2]) CB_PUSH(arena, ends[joints->vertex[end]], end);
    int *follower = CB_NEW(arena, int, pieces->count);
    for (int i = 0; i < pieces->count; i++) {
        cb_ints here = ends[joints->vertex[2 * i + 1]];
        follower[i] = -1;
        if (joints->dropped[i] || here.count != (pieces->items[i].partner < 0 ? 2 : 4)) continue;
        for (int k = 0; k < here.count; k++)
            if (here.items[k] % 2 == 0 && continues(pieces, i, here.items[k] / 2)) follower[i] = here.items[k] / 2;
    }
    return follower;
}

static void find_runs(cb_arena *arena, edge_builder *self) {
    const cb_pieces *pieces = self->pieces;
    const int *follower = find_followers(arena, pieces, self->joints);
    bool *follows = CB_NEW(arena, bool, pieces->count),
         *taken = CB_COPY(arena, bool, self->joints->dropped, pieces->count);
    for (int i = 0; i < pieces->count; i++)
        if (follower[i] >= 0) follows[follower[i]] = true;
    for (int closed = 0; closed < 2; closed++)
        for (int first = 0; first < pieces->count; first++) {
            if (taken[first] || (follows[first] && !closed)) continue;
            run found = {0};
            for (int i = first; i >= 0 && !taken[i]; i = follower[i]) {
                CB_PUSH(arena, found.pieces, i);
                taken[i] = true;
                if (pieces->items[i].partner >= 0) taken[pieces->items[i].partner] = true;
                found.closed = follower[i] == first;
            }
            CB_PUSH(arena, self->runs, found);
        }
}

// The run's curve as a border of the region on one of its sides.
static cb_border border_on_side(cb_arena *arena, const edge_builder *self, const run *edge, int side) {
    double length = cb_curve_end(edge->curve), least = INFINITY, t;
    cb_vec3 middle = cb_curve_point(edge->curve, length / 2);
    const cb_piece *first = &self->pieces->items[edge->pieces.items[0]];
    const cb_carrier *carrier =
        &self->regions->items[side ? partner_region(self->pieces, first) : first->region].carrier;
    cb_vec2 seed = {0, 0};
    for (int i = 0; i < edge->pieces.count; i++) {
        const cb_piece *piece = &self->pieces->items[edge->pieces.items[i]];
        if (side) piece = &self->pieces->items[piece->partner];
        double distance = cb_border_nearest(&piece->border, middle, &t);
        if (distance >= least) continue;
        least = distance;
        seed = cb_border_station(&piece->border, carrier, t, self->tolerances).uv;
    }
    bool forward = !side || first->same_way;
    cb_border border =
        cb_border_new(arena, carrier, edge->curve, forward ? 0 : length, forward ? length : 0, seed, self->tolerances);
    border.key = first->border.key;
    return border;
}

static void shape_run(cb_arena *arena, int index, void *data) {
    const edge_builder *self = data;
    run *edge = &self->runs.items[index];
    cb_arena *scratch = cb_arena_child(arena);
    int count = edge->pieces.count;
    cb_border *borders = CB_NEW(scratch, cb_border, count);
    cb_vec3 *corners = CB_NEW(scratch, cb_vec3, count + 1);
    for (int i = 0; i < count; i++) {
        int start = 2 * edge->pieces.items[i];
        borders[i] = self->pieces->items[start / 2].border;
        corners[i] = self->joints->point[start];
        corners[i + 1] = self->joints->point[start + 1];
    }
    edge->curve = cb_edge_curve(arena, borders, corners, count, self->tolerances);
    cb_arena_free(scratch);
    for (int side = 0; side < (self->pieces->items[edge->pieces.items[0]].partner < 0 ? 1 : 2); side++)
        edge->borders[side] = border_on_side(arena, self, edge, side);
}

// The model's index for each region that keeps a border.
static int *keep_regions(cb_arena *arena, const edge_builder *self, cb_model *model) {
    int *kept = CB_NEW(arena, int, self->regions->count);
    for (int i = 0; i < self->pieces->count; i++) kept[self->pieces->items[i].region] |= !self->joints->dropped[i];
    for (int r = 0; r < self->regions->count; r++) {
        if (!kept[r]) {
            model->repairs.slivers++;
            continue;
        }
        kept[r] = model->regions.count;
        CB_PUSH(arena, model->regions, self->regions->items[r]);
        model->regions.items[kept[r]].borders = (cb_borders){0};
    }
    return kept;
}

void cb_build_edges(cb_arena *arena, const cb_regions *regions, const cb_pieces *pieces, const cb_joints *joints,
                    cb_model *model) {
    cb_arena *scratch = cb_arena_child(arena);
    edge_builder self = {regions, pieces, joints, &model->tolerances, {0}};
    find_runs(scratch, &self);
    cb_parallel(arena, self.runs.count, shape_run, &self);

    const int *kept = keep_regions(arena, &self, model);
    int *numbers = CB_NEW(scratch, int, 2 * (size_t)pieces->count); // of the model's vertices, plus one
    for (int e = 0; e < self.runs.count; e++) {
        const run *found = &self.runs.items[e];
        const cb_piece *first = &pieces->items[found->pieces.items[0]];
        cb_edge edge = {.curve = found->curve, .vertices = {-1, -1}, .use_count = first->partner < 0 ? 1 : 2};
        for (int end = 0; end < 2 && !found->closed; end++) {
            int vertex = joints->vertex[2 * found->pieces.items[end ? found->pieces.count - 1 : 0] + end];
            if (!numbers[vertex]) {
                CB_PUSH(arena, model->vertices, joints->point[vertex]);
                numbers[vertex] = model->vertices.count;
            }
            edge.vertices[end] = numbers[vertex] - 1;
        }
        for (int i = 0; i < found->pieces.count; i++)
            edge.gap = cb_max(edge.gap, pieces->items[found->pieces.items[i]].gap);
        for (int side = 0; side < edge.use_count; side++) {
            int r = kept[side ? partner_region(pieces, first) : first->region];
            cb_borders *borders = &model->regions.items[r].borders;
            edge.uses[side] = (cb_use){r, borders->count};
            CB_PUSH(arena, *borders, found->borders[side]);
            borders->items[borders->count - 1].edge = e;
        }
        CB_PUSH(arena, model->edges, edge);
    }
    cb_arena_free(scratch);
}
