// The elements of a mesh, as the writers ask about them.
#ifndef CB_ELEMENTS_H
#define CB_ELEMENTS_H

#include "formats/writer.h"

static inline cb_vec3 cb_node(const c2b_mesh *mesh, int node) {
    const double *place = mesh->nodes + 3 * (ptrdiff_t)node;
    return (cb_vec3){place[0], place[1], place[2]};
}
static inline const int *cb_element_nodes(const c2b_mesh *mesh, int element) {
    return mesh->elements + (ptrdiff_t)element * mesh->nodes_per_element;
}
// The count goes on round the element.
static inline cb_vec3 cb_corner(const c2b_mesh *mesh, int element, int corner) {
    return cb_node(mesh, cb_element_nodes(mesh, element)[corner % mesh->corner_count]);
}

// Outward, and as long as the area between the corners.
cb_vec3 cb_element_area(const c2b_mesh *mesh, int element);
// The sine of the worst angle between the corners.
double cb_element_quality(const c2b_mesh *mesh, int element);
// The elements of the lid, or all others, with the nodes that they use.
const c2b_mesh *cb_mesh_part(cb_arena *arena, const cb_conversion *conversion, bool lid);

// A line "id x y z" for each node.
void cb_print_nodes(cb_printer *out, const c2b_mesh *mesh, int first_id);
// The nodes of an element, up to the end of the line.
void cb_print_element(cb_printer *out, const c2b_mesh *mesh, int element, int first_id);

#endif
