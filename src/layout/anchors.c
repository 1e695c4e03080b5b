#include "layout/anchors.h"

#include "base/box_tree.h"
#include "base/sets.h"

#include <assert.h>

// Nodes that face those of another loop are taken over if they are between these shares of the edge apart.
static const double CLOSEST = 0.04, FURTHEST = 0.37;
// A start within this share of the edge of a knot moves to it.
static const double NEAR_KNOT = 1e-7;
enum { NODES = 4, MOST_DOUBLINGS = 20 };

typedef struct anchoring {
    cb_arena *arena;
    const cb_model *model;
    cb_doubles *nodes; // for each closed edge, once it has some
    bool *is_ring;     // for each region: it has two loops
    cb_ints queue;     // of regions
} anchoring;

static bool is_bare(const anchoring *self, int edge) {
    return self->model->edges.items[edge].vertices[0] < 0 && !self->nodes[edge].count;
}

cb_sets cb_region_loops(cb_arena *arena, const cb_model *model, const cb_region *region, int *marks) {
    const cb_borders *borders = &region->borders;
    cb_sets loops = cb_sets_new(arena, borders->count);
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < borders->count; i++) {
            int vertex = cb_border_vertex(model, &borders->items[i], pass);
            if (vertex >= 0 && !pass) marks[vertex] = i;
            if (vertex >= 0 && pass && marks[vertex] < borders->count) cb_sets_join(loops, i, marks[vertex], false);
        }
    return loops;
}

static void find_rings(anchoring *self) {
    const cb_model *model = self->model;
    int *marks = CB_NEW(self->arena, int, model->vertices.count);
    for (int r = 0; r < model->regions.count; r++) {
        cb_sets loops = cb_region_loops(self->arena, model, &model->regions.items[r], marks);
        int count = 0;
        for (int i = 0; i < model->regions.items[r].borders.count; i++) count += cb_sets_find(loops, i) == i;
        self->is_ring[r] = count == 2;
    }
}

static void set_nodes(anchoring *self, int edge, cb_doubles nodes) {
    self->nodes[edge] = nodes;
    const cb_edge *closed = &self->model->edges.items[edge];
    for (int i = 0; i < closed->use_count; i++) CB_PUSH(self->arena, self->queue, closed->uses[i].region);
}

static void set_even_nodes(anchoring *self, int edge, double first) {
    double step = cb_curve_end(self->model->edges.items[edge].curve) / NODES;
    cb_doubles nodes = {0};
    for (int i = 0; i < NODES; i++) CB_PUSH(self->arena, nodes, first - step * floor(first / step) + i * step);
    set_nodes(self, edge, nodes);
}

// Else the nodes are even, and turned to face the nearer ones of the other loop as well as they can.
static void face_other_loop(anchoring *self, const cb_region *region, const cb_border *bare) {
    double length = cb_curve_end(bare->curve), t;
    cb_doubles facing = {0};
    cb_vec2 phase = {0, 0};
    for (const cb_border *other = region->borders.items; other < region->borders.items + region->borders.count;
         other++) {
        cb_doubles nodes = self->nodes[other->edge];
        double start = cb_border_start(other).t;
        if (cb_border_vertex(self->model, other, false) >= 0) nodes = (cb_doubles){&start, 1, 1};
        for (int i = 0; i < nodes.count; i++) {
            double distance =
                self->model->tolerances.fit + cb_border_nearest(bare, cb_curve_point(other->curve, nodes.items[i]), &t);
            double angle = 2 * CB_PI * NODES * t / length;
            phase = cb_add2(phase, cb_scale2((cb_vec2){cos(angle), sin(angle)}, 1 / (distance * distance)));
            CB_PUSH(self->arena, facing, t < length ? t : 0);
        }
    }
    if (!facing.count) return;
    facing.count = cb_sort_distinct(facing.items, facing.count, 0);
    bool spread = true;
    for (int i = 0; i < facing.count; i++) {
        double gap =
            (i ? facing.items[i] - facing.items[i - 1] : facing.items[0] + length - facing.items[facing.count - 1]) /
            length;
        spread &= gap >= CLOSEST && gap <= FURTHEST;
    }
    if (spread)
        set_nodes(self, bare->edge, facing);
    else
        set_even_nodes(self, bare->edge, atan2(phase.y, phase.x) * length / (2 * CB_PI * NODES));
}

static void spread_across_rings(anchoring *self) {
    for (int i = 0; i < self->queue.count; i++) {
        const cb_region *region = &self->model->regions.items[self->queue.items[i]];
        for (int k = 0; self->is_ring[self->queue.items[i]] && k < region->borders.count; k++)
            if (is_bare(self, region->borders.items[k].edge)) face_other_loop(self, region, &region->borders.items[k]);
    }
    self->queue.count = 0;
}

// A side, not a node, faces the nearest other border, so that one four-sided cell can lie between them.
static void face_nearest_border(anchoring *self, const cb_region *region, int index, const cb_box_tree *tree) {
    const cb_border *bare = &region->borders.items[index];
    cb_box box = cb_border_box(bare);
    cb_vec3 centre = cb_box_centre(box), nearest = centre;
    double least = INFINITY, t = 0;
    cb_ints near = {0};
    for (int i = 0; i < MOST_DOUBLINGS && least > ldexp(cb_box_diagonal(box), i - 1); i++) {
        cb_box_tree_find(self->arena, tree, cb_box_widen((cb_box){centre, centre}, ldexp(cb_box_diagonal(box), i)),
                         &near);
        for (int k = 0; k < near.count; k++) {
            const cb_border *other = &region->borders.items[near.items[k]];
            double distance = other == bare ? INFINITY : cb_border_nearest(other, centre, &t);
            if (distance >= least) continue;
            least = distance;
            nearest = cb_curve_point(other->curve, t);
        }
    }
    cb_border_nearest(bare, nearest, &t);
    set_even_nodes(self, bare->edge, t + cb_curve_end(bare->curve) / (2 * NODES));
}

