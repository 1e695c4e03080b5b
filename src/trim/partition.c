#include "trim/partition.h"

#include "base/parallel.h"
#include "trim/refuse.h"

// A probe starts from at most this many borders of a cell.
enum { MOST_STARTS = 6 };
// It first goes this share of the length of that border into the cell.
static const double FIRST_STEP = 0.31;

typedef struct cutting {
    cb_partition *partition;
    cb_divider *divide;
    cb_cuts *cuts; // by region
} cutting;

static void divide_region(cb_arena *arena, int index, void *data) {
    const cutting *job = data;
    const cb_field *field = &job->partition->operands[index].field;
    cb_cells *cells = &job->partition->cells[index];
    *cells = job->divide(arena, field, job->cuts[index]);
    if (cells->stray < 0) return;
    const cb_face *face = job->partition->model->regions.items[index].face;
    cb_vec3 at = cb_border_end(&cells->network.arcs.items[cells->stray].fence.border).point;
    cb_refuse_face(arena, face, at, "the curves in which other faces meet this one are tangled with its edges");
}

int cb_cell_of_bank(const cb_partition *partition, int region, int bank) {
    int cell = partition->cells[region].of_bank[bank];
    return cell < 0 ? -1 : partition->first_cell[region] + cell;
}

typedef struct stretch {
    int cell;
    double from, to; // on the edge
    bool cut;
} stretch;
typedef CB_LIST(stretch) stretches;

// Two cells hang together across an edge where each holds the middle of the other's part of it.
static void join_across(const cb_partition *self, stretches along) {
    for (int i = 0; i < along.count; i++)
        for (int j = 0; j < i; j++) {
            stretch a = along.items[i], b = along.items[j];
            double common = cb_min(a.to, b.to) - cb_max(a.from, b.from);
            if (!a.cut && !b.cut && 2 * common > cb_max(a.to - a.from, b.to - b.from))
                cb_sets_join(self->tracts, a.cell, b.cell, false);
        }
}

static void find_tracts(cb_arena *arena, cb_partition *self) {
    const cb_model *model = self->model;
    self->tracts = cb_sets_new(arena, self->first_cell[model->regions.count]);
    cb_arena *scratch = cb_arena_child(arena);
    stretches *along = CB_NEW(scratch, stretches, model->edges.count);
    for (int r = 0; r < model->regions.count; r++)
        for (int i = 0; i < self->cells[r].network.arcs.count; i++) {
            const cb_arc *arc = &self->cells[r].network.arcs.items[i];
            double start = cb_border_start(&arc->fence.border).t, end = cb_border_end(&arc->fence.border).t;
            if (arc->own)
                CB_PUSH(scratch, along[arc->fence.border.edge],
                        (stretch){cb_cell_of_bank(self, r, 2 * i), cb_min(start, end), cb_max(start, end),
                                  arc->labels.count > 0});
        }
    for (int e = 0; e < model->edges.count; e++) join_across(self, along[e]);
    cb_arena_free(scratch);
}

cb_partition cb_partition_new(cb_arena *arena, const cb_model *model, const cb_operand *operands, cb_contacts contacts,
                              cb_divider *divide) {
    int count = model->regions.count;
    cb_partition self = {model, operands, contacts, .cells = CB_NEW(arena, cb_cells, count),
                         .first_cell = CB_NEW(arena, int, count + 1)};
    cutting job = {&self, divide, CB_NEW(arena, cb_cuts, count)};
    for (int c = 0; c < contacts.count; c++)
        for (int i = 0; i < 2 * contacts.items[c].curves.count; i++) {
            const int *regions = contacts.items[c].regions;
            const cb_contact_curve *curve = &contacts.items[c].curves.items[i / 2];
            int side = i % 2;
            CB_PUSH(arena, job.cuts[regions[side]],
                    (cb_cut){curve->fences[side], self.cutters.count, curve->along[side] >= 0});
            CB_PUSH(arena, self.cutters, (cb_cutter){regions[!side], curve, !side, self.cutters.count ^ 1});
        }
    cb_parallel(arena, count, divide_region, &job);
    for (int r = 0; r < count; r++) self.first_cell[r + 1] = self.first_cell[r] + self.cells[r].count;
    find_tracts(arena, &self);
    return self;
}

// A step beyond an apex ends on it, and that is where a body is likely to touch another.
static bool is_at_pole(const cb_carrier *carrier, cb_station place, double step) {
    cb_foot foot = cb_foot_at(carrier, place.uv);
    return cb_foot_pole(carrier, &foot, step / 8) >= 0;
}

