#include "formats/meshes/elements.h"

cb_vec3 cb_element_area(const c2b_mesh *mesh, int element) {
    cb_vec3 first = cb_sub(cb_corner(mesh, element, 2), cb_corner(mesh, element, 0));
    cb_vec3 second = cb_sub(cb_corner(mesh, element, 3), cb_corner(mesh, element, 1));
    return cb_scale(cb_cross(first, second), 0.5);
}

double cb_element_quality(const c2b_mesh *mesh, int element) {
    const int *nodes = cb_element_nodes(mesh, element), count = mesh->corner_count;
    cb_vec3 at = cb_node(mesh, nodes[count - 1]), in = cb_sub(at, cb_node(mesh, nodes[count - 2]));
    double worst = 1; // the square
    for (int k = 0; k < count; k++) {
        cb_vec3 next = cb_node(mesh, nodes[k]), out = cb_sub(next, at), area = cb_cross(in, out);
        double sides = cb_dot(in, in) * cb_dot(out, out);
        worst = cb_min(worst, sides > 0 ? cb_dot(area, area) / sides : 0);
        at = next;
        in = out;
    }
    return sqrt(worst);
}

const c2b_mesh *cb_mesh_part(cb_arena *arena, const cb_conversion *conversion, bool lid) {
    const c2b_mesh *whole = conversion->mesh;
    int *number = CB_NEW(arena, int, whole->node_count); // in the part, from 1
    CB_LIST(cb_vec3) nodes = {0};
    cb_ints elements = {0}, faces = {0}, groups = {0};
    for (int i = 0; i < whole->element_count; i++) {
        if ((&conversion->faces->list.items[whole->faces[i]] == conversion->lid) != lid) continue;
        CB_PUSH(arena, faces, whole->faces[i]);
        CB_PUSH(arena, groups, whole->groups[i]);
        for (int k = 0; k < whole->nodes_per_element; k++) {
            int node = cb_element_nodes(whole, i)[k];
            if (!number[node]) {
                CB_PUSH(arena, nodes, cb_node(whole, node));
                number[node] = nodes.count;
            }
            CB_PUSH(arena, elements, number[node] - 1);
        }
    }
    c2b_mesh *part = CB_COPY(arena, c2b_mesh, whole, 1);
    part->node_count = nodes.count;
    part->nodes = (const double *)nodes.items;
    part->element_count = faces.count;
    part->elements = elements.items;
    part->faces = faces.items;
    part->groups = groups.items;
    return part;
}

typedef struct numbering {
    const c2b_mesh *mesh;
    int first_id;
} numbering;

static void print_node(cb_printer *out, int node, const void *data) {
    const numbering *self = data;
    cb_print_int(out, self->first_id + node, ' ');
    cb_print_point(out, cb_node(self->mesh, node), '\n');
}

void cb_print_nodes(cb_printer *out, const c2b_mesh *mesh, int first_id) {
    cb_print_each(out, mesh->node_count, print_node, &(numbering){mesh, first_id});
}

void cb_print_element(cb_printer *out, const c2b_mesh *mesh, int element, int first_id) {
    for (int k = 0; k < mesh->nodes_per_element; k++)
        cb_print_int(out, first_id + cb_element_nodes(mesh, element)[k], k + 1 < mesh->nodes_per_element ? ' ' : '\n');
}
