#include "trim/lid.h"

#include "base/sets.h"
#include "trim/refuse.h"

#include <stdlib.h>

// The plane reaches this share of the model's size beyond it.
static const double OVERHANG = 0.1;
// A gap in the waterline that is wider than this share of the model's size is a missing half.
static const double WIDEST_OPENING = 0.25;

bool cb_shell_follows_edge(const cb_model *model, const cb_edge *edge) {
    const cb_region *region = &model->regions.items[edge->uses[0].region];
    return (cb_border_start(&region->borders.items[edge->uses[0].border]).t == 0) != region->reversed;
}

const cb_surface *cb_lid_surface(cb_arena *arena, const cb_model *model) {
    cb_box box = cb_box_empty();
    for (int e = 0; e < model->edges.count; e++) box = cb_box_join(box, cb_curve_box(model->edges.items[e].curve));
    box = cb_box_widen(box, OVERHANG * model->tolerances.diagonal);
    const double x[] = {box.low.x, box.high.x}, y[] = {box.low.y, box.high.y};
    const cb_vec3 corners[] = {{x[0], y[0], 0}, {x[1], y[0], 0}, {x[0], y[1], 0}, {x[1], y[1], 0}};
    return cb_surface_new(arena, cb_basis_on_breaks(arena, 1, x, 2, 1), cb_basis_on_breaks(arena, 1, y, 2, 1), corners,
                          NULL);
}

static void add_border(cb_arena *arena, const cb_model *model, cb_region *lid, const cb_curve *curve, bool forward,
                       int edge) {
    double ends[2] = {cb_curve_start(curve), cb_curve_end(curve)};
    cb_vec2 middle = cb_flat(cb_curve_point(curve, (ends[0] + ends[1]) / 2));
    cb_border border =
        cb_border_new(arena, &lid->carrier, curve, ends[!forward], ends[forward], middle, &model->tolerances);
    border.edge = edge;
    CB_PUSH(arena, lid->borders, border);
}

// Where a border of the lid arrives and none leaves, or the other way round.
typedef struct loose_end {
    cb_vec3 point;
    bool arrives, joined;
} loose_end;
typedef CB_LIST(loose_end) loose_ends;

typedef struct closing {
    cb_arena *arena;
    const cb_model *model;
    cb_planes planes; // of symmetry
    const cb_face *hull;
    cb_region *lid;
    loose_ends ends;
} closing;

static void add_line(const closing *self, cb_vec3 from, cb_vec3 to, bool forward) {
    const cb_curve *line = cb_curve_new(self->arena, cb_basis_even(self->arena, 1, 2), (cb_vec3[]){from, to}, NULL);
    add_border(self->arena, self->model, self->lid, line, forward, 0);
}

static _Noreturn void refuse_end(const closing *self, const loose_end *end) {
    cb_refuse_face(self->arena, self->hull, end->point,
                   "the waterline ends here, so it bounds no lid; a half hull needs --symmetry or --add-mirror");
}

static bool is_on_planes(const closing *self, const loose_end *end) {
    return cb_near_planes(self->planes, end->point, self->model->tolerances.gap);
}

// Goes straight across an opening, such as an open transom: to the nearest other end, or toward the end's own image.
static void bridge(const closing *self, loose_end *end) {
    double width = WIDEST_OPENING * self->model->tolerances.diagonal;
    loose_end *partner = NULL;
    for (loose_end *other = self->ends.items; other < self->ends.items + self->ends.count; other++) {
        if (other->joined || other->arrives == end->arrives || is_on_planes(self, other) ||
            cb_distance(other->point, end->point) >= width)
            continue;
        width = cb_distance(other->point, end->point);
        partner = other;
    }
    cb_vec3 target = partner ? partner->point : end->point;
    for (int axis = 0; axis < 2; axis++) {
        if (!self->planes.cuts[axis] || 2 * cb_at(end->point, axis) >= width) continue;
        width = 2 * cb_at(end->point, axis);
        partner = NULL;
        target = axis ? (cb_vec3){end->point.x, 0, 0} : (cb_vec3){0, end->point.y, 0};
    }
    if (cb_distance(target, end->point) == 0) refuse_end(self, end);
    add_line(self, end->point, target, end->arrives);
    end->point = target;
    if (partner) end->joined = partner->joined = true;
}

// The lid lies to the left of a path that comes down the y axis and goes on along the x axis.
static void close_along_planes(const closing *self) {
    const bool *cuts = self->planes.cuts;
    const cb_vec3 origin = {0, 0, 0};
    cb_ranking order = {0};
    for (int i = 0; i < self->ends.count; i++) {
        const loose_end *end = &self->ends.items[i];
        if (!end->joined)
            CB_PUSH(self->arena, order, (cb_ranked){(cuts[1] ? end->point.x : 0) - (cuts[0] ? end->point.y : 0), i});
    }
    cb_sort_ranked(order.items, order.count);
    for (const cb_ranked *pair = order.items; pair + 1 < order.items + order.count; pair += 2) {
        const loose_end *from = &self->ends.items[pair[0].index], *to = &self->ends.items[pair[1].index];
        if (!from->arrives || to->arrives) refuse_end(self, from);
        double near = self->model->tolerances.sliver;
        bool round_corner = cuts[0] && cuts[1] && pair[0].key < -near && pair[1].key > near;
        if (round_corner) add_line(self, from->point, origin, true);
        add_line(self, round_corner ? origin : from->point, to->point, true);
    }
}

cb_region cb_lid_region(cb_arena *arena, const cb_model *model, cb_waterline waterline, cb_planes planes,
                        const cb_face *lid) {
    const cb_region *hull = &model->regions.items[waterline.items[0]->uses[0].region];
    cb_region region = {lid, cb_carrier_new(lid->surface, model->tolerances.point), .body = hull->body,
                        .solid = hull->solid};
    int *surplus = CB_NEW(arena, int, model->vertices.count); // of borders that arrive over those that leave
    for (int i = 0; i < waterline.count; i++) {
        const cb_edge *edge = waterline.items[i];
        bool forward = !cb_shell_follows_edge(model, edge);
        add_border(arena, model, &region, edge->curve, forward, (int)(edge - model->edges.items));
        if (edge->vertices[0] < 0) continue;
        surplus[edge->vertices[forward]]++;
        surplus[edge->vertices[!forward]]--;
    }
    closing self = {arena, model, {{planes.cuts[0], planes.cuts[1], false}}, hull->face, .lid = &region};
    for (int v = 0; v < model->vertices.count; v++)
        for (int k = 0; k < abs(surplus[v]); k++)
            CB_PUSH(arena, self.ends, (loose_end){model->vertices.items[v], surplus[v] > 0, false});
    for (loose_end *end = self.ends.items; end < self.ends.items + self.ends.count; end++)
        if (!end->joined && !is_on_planes(&self, end)) bridge(&self, end);
    close_along_planes(&self);
    return region;
}