// Steps from a border into the cell, ever less far, until it lands well clear of all borders.
static void probe_from(const cb_field *cell, const cb_border *border, cb_probe *best) {
    cb_station start = cb_field_station(cell, border, CB_OFF_CENTRE);
    cb_vec3 inward = cb_border_inward(border, cell->carrier, start);
    for (int halvings = 0;; halvings++) {
        double step = ldexp(FIRST_STEP * cb_border_length(border), -halvings);
        if (step <= cb_max(best->clearance, cell->tolerances->point)) return;
        cb_station place = start;
        place.point = cb_carrier_project(cell->carrier, cb_add_scaled(start.point, inward, step),
                                         cell->tolerances->solve, &place.uv);
        if (is_at_pole(cell->carrier, place, step)) continue;
        double clearance = cb_field_clearance(cell, place, step);
        if (clearance > best->clearance && cb_field_locate(cell, place).side == CB_INSIDE)
            *best = (cb_probe){best->region, place, clearance};
    }
}

static cb_probe probe_cell(cb_arena *arena, const cb_field *field, cb_fences fences, int region) {
    cb_field cell = cb_field_within(arena, field, fences);
    cb_ranked *order = CB_NEW(arena, cb_ranked, fences.count);
    for (int i = 0; i < fences.count; i++) order[i] = (cb_ranked){-cb_border_length(&fences.items[i].border), i};
    cb_sort_ranked(order, fences.count);
    cb_probe best = {.region = region};
    if (fences.count) best.place = cb_field_station(field, &fences.items[order[0].index].border, 0.5);
    for (int i = 0; i < cb_min_int(fences.count, MOST_STARTS); i++)
        probe_from(&cell, &fences.items[order[i].index].border, &best);
    return best;
}

// The borders of each group of a region's cells. `group_of` has -1 for the cells that are left out.
static cb_fences *fences_of_groups(cb_arena *arena, const cb_cells *cells, const int *group_of) {
    cb_fences *groups = CB_NEW(arena, cb_fences, cells->count);
    for (int bank = 0; bank < 2 * cells->network.arcs.count; bank++) {
        int cell = cells->of_bank[bank], other = cells->of_bank[bank ^ 1];
        if (cell >= 0 && group_of[cell] >= 0 && (other < 0 || group_of[other] != group_of[cell]))
            CB_PUSH(arena, groups[group_of[cell]], cb_bank_fence(arena, &cells->network, bank));
    }
    return groups;
}

typedef struct probing {
    const cb_partition *partition;
    cb_probe *probes;
} probing;

static void probe_region(cb_arena *arena, int index, void *data) {
    const probing *job = data;
    const cb_cells *cells = &job->partition->cells[index];
    cb_arena *scratch = cb_arena_child(arena);
    const cb_fences *fences = fences_of_groups(scratch, cells, cb_sets_new(scratch, cells->count).parent);
    for (int i = 0; i < cells->count; i++)
        job->probes[job->partition->first_cell[index] + i] =
            probe_cell(scratch, &job->partition->operands[index].field, fences[i], index);
    cb_arena_free(scratch);
}

const cb_probe *cb_probe_tracts(cb_arena *arena, const cb_partition *partition) {
    int count = partition->first_cell[partition->model->regions.count];
    probing job = {partition, CB_NEW(arena, cb_probe, count)};
    cb_parallel(arena, partition->model->regions.count, probe_region, &job);
    for (int cell = 0; cell < count; cell++) {
        cb_probe *best = &job.probes[cb_sets_find(partition->tracts, cell)];
        if (job.probes[cell].clearance > best->clearance) *best = job.probes[cell];
    }
    return job.probes;
}

bool cb_collect_cells(cb_arena *arena, const cb_partition *partition, int region, const bool *kept,
                      cb_regions *regions) {
    const cb_cells *cells = &partition->cells[region];
    if (kept) kept += partition->first_cell[region];
    cb_sets joined = cb_sets_new(arena, cells->count);
    for (int i = 0; kept && i < cells->network.arcs.count; i++) {
        const int *sides = cells->of_bank + 2 * i;
        if (sides[1] >= 0 && kept[sides[0]] && kept[sides[1]]) cb_sets_join(joined, sides[0], sides[1], false);
    }
    int *group_of = CB_NEW(arena, int, cells->count);
    bool changed = false;
    for (int i = 0; i < cells->count; i++) {
        group_of[i] = !kept || kept[i] ? cb_sets_find(joined, i) : -1;
        changed |= group_of[i] != 0;
    }
    const cb_fences *fences = fences_of_groups(arena, cells, group_of);
    for (int group = 0; group < cells->count; group++) {
        cb_region part = partition->model->regions.items[region];
        part.borders = (cb_borders){0};
        for (int i = 0; i < fences[group].count; i++) CB_PUSH(arena, part.borders, fences[group].items[i].border);
        if (part.borders.count) CB_PUSH(arena, *regions, part);
    }
    return changed;
}
