#include "layout/assemble.h"

#include "base/box_tree.h"
#include "base/sets.h"
#include "layout/cell_maps.h"

// What one or two links run along. It becomes one side or two.
typedef struct line {
    cb_side whole;
    bool halved;
    int first_side; // plus one, once it has sides
} line;

// A line, or a side, as a cell runs along it.
typedef struct directed {
    int index;
    bool against;
} directed;

typedef struct assembly {
    cb_arena *arena, *scratch;
    cb_layout *layout;
    CB_LIST(line) lines;
    directed **of_link; // by region and link
} assembly;

static int add_corner(assembly *self, cb_vec3 point) {
    CB_PUSH(self->arena, self->layout->corners, point);
    return self->layout->corners.count - 1;
}

// Returns the first line of each edge.
static int *add_edge_lines(assembly *self, const cb_doubles *stops) {
    const cb_model *model = self->layout->model;
    for (int i = 0; i < model->vertices.count; i++) add_corner(self, model->vertices.items[i]);
    int *firsts = CB_NEW(self->scratch, int, model->edges.count);
    for (int e = 0; e < model->edges.count; e++) {
        const cb_edge *edge = &model->edges.items[e];
        firsts[e] = self->lines.count;
        for (int i = 1, start = edge->vertices[0]; i < stops[e].count; i++) {
            double t = stops[e].items[i];
            int end = i + 1 < stops[e].count ? add_corner(self, cb_curve_point(edge->curve, t)) : edge->vertices[1];
            CB_PUSH(self->scratch, self->lines,
                    (line){.whole = {{start, end}, e, stops[e].items[i - 1], t, .user_count = 0}});
            start = end;
        }
    }
    return firsts;
}

static directed *add_region_lines(assembly *self, const cb_cells *cells, const cb_doubles *stops, const int *firsts) {
    const cb_link *links = cells->links.items;
    directed *lines = CB_NEW(self->scratch, directed, cells->links.count);
    int *corners = CB_NEW(self->scratch, int, cells->nodes.count); // plus one
    for (int i = 0; i < cells->links.count; i++) {
        if (links[i].trace < 0) continue;
        int edge = cells->sheet->traces[links[i].trace].edge;
        lines[i] = (directed){
            firsts[edge] + cb_last_not_above(stops[edge].items, stops[edge].count, cb_min(links[i].from, links[i].to)),
            links[i].from > links[i].to};
        corners[links[i].node] = 1 + self->lines.items[lines[i].index].whole.corners[lines[i].against];
    }
    for (int i = 0; i < cells->links.count; i++)
        if (!corners[links[i].node])
            corners[links[i].node] =
                1 + add_corner(self, cb_chart_point(&cells->sheet->chart, cells->nodes.items[links[i].node].at));
    for (int i = 0; i < cells->links.count; i++) {
        if (links[i].twin < i) continue;
        lines[i] = (directed){self->lines.count, false};
        lines[links[i].twin] = (directed){self->lines.count, true};
        cb_side whole = {{corners[links[i].node] - 1, corners[links[links[i].twin].node] - 1}, .edge = -1};
        CB_PUSH(self->scratch, self->lines, (line){.whole = whole});
    }
    return lines;
}

static void choose_halved_lines(assembly *self, const cb_cells *cells) {
    cb_sets rows = cb_sets_new(self->scratch, self->lines.count);
    line *lines = self->lines.items;
    for (int r = 0; r < self->layout->model->regions.count; r++)
        for (int i = 0; i < cells[r].links.count; i++) {
            const cb_link *links = cells[r].links.items;
            int opposite = links[links[i].next].next;
            if (links[links[opposite].next].next == i)
                cb_sets_join(rows, self->of_link[r][i].index, self->of_link[r][opposite].index, false);
            else
                lines[self->of_link[r][i].index].halved = true;
        }
    for (int i = 0; i < self->lines.count; i++) lines[cb_sets_find(rows, i)].halved |= lines[i].halved;
    for (int i = 0; i < self->lines.count; i++) lines[i].halved = lines[cb_sets_find(rows, i)].halved;
}

// One cell, with the sides on its rim: two for each link, which are the same where it is not halved.
typedef struct cell {
    int region;
    const cb_chart *chart;
    directed rim[CB_MOST_SIDES][2];
} cell;

static void add_rim(assembly *self, const cb_cells *cells, const cb_ring *ring, cell *here) {
    for (int i = 0; i < ring->count; i++) {
        directed along = self->of_link[here->region][ring->links[i]];
        line *both = &self->lines.items[along.index];
        if (!both->first_side) {
            cb_side halves[2] = {both->whole, both->whole};
            if (both->halved) {
                halves[0].to = halves[1].from = (both->whole.from + both->whole.to) / 2;
                cb_vec2 middle = cb_add2(ring->at[i], cb_scale2(cells->links.items[ring->links[i]].course.step, 0.5));
                halves[0].corners[1] = halves[1].corners[0] = add_corner(
                    self, both->whole.edge < 0
                              ? cb_chart_point(here->chart, middle)
                              : cb_curve_point(cells->model->edges.items[both->whole.edge].curve, halves[0].to));
            }
            both->first_side = self->layout->sides.count + 1;
            for (int k = 0; k <= both->halved; k++) CB_PUSH(self->arena, self->layout->sides, halves[k]);
        }
        for (int k = 0; k < 2; k++)
            here->rim[i][k] = (directed){both->first_side - 1 + (both->halved && k != along.against), along.against};
    }
}

