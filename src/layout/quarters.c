#include "layout/quarters.h"

#include "base/sets.h"
#include "layout/cell_maps.h"
#include "layout/sketch.h"
#include "layout/soundness.h"
#include "layout/valence.h"

#include <assert.h>

// What one or two links run along.
typedef struct line {
    int knobs[3]; // at its start, its middle once that is made, and its end
    int edge;     // or -1
    double middle;
    bool halved;
} line;

// A line as a cell runs along it.
typedef struct directed {
    int line;
    bool against;
} directed;

// Each line has two numbers for the sides on it, and the sides within cells have those after.
typedef struct side {
    int number, knob, trace; // knob: at its start
} side;

typedef struct quartering {
    cb_arena *lasting, *arena, *scratch;
    cb_quilt *quilt;
    CB_LIST(line) lines;
    directed **of_link; // by region and link
    cb_ints users;      // by the number of a side: the first corner that took it, or -1
} quartering;

static int add_knob(quartering *self, cb_knob knob) {
    knob.heir = self->quilt->knobs.count;
    CB_PUSH(self->arena, self->quilt->knobs, knob);
    return knob.heir;
}

// Whether the regions at an edge form one surface there, so that they can change together.
static bool is_plain(const cb_model *model, int index) {
    const cb_edge *edge = &model->edges.items[index];
    const cb_region *regions = model->regions.items;
    return edge->use_count == 1 ||
           (edge->use_count == 2 && regions[edge->uses[0].region].shell == regions[edge->uses[1].region].shell);
}

static int add_edge_knob(quartering *self, int edge, double t) {
    return add_knob(self,
                    (cb_knob){is_plain(self->quilt->model, edge) ? CB_KNOB_SLIDING : CB_KNOB_FIXED, edge, .t = t});
}

static int add_free_knob(quartering *self, cb_vec2 at) {
    return add_knob(self, (cb_knob){CB_KNOB_FREE, .edge = -1, .at = at});
}

// Returns the first line of each edge.
static int *add_edge_lines(quartering *self, const cb_doubles *stops) {
    const cb_model *model = self->quilt->model;
    for (int i = 0; i < model->vertices.count; i++) add_knob(self, (cb_knob){CB_KNOB_FIXED, .edge = -1});
    int *firsts = CB_NEW(self->scratch, int, model->edges.count);
    for (int e = 0; e < model->edges.count; e++) {
        const cb_edge *edge = &model->edges.items[e];
        firsts[e] = self->lines.count;
        for (int i = 1, start = edge->vertices[0]; i < stops[e].count; i++) {
            double t = stops[e].items[i];
            int end = i + 1 < stops[e].count ? add_edge_knob(self, e, t) : edge->vertices[1];
            CB_PUSH(self->scratch, self->lines, (line){{start, -1, end}, e, .middle = (stops[e].items[i - 1] + t) / 2});
            start = end;
        }
    }
    return firsts;
}

static directed *add_region_lines(quartering *self, const cb_cells *cells, const cb_doubles *stops, const int *firsts) {
    const cb_link *links = cells->links.items;
    directed *lines = CB_NEW(self->scratch, directed, cells->links.count);
    int *knobs = CB_NEW(self->scratch, int, cells->nodes.count); // plus one
    for (int i = 0; i < cells->links.count; i++) {
        if (links[i].trace < 0) continue;
        int edge = cells->sheet->traces[links[i].trace].edge;
        lines[i] = (directed){
            firsts[edge] + cb_last_not_above(stops[edge].items, stops[edge].count, cb_min(links[i].from, links[i].to)),
            links[i].from > links[i].to};
        knobs[links[i].node] = 1 + self->lines.items[lines[i].line].knobs[lines[i].against ? 2 : 0];
    }
    for (int i = 0; i < cells->links.count; i++) {
        const cb_node *node = &cells->nodes.items[links[i].node];
        if (knobs[links[i].node]) continue;
        knobs[links[i].node] =
            1 + add_knob(self, (cb_knob){node->fixed ? CB_KNOB_FIXED : CB_KNOB_FREE, -1, .at = node->at});
    }
    for (int i = 0; i < cells->links.count; i++) {
        if (links[i].twin < i) continue;
        lines[i] = (directed){self->lines.count, false};
        lines[links[i].twin] = (directed){self->lines.count, true};
        CB_PUSH(self->scratch, self->lines,
                (line){{knobs[links[i].node] - 1, -1, knobs[links[links[i].twin].node] - 1}, .edge = -1});
    }
    return lines;
}

