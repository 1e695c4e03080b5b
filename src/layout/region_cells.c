// Where a cell fails its proof, the boundary is cut finer and all begins again. That ends, since sides become straight
// and a straight triangle is regular.
#include "layout/region_cells.h"

#include "base/sets.h"
#include "layout/blunt.h"
#include "layout/boundary.h"
#include "layout/cell_maps.h"
#include "layout/fill.h"
#include "layout/improve.h"

// A blunt corner costs the cell that its cut adds and the likely fines, beside the new node.
static const double CUT_PRICE = 1.5;
// A region of four sides is one patch unless its corners are fined more than this.
static const double WHOLE_FINE = 5;
// A boundary may grow to this many times its nodes, and this many more, before it counts as hopeless.
enum { MOST_ATTEMPTS = 40, MOST_GROWTH = 8, SPARE_NODES = 300 };

typedef struct attempt {
    cb_cells cells;
    double cost; // infinite if it failed
    cb_cuts cuts;
    cb_vec2 trouble;
    const char *cause;
} attempt;

// Halves the boundary link of the cell that sags most, or else the longest.
static void cut_finer(cb_arena *arena, const cb_ring *ring, attempt *self) {
    const cb_link *worst = NULL;
    double most = 0;
    for (int i = 0; i < ring->count; i++) {
        const cb_link *link = &self->cells.links.items[ring->links[i]];
        if (link->trace < 0) continue;
        cb_arc arc = cb_link_arc(&self->cells, link, (cb_vec2){0, 0});
        double sag = 1e-6 * cb_length2(link->course.step);
        for (int k = 1; k < 8; k++)
            sag += cb_distance2(cb_arc_point(&arc, k / 8.0), cb_scale2(link->course.step, k / 8.0));
        if (sag <= most) continue;
        most = sag;
        worst = link;
    }
    if (worst) cb_cut_link(arena, &self->cells, worst, 0.5, &self->cuts);
}

// A cell within the region can only be mended through its neighbours.
static void mend(cb_arena *arena, const cb_ring *ring, attempt *self) {
    int before = self->cuts.count;
    cut_finer(arena, ring, self);
    for (int i = 0; i < ring->count && self->cuts.count == before; i++) {
        int twin = self->cells.links.items[ring->links[i]].twin;
        if (twin < 0) continue;
        cb_ring beyond = cb_ring_of_cell(&self->cells, twin);
        cut_finer(arena, &beyond, self);
    }
}

static void prove(cb_arena *arena, attempt *self) {
    for (int i = 0; i < self->cells.links.count; i++) {
        if (!cb_link_leads(&self->cells, i)) continue;
        cb_ring ring = cb_ring_of_cell(&self->cells, i);
        if (cb_cell_is_regular(arena, &self->cells, &ring)) continue;
        self->cost = INFINITY;
        self->trouble = ring.at[0];
        self->cause = "no patch without a fold fits the face here";
        mend(arena, &ring, self);
    }
}

static attempt arrange(cb_arena *arena, const cb_cells *boundary, cb_places places) {
    double split_price = boundary->temper.split_price;
    attempt self = {.cost = 0};
    int culprit = cb_fill(arena, boundary, places, &self.cells);
    if (culprit >= 0) {
        const cb_link *link = &boundary->links.items[culprit];
        self = (attempt){.cost = INFINITY,
                         .trouble = boundary->nodes.items[link->node].at,
                         .cause = "the boundary of the face crosses itself"};
        if (link->course.curved) cb_cut_link(arena, boundary, link, 0.5, &self.cuts);
        return self;
    }
    cb_prices prices = {split_price, split_price + CUT_PRICE, boundary->temper.odd_price},
              strict = cb_final_prices(boundary);
    cb_improve_cells(arena, &self.cells, &prices);
    cb_cut_blunt_corners(arena, &self.cells, &prices);
    cb_improve_cells(arena, &self.cells, &strict);
    self.cost = -split_price * boundary->links.count;
    for (int i = 0; i < self.cells.links.count; i++) {
        if (self.cells.links.items[i].trace >= 0) self.cost += split_price;
        if (!cb_link_leads(&self.cells, i)) continue;
        cb_ring ring = cb_ring_of_cell(&self.cells, i);
        self.cost += cb_ring_cost(&self.cells, &ring, &strict);
    }
    return self;
}

static bool is_one_patch(cb_arena *arena, const cb_cells *boundary) {
    if (boundary->links.count != 4 || boundary->nodes.count != 4 || boundary->sheet->chart.apex) return false;
    cb_ring ring = cb_ring_of_cell(boundary, 0);
    cb_vec2 end = cb_add2(ring.at[ring.count - 1], boundary->links.items[ring.links[ring.count - 1]].course.step);
    if (ring.count != 4 || cb_turns_between(&boundary->sheet->chart, ring.at[0], end) != 0) return false;
    double fine = 0;
    for (int i = 0; i < 4; i++) fine += cb_wedge_fine(cb_max(cb_wedge_before(boundary, ring.links[i]), CB_PI / 2));
    return fine < WHOLE_FINE && cb_cell_is_regular(arena, boundary, &ring);
}

