#include "layout/blunt.h"

// A line that crosses an inner side must go on, which costs a cell and more with each crossing.
static const double CROSSING_PRICE = 2.5, CROSSING_GROWTH = 1.4;
// A line that keeps its share of the sides is likely to end soon, and so pays only this part of the price.
static const double PARALLEL_DISCOUNT = 0.9;
// A side of the cell goes on through a corner wider than this.
static const double SMOOTH = 160 * CB_DEGREE;
// Beside the bisector, rays are tried this far to either side.
static const double RAY_SPREAD = 22 * CB_DEGREE;
// A new node this many sliver widths from an end of its link costs one more patch, and so on in proportion.
static const double CLEARANCE = 4;
enum { PIECES = 8, NEWTON_STEPS = 2, MOST_CROSSINGS = 40 };

// From the first corner of a ring, to corner `place` or to a new node on the link from there.
typedef struct choice {
    double cost;
    int place;
    bool splits;
    cb_split split;
    cb_course course;
} choice;

typedef struct cutter {
    const cb_cells *cells;
    const cb_prices *prices;
    cb_ring ring;
    double crossing_price;
    choice best;
} cutter;

static void consider(cutter *self, choice *option, const cb_node *end, cb_vec2 at) {
    const cb_link *links = self->cells->links.items;
    const cb_ring *ring = &self->ring;
    option->course = cb_course_between(self->cells, &self->cells->nodes.items[links[ring->links[0]].node], end,
                                       cb_sub2(at, ring->at[0]));
    cb_course back = cb_course_reverse(option->course);
    const cb_course *sides[CB_MOST_SIDES + 1];
    int count = 0;
    for (int i = 0; i < option->place; i++) sides[count++] = &links[ring->links[i]].course;
    if (option->splits) sides[count++] = &option->split.halves[0].course;
    sides[count++] = &back;
    option->cost += cb_cell_cost(sides, count, self->prices);
    // A cut that leaves its own corner nearly as it was is no progress.
    if (cb_wedge(&back, sides[0]) < RAY_SPREAD / 2 ||
        cb_wedge(&links[ring->links[ring->count - 1]].course, &option->course) < RAY_SPREAD / 2)
        return;
    count = 0;
    sides[count++] = &option->course;
    if (option->splits) sides[count++] = &option->split.halves[1].course;
    for (int i = option->place + option->splits; i < ring->count; i++) sides[count++] = &links[ring->links[i]].course;
    option->cost += cb_cell_cost(sides, count, self->prices);
    if (option->cost < self->best.cost) self->best = *option;
}

// Where the ray first meets the link, if that is nearer than `reach`, which it then shortens; else -1.
static double hit_link(const cutter *self, int place, cb_vec2 ray, double *reach) {
    const cb_link *link = &self->cells->links.items[self->ring.links[place]];
    cb_arc arc = cb_link_arc(self->cells, link, cb_sub2(self->ring.at[place], self->ring.at[0]));
    int pieces = link->course.curved ? PIECES : 1;
    double found = -1;
    cb_vec2 last = cb_arc_point(&arc, 0);
    for (int i = 1; i <= pieces; i++) {
        cb_vec2 next = cb_arc_point(&arc, (double)i / pieces);
        double before = cb_cross2(ray, last), after = cb_cross2(ray, next);
        if (before <= 0 && after > 0 && !(place == 0 && i == 1) && !(place == self->ring.count - 1 && i == pieces)) {
            double share = before / (before - after), distance = cb_dot2(ray, cb_mix2(last, next, share));
            if (distance > 0 && distance < *reach) {
                *reach = distance;
                found = (i - 1 + share) / pieces;
            }
        }
        last = next;
    }
    for (int i = 0; found >= 0 && arc.curve && i < NEWTON_STEPS; i++) {
        double slope = cb_cross2(ray, cb_arc_tangent(&arc, found));
        if (slope > 0) found = cb_clamp(found - cb_cross2(ray, cb_arc_point(&arc, found)) / slope, 0, 1);
    }
    return found;
}

static void consider_ray(cutter *self, cb_vec2 ray, double discount) {
    double reach = INFINITY, share = -1;
    choice option = {.splits = true};
    for (int place = 0; place < self->ring.count; place++) {
        double s = hit_link(self, place, ray, &reach);
        if (s < 0) continue;
        share = s;
        option.place = place;
    }
    if (option.place == 0 || option.place == self->ring.count - 1) return;
    int index = self->ring.links[option.place];
    const cb_link *link = &self->cells->links.items[index];
    double room = cb_min(share, 1 - share) * cb_length2(link->course.step);
    const cb_tolerances *tolerances = &self->cells->model->tolerances;
    if (room < tolerances->speck ||
        (link->twin >= 0 && cb_ring_of_cell(self->cells, link->twin).count + 2 > CB_MOST_SIDES))
        return;
    option.cost = discount * (link->twin < 0 ? self->prices->split : self->crossing_price) +
                  CLEARANCE * tolerances->sliver / room;
    if (option.cost >= self->best.cost) return;
    option.split = cb_split_plan(self->cells, index, share);
    consider(self, &option, &option.split.node,
             cb_add2(self->ring.at[option.place], option.split.halves[0].course.step));
}

