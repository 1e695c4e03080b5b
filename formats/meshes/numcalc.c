// The two mesh files of NumCalc, the solver of Mesh2HRTF.
#include "base/sets.h"
#include "formats/meshes/elements.h"

void cb_write_numcalc_nodes(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    (void)arena;
    cb_print_int(sink->out, conversion->mesh->node_count, '\n');
    cb_print_nodes(sink->out, conversion->mesh, 0);
}

// Boundary conditions go by ranges of elements, so each group is numbered in one run.
void cb_write_numcalc_elements(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    const c2b_mesh *mesh = conversion->mesh;
    cb_ranked *order = CB_NEW(arena, cb_ranked, mesh->element_count);
    for (int i = 0; i < mesh->element_count; i++) order[i] = (cb_ranked){mesh->groups[i], i};
    cb_sort_ranked(order, mesh->element_count);
    cb_print_int(sink->out, mesh->element_count, '\n');
    for (int id = 0, first = 0; id < mesh->element_count; id++) {
        cb_print_int(sink->out, id, ' ');
        for (int k = 0; k < mesh->corner_count; k++)
            cb_print_int(sink->out, cb_element_nodes(mesh, order[id].index)[k], ' ');
        cb_print_text(sink->out, "0 0 0\n");
        if (id + 1 < mesh->element_count && order[id + 1].key == order[id].key) continue;
        CB_NOTE(sink->notes, "for NC.inp, elements %d to %d are %s", first, id,
                conversion->groups.names.items[(int)order[id].key]);
        first = id + 1;
    }
}