// The cheaper of two arrangements, with and without a ring of cells along the boundary, that is proved.
static attempt try_boundary(cb_arena *arena, const cb_cells *boundary) {
    if (is_one_patch(arena, boundary)) return (attempt){.cells = *boundary};
    attempt tangled = {.cost = INFINITY, .cause = "the boundary of the face crosses itself"};
    cb_untangle(arena, boundary, &tangled.cuts);
    if (tangled.cuts.count) {
        cb_cut last = tangled.cuts.items[tangled.cuts.count - 1];
        tangled.trouble = cb_flat(cb_curve_point(boundary->sheet->traces[last.trace].curve, last.t));
        return tangled;
    }
    attempt both[2] = {arrange(arena, boundary, (cb_places){0}), {.cost = INFINITY}};
    cb_places places = cb_inset_places(arena, boundary);
    if (places.count && !both[0].cause) both[1] = arrange(arena, boundary, places);
    attempt *first = &both[both[1].cost < both[0].cost], *second = &both[first == both];
    double bearable = first->cost + boundary->temper.split_price + CUT_PRICE;
    if (first->cost < INFINITY) prove(arena, first);
    if (first->cost < INFINITY || second->cost == INFINITY || (second->cost > bearable && first->cuts.count))
        return *first;
    prove(arena, second);
    return second->cost < INFINITY ? *second : *first;
}

static cb_cells keep(cb_arena *arena, cb_arena *scratch, cb_cells cells) {
    int *numbers = CB_NEW(scratch, int, cells.links.count), count = 0;
    for (int i = 0; i < cells.links.count; i++)
        if (cells.links.items[i].node >= 0) numbers[i] = count++;
    cb_link *links = CB_NEW(arena, cb_link, count);
    for (int i = 0; i < cells.links.count; i++) {
        cb_link link = cells.links.items[i];
        if (link.node < 0) continue;
        link.next = numbers[link.next];
        link.previous = numbers[link.previous];
        link.twin = link.twin < 0 ? -1 : numbers[link.twin];
        links[numbers[i]] = link;
    }
    cells.links.items = links;
    cells.links.count = cells.links.capacity = count;
    cells.nodes.items = CB_COPY(arena, cb_node, cells.nodes.items, cells.nodes.count);
    cells.nodes.capacity = cells.nodes.count;
    return cells;
}

static cb_fault fault_at(const cb_sheet *sheet, cb_vec2 at, const char *cause) {
    return (cb_fault){sheet->chart.region->face, cb_chart_point(&sheet->chart, at), cause};
}

cb_fault cb_region_cells(cb_arena *arena, const cb_model *model, const cb_sheet *sheet, const cb_doubles *stops,
                         cb_temper temper, cb_cells *cells) {
    for (int i = 0; i < sheet->trace_count; i++)
        if (sheet->traces[i].corners[1] < 0)
            return fault_at(sheet, sheet->corners.items[sheet->traces[i].corners[0]].at,
                            "the boundary of the face is not closed");
    cb_arena *scratch = cb_arena_child(arena);
    cb_doubles *own = CB_NEW(scratch, cb_doubles, sheet->trace_count);
    int spare = SPARE_NODES;
    for (int i = 0; i < sheet->trace_count; i++) {
        cb_doubles given = stops[sheet->traces[i].edge];
        own[i] = (cb_doubles){CB_COPY(scratch, double, given.items, given.count), given.count, given.count};
        spare += MOST_GROWTH * given.count;
    }
    cb_fault fault = {0};
    for (int tried = 0; tried < MOST_ATTEMPTS && spare > 0; tried++) {
        cb_arena *work = cb_arena_child(scratch);
        cb_cells boundary = cb_boundary_new(work, model, sheet, own, temper);
        attempt result = try_boundary(work, &boundary);
        fault = result.cause ? fault_at(sheet, result.trouble, result.cause) : (cb_fault){0};
        if (!result.cause) *cells = keep(arena, work, result.cells);
        if (!result.cause || !result.cuts.count) break;
        spare -= result.cuts.count;
        for (int i = 0; i < result.cuts.count; i++)
            CB_PUSH(scratch, own[result.cuts.items[i].trace], result.cuts.items[i].t);
        for (int i = 0; i < sheet->trace_count; i++) own[i].count = cb_sort_distinct(own[i].items, own[i].count, 0);
        cb_arena_free(work);
    }
    cb_arena_free(scratch);
    return fault;
}
