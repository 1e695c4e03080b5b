// Regions are cut into cells in rounds. One that adds a node to an edge sends its neighbour back to be cut again.
#include "layout/rounds.h"

#include "base/parallel.h"
#include "base/sets.h"
#include "layout/region_cells.h"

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
    const cb_model *model;
    const cb_sheet *sheets;
    const cb_temper *tempers;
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
            (cb_ranked){state->visits + 1.0 / (1 + self->sheets[region].trace_count), region});
}

// No two of them share an edge, so the outcome does not depend on the order in which they are cut.
static void choose_regions(rounds *self, int round) {
    cb_sort_ranked(self->waiting.items, self->waiting.count);
    int kept = self->chosen.count = 0;
    for (int i = 0; i < self->waiting.count; i++) {
        int region = self->waiting.items[i].index;
        const cb_sheet *sheet = &self->sheets[region];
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
    const cb_sheet *sheet = &self->sheets[region];
    region_state *state = &self->states[region];
    cb_temper temper = self->tempers[region];
    temper.split_price *= pow(PRICE_GROWTH, cb_max_int(0, state->visits - FREE_VISITS));
    if (++state->visits > MOST_VISITS)
        state->fault = (cb_fault){sheet->chart.region->face, cb_chart_point(&sheet->chart, sheet->corners.items[0].at),
                                  "the face and its neighbours do not agree on where to cut their edges"};
    else
        state->fault = cb_region_cells(arena, self->model, sheet, self->stops, temper, &self->cells[region]);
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

cb_cutting cb_cut_regions(cb_arena *arena, const cb_model *model, const cb_sheet *sheets, const cb_doubles *stops,
                          const cb_temper *tempers) {
    int count = model->regions.count;
    rounds self = {arena,
                   model,
                   sheets,
                   tempers,
                   CB_NEW(arena, cb_doubles, model->edges.count),
                   CB_NEW(arena, int, model->edges.count),
                   CB_NEW(arena, cb_cells, count),
                   .states = CB_NEW(arena, region_state, count)};
    for (int e = 0; e < model->edges.count; e++)
        self.stops[e] =
            (cb_doubles){CB_COPY(arena, double, stops[e].items, stops[e].count), stops[e].count, stops[e].count};
    for (int r = 0; r < count; r++) send_back(&self, r);
    for (int round = 1; self.waiting.count; round++) {
        choose_regions(&self, round);
        cb_parallel(arena, self.chosen.count, cut_region, &self);
        for (int i = 0; i < self.chosen.count; i++)
            if (self.states[self.chosen.items[i]].fault.cause)
                self.failed = true;
            else
                adopt_nodes(&self, self.chosen.items[i]);
    }
    cb_cutting cutting = {self.cells, self.stops, {0}};
    for (int r = 0; r < count; r++)
        if (self.states[r].fault.cause) CB_PUSH(arena, cutting.faults, self.states[r].fault);
    return cutting;
}
