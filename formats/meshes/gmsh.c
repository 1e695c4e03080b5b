// Gmsh's MSH formats 2.2 and 4.1, as text. A group is a physical surface, and each face in it an elementary one.
#include "formats/meshes/elements.h"

enum {
    SURFACE = 2,
    LONGEST_NAME = 80 // SCUFF-EM reads lines of up to 98 characters
};

static int element_type(const c2b_mesh *mesh) {
    static const int types[2][10] = {{2, 9, 21, 23, 25, 42, 43, 44, 45, 46}, {3, 10, 36, 37, 38, 47, 48, 49, 50, 51}};
    return types[mesh->corner_count == 4][mesh->order - 1];
}

static void print_head(cb_arena *arena, cb_printer *out, const char *version, const cb_groups *groups) {
    // meshio splits the line as a shell would.
    const char **names = cb_safe_group_names(arena, groups, LONGEST_NAME, "\"\\");
    cb_print_format(out, "$MeshFormat\n%s 0 8\n$EndMeshFormat\n$PhysicalNames\n%d\n", version, groups->names.count);
    for (int i = 0; i < groups->names.count; i++) cb_print_format(out, "%d %d \"%s\"\n", SURFACE, i + 1, names[i]);
    cb_print_text(out, "$EndPhysicalNames\n");
}

static bool starts_entity(const c2b_mesh *mesh, int element) {
    return element == 0 || mesh->faces[element] != mesh->faces[element - 1] ||
           mesh->groups[element] != mesh->groups[element - 1];
}

typedef struct listing {
    const c2b_mesh *mesh;
    int *entities; // by element, from 1
} listing;

static listing list_elements(cb_arena *arena, const c2b_mesh *mesh) {
    listing self = {mesh, CB_NEW(arena, int, mesh->element_count)};
    for (int i = 0, entity = 0; i < mesh->element_count; i++) self.entities[i] = entity += starts_entity(mesh, i);
    return self;
}

static void print_tagged_element(cb_printer *out, int element, const void *data) {
    enum { TAGS = 2 };
    const listing *self = data;
    const int start[] = {element + 1, element_type(self->mesh), TAGS, self->mesh->groups[element] + 1,
                         self->entities[element]};
    for (int k = 0; k < CB_COUNT(start); k++) cb_print_int(out, start[k], ' ');
    cb_print_element(out, self->mesh, element, 1);
}

void cb_write_gmsh(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    const c2b_mesh *mesh = conversion->mesh;
    cb_printer *out = sink->out;
    print_head(arena, out, "2.2", &conversion->groups);
    cb_print_format(out, "$Nodes\n%d\n", mesh->node_count);
    cb_print_nodes(out, mesh, 1);
    cb_print_format(out, "$EndNodes\n$Elements\n%d\n", mesh->element_count);
    listing elements = list_elements(arena, mesh);
    cb_print_each(out, mesh->element_count, print_tagged_element, &elements);
    cb_print_text(out, "$EndElements\n");
}

// The first element after this one's elementary surface.
static int end_of_block(const c2b_mesh *mesh, int element) {
    do element++;
    while (element < mesh->element_count && !starts_entity(mesh, element));
    return element;
}

static void print_entities(cb_printer *out, const c2b_mesh *mesh, int count) {
    cb_print_format(out, "$Entities\n0 0 %d 0\n", count);
    for (int block = 0, first = 0, end; block < count; block++, first = end) {
        end = end_of_block(mesh, first);
        cb_box box = cb_box_empty();
        for (const int *node = cb_element_nodes(mesh, first); node < cb_element_nodes(mesh, end); node++)
            box = cb_box_add(box, cb_node(mesh, *node));
        cb_print_int(out, block + 1, ' ');
        cb_print_point(out, box.low, ' ');
        cb_print_point(out, box.high, ' ');
        CB_PRINT_INTS(out, 1, mesh->groups[first] + 1, 0);
    }
    cb_print_text(out, "$EndEntities\n");
}

static void print_place(cb_printer *out, int node, const void *mesh) {
    cb_print_point(out, cb_node(mesh, node), '\n');
}

static void print_element_in_block(cb_printer *out, int element, const void *data) {
    const listing *self = data;
    if (starts_entity(self->mesh, element))
        CB_PRINT_INTS(out, SURFACE, self->entities[element], element_type(self->mesh),
                      end_of_block(self->mesh, element) - element);
    cb_print_int(out, element + 1, ' ');
    cb_print_element(out, self->mesh, element, 1);
}

void cb_write_gmsh4(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    const c2b_mesh *mesh = conversion->mesh;
    cb_printer *out = sink->out;
    listing elements = list_elements(arena, mesh);
    int blocks = mesh->element_count ? elements.entities[mesh->element_count - 1] : 0;
    print_head(arena, out, "4.1", &conversion->groups);
    print_entities(out, mesh, blocks);
    // With all nodes in one block, readers keep their numbers.
    cb_print_text(out, "$Nodes\n");
    CB_PRINT_INTS(out, 1, mesh->node_count, 1, mesh->node_count);
    CB_PRINT_INTS(out, SURFACE, 1, 0, mesh->node_count);
    for (int i = 0; i < mesh->node_count; i++) cb_print_int(out, i + 1, '\n');
    cb_print_each(out, mesh->node_count, print_place, mesh);
    cb_print_text(out, "$EndNodes\n$Elements\n");
    CB_PRINT_INTS(out, blocks, mesh->element_count, 1, mesh->element_count);
    cb_print_each(out, mesh->element_count, print_element_in_block, &elements);
    cb_print_text(out, "$EndElements\n");
}
