#include "trim/join.h"

#include "base/box_tree.h"
#include "base/sets.h"
#include "model/edge_curve.h"
#include "trim/field.h"
#include "trim/refuse.h"

enum { PROBES = 3, MOST_WARNINGS = 10 };

typedef struct joiner {
    cb_arena *arena, *scratch;
    const cb_model *old;
    cb_model *model;
    int *number; // of each old vertex in the new model
    int *shell;  // of each old vertex
    bool *loose; // by old vertex: a free edge ends there
    const cb_box_tree *vertex_tree;
    cb_ints *at_vertex; // the new edges by their lower vertex plus one, so that the smooth closed ones come first
    cb_ints near;
} joiner;

static const cb_border *border_of(const cb_model *model, cb_use use) {
    return &model->regions.items[use.region].borders.items[use.border];
}

static cb_box box_round(cb_vec3 point, double reach) {
    return cb_box_widen((cb_box){point, point}, reach);
}

static int shell_of(const cb_model *model, const cb_edge *edge) {
    return model->regions.items[edge->uses[0].region].shell;
}

// A free edge may miss another shell by the widest gap.
static double reach_between(const joiner *self, int first_shell, int second_shell, bool loose) {
    return loose && first_shell != second_shell ? self->old->tolerances.gap : self->old->tolerances.sliver;
}

static void describe_vertices(joiner *self) {
    const cb_model *old = self->old;
    cb_box *boxes = CB_NEW(self->scratch, cb_box, old->vertices.count);
    for (int v = 0; v < old->vertices.count; v++) boxes[v] = box_round(old->vertices.items[v], 0);
    self->vertex_tree = cb_box_tree_new(self->scratch, boxes, old->vertices.count);
    self->shell = CB_NEW(self->scratch, int, old->vertices.count);
    self->loose = CB_NEW(self->scratch, bool, old->vertices.count);
    for (const cb_edge *edge = old->edges.items; edge < old->edges.items + old->edges.count; edge++)
        for (int end = 0; end < 2 && edge->vertices[0] >= 0; end++) {
            self->shell[edge->vertices[end]] = shell_of(old, edge);
            self->loose[edge->vertices[end]] |= edge->use_count == 1;
        }
}

// Each vertex joins the nearest one of each other shell that is within reach.
static void join_vertices(joiner *self) {
    int count = self->old->vertices.count;
    const cb_vec3 *points = self->old->vertices.items;
    cb_sets sets = cb_sets_new(self->scratch, count);
    for (int v = 0; v < count; v++) {
        cb_box_tree_find(self->scratch, self->vertex_tree, box_round(points[v], self->old->tolerances.gap),
                         &self->near);
        for (const int *a = self->near.items, *end = a + self->near.count; a < end; a++) {
            double distance = cb_distance(points[*a], points[v]);
            bool joins = distance <= reach_between(self, self->shell[v], self->shell[*a], self->loose[v]);
            for (const int *b = self->near.items; b < end && joins; b++)
                joins = *b == v || self->shell[*b] != self->shell[*a] || cb_distance(points[*b], points[v]) >= distance;
            if (joins) cb_sets_join(sets, v, *a, false);
        }
    }
    self->number = CB_NEW(self->scratch, int, count);
    for (int v = 0; v < count; v++) {
        int first = cb_sets_find(sets, v);
        self->number[v] = first < v ? self->number[first] : self->model->vertices.count;
        if (first == v) CB_PUSH(self->arena, self->model->vertices, points[v]);
    }
}

