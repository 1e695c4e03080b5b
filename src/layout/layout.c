// No one price suits every model, so a small one is cut under several, and the best outcome is kept.
#include "layout/layout.h"

#include "base/sets.h"
#include "layout/anchors.h"
#include "layout/assemble.h"
#include "layout/rounds.h"

#include <assert.h>

static const cb_temper TEMPERS[] = {{6, 1.5, 1}, {2, 6, 1}, {12, 6, 1}, {3, 0.5, 1}};
// For each retry, the factor on the price of a split, and the truth. They lead to other cuts, more along the lines of
// (u,v), where the first ones came to grief.
static const double RETRIES[CB_LAYOUT_TRIES][2] = {{1, 1}, {0.5, 0.5}, {0.25, 0}, {8, 0.9},
                                                   {8, 0}, {0.25, 1},  {2, 0.7},  {2, 0.25}};
// A cell is poor if the sine of a corner is below this, and counts as so many more.
static const double POOR_SINE = 0.45, POOR_WEIGHT = 8;
// All tempers together may cut this many edges; the first is always tried.
enum { EDGE_BUDGET = 2000 };

static double score(cb_arena *arena, const cb_model *model, const cb_cutting *cutting) {
    int count = 0, poor = 0;
    for (const cb_cells *cells = cutting->cells; cells < cutting->cells + model->regions.count; cells++)
        for (int i = 0; i < cells->links.count; i++) {
            count += cb_link_leads(cells, i);
            poor += sin(cb_wedge_before(cells, i)) < POOR_SINE;
        }
    return cb_count_subsurfaces(arena, model, cutting->cells, cutting->stops) * (1 + POOR_WEIGHT * poor / count);
}

static cb_cutting cut(cb_arena *arena, const cb_layout *layout, const cb_doubles *stops, const int *retries,
                      cb_temper temper) {
    cb_temper *tempers = CB_NEW(arena, cb_temper, layout->model->regions.count);
    for (int r = 0; r < layout->model->regions.count; r++)
        tempers[r] = (cb_temper){temper.split_price * RETRIES[retries[r]][0], temper.odd_price,
                                 temper.truth * RETRIES[retries[r]][1]};
    return cb_cut_regions(arena, layout->model, layout->sheets, stops, tempers);
}

// A patch copes best with a singular point of its face if that is one of its corners.
static void add_stops_at_faults(cb_arena *arena, const cb_model *model, const cb_faults *faults, cb_doubles *stops) {
    for (const cb_fault *fault = faults->items; fault < faults->items + faults->count; fault++)
        for (const cb_region *region = model->regions.items; region < model->regions.items + model->regions.count;
             region++)
            for (int i = 0; region->face == fault->face && i < region->borders.count; i++) {
                double t;
                if (cb_border_nearest(&region->borders.items[i], fault->position, &t) > model->tolerances.fit) continue;
                cb_doubles *own = &stops[region->borders.items[i].edge];
                bool apart = true;
                for (int k = 0; k < own->count; k++) apart &= fabs(own->items[k] - t) > model->tolerances.fit;
                if (apart) CB_PUSH(arena, *own, t);
                own->count = cb_sort_distinct(own->items, own->count, 0);
            }
}

const cb_layout *cb_lay_out(cb_arena *arena, const cb_model *model, const int *retries, const cb_faults *earlier,
                            cb_faults *faults) {
    cb_layout *layout = CB_NEW(arena, cb_layout, 1);
    cb_doubles *stops;
    layout->model = model = cb_anchor_closed_edges(arena, model, &stops);
    layout->sheets = cb_atlas_new(arena, model);
    if (earlier->count) add_stops_at_faults(arena, model, earlier, stops);
    cb_arena *scratch = cb_arena_child(arena);
    cb_cutting best = cut(scratch, layout, stops, retries, TEMPERS[0]);
    for (int i = 0; i < best.faults.count; i++) CB_PUSH(arena, *faults, best.faults.items[i]);
    double least = best.faults.count ? 0 : score(scratch, model, &best);
    for (int i = 1; i < cb_min_int(CB_COUNT(TEMPERS), EDGE_BUDGET / model->edges.count) && least > model->regions.count;
         i++) {
        cb_cutting other = cut(scratch, layout, stops, retries, TEMPERS[i]);
        double cost = other.faults.count ? INFINITY : score(scratch, model, &other);
        if (cost < least) best = other;
        least = cb_min(least, cost);
    }
    if (!best.faults.count) cb_assemble(arena, best.cells, best.stops, layout);
    cb_arena_free(scratch);
    assert(best.faults.count || cb_layout_is_valid(layout));
    return best.faults.count ? NULL : layout;
}