static void anchor_holes(anchoring *self, const cb_region *region) {
    const cb_box_tree *tree = NULL;
    for (int i = 0; i < region->borders.count; i++) {
        if (!is_bare(self, region->borders.items[i].edge)) continue;
        if (!tree) {
            cb_box *boxes = CB_NEW(self->arena, cb_box, region->borders.count);
            for (int k = 0; k < region->borders.count; k++) boxes[k] = cb_border_box(&region->borders.items[k]);
            tree = cb_box_tree_new(self->arena, boxes, region->borders.count);
        }
        face_nearest_border(self, region, i, tree);
        spread_across_rings(self);
    }
}

// The closed curve, in Bezier form, begun at `start`.
static const cb_curve *rotate_curve(cb_arena *arena, cb_arena *scratch, const cb_curve *curve, double start) {
    double length = cb_curve_end(curve);
    const cb_curve *parts[2] = {cb_curve_restrict(scratch, curve, start, length),
                                cb_curve_restrict(scratch, curve, 0, start)};
    cb_doubles breaks = {0};
    CB_LIST(cb_vec4) points = {0};
    for (int k = 0; k < 2; k++)
        for (int i = k; i < parts[k]->basis.count; i++) {
            CB_PUSH(scratch, points, parts[k]->points[i]);
            if (i % 3 == 0) CB_PUSH(scratch, breaks, parts[k]->basis.knots[i + 3] - start + k * length);
        }
    assert(breaks.count > 0);
    breaks.items[breaks.count - 1] = length;
    return cb_curve_from_weighted(arena, cb_basis_on_breaks(scratch, 3, breaks.items, breaks.count, 3), points.items);
}

static cb_border rotate_border(cb_arena *arena, const cb_model *model, const cb_region *region, const cb_border *border,
                               const cb_curve *curve, double start) {
    cb_station first = cb_border_start(border), last = cb_border_end(border);
    cb_station joint = cb_border_station(border, &region->carrier, start, &model->tolerances);
    cb_border ahead = cb_border_part(arena, border, joint, last), behind = cb_border_part(arena, border, first, joint);
    cb_station *track = CB_NEW(arena, cb_station, ahead.count + behind.count - 1);
    cb_vec2 shift = cb_sub2(cb_carrier_unwrap(&region->carrier, first.uv, last.uv), first.uv);
    int count = ahead.count + behind.count - 1;
    for (int i = 0; i < count; i++) {
        bool late = i >= ahead.count;
        track[i] = late ? behind.track[i - ahead.count + 1] : ahead.track[i];
        track[i].t += (late ? last.t : first.t) - start;
        if (late) track[i].uv = cb_add2(track[i].uv, shift);
    }
    track[0].t = first.t;
    track[count - 1].t = last.t;
    return (cb_border){curve, track, count, border->key, border->edge};
}

static void start_edge(cb_arena *arena, cb_arena *scratch, cb_model *model, cb_edge *edge, cb_doubles nodes,
                       cb_doubles *stops) {
    double start = nodes.items[0], length = cb_curve_end(edge->curve);
    const double *knots = edge->curve->basis.knots + cb_basis_span(&edge->curve->basis, start);
    for (int i = 0; i < 2; i++)
        if (fabs(start - knots[i]) < NEAR_KNOT * length) start = knots[i];
    if (start > 0 && start < length) {
        edge->curve = rotate_curve(arena, scratch, edge->curve, start);
        for (int i = 0; i < edge->use_count; i++) {
            const cb_region *region = &model->regions.items[edge->uses[i].region];
            cb_border *border = &region->borders.items[edge->uses[i].border];
            *border = rotate_border(arena, model, region, border, edge->curve, start);
        }
    }
    edge->vertices[0] = edge->vertices[1] = model->vertices.count;
    CB_PUSH(arena, model->vertices, cb_curve_point(edge->curve, 0));
    for (int i = 1; i < nodes.count; i++) CB_PUSH(arena, *stops, nodes.items[i] - start);
}

const cb_model *cb_anchor_closed_edges(cb_arena *arena, const cb_model *model, cb_doubles **stops) {
    cb_arena *scratch = cb_arena_child(arena);
    anchoring self = {scratch,
                      model,
                      CB_NEW(scratch, cb_doubles, model->edges.count),
                      CB_NEW(scratch, bool, model->regions.count),
                      {0}};
    find_rings(&self);
    for (int r = 0; r < model->regions.count; r++) CB_PUSH(scratch, self.queue, r);
    spread_across_rings(&self);
    for (int r = 0; r < model->regions.count; r++)
        if (!self.is_ring[r] && model->regions.items[r].borders.count > 2)
            anchor_holes(&self, &model->regions.items[r]);
    cb_model *anchored = cb_model_copy(arena, model);
    *stops = CB_NEW(arena, cb_doubles, model->edges.count);
    for (int e = 0; e < model->edges.count; e++) {
        if (is_bare(&self, e)) {
            set_even_nodes(&self, e, 0);
            spread_across_rings(&self);
        }
        cb_edge *edge = &anchored->edges.items[e];
        CB_PUSH(arena, (*stops)[e], 0);
        if (self.nodes[e].count) start_edge(arena, scratch, anchored, edge, self.nodes[e], &(*stops)[e]);
        CB_PUSH(arena, (*stops)[e], cb_curve_end(edge->curve));
    }
    cb_arena_free(scratch);
    return anchored;
}
