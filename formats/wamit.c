// WAMIT's geometric data file, with low-order panels or with B-spline patches.
#include "formats/meshes/elements.h"
#include "formats/units.h"

static const double GRAVITY = 9.80665; // m/s^2

// The gravity is what tells WAMIT the unit of length.
static void print_head(cb_arena *arena, cb_printer *out, const cb_conversion *conversion) {
    double unit = conversion->faces->unit;
    cb_print_format(out, "written by cad2bem, in %s\n1 %.12G ULEN GRAV\n%d %d ISX ISY\n", cb_unit_name(arena, unit),
                    GRAVITY / unit, conversion->halved[0], conversion->halved[1]);
}

// A triangle repeats its last corner.
static void print_panel(cb_printer *out, int element, const void *data) {
    const c2b_mesh *mesh = data;
    for (int k = 0; k < 4; k++)
        cb_print_point(out, cb_corner(mesh, element, cb_min_int(k, mesh->corner_count - 1)), '\n');
}

void cb_write_gdf(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    const c2b_mesh *mesh = conversion->mesh;
    print_head(arena, sink->out, conversion);
    cb_print_int(sink->out, mesh->element_count, '\n');
    cb_print_each(sink->out, mesh->element_count, print_panel, mesh);
}

static void print_knots(cb_printer *out, const cb_basis *basis) {
    enum { PER_LINE = 3 }; // keeps lines within 80 columns
    for (int i = 1, count = basis->count + basis->degree + 1; i <= count; i++)
        cb_print_number(out, basis->knots[i - 1], i % PER_LINE && i < count ? ' ' : '\n');
}

void cb_write_spline_gdf(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    int count = conversion->patches->count;
    print_head(arena, sink->out, conversion);
    cb_print_format(sink->out, "%d 1 NPATCH IGDEF\n", count);
    for (int i = 0; i < count; i++) {
        // Here Su x Sv points into the body.
        const cb_surface *patch = cb_surface_transpose(arena, conversion->patches->surfaces[i]);
        const cb_basis *u = &patch->basis[0], *v = &patch->basis[1];
        CB_PRINT_INTS(sink->out, u->count - u->degree, v->count - v->degree);
        CB_PRINT_INTS(sink->out, u->degree + 1, v->degree + 1);
        print_knots(sink->out, u);
        print_knots(sink->out, v);
        for (int k = 0; k < u->count * v->count; k++) cb_print_point(sink->out, cb_unweighted(patch->points[k]), '\n');
    }
    CB_NOTE(sink->notes, "%s needs ILOWHI=1 in WAMIT's configuration", sink->path);
}
