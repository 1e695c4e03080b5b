#include "trim/retrim.h"

#include "base/parallel.h"
#include "model/cusps.h"
#include "model/edge_curve.h"
#include "nurbs/approximate.h"
#include "trim/junction.h"
#include "trim/refuse.h"

#include <assert.h>

// A vertex that moved by more than this share of one of its edges could turn that edge round.
static const double SHARE_OF_EDGE = 0.4;

typedef struct corner {
    CB_LIST(cb_support) supports;
    double reach;
    int edge; // one of those that end here
    bool held;
    cb_vec3 shift;
} corner;

typedef struct retrimmer {
    const cb_model *old;
    cb_model *model;
    corner *corners; // by vertex
    bool *held;      // by edge
} retrimmer;

static void warn_of_keeping(cb_arena *arena, const cb_model *model, const cb_edge *edge, cb_vec3 place,
                            const char *what) {
    const int regions[2] = {edge->uses[0].region, edge->uses[edge->use_count - 1].region};
    cb_warn(arena, "%s: the surfaces have no clear intersection close to this %s, so it is not retrimmed",
            cb_name_contact(arena, model, regions, place), what);
}

static corner *gather_corners(cb_arena *arena, const cb_model *model) {
    corner *corners = CB_NEW(arena, corner, model->vertices.count);
    for (int v = 0; v < model->vertices.count; v++) corners[v].reach = model->tolerances.gap;
    for (const cb_region *region = model->regions.items; region < model->regions.items + model->regions.count; region++)
        for (int i = 0; i < 2 * region->borders.count; i++) {
            const cb_border *border = &region->borders.items[i / 2];
            int vertex = cb_border_vertex(model, border, i % 2);
            if (vertex < 0) continue;
            corner *here = &corners[vertex];
            here->reach = cb_min(here->reach, SHARE_OF_EDGE * cb_curve_end(border->curve));
            here->edge = border->edge;
            if (i % 2) CB_PUSH(arena, here->supports, (cb_support){&region->carrier, .uv = cb_border_end(border).uv});
        }
    return corners;
}

static void hold_region(cb_arena *arena, const retrimmer *self, const cb_region *region) {
    cb_warn(arena, "%s: %s: the face does not convert with recomputed edges, so it is not retrimmed",
            region->face->file, region->face->entity);
    for (int i = 0; i < region->borders.count; i++) {
        const cb_border *border = &region->borders.items[i];
        int vertex = cb_border_vertex(self->old, border, true);
        self->held[border->edge] = true;
        if (vertex >= 0) self->corners[vertex].held = true;
    }
}

static void move_vertex(cb_arena *arena, int index, void *data) {
    const retrimmer *self = data;
    const cb_tolerances *tolerances = &self->old->tolerances;
    corner *here = &self->corners[index];
    if (here->held) return;
    cb_vec3 old = self->old->vertices.items[index];
    cb_junction found = cb_find_junction(old, here->supports.items, here->supports.count, tolerances);
    double distance = cb_distance(found.point, old);
    if (distance <= tolerances->curve) return;
    if (found.settled && distance <= here->reach) {
        here->shift = cb_sub(found.point, old);
        self->model->vertices.items[index] = found.point;
    } else if (distance > tolerances->fit) {
        warn_of_keeping(arena, self->old, &self->old->edges.items[here->edge], old, "vertex");
    }
}

// The recomputed edge as a function of the old one's parameter, and the worst that its values have shown.
typedef struct course {
    const cb_model *model;
    const cb_edge *edge;
    cb_vec3 shifts[2]; // of the vertices
    double distance, residual;
    cb_vec3 furthest;
} course;

static cb_vec3 course_point(double t, void *data) {
    course *self = data;
    cb_support supports[2];
    cb_supports_of_edge(self->model, self->edge, t, supports);
    cb_vec3 old = cb_curve_point(self->edge->curve, t);
    cb_vec3 start = cb_add(old, cb_mix3(self->shifts[0], self->shifts[1], t / cb_curve_end(self->edge->curve)));
    cb_junction found = cb_find_junction(start, supports, self->edge->use_count, &self->model->tolerances);
    self->residual = cb_max(self->residual, found.residual);
    if (cb_distance(found.point, old) > self->distance) {
        self->distance = cb_distance(found.point, old);
        self->furthest = old;
    }
    return found.point;
}

// By arc length, and bent to end on the edge's vertices. `curve` has the parameter of the old edge.
static const cb_curve *edge_curve_of(cb_arena *arena, cb_arena *scratch, const retrimmer *self, const cb_edge *edge,
                                     const cb_curve *curve) {
    cb_doubles breaks = cb_basis_breaks(scratch, &curve->basis);
    cb_station *track = CB_NEW(scratch, cb_station, 2 * breaks.count - 1);
    for (int i = 0; i < 2 * breaks.count - 1; i++) {
        track[i].t = (breaks.items[i / 2] + breaks.items[(i + 1) / 2]) / 2;
        track[i].point = cb_curve_point(curve, track[i].t);
    }
    cb_vec3 ends[2];
    for (int i = 0; i < 2; i++)
        ends[i] = edge->vertices[i] < 0 ? track[0].point : self->model->vertices.items[edge->vertices[i]];
    cb_border border = {curve, track, .count = 2 * breaks.count - 1};
    return cb_edge_curve(arena, &border, ends, 1, &self->old->tolerances);
}