static directed backward(directed side) {
    return (directed){side.index, !side.against};
}

static int end_of(const assembly *self, directed side) {
    return self->layout->sides.items[side.index].corners[!side.against];
}

static directed add_inner_side(assembly *self, int from, int to) {
    CB_PUSH(self->arena, self->layout->sides, (cb_side){{from, to}, .edge = -1});
    return (directed){self->layout->sides.count - 1, false};
}

// The sides run counter-clockwise, the first along v = 0.
static void add_subsurface(assembly *self, const cell *here, const cb_coons *map, const directed sides[4], cb_vec2 low,
                           cb_vec2 high) {
    static const int places[4] = {CB_V_LOW, CB_U_HIGH, CB_V_HIGH, CB_U_LOW};
    cb_subsurface subsurface = {.region = here->region, .map = map, .low = low, .high = high};
    for (int i = 0; i < 4; i++) {
        subsurface.sides[places[i]] = sides[i].index;
        subsurface.against[places[i]] = sides[i].against != (i >= 2);
        cb_side *side = &self->layout->sides.items[sides[i].index];
        side->users[side->user_count++] = 4 * self->layout->subsurfaces.count + places[i];
    }
    CB_PUSH(self->arena, self->layout->subsurfaces, subsurface);
}

// A subsurface at each corner. Those of a four-sided cell are quarters of its one map.
static void add_star(assembly *self, const cell *here, const cb_coons *maps, int count) {
    static const cb_vec2 quarters[4] = {{0, 0}, {0.5, 0}, {0.5, 0.5}, {0, 0.5}};
    int centre =
        add_corner(self, cb_chart_point(here->chart, cb_coons_point(maps, count == 4 ? quarters[2] : (cb_vec2){1, 1})));
    directed spokes[CB_MOST_SIDES];
    for (int i = 0; i < count; i++) spokes[i] = add_inner_side(self, end_of(self, here->rim[i][0]), centre);
    for (int i = 0, last = count - 1; i < count; last = i++) {
        directed sides[4] = {here->rim[i][0], spokes[i], backward(spokes[last]), here->rim[last][1]}, turned[4];
        for (int k = 0; k < 4; k++) turned[(k + i) % 4] = sides[k];
        if (count == 4)
            add_subsurface(self, here, maps, turned, quarters[i], cb_add2(quarters[i], quarters[2]));
        else
            add_subsurface(self, here, maps + i, sides, quarters[0], (cb_vec2){1, 1});
    }
}

static void add_cell(assembly *self, const cb_cells *cells, int region, int link) {
    cb_ring ring = cb_ring_of_cell(cells, link);
    cell here = {.region = region, .chart = &cells->sheet->chart};
    add_rim(self, cells, &ring, &here);
    cb_coons made[CB_MOST_SIDES];
    const cb_coons *maps = CB_COPY(self->arena, cb_coons, made, cb_cell_maps(self->arena, cells, &ring, made));
    directed(*rim)[2] = here.rim;
    bool u_halved = rim[0][0].index != rim[0][1].index, v_halved = rim[1][0].index != rim[1][1].index;
    if (u_halved && v_halved) {
        add_star(self, &here, maps, ring.count);
    } else if (u_halved) {
        directed cut = add_inner_side(self, end_of(self, rim[0][0]), end_of(self, rim[2][0]));
        add_subsurface(self, &here, maps, (directed[4]){rim[0][0], cut, rim[2][1], rim[3][0]}, (cb_vec2){0, 0},
                       (cb_vec2){0.5, 1});
        add_subsurface(self, &here, maps, (directed[4]){rim[0][1], rim[1][0], rim[2][0], backward(cut)},
                       (cb_vec2){0.5, 0}, (cb_vec2){1, 1});
    } else if (v_halved) {
        directed cut = add_inner_side(self, end_of(self, rim[1][0]), end_of(self, rim[3][0]));
        add_subsurface(self, &here, maps, (directed[4]){rim[0][0], rim[1][0], cut, rim[3][1]}, (cb_vec2){0, 0},
                       (cb_vec2){1, 0.5});
        add_subsurface(self, &here, maps, (directed[4]){backward(cut), rim[1][1], rim[2][0], rim[3][0]},
                       (cb_vec2){0, 0.5}, (cb_vec2){1, 1});
    } else {
        add_subsurface(self, &here, maps, (directed[4]){rim[0][0], rim[1][0], rim[2][0], rim[3][0]}, (cb_vec2){0, 0},
                       (cb_vec2){1, 1});
    }
}

