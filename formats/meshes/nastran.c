// Nastran bulk data. A group is a property.
#include "formats/meshes/elements.h"

enum { HIGHEST_ID = 99999999, LONGEST_NAME = 50 };

// A field of 16 columns has room for an exponent of two digits.
static double without_underflow(double coordinate) {
    return fabs(coordinate) < 1e-99 ? 0 : coordinate;
}

static void print_grid(cb_printer *out, int index, const void *mesh) {
    cb_vec3 node = cb_node(mesh, index);
    cb_print_format(out, "GRID*   %16d%16s%16.9E%16.9E\n*       %16.9E\n", index + 1, "", without_underflow(node.x),
                    without_underflow(node.y), without_underflow(node.z));
}

static void print_element(cb_printer *out, int index, const void *data) {
    const c2b_mesh *mesh = data;
    cb_print_format(out, "%s  %8d%8d", mesh->corner_count == 3 ? "CTRIA3" : "CQUAD4", index + 1,
                    mesh->groups[index] + 1);
    for (int k = 0; k < mesh->corner_count; k++) cb_print_format(out, "%8d", cb_element_nodes(mesh, index)[k] + 1);
    cb_print_text(out, "\n");
}

void cb_write_nastran(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    const c2b_mesh *mesh = conversion->mesh;
    cb_printer *out = sink->out;
    if (cb_max_int(mesh->node_count, mesh->element_count) > HIGHEST_ID)
        cb_fail(arena, C2B_ERROR_USAGE, "%s: Nastran counts only to %d", sink->path, HIGHEST_ID);
    const char **names = cb_safe_group_names(arena, &conversion->groups, LONGEST_NAME, "");
    cb_print_text(out, "BEGIN BULK\n");
    for (int i = 0; i < conversion->groups.names.count; i++)
        cb_print_format(out, "$ property %d: %s\n", i + 1, names[i]);
    cb_print_each(out, mesh->node_count, print_grid, mesh);
    cb_print_each(out, mesh->element_count, print_element, mesh);
    cb_print_text(out, "ENDDATA\n");
}
