// Regions are cut into cells in rounds. One that adds a node to an edge sends its neighbour back to be cut again.
#include "layout/layout.h"

#include "base/parallel.h"
#include "base/sets.h"
#include "layout/anchors.h"
#include "layout/assemble.h"
#include "layout/region_cells.h"

#include <assert.h>

// One for each try. The others lead to other cuts, more along the lines of (u,v), where the first ones came to grief.
static const cb_temper TEMPERS[CB_LAYOUT_TRIES] = {{4, 1}, {2, 0.5}, {1, 0}, {30, 0.9}, {30, 0}};
// A new node costs more at each later visit, so that no chase goes on for ever.
static const double PRICE_GROWTH = 2;
enum { FREE_VISITS = 1, MOST_VISITS = 60 };

typedef struct region_state {
    int visits;
    bool waiting;
    cb_fault fault;
} region_state;

typedef struct rounds {
    cb_arena *arena;
    const cb_layout *layout;
    const int *retries;
    cb_doubles *stops; // by edge
    int *claimed;      // by edge: the last round in which one of its regions was cut
    cb_cells *cells;   // by region
    region_state *states;
    cb_ranking waiting;
    cb_ints chosen;
    bool failed; // then only the faults of the regions that are still waiting are of interest
} rounds;

// Those that were seldom visited go first, and of them the intricate ones, to which plain ones can adapt.
static void send_back(rounds *self, int region) {
    region_state *state = &self->states[region];
    if (state->waiting || self->failed) return;
    state->waiting = true;
    CB_PUSH(self->arena, self->waiting,
            (cb_ranked){state->visits + 1.0 / (1 + self->layout->sheets[region].trace_count), region});
}

// No two of them share an edge, so the outcome does not depend on the order in which they are cut.
static void choose_regions(rounds *self, int round) {
    cb_sort_ranked(self->waiting.items, self->waiting.count);
    int kept = self->chosen.count = 0;
    for (int i = 0; i < self->waiting.count; i++) {
        int region = self->waiting.items[i].index;
        const cb_sheet *sheet = &self->layout->sheets[region];
        bool free = true;
        for (int k = 0; k < sheet->trace_count; k++) free &= self->claimed[sheet->traces[k].edge] != round;
        if (!free) {
            self->waiting.items[kept++] = self->waiting.items[i];
            continue;
        }
        for (int k = 0; k < sheet->trace_count; k++) self->claimed[sheet->traces[k].edge] = round;
        self->states[region].waiting = false;
        CB_PUSH(self->arena, self->chosen, region);
    }
    self->waiting.count = kept;
}

static void cut_region(cb_arena *arena, int index, void *data) {
    const rounds *self = data;
    int region = self->chosen.items[index];
    const cb_sheet *sheet = &self->layout->sheets[region];
    region_state *state = &self->states[region];
    cb_temper temper = TEMPERS[self->retries[region]];
    temper.split_price *= 1;
    temper.split_price *= pow(PRICE_GROWTH, cb_max_int(0, state->visits - FREE_VISITS));
    if (++state->visits > MOST_VISITS)
        state->fault = (cb_fault){sheet->chart.region->face, cb_chart_point(&sheet->chart, sheet->corners.items[0].at),
                                  "the face and its neighbours do not agree on where to cut their edges"};
    else
        state->fault = cb_region_cells(arena, self->layout->model, sheet, self->stops, temper, &self->cells[region]);
}

static void adopt_nodes(rounds *self, int region) {
    const cb_cells *cells = &self->cells[region];
    const cb_sheet *sheet = cells->sheet;
    int *known = CB_NEW(self->arena, int, sheet->trace_count);
    for (int i = 0; i < sheet->trace_count; i++) known[i] = self->stops[sheet->traces[i].edge].count;
    for (int i = 0; i < cells->links.count; i++) {
        const cb_link *link = &cells->links.items[i];
        if (link->trace >= 0) CB_PUSH(self->arena, self->stops[sheet->traces[link->trace].edge], link->from);
    }
    for (int i = 0; i < sheet->trace_count; i++) {
        cb_doubles *stops = &self->stops[sheet->traces[i].edge];
        stops->count = cb_sort_distinct(stops->items, stops->count, 0);
        const cb_edge *edge = &cells->model->edges.items[sheet->traces[i].edge];
        for (int k = 0; k < edge->use_count && stops->count > known[i]; k++)
            if (edge->uses[k].region != region || edge->uses[k].border != i) send_back(self, edge->uses[k].region);
    }
}

const cb_layout *cb_lay_out(cb_arena *arena, const cb_model *model, const int *retries, cb_faults *faults) {
    cb_layout *layout = CB_NEW(arena, cb_layout, 1);
    cb_arena *scratch = cb_arena_child(arena);
    int count = model->regions.count, before = faults->count;
    rounds self = {scratch,
                   layout,
                   retries,
                   .claimed = CB_NEW(scratch, int, model->edges.count),
                   CB_NEW(scratch, cb_cells, count),
                   CB_NEW(scratch, region_state, count)};
    layout->model = cb_anchor_closed_edges(arena, model, &self.stops);
    layout->sheets = cb_atlas_new(arena, layout->model);
    for (int r = 0; r < count; r++) send_back(&self, r);
    for (int round = 1; self.waiting.count; round++) {
        choose_regions(&self, round);
        cb_parallel(scratch, self.chosen.count, cut_region, &self);
        for (int i = 0; i < self.chosen.count; i++)
            if (self.states[self.chosen.items[i]].fault.cause)
                self.failed = true;
            else
                adopt_nodes(&self, self.chosen.items[i]);
    }
    for (int r = 0; r < count; r++)
        if (self.states[r].fault.cause) CB_PUSH(arena, *faults, self.states[r].fault);
    if (faults->count == before) cb_assemble(arena, self.cells, self.stops, layout);
    cb_arena_free(scratch);
    assert(faults->count > before || cb_layout_is_valid(layout));
    return faults->count > before ? NULL : layout;
}
