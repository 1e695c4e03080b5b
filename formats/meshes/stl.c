// STL as text, since the binary form has only single precision.
#include "formats/meshes/elements.h"

void cb_write_stl(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    (void)arena;
    const c2b_mesh *mesh = conversion->mesh;
    cb_print_text(sink->out, "solid cad2bem\n");
    for (int i = 0; i < mesh->element_count; i++) {
        cb_print_text(sink->out, "facet normal ");
        cb_print_point(sink->out, cb_unit(cb_element_area(mesh, i)), '\n');
        cb_print_text(sink->out, " outer loop\n");
        for (int k = 0; k < 3; k++) {
            cb_print_text(sink->out, "  vertex ");
            cb_print_point(sink->out, cb_corner(mesh, i, k), '\n');
        }
        cb_print_text(sink->out, " endloop\nendfacet\n");
    }
    cb_print_text(sink->out, "endsolid cad2bem\n");
}
