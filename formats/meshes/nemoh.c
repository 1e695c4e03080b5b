// Nemoh's mesh file.
#include "formats/meshes/elements.h"

static const double SMALLEST_PANEL = 1e-7; // m^2

static void warn_of_small_panels(cb_arena *arena, const c2b_mesh *mesh, const char *path) {
    for (int i = 0; i < mesh->element_count; i++) {
        if (cb_length(cb_element_area(mesh, i)) >= SMALLEST_PANEL) continue;
        cb_vec3 at = cb_corner(mesh, i, 0);
        cb_warn(arena, "%s: Nemoh stops at a panel of less than %g m^2, such as the one at (%.6g, %.6g, %.6g)", path,
                SMALLEST_PANEL, at.x, at.y, at.z);
        return;
    }
}

static void print_panel(cb_printer *out, int element, const void *data) {
    const c2b_mesh *mesh = data;
    const int *nodes = cb_element_nodes(mesh, element);
    CB_PRINT_INTS(out, nodes[0] + 1, nodes[1] + 1, nodes[2] + 1, nodes[mesh->corner_count - 1] + 1);
}

void cb_write_nemoh(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    const c2b_mesh *mesh = conversion->mesh;
    CB_PRINT_INTS(sink->out, 2, conversion->halved[1]);
    cb_print_nodes(sink->out, mesh, 1);
    cb_print_text(sink->out, "0 0. 0. 0.\n");
    cb_print_each(sink->out, mesh->element_count, print_panel, mesh);
    cb_print_text(sink->out, "0 0 0 0\n");
    warn_of_small_panels(arena, mesh, sink->path);
    CB_NOTE(sink->notes, "for Nemoh.cal, %s has %d points and %d panels", sink->path, mesh->node_count,
            mesh->element_count);
}