// The direction in the chart that has this heading on the surface.
static cb_vec2 ray_towards(const cutter *self, const cb_node *node, double heading) {
    if (cb_node_is_true(node)) return (cb_vec2){cos(heading), sin(heading)};
    cb_chart_jet jet = cb_chart_evaluate(&self->cells->sheet->chart, node->at);
    cb_vec3 along = cb_unit(node->reference);
    double angle = heading - node->reference_heading;
    return cb_chart_step(&jet, cb_add_scaled(cb_scale(along, cos(angle)), cb_cross(node->normal, along), sin(angle)));
}

// Lines to the same share of each other side of the cell. Round a ring of faces they come back to where they began.
static void consider_parallels(cutter *self) {
    const cb_ring *ring = &self->ring;
    double reached[CB_MOST_SIDES + 1] = {0};
    int corners[CB_MOST_SIDES], count = 0;
    for (int i = 0; i < ring->count; i++) {
        const cb_link *link = &self->cells->links.items[ring->links[i]];
        reached[i + 1] = reached[i] + (link->trace < 0 ? cb_length2(link->course.step) : fabs(link->to - link->from));
        if (i > 0 && cb_wedge_before(self->cells, ring->links[i]) < SMOOTH) corners[count++] = i;
    }
    if (count < 2) return;
    double share = reached[corners[0]] / (reached[corners[0]] + reached[ring->count] - reached[corners[count - 1]]);
    for (int k = 1; k < count; k++) {
        double target = cb_mix(reached[corners[k - 1]], reached[corners[k]], share);
        int place = corners[k - 1];
        while (place + 1 < corners[k] && reached[place + 1] < target) place++;
        cb_arc arc = cb_link_arc(self->cells, &self->cells->links.items[ring->links[place]],
                                 cb_sub2(ring->at[place], ring->at[0]));
        consider_ray(self, cb_arc_point(&arc, (target - reached[place]) / (reached[place + 1] - reached[place])),
                     PARALLEL_DISCOUNT);
    }
}

static void choose(cutter *self, double wedge) {
    const cb_link *links = self->cells->links.items, *first = &links[self->ring.links[0]];
    for (int place = 2; place + 1 < self->ring.count; place++)
        if (cb_ring_sees(&self->ring, 0, place))
            consider(self, &(choice){.place = place}, &self->cells->nodes.items[links[self->ring.links[place]].node],
                     self->ring.at[place]);
    if (self->ring.count + 2 > CB_MOST_SIDES) return;
    consider_parallels(self);
    double bisector = first->course.heading + first->course.lean[0] + wedge / 2;
    static const int spreads[] = {0, -1, 1, -2, 2};
    for (int i = 0; i < CB_COUNT(spreads); i++)
        consider_ray(self,
                     ray_towards(self, &self->cells->nodes.items[first->node], bisector + spreads[i] * RAY_SPREAD), 1);
}

static void draw_line(cb_arena *arena, cb_cells *cells, const cb_prices *prices, int link) {
    for (int crossings = 0; link >= 0 && crossings < MOST_CROSSINGS; crossings++) {
        cutter self = {cells, prices, cb_ring_of_cell(cells, link), CROSSING_PRICE * pow(CROSSING_GROWTH, crossings),
                       .best.cost = INFINITY};
        choose(&self, cb_wedge_before(cells, link));
        if (self.best.cost == INFINITY) return;
        int hit = self.ring.links[self.best.place];
        int end = self.best.splits ? cb_split_link(arena, cells, hit, &self.best.split) : hit;
        cb_join_nodes(arena, cells, link, end, self.best.course);
        link = self.best.splits ? cells->links.items[hit].twin : -1;
    }
}

void cb_cut_blunt_corners(cb_arena *arena, cb_cells *cells, const cb_prices *prices) {
    // The second pass is for corners so wide that a half is still blunt.
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0, count = cells->links.count; i < count; i++)
            if (cells->links.items[i].node >= 0 && cb_wedge_is_blunt(cb_wedge_before(cells, i), prices))
                draw_line(arena, cells, prices, i);
}