static void choose_halved_lines(quartering *self, const cb_cells *cells) {
    cb_sets rows = cb_sets_new(self->scratch, self->lines.count);
    line *lines = self->lines.items;
    for (int r = 0; r < self->quilt->model->regions.count; r++)
        for (int i = 0; i < cells[r].links.count; i++) {
            assert(lines);
            const cb_link *links = cells[r].links.items;
            int opposite = links[links[i].next].next;
            if (links[links[opposite].next].next == i)
                cb_sets_join(rows, self->of_link[r][i].line, self->of_link[r][opposite].line, false);
            else
                lines[self->of_link[r][i].line].halved = true;
        }
    for (int i = 0; i < self->lines.count; i++) lines[cb_sets_find(rows, i)].halved |= lines[i].halved;
    for (int i = 0; i < self->lines.count; i++) lines[i].halved = lines[cb_sets_find(rows, i)].halved;
}

// Quads are large, so their list is not left to grow.
static int count_quads(const quartering *self, const cb_cells *cells) {
    int quarters = 0;
    for (int r = 0; r < self->quilt->model->regions.count; r++)
        for (int i = 0; i < cells[r].links.count; i++)
            quarters += (1 + self->lines.items[self->of_link[r][i].line].halved) *
                        (1 + self->lines.items[self->of_link[r][cells[r].links.items[i].next].line].halved);
    return quarters / 4;
}

// The two sides along a link, which are the same where it is not halved.
static void find_rim(quartering *self, const cb_link *link, directed along, cb_vec2 start, side rim[2]) {
    line *both = &self->lines.items[along.line];
    if (both->halved && both->knobs[1] < 0)
        both->knobs[1] = both->edge < 0 ? add_free_knob(self, cb_add2(start, cb_scale2(link->course.step, 0.5)))
                                        : add_edge_knob(self, both->edge, both->middle);
    rim[0] = rim[1] =
        (side){2 * along.line + (both->halved && along.against), both->knobs[along.against ? 2 : 0], link->trace};
    if (both->halved) rim[1] = (side){2 * along.line + !along.against, both->knobs[1], link->trace};
}

// Both ways between two knobs.
static void add_cut(quartering *self, int from, int to, side ways[2]) {
    ways[0] = (side){self->users.count, from, -1};
    ways[1] = (side){self->users.count, to, -1};
    CB_PUSH(self->scratch, self->users, -1);
}

static void add_quad(quartering *self, int region, const cb_coons *map, const side sides[4]) {
    cb_quilt *quilt = self->quilt;
    CB_PUSH(self->arena, quilt->quads, (cb_quad){.region = region});
    for (int i = 0, at = 4 * (quilt->quads.count - 1); i < 4; i++, at++) {
        cb_arc arc = cb_coons_side(map, i);
        cb_corner *corner = cb_corner_at(quilt, at);
        *corner =
            (cb_corner){sides[i].knob, -1, sides[i].trace, .seat.at = cb_arc_point(&arc, 0),
                        .bend = arc.curve ? cb_bend_along(arc.curve, arc.from, arc.to) : cb_bend_through(arc.bulge)};
        corner->bend.from = arc.from;
        corner->bend.to = arc.to;
        if (quilt->frozen[region]) cb_knob_at(quilt, at)->kind = CB_KNOB_FIXED;
        int *user = &self->users.items[sides[i].number];
        if (*user >= 0 &&
            (corner->trace < 0 || is_plain(quilt->model, quilt->sheets[region].traces[corner->trace].edge))) {
            corner->twin = *user;
            cb_corner_at(quilt, *user)->twin = at;
        }
        *user = at;
    }
}

// A quad at each corner. Those of a four-sided cell are quarters of its one map.
static void add_star(quartering *self, int region, cb_coons *maps, side (*rim)[2], int count) {
    if (count == 4) cb_coons_quarter(self->lasting, maps);
    int centre = add_free_knob(self, cb_coons_point(maps, (cb_vec2){1, 1}));
    side spokes[CB_MOST_SIDES][2];
    for (int i = 0; i < count; i++) add_cut(self, rim[i][1].knob, centre, spokes[i]);
    for (int i = 0, last = count - 1; i < count; last = i++)
        add_quad(self, region, &maps[i], (side[4]){rim[i][0], spokes[i][0], spokes[last][1], rim[last][1]});
}

