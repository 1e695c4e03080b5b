// STL as text, since the binary form has only single precision.
#include "formats/meshes/elements.h"

static void print_facet(cb_printer *out, int element, const void *mesh) {
    cb_print_text(out, "facet normal ");
    cb_print_point(out, cb_unit(cb_element_area(mesh, element)), '\n');
    cb_print_text(out, " outer loop\n");
    for (int k = 0; k < 3; k++) {
        cb_print_text(out, "  vertex ");
        cb_print_point(out, cb_corner(mesh, element, k), '\n');
    }
    cb_print_text(out, " endloop\nendfacet\n");
}

void cb_write_stl(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    (void)arena;
    cb_print_text(sink->out, "solid cad2bem\n");
    cb_print_each(sink->out, conversion->mesh->element_count, print_facet, conversion->mesh);
    cb_print_text(sink->out, "endsolid cad2bem\n");
}
