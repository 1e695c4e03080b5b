// The panel and list files of FastCap and FasterCap. Each group is a conductor.
// Titles are fixed, since "2d" anywhere in one turns FasterCap into its plane solver.
#include "formats/meshes/elements.h"
#include "formats/output.h"

#include <string.h>

enum { LONGEST_NAME = 60 };
// FastCap's own limit, as a share of the shorter diagonal.
static const double MOST_WARP = 1e-5;

static void print_panel(cb_printer *out, const char *name, const c2b_mesh *mesh, int element, int first, int count) {
    cb_print_text(out, count == 3 ? "T " : "Q ");
    cb_print_text(out, name);
    cb_print_text(out, " ");
    for (int k = 0; k < count; k++)
        cb_print_point(out, cb_corner(mesh, element, first + k), k + 1 < count ? ' ' : '\n');
}

// The corner at which the shorter diagonal of a warped quadrilateral starts, or -1 if the element is flat.
static int fold_of(const c2b_mesh *mesh, int element) {
    if (mesh->corner_count == 3) return -1;
    cb_vec3 a = cb_corner(mesh, element, 0), b = cb_corner(mesh, element, 1);
    double from_a = cb_distance(a, cb_corner(mesh, element, 2)), from_b = cb_distance(b, cb_corner(mesh, element, 3));
    double warp = fabs(cb_dot(cb_sub(b, a), cb_unit(cb_element_area(mesh, element))));
    return warp <= MOST_WARP * cb_min(from_a, from_b) ? -1 : from_b < from_a;
}

void cb_write_fastcap(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    const c2b_mesh *mesh = conversion->mesh;
    const char **names = cb_safe_group_names(arena, &conversion->groups, LONGEST_NAME, " %,*");
    int warped = 0;
    cb_print_text(sink->out, "0 conductors in metres\n");
    for (int i = 0; i < mesh->element_count; i++) {
        const char *name = names[mesh->groups[i]];
        int fold = fold_of(mesh, i);
        if (fold < 0) {
            print_panel(sink->out, name, mesh, i, 0, mesh->corner_count);
            continue;
        }
        print_panel(sink->out, name, mesh, i, fold, 3);
        print_panel(sink->out, name, mesh, i, fold + 2, 3);
        warped++;
    }
    if (warped) CB_NOTE(sink->notes, "%s has two triangles for each of %d warped quadrilaterals", sink->path, warped);
}

void cb_write_fastcap_list(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    (void)conversion;
    const char *panels = cb_base_name(sink->second_path);
    if (strpbrk(panels, " \t\r\n"))
        cb_fail(arena, C2B_ERROR_USAGE, "%s: a list file of FastCap cannot name a file with a blank", sink->path);
    cb_print_format(sink->out, "* panel file, relative permittivity around it, shift\nC %s 1 0 0 0\n", panels);
}