// A solver that joins patches by their coordinates takes a free side to be joined to any other that lies on it.
static void join_coincident_sides(const assembly *self, cb_sets strips, bool *twisted) {
    const cb_layout *layout = self->layout;
    const cb_vec3 *corners = layout->corners.items;
    double reach = layout->model->tolerances.solve;
    cb_ints free = {0}, near = {0};
    CB_LIST(cb_box) centres = {0};
    for (int i = 0; i < layout->sides.count; i++) {
        const cb_side *side = &layout->sides.items[i];
        if (side->user_count > 1) continue;
        cb_vec3 centre = cb_mix3(corners[side->corners[0]], corners[side->corners[1]], 0.5);
        CB_PUSH(self->scratch, free, i);
        CB_PUSH(self->scratch, centres, cb_box_widen((cb_box){centre, centre}, reach));
    }
    const cb_box_tree *tree = cb_box_tree_new(self->scratch, centres.items, centres.count);
    for (int i = 0; i < layout->sides.count && free.count; i++) {
        const int *ends = layout->sides.items[i].corners;
        cb_vec3 centre = cb_mix3(corners[ends[0]], corners[ends[1]], 0.5);
        cb_box_tree_find(self->scratch, tree, (cb_box){centre, centre}, &near);
        for (int k = 0; k < 2 * near.count; k++) {
            int other = free.items[near.items[k / 2]];
            if (cb_distance(corners[ends[k % 2]], corners[layout->sides.items[other].corners[0]]) <= reach)
                twisted[i] |= !cb_sets_join(strips, i, other, k % 2);
        }
    }
}

static void find_strips(assembly *self) {
    cb_layout *layout = self->layout;
    cb_sets strips = cb_sets_new(self->scratch, layout->sides.count);
    bool *twisted = CB_NEW(self->scratch, bool, layout->sides.count);
    for (int i = 0; i < layout->subsurfaces.count; i++) {
        const cb_subsurface *subsurface = &layout->subsurfaces.items[i];
        for (int place = 0; place < 4; place += 2)
            twisted[subsurface->sides[place]] |=
                !cb_sets_join(strips, subsurface->sides[place], subsurface->sides[place + 1],
                              subsurface->against[place] != subsurface->against[place + 1]);
    }
    join_coincident_sides(self, strips, twisted);
    for (int i = 0; i < layout->sides.count; i++) {
        cb_side *side = &layout->sides.items[i];
        int first = cb_sets_find(strips, i);
        if (first == i) CB_PUSH(self->arena, layout->strips, (cb_strip){0});
        side->strip = first == i ? layout->strips.count - 1 : layout->sides.items[first].strip;
        side->against_strip = cb_sets_flipped(strips, i);
        layout->strips.items[side->strip].symmetric |= twisted[i];
        CB_PUSH(self->arena, layout->strips.items[side->strip].sides, i);
    }
}

static assembly find_lines(cb_arena *arena, const cb_cells *cells, const cb_doubles *stops, cb_layout *layout) {
    int regions = layout->model->regions.count;
    assembly self = {arena, cb_arena_child(arena), layout, {0}, NULL};
    self.of_link = CB_NEW(self.scratch, directed *, regions);
    const int *firsts = add_edge_lines(&self, stops);
    for (int r = 0; r < regions; r++) self.of_link[r] = add_region_lines(&self, &cells[r], stops, firsts);
    choose_halved_lines(&self, cells);
    return self;
}

int cb_count_subsurfaces(cb_arena *arena, const cb_model *model, const cb_cells *cells, const cb_doubles *stops) {
    cb_arena *scratch = cb_arena_child(arena);
    assembly self = find_lines(scratch, cells, stops, &(cb_layout){.model = model});
    int count = 0;
    for (int r = 0; r < model->regions.count; r++)
        for (int i = 0; i < cells[r].links.count; i++) {
            if (!cb_link_leads(&cells[r], i)) continue;
            cb_ring ring = cb_ring_of_cell(&cells[r], i);
            int halved = self.lines.items[self.of_link[r][ring.links[0]].index].halved +
                         self.lines.items[self.of_link[r][ring.links[1]].index].halved;
            count += halved == 2 ? ring.count : 1 + halved;
        }
    cb_arena_free(scratch);
    return count;
}

void cb_assemble(cb_arena *arena, const cb_cells *cells, const cb_doubles *stops, cb_layout *layout) {
    assembly self = find_lines(arena, cells, stops, layout);
    for (int r = 0; r < layout->model->regions.count; r++)
        for (int i = 0; i < cells[r].links.count; i++)
            if (cb_link_leads(&cells[r], i)) add_cell(&self, &cells[r], r, i);
    find_strips(&self);
    cb_arena_free(self.scratch);
}
