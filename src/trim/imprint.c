// The cells of each shell are sewn to each other as before, and then the edges that the shells have in common are
// joined.
#include "trim/imprint.h"

#include "trim/join.h"
#include "trim/partition.h"
#include "trim/refuse.h"
#include "trim/resew.h"
#include "trim/slits.h"

static cb_regions all_cells(cb_arena *arena, const cb_model *model, const cb_cutting *cutting) {
    cb_operand *operands = cb_operands(arena, model);
    cb_loosen_edges(model, operands, true);
    cb_contacts contacts = cb_find_contacts(arena, model, operands, CB_PAIR_SHELLS);
    bool flush = false, *meets = CB_NEW(arena, bool, model->shells.count);
    for (const cb_contact *contact = contacts.items; contact < contacts.items + contacts.count; contact++) {
        if (contact->doubts.count) cb_refuse_doubt(arena, model, contact->regions, contact->doubts.items[0].point);
        if (contact->overlaps.count && !flush)
            cb_warn(arena, "%s: the faces share an area, which stays in both",
                    cb_name_contact(arena, model, contact->regions, contact->overlaps.items[0].point));
        for (int k = 0; k < 2; k++) meets[model->regions.items[contact->regions[k]].shell] |= contact->curves.count > 0;
        flush |= contact->overlaps.count > 0;
    }
    cb_partition partition = cb_partition_new(arena, model, operands, contacts, cb_divide_wholly);
    cb_regions cells = {0};
    for (int r = 0; r < model->regions.count; r++)
        cutting->cut[model->regions.items[r].face - cutting->faces] |=
            cb_collect_cells(arena, &partition, r, NULL, &cells);
    for (cb_region *cell = cells.items; cell < cells.items + cells.count; cell++) {
        // A loose shell that meets another is a body, even if it lies within it.
        cell->reversed ^= model->shells.items[cell->shell].cavity && meets[cell->shell] && !cell->solid;
        cell->body = cell->shell + 1;
        cell->solid = true;
    }
    return cells;
}

const cb_model *cb_imprint(cb_arena *arena, const cb_model *model, const cb_face *faces, bool *cut) {
    cb_cutting cutting = {all_cells, .gaping = "the pieces of this face do not fit together", faces};
    cutting.cut = cut;
    return cb_join_edges(arena, cb_cut_and_sew(arena, model, &cutting));
}