// The new vertices along an old edge by their parameter, its own among them.
static cb_ranking vertices_on(joiner *self, const cb_edge *edge) {
    cb_ranking found = {0};
    for (int end = 0; end < 2 && edge->vertices[0] >= 0; end++)
        CB_PUSH(self->scratch, found, (cb_ranked){end * cb_curve_end(edge->curve), self->number[edge->vertices[end]]});
    cb_box box = cb_box_widen(cb_curve_box(edge->curve), self->old->tolerances.gap);
    cb_box_tree_find(self->scratch, self->vertex_tree, box, &self->near);
    for (int k = 0; k < self->near.count; k++) {
        int old = self->near.items[k];
        cb_ranked vertex = {0, self->number[old]};
        double reach =
            reach_between(self, self->shell[old], shell_of(self->old, edge), self->loose[old] || edge->use_count == 1);
        bool known = false;
        for (int i = 0; i < found.count; i++) known |= found.items[i].index == vertex.index;
        cb_vec3 point = self->model->vertices.items[vertex.index];
        if (!known && cb_border_nearest(border_of(self->old, edge->uses[0]), point, &vertex.key) <= reach)
            CB_PUSH(self->scratch, found, vertex);
    }
    cb_sort_ranked(found.items, found.count);
    return found;
}

// The part of an old edge between two vertices. On a smooth closed edge it may pass the start.
static const cb_curve *curve_between(const joiner *self, const cb_edge *edge, cb_ranked from, cb_ranked to,
                                     bool wraps) {
    const cb_border *whole = border_of(self->old, edge->uses[0]);
    const cb_carrier *carrier = &self->old->regions.items[edge->uses[0].region].carrier;
    const cb_tolerances *tolerances = &self->old->tolerances;
    double ranges[2][2] = {{from.key, wraps ? cb_curve_end(edge->curve) : to.key}, {0, wraps ? to.key : 0}};
    cb_border parts[2];
    cb_vec3 corners[3] = {self->model->vertices.items[from.index], cb_curve_point(edge->curve, 0)};
    int count = 0;
    for (int i = 0; i < 2; i++)
        if (ranges[i][1] - ranges[i][0] > (wraps ? tolerances->sliver : 0))
            parts[count++] =
                cb_border_part(self->scratch, whole, cb_border_station(whole, carrier, ranges[i][0], tolerances),
                               cb_border_station(whole, carrier, ranges[i][1], tolerances));
    corners[count] = self->model->vertices.items[to.index];
    return count ? cb_edge_curve(self->arena, parts, corners, count, tolerances) : NULL;
}

// The new edge along this part of an old one. It is made if there is none yet.
static int edge_along(joiner *self, const cb_edge *old, const cb_curve *curve, int start, int end) {
    cb_ints *rivals = &self->at_vertex[cb_min_int(start, end) + 1];
    int best = -1;
    double least = INFINITY, t;
    for (int k = 0; k < rivals->count; k++) {
        const cb_edge *other = &self->model->edges.items[rivals->items[k]];
        if (cb_max_int(other->vertices[0], other->vertices[1]) != cb_max_int(start, end)) continue;
        bool loose = old->use_count == 1 || other->use_count == 1;
        double gap = 0;
        for (int i = 0; i < PROBES; i++)
            gap = cb_max(gap, cb_border_nearest(border_of(self->model, other->uses[0]),
                                                cb_curve_point(curve, cb_curve_end(curve) * (i + 0.5) / PROBES), &t));
        if (gap >= least || gap > reach_between(self, shell_of(self->old, old), shell_of(self->model, other), loose))
            continue;
        least = gap;
        best = rivals->items[k];
    }
    if (best >= 0) return best;
    CB_PUSH(self->scratch, *rivals, self->model->edges.count);
    CB_PUSH(self->arena, self->model->edges, (cb_edge){curve, .vertices = {start, end}});
    return self->model->edges.count - 1;
}