static void add_cell(quartering *self, const cb_cells *cells, int region, int link) {
    if (!self->lines.items[self->of_link[region][link].line].halved) link = cells->links.items[link].next;
    cb_ring ring = cb_ring_of_cell(cells, link);
    side rim[CB_MOST_SIDES][2] = {0};
    for (int i = 0; i < ring.count; i++)
        find_rim(self, &cells->links.items[ring.links[i]], self->of_link[region][ring.links[i]], ring.at[i], rim[i]);
    cb_coons maps[CB_MOST_SIDES];
    cb_cell_maps(cells, &ring, maps);
    if (rim[0][0].number == rim[0][1].number) {
        add_quad(self, region, maps, (side[4]){rim[0][0], rim[1][0], rim[2][0], rim[3][0]});
        return;
    }
    if (rim[1][0].number != rim[1][1].number) {
        add_star(self, region, maps, rim, ring.count);
        return;
    }
    side cut[2];
    add_cut(self, rim[0][1].knob, rim[2][1].knob, cut);
    cb_coons_halve(self->lasting, maps);
    add_quad(self, region, &maps[0], (side[4]){rim[0][0], cut[0], rim[2][1], rim[3][0]});
    add_quad(self, region, &maps[1], (side[4]){rim[0][1], rim[1][0], rim[2][0], cut[1]});
}

static void measure_sector(cb_quilt *quilt, int first) {
    cb_fan fan = cb_fan_round(quilt, first);
    const cb_knob *knob = cb_knob_at(quilt, first);
    const cb_corner *start = cb_corner_at(quilt, fan.second ? fan.corners[0] : first);
    bool vertex = start->knob < quilt->model->vertices.count;
    cb_seat seat = cb_seat_new(&cb_sheet_at(quilt, first)->chart, start->seat.at, knob->edge < 0 ? 2 * CB_PI : CB_PI);
    if (!fan.count) fan = (cb_fan){1, 1, {first}};
    double opening = 0;
    for (int i = 0; i < fan.second; i++) {
        cb_corner *corner = cb_corner_at(quilt, fan.corners[i]);
        seat.at = corner->seat.at;
        corner->seat = seat;
        if (vertex) opening += cb_quad_angle(&quilt->quads.items[fan.corners[i] / 4], fan.corners[i] % 4);
    }
    for (int i = 0; i < fan.second; i++) {
        cb_corner *corner = cb_corner_at(quilt, fan.corners[i]);
        if (vertex) corner->seat.opening = opening;
        corner->valence = fan.second;
        corner->fine = cb_knob_fine(quilt, knob->kind, corner->seat.opening, fan.second);
    }
    if (vertex && start->trace >= 0) quilt->starts[quilt->quads.items[first / 4].region][start->trace] = start->seat;
}

void cb_quarter_cells(cb_arena *lasting, cb_arena *arena, const cb_cutting *cutting, cb_quilt *quilt) {
    int regions = quilt->model->regions.count;
    quartering self = {lasting, arena, cb_arena_child(arena), .quilt = quilt};
    self.of_link = CB_NEW(self.scratch, directed *, regions);
    const int *firsts = add_edge_lines(&self, cutting->stops);
    for (int r = 0; r < regions; r++)
        self.of_link[r] = add_region_lines(&self, &cutting->cells[r], cutting->stops, firsts);
    choose_halved_lines(&self, cutting->cells);
    for (int i = 0; i < 2 * self.lines.count; i++) CB_PUSH(self.scratch, self.users, -1);
    quilt->quads.capacity = count_quads(&self, cutting->cells);
    quilt->quads.items = CB_NEW(arena, cb_quad, quilt->quads.capacity);
    cb_tabulate_fines(quilt);
    quilt->starts = CB_NEW(arena, cb_seat *, regions);
    for (int r = 0; r < regions; r++) {
        quilt->starts[r] = CB_NEW(arena, cb_seat, quilt->sheets[r].trace_count);
        for (int i = 0; i < cutting->cells[r].links.count; i++)
            if (cb_link_leads(&cutting->cells[r], i)) add_cell(&self, &cutting->cells[r], r, i);
    }
    for (int i = 0; i < 4 * quilt->quads.count; i++)
        if (!cb_corner_at(quilt, i)->valence) measure_sector(quilt, i);
    for (int i = 0; i < quilt->quads.count; i++) quilt->quads.items[i].cost = cb_quad_cost(quilt, i);
    cb_arena_free(self.scratch);
}
