#include "layout/feet.h"

#include "base/box_tree.h"
#include "layout/anchors.h"

// An edge gets a foot only if it is so many times as long as the way to it, and as the hole is wide, and if its ends
// are so many ways off.
static const double LONG_EDGE = 12, SMALL_HOLE = 6, FAR_END = 1.2;
// No other border comes nearer to the middle of the way than this share of its length.
static const double CLEARANCE = 0.3;
// The way leaves the hole at a greater cosine than this to the line from its centre.
static const double OUTWARD = 0.5;
// Feet that are nearer to each other than this share of the way are one.
static const double SAME_FOOT = 0.5;
// Rings, which have two loops, are laid out well without.
enum { LEAST_LOOPS = 3 };

typedef struct foot {
    int edge;
    double t, way;
} foot;

typedef struct survey {
    cb_arena *arena;
    const cb_model *model;
    const cb_doubles *stops;
    CB_LIST(foot) feet;
    cb_ints near, nearer;
    // Of the region at hand, by border:
    const cb_border *borders;
    cb_sets loops;
    cb_box *loop_boxes;
    const cb_box_tree *bodies, *reaches;
} survey;

static bool way_is_clear(survey *self, cb_vec3 from, cb_vec3 to) {
    cb_vec3 middle = cb_mix3(from, to, 0.5);
    double clearance = CLEARANCE * cb_distance(from, to), t;
    cb_box_tree_find(self->arena, self->bodies, cb_box_widen((cb_box){middle, middle}, clearance), &self->nearer);
    for (int i = 0; i < self->nearer.count; i++)
        if (cb_border_nearest(&self->borders[self->nearer.items[i]], middle, &t) < clearance) return false;
    return true;
}

static void drop_from(survey *self, cb_vec3 node, int loop) {
    cb_box own = self->loop_boxes[loop];
    cb_vec3 outward = cb_unit(cb_sub(node, cb_box_centre(own)));
    cb_box_tree_find(self->arena, self->reaches, (cb_box){node, node}, &self->near);
    for (int i = 0; i < self->near.count; i++) {
        const cb_border *border = &self->borders[self->near.items[i]];
        double length = cb_curve_end(border->curve), t;
        if (cb_sets_find(self->loops, self->near.items[i]) == loop || length < SMALL_HOLE * cb_box_diagonal(own))
            continue;
        double way = cb_border_nearest(border, node, &t);
        cb_vec3 end = cb_curve_point(border->curve, t);
        if (LONG_EDGE * way < length && cb_dot(cb_sub(end, node), outward) > OUTWARD * way &&
            way_is_clear(self, node, end))
            CB_PUSH(self->arena, self->feet, (foot){border->edge, t, way});
    }
}

static void survey_region(survey *self, const cb_region *region, int *marks) {
    int count = region->borders.count;
    self->borders = region->borders.items;
    self->loops = cb_region_loops(self->arena, self->model, region, marks);
    int loops = 0;
    for (int i = 0; i < count; i++) loops += cb_sets_find(self->loops, i) == i;
    if (loops < LEAST_LOOPS) return;
    cb_box *boxes = CB_NEW(self->arena, cb_box, count);
    for (int i = 0; i < count; i++) boxes[i] = cb_border_box(&self->borders[i]);
    self->bodies = cb_box_tree_new(self->arena, boxes, count);
    self->loop_boxes = CB_COPY(self->arena, cb_box, boxes, count);
    for (int i = 0; i < count; i++) {
        cb_box *whole = &self->loop_boxes[cb_sets_find(self->loops, i)];
        *whole = cb_box_add(cb_box_add(*whole, boxes[i].low), boxes[i].high);
        boxes[i] = cb_box_widen(boxes[i], cb_curve_end(self->borders[i].curve) / LONG_EDGE);
    }
    self->reaches = cb_box_tree_new(self->arena, boxes, count);
    for (int i = 0; i < count; i++) {
        const cb_border *border = &self->borders[i];
        cb_doubles nodes = self->stops[border->edge];
        for (int k = 0; k < nodes.count; k++)
            if (nodes.items[k] != cb_border_end(border).t)
                drop_from(self, cb_curve_point(border->curve, nodes.items[k]), cb_sets_find(self->loops, i));
    }
}

// The shortest ways have the first choice.
static void add_feet(cb_arena *arena, const survey *self, cb_doubles *stops) {
    cb_ranking order = {0};
    for (int i = 0; i < self->feet.count; i++) CB_PUSH(self->arena, order, (cb_ranked){self->feet.items[i].way, i});
    cb_sort_ranked(order.items, order.count);
    for (int i = 0; i < order.count; i++) {
        foot next = self->feet.items[order.items[i].index];
        cb_doubles *own = &stops[next.edge];
        int place = cb_last_not_above(own->items, own->count - 1, next.t) + 1;
        double way = cb_max(next.way, self->model->tolerances.fit);
        if (cb_min(next.t, own->items[own->count - 1] - next.t) < FAR_END * way ||
            cb_min(next.t - own->items[place - 1], own->items[place] - next.t) < SAME_FOOT * way)
            continue;
        CB_PUSH(arena, *own, 0);
        for (int k = own->count - 1; k > place; k--) own->items[k] = own->items[k - 1];
        own->items[place] = next.t;
    }
}

void cb_add_feet_of_holes(cb_arena *arena, const cb_model *model, cb_doubles *stops) {
    survey self = {cb_arena_child(arena), model, .stops = stops};
    int *marks = CB_NEW(self.arena, int, model->vertices.count);
    for (int r = 0; r < model->regions.count; r++)
        if (model->regions.items[r].borders.count >= LEAST_LOOPS) survey_region(&self, &model->regions.items[r], marks);
    add_feet(arena, &self, stops);
    cb_arena_free(self.arena);
}