// The tracks keep their (u,v), as in sewing: where a surface is nearly singular, a small move would shift them far.
static void replace_curve(cb_arena *arena, cb_model *model, cb_edge *edge, const cb_curve *curve) {
    for (int side = 0; side < edge->use_count; side++) {
        cb_border *border = &model->regions.items[edge->uses[side].region].borders.items[edge->uses[side].border];
        cb_station *track = CB_COPY(arena, cb_station, border->track, border->count);
        for (int i = 0; i < border->count; i++) {
            track[i].t = track[i].t / cb_curve_end(edge->curve) * cb_curve_end(curve);
            track[i].point = cb_curve_point(curve, track[i].t);
        }
        border->curve = curve;
        border->track = track;
    }
    edge->curve = curve;
}

static void move_edge(cb_arena *arena, int index, void *data) {
    const retrimmer *self = data;
    const cb_tolerances *tolerances = &self->old->tolerances;
    if (self->held[index]) return;
    cb_edge *edge = &self->model->edges.items[index];
    course way = {self->old, .edge = &self->old->edges.items[index]};
    for (int end = 0; end < 2 && edge->vertices[end] >= 0; end++)
        way.shifts[end] = self->corners[edge->vertices[end]].shift;
    cb_arena *scratch = cb_arena_child(arena);
    cb_doubles breaks = cb_basis_breaks(scratch, &edge->curve->basis);
    double error;
    const cb_curve *curve =
        cb_curve_approximate(scratch, course_point, &way, breaks.items, breaks.count, tolerances->curve / 2, &error);
    // The vertices may have moved as far as the gap themselves.
    bool clear = error <= tolerances->sliver && way.distance <= 2 * tolerances->gap;
    if (clear) edge->gap = way.residual;
    if (!clear && way.distance > tolerances->fit) warn_of_keeping(arena, self->old, edge, way.furthest, "edge");
    bool moves = clear && way.distance > tolerances->point;
    if (moves || cb_length(way.shifts[0]) > 0 || cb_length(way.shifts[1]) > 0)
        replace_curve(arena, self->model, edge, edge_curve_of(arena, scratch, self, edge, clear ? curve : edge->curve));
    cb_arena_free(scratch);
}

// Copies all that retrimming changes.
static cb_model *copy_model(cb_arena *arena, const cb_model *old) {
    cb_model *model = CB_COPY(arena, cb_model, old, 1);
    model->vertices.items = CB_COPY(arena, cb_vec3, old->vertices.items, old->vertices.count);
    model->vertices.capacity = old->vertices.count;
    model->edges.items = CB_COPY(arena, cb_edge, old->edges.items, old->edges.count);
    model->edges.capacity = old->edges.count;
    model->regions.items = CB_COPY(arena, cb_region, old->regions.items, old->regions.count);
    model->regions.capacity = old->regions.count;
    for (int r = 0; r < old->regions.count; r++) {
        cb_borders *borders = &model->regions.items[r].borders;
        borders->items = CB_COPY(arena, cb_border, borders->items, borders->count);
        borders->capacity = borders->count;
    }
    return model;
}

const cb_model *cb_retrim(cb_arena *arena, const cb_model *model, const cb_face *faces, const bool *spared, bool *cut) {
    cb_arena *scratch = cb_arena_child(arena);
    retrimmer self = {model, copy_model(arena, model), gather_corners(scratch, model),
                      CB_NEW(scratch, bool, model->edges.count)};
    for (int r = 0; r < model->regions.count; r++)
        if (spared[model->regions.items[r].face - faces]) hold_region(arena, &self, &model->regions.items[r]);
    cb_parallel(scratch, model->vertices.count, move_vertex, &self);
    cb_parallel(arena, model->edges.count, move_edge, &self);
    cb_arena_free(scratch);
    for (int e = 0; e < model->edges.count; e++) {
        const cb_edge *edge = &self.model->edges.items[e];
        if (edge->curve == model->edges.items[e].curve) continue;
        self.model->repairs.edges_retrimmed++;
        for (int side = 0; side < edge->use_count; side++)
            cut[model->regions.items[edge->uses[side].region].face - faces] = true;
    }
    // Cusps that sewing had opened have closed again, and are not counted twice.
    self.model->repairs.cusps_opened = 0;
    cb_open_cusps(arena, self.model);
    self.model->repairs.cusps_opened = cb_max_int(self.model->repairs.cusps_opened, model->repairs.cusps_opened);
    assert(cb_model_is_valid(self.model));
    return self.model;
}