static void hand_over(joiner *self, const cb_edge *old, const cb_curve *curve, int start, int end) {
    int index = edge_along(self, old, curve, start, end);
    cb_edge *edge = &self->model->edges.items[index];
    edge->gap = cb_max(edge->gap, old->gap);
    double length = cb_curve_end(edge->curve), t;
    cb_curve_jet middle = cb_curve_evaluate(edge->curve, length / 2, 1);
    for (int i = 0; i < old->use_count; i++) {
        const cb_border *before = border_of(self->old, old->uses[i]);
        cb_region *region = &self->model->regions.items[old->uses[i].region];
        if (edge->use_count == CB_MOST_USES)
            cb_refuse_face(self->arena, region->face, middle.point,
                           cb_format(self->arena, "more than %d faces end on one edge", CB_MOST_USES));
        cb_border_nearest(before, middle.point, &t);
        cb_vec2 seed = cb_border_station(before, &region->carrier, t, &self->old->tolerances).uv;
        bool forward = cb_dot(cb_border_direction(before, t), middle.first) > 0;
        cb_border border = cb_border_new(self->arena, &region->carrier, edge->curve, forward ? 0 : length,
                                         forward ? length : 0, seed, &self->old->tolerances);
        border.edge = index;
        edge->gap = cb_max(edge->gap, cb_border_offset(&border, &region->carrier));
        edge->uses[edge->use_count++] = (cb_use){old->uses[i].region, region->borders.count};
        CB_PUSH(self->arena, region->borders, border);
    }
}

static void join_edge(joiner *self, const cb_edge *edge) {
    cb_ranking stops = vertices_on(self, edge);
    if (!stops.count) hand_over(self, edge, edge->curve, -1, -1);
    for (int i = 0; i + (edge->vertices[0] >= 0) < stops.count; i++) {
        cb_ranked from = stops.items[i], to = stops.items[(i + 1) % stops.count];
        const cb_curve *curve = curve_between(self, edge, from, to, i + 1 == stops.count);
        bool shrunk = !curve || (from.index == to.index && cb_curve_end(curve) <= 4 * self->old->tolerances.gap);
        if (!shrunk) hand_over(self, edge, curve, from.index, to.index);
    }
}

const cb_model *cb_join_edges(cb_arena *arena, const cb_model *model) {
    cb_model *joined = CB_NEW(arena, cb_model, 1);
    *joined = (cb_model){.shells = model->shells, .tolerances = model->tolerances, .repairs = model->repairs};
    for (int r = 0; r < model->regions.count; r++) {
        CB_PUSH(arena, joined->regions, model->regions.items[r]);
        joined->regions.items[r].borders = (cb_borders){0};
    }
    joiner self = {arena, cb_arena_child(arena), model, .model = joined};
    describe_vertices(&self);
    join_vertices(&self);
    self.at_vertex = CB_NEW(self.scratch, cb_ints, joined->vertices.count + 1);
    for (int e = 0; e < model->edges.count; e++) join_edge(&self, &model->edges.items[e]);
    cb_repairs *repairs = &joined->repairs;
    repairs->free_edges = repairs->crowded_edges = 0;
    repairs->free_length = 0;
    int wide_gaps = 0;
    for (const cb_edge *edge = joined->edges.items; edge < joined->edges.items + joined->edges.count; edge++) {
        if (edge->gap > repairs->widest_gap) {
            repairs->widest_gap = edge->gap;
            repairs->widest_gap_at = cb_curve_point(edge->curve, cb_curve_end(edge->curve) / 2);
        }
        if (edge->gap > model->tolerances.fit && edge->use_count > 2 && ++wide_gaps <= MOST_WARNINGS)
            cb_warn(arena, "%s: closed a gap of %.3g at a joint",
                    cb_name_face(self.scratch, joined->regions.items[edge->uses[0].region].face,
                                 cb_curve_point(edge->curve, cb_curve_end(edge->curve) / 2)),
                    edge->gap);
        repairs->crowded_edges += edge->use_count > 2;
        repairs->free_edges += edge->use_count == 1;
        if (edge->use_count == 1) repairs->free_length += cb_curve_end(edge->curve);
    }
    cb_arena_free(self.scratch);
    return joined;
}
