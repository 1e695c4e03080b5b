// The panel file of HAMS, which takes each line by its position and skips those with words.
#include "formats/meshes/elements.h"

static void print_panel(cb_printer *out, int element, const void *data) {
    const c2b_mesh *mesh = data;
    cb_print_int(out, element + 1, ' ');
    cb_print_int(out, mesh->corner_count, ' ');
    cb_print_element(out, mesh, element, 1);
}

void cb_write_hams(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    (void)arena;
    const c2b_mesh *mesh = conversion->mesh;
    cb_printer *out = sink->out;
    cb_print_text(out, "# written by cad2bem, in m\n\n# panels, nodes, x symmetry, y symmetry\n");
    CB_PRINT_INTS(out, mesh->element_count, mesh->node_count, conversion->halved[0], conversion->halved[1]);
    cb_print_text(out, "\n# nodes: number, x, y, z\n");
    cb_print_nodes(out, mesh, 1);
    cb_print_text(out, "# end of the nodes\n\n# panels: number, count of corners, their nodes\n");
    cb_print_each(out, mesh->element_count, print_panel, mesh);
    cb_print_text(out, "# end of the panels\n");
}
