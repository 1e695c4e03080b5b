// Gmsh's MSH format 2.2, as text.
#include "formats/printer.h"
#include "formats/writer.h"

enum {
    SURFACE = 2,
    QUADRILATERAL = 3,
    TAGS = 2,
    LONGEST_NAME = 80 // SCUFF-EM reads lines of up to 98 characters
};

static void print_names(cb_arena *arena, cb_printer *out, const cb_groups *groups) {
    // meshio splits the line as a shell would.
    const char **names = cb_safe_group_names(arena, groups, LONGEST_NAME, "\"\\");
    cb_print_text(out, "$PhysicalNames\n");
    CB_PRINT_INTS(out, groups->names.count);
    for (int i = 0; i < groups->names.count; i++)
        cb_print_text(out, cb_format(arena, "%d %d \"%s\"\n", SURFACE, i + 1, names[i]));
    cb_print_text(out, "$EndPhysicalNames\n");
}

static void print_nodes(cb_printer *out, const cb_mesh *mesh) {
    cb_print_text(out, "$Nodes\n");
    CB_PRINT_INTS(out, mesh->node_count);
    for (int i = 0; i < mesh->node_count; i++) {
        cb_print_int(out, i + 1, ' ');
        cb_print_number(out, mesh->nodes[i].x, ' ');
        cb_print_number(out, mesh->nodes[i].y, ' ');
        cb_print_number(out, mesh->nodes[i].z, '\n');
    }
    cb_print_text(out, "$EndNodes\n");
}

// The first tag is the group and the second, Gmsh's elementary entity, the patch.
static void print_elements(cb_printer *out, const cb_mesh *mesh, const cb_groups *groups) {
    cb_print_text(out, "$Elements\n");
    CB_PRINT_INTS(out, mesh->element_count);
    for (int i = 0; i < mesh->element_count; i++) {
        const int *nodes = mesh->elements[i].nodes, patch = mesh->elements[i].subsurface;
        CB_PRINT_INTS(out, i + 1, QUADRILATERAL, TAGS, groups->of_patch[patch] + 1, patch + 1, nodes[0] + 1,
                      nodes[1] + 1, nodes[2] + 1, nodes[3] + 1);
    }
    cb_print_text(out, "$EndElements\n");
}

void cb_write_gmsh(cb_arena *arena, const cb_conversion *conversion, FILE *stream) {
    cb_printer *out = cb_printer_new(arena, stream);
    cb_print_text(out, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n");
    print_names(arena, out, &conversion->groups);
    print_nodes(out, conversion->mesh);
    print_elements(out, conversion->mesh, &conversion->groups);
    cb_printer_flush(out);
}
