#include "layout/layout.h"

#include "base/sets.h"
#include "layout/anchors.h"
#include "layout/assemble.h"
#include "layout/coarsen.h"
#include "layout/feet.h"
#include "layout/globes.h"
#include "layout/quarters.h"

#include <assert.h>

// A region is cut under the first temper. The others lead to other cuts, more along the lines of (u,v), where the first
// ones came to grief.
static const cb_temper TEMPERS[CB_LAYOUT_TRIES] = {{6, 1.5, 1},    {6, 1.5, 1},  {3, 1.5, 0.5}, {1.5, 1.5, 0},
                                                   {48, 1.5, 0.9}, {48, 1.5, 0}, {1.5, 1.5, 1}, {12, 1.5, 0.7}};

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
    cb_doubles *stops;
    model = cb_anchor_closed_edges(arena, cb_recut_globes(arena, model), &stops);
    cb_add_feet_of_holes(arena, model, stops);
    const cb_sheet *sheets = cb_atlas_new(arena, model);
    if (earlier->count) add_stops_at_faults(arena, model, earlier, stops);
    cb_arena *scratch = cb_arena_child(arena);
    cb_temper *tempers = CB_NEW(scratch, cb_temper, model->regions.count);
    bool *frozen = CB_NEW(scratch, bool, model->regions.count);
    for (int r = 0; r < model->regions.count; r++) {
        tempers[r] = TEMPERS[retries[r]];
        frozen[r] = retries[r] > 0;
    }
    cb_cutting cutting = cb_cut_regions(scratch, model, sheets, stops, tempers);
    for (int i = 0; i < cutting.faults.count; i++) CB_PUSH(arena, *faults, cutting.faults.items[i]);
    cb_layout *layout = NULL;
    if (!cutting.faults.count) {
        cb_quilt quilt = {model, sheets, .frozen = frozen};
        cb_quarter_cells(arena, scratch, &cutting, &quilt);
        cb_coarsen(scratch, &quilt);
        layout = CB_NEW(arena, cb_layout, 1);
        *layout = cb_assemble(arena, &quilt);
        assert(cb_layout_is_valid(layout));
    }
    cb_arena_free(scratch);
    return layout;
}
