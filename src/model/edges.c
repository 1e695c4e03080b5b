#include "model/edges.h"

#include "base/parallel.h"
#include "model/edge_curve.h"

#include <assert.h>

// Well above the turn between two steps of a smooth track.
static const double PLANE_KINK = 50 * CB_DEGREE;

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

// The last or first step of a border's track, with each parameter scaled to the surface's width.
static cb_vec3 step_in_plane(const cb_carrier *carrier, const cb_border *border, bool at_end) {
    const cb_station *from = border->track + (at_end ? border->count - 2 : 0);
    cb_vec2 step = cb_sub2(from[1].uv, from[0].uv), size = cb_sub2(carrier->high, carrier->low);
    return (cb_vec3){step.x * carrier->width.x / size.x, step.y * carrier->width.y / size.y, 0};
}

// A smooth edge may pass through a corner of its surface, where the two sides are tangent. That needs a vertex.
static bool turns_in_plane(const cb_regions *regions, const cb_piece *before, const cb_piece *after) {
    const cb_carrier *carrier = &regions->items[before->region].carrier;
    return cb_angle(step_in_plane(carrier, &before->border, true), step_in_plane(carrier, &after->border, false)) >
           PLANE_KINK;
}

static bool continues(const edge_builder *self, int before, int after) {
    const cb_piece *pieces = self->pieces->items, *a = &pieces[before], *b = &pieces[after];
    if (a->region != b->region || partner_region(self->pieces, a) != partner_region(self->pieces, b) ||
        a->same_way != b->same_way || a->partner == after || turns_in_plane(self->regions, a, b))
        return false;
    if (a->partner >= 0 &&
        turns_in_plane(self->regions, &pieces[(a->same_way ? a : b)->partner], &pieces[(a->same_way ? b : a)->partner]))
        return false;
    return !cb_is_kink(cb_border_direction(&a->border, cb_border_end(&a->border).t),
                       cb_border_direction(&b->border, cb_border_start(&b->border).t));
}

// For each piece, the one that follows it through a needless vertex, or -1.
static int *find_followers(cb_arena *arena, const edge_builder *self) {
    const cb_pieces *pieces = self->pieces;
    const cb_joints *joints = self->joints;
    cb_ints *ends = CB_NEW(arena, cb_ints, 2 * (size_t)pieces->count);
    for (int end = 0; end < 2 * pieces->count; end++)
        if (!joints->dropped[end / 2]) CB_PUSH(arena, ends[joints->vertex[end]], end);
    int *follower = CB_NEW(arena, int, pieces->count);
    for (int i = 0; i < pieces->count; i++) {
        cb_ints here = ends[joints->vertex[2 * i + 1]];
        follower[i] = -1;
        if (joints->dropped[i] || here.count != (pieces->items[i].partner < 0 ? 2 : 4)) continue;
        for (int k = 0; k < here.count; k++)
            if (here.items[k] % 2 == 0 && continues(self, i, here.items[k] / 2)) follower[i] = here.items[k] / 2;
    }
    return follower;
}

static void find_runs(cb_arena *arena, edge_builder *self) {
    const cb_pieces *pieces = self->pieces;
    const int *follower = find_followers(arena, self);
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

typedef CB_LIST(cb_station) stations;

// The stations of the pieces on one side of the run, in its direction, with t the length so far.
static stations stations_on_side(cb_arena *arena, const edge_builder *self, const run *edge, int side,
                                 const cb_carrier *carrier) {
    stations found = {0};
    cb_station last = {0};
    for (int i = 0; i < edge->pieces.count; i++) {
        const cb_piece *piece = &self->pieces->items[edge->pieces.items[i]];
        const cb_border *border = side ? &self->pieces->items[piece->partner].border : &piece->border;
        cb_vec2 shift = {0, 0};
        for (int k = 0; k < border->count; k++) {
            cb_station next = border->track[side && !piece->same_way ? border->count - 1 - k : k];
            if (i > 0 && k == 0) shift = cb_sub2(cb_carrier_unwrap(carrier, next.uv, last.uv), next.uv);
            next.uv = cb_add2(next.uv, shift);
            next.t = last.t + (k > 0 ? cb_max(cb_distance(last.point, next.point), self->tolerances->solve) : 0);
            last = next;
            if (i == 0 || k > 0) CB_PUSH(arena, found, next);
        }
    }
    return found;
}

// The run's curve as a border of the region on one of its sides. It keeps the (u,v) of the region's own pieces: where a
// surface is nearly singular, those of the nearest points would magnify the curve's small error.
static cb_border border_on_side(cb_arena *arena, cb_arena *scratch, const edge_builder *self, const run *edge,
                                int side) {
    const cb_piece *first = &self->pieces->items[edge->pieces.items[0]];
    stations own =
        stations_on_side(scratch, self, edge, side,
                         &self->regions->items[side ? partner_region(self->pieces, first) : first->region].carrier);
    assert(own.items);
    double length = cb_curve_end(edge->curve), total = own.items[own.count - 1].t, t = 0;
    bool forward = !side || first->same_way;
    cb_station *track = CB_NEW(arena, cb_station, own.count);
    for (int i = 0; i < own.count; i++) {
        if (i + 1 == own.count) {
            t = length;
        } else if (i > 0) {
            double guess = t + (own.items[i].t - own.items[i - 1].t) * (length - t) / (total - own.items[i - 1].t);
            cb_curve_jet jet = cb_curve_evaluate(edge->curve, guess, 1);
            t = cb_clamp(guess + cb_dot(cb_sub(own.items[i].point, jet.point), jet.first), (t + guess) / 2,
                         (guess + length) / 2);
        }
        track[forward ? i : own.count - 1 - i] = (cb_station){t, cb_curve_point(edge->curve, t), own.items[i].uv};
    }
    return (cb_border){edge->curve, track, own.count, first->border.key, 0};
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
    for (int side = 0; side < (self->pieces->items[edge->pieces.items[0]].partner < 0 ? 1 : 2); side++)
        edge->borders[side] = border_on_side(arena, scratch, self, edge, side);
    cb_arena_free(scratch);
}

// The model's index for each region that keeps a border.
static int *keep_regions(cb_arena *arena, const edge_builder *self, cb_model *model) {
    int *kept = CB_NEW(arena, int, self->regions->count);
    for (int i = 0; i < self->pieces->count; i++) kept[self->pieces->items[i].region] |= !self->joints->dropped[i];
    for (int r = 0; r < self->regions->count; r++) {
        if (!kept[r]) {
            model->repairs.slivers += 1 + self->regions->items[r].copies;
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
