// The multipatch XML of G+Smo. Its sides 1 to 4 are our places 0 to 3.
#include "formats/patches/multipatch.h"
#include "formats/units.h"

#include <limits.h>

enum { LONGEST_NAME = 200 };

static void print_patch(cb_printer *out, const cb_surface *surface, int id) {
    int count = surface->basis[0].count * surface->basis[1].count;
    cb_print_format(out, " <Geometry type=\"Tensor%s2\" id=\"%d\">\n", surface->rational ? "Nurbs" : "BSpline", id);
    if (surface->rational) cb_print_text(out, "  <Basis type=\"TensorNurbsBasis2\">\n");
    cb_print_text(out, "  <Basis type=\"TensorBSplineBasis2\">\n");
    for (int axis = 0; axis < 2; axis++) {
        const cb_basis *basis = &surface->basis[axis];
        cb_print_format(out, "   <Basis type=\"BSplineBasis\" index=\"%d\"><KnotVector degree=\"%d\">", axis,
                        basis->degree);
        for (int i = 0; i <= basis->count + basis->degree; i++) cb_print_number(out, basis->knots[i], ' ');
        cb_print_text(out, "</KnotVector></Basis>\n");
    }
    if (surface->rational) {
        cb_print_text(out, "  </Basis>\n  <weights>");
        for (int i = 0; i < count; i++) cb_print_number(out, surface->points[i].w, ' ');
        cb_print_text(out, "</weights>\n");
    }
    cb_print_text(out, "  </Basis>\n  <coefs geoDim=\"3\">\n");
    for (int i = 0; i < count; i++) cb_print_point(out, cb_unweighted(surface->points[i]), '\n');
    cb_print_text(out, "  </coefs>\n </Geometry>\n");
}

// For each axis of the first patch: the matching axis of the second, and whether both run the same way.
static void print_interface(cb_printer *out, int side, cb_joint joint) {
    int across = side % 4 / 2, other_across = joint.other % 4 / 2, match[2], alike[2];
    match[across] = other_across;
    match[!across] = !other_across;
    alike[across] = side % 2 != joint.other % 2;
    alike[!across] = !joint.opposed;
    CB_PRINT_INTS(out, side / 4, side % 4 + 1, joint.other / 4, joint.other % 4 + 1, match[0], match[1], alike[0],
                  alike[1]);
}

static void print_boundaries(cb_arena *arena, cb_printer *out, const cb_multipatch *patches) {
    const char **names = cb_safe_group_names(arena, &patches->groups, LONGEST_NAME, "<>&\"");
    const cb_ints *free_sides = cb_free_sides(arena, patches);
    for (int group = 0; group < patches->groups.names.count; group++) {
        cb_ints sides = free_sides[group];
        if (!sides.count) continue;
        cb_print_format(out, "  <boundary name=\"%s\">\n", names[group]);
        for (int i = 0; i < sides.count; i++) CB_PRINT_INTS(out, sides.items[i] / 4, sides.items[i] % 4 + 1);
        cb_print_text(out, "  </boundary>\n");
    }
}

void cb_write_gismo(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    cb_multipatch patches = cb_multipatch_of(conversion);
    cb_printer *out = sink->out;
    if (patches.count > SHRT_MAX)
        cb_warn(arena, "%s: G+Smo reads more than %d patches only if its short_t is an int", sink->path, SHRT_MAX);
    cb_print_format(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<xml>\n <!-- written by cad2bem, in %s -->\n",
                    cb_unit_name(arena, patches.unit));
    for (int i = 0; i < patches.count; i++) print_patch(out, patches.surfaces[i], i);
    cb_print_format(
        out, " <MultiPatch parDim=\"2\" id=\"%d\">\n  <patches type=\"id_range\">0 %d</patches>\n  <interfaces>\n",
        patches.count, patches.count - 1);
    for (int side = 0; side < 4 * patches.count; side++)
        if (patches.joints[side].other > side) print_interface(out, side, patches.joints[side]);
    cb_print_text(out, "  </interfaces>\n");
    print_boundaries(arena, out, &patches);
    cb_print_text(out, " </MultiPatch>\n</xml>\n");
}
