// The multipatch text of GeoPDEs, version 2.1. Its sides 1 to 4 are our places 0 to 3.
#include "formats/patches/multipatch.h"
#include "formats/units.h"

enum { LONGEST_NAME = 200 };

static void print_patch(cb_printer *out, int index, const void *patches) {
    const cb_surface *surface = ((const cb_multipatch *)patches)->surfaces[index];
    const cb_basis *basis = surface->basis;
    cb_print_text(out, "PATCH ");
    CB_PRINT_INTS(out, index + 1);
    CB_PRINT_INTS(out, basis[0].degree, basis[1].degree);
    CB_PRINT_INTS(out, basis[0].count, basis[1].count);
    for (int axis = 0; axis < 2; axis++)
        for (int i = 0, last = basis[axis].count + basis[axis].degree; i <= last; i++)
            cb_print_number(out, basis[axis].knots[i], i < last ? ' ' : '\n');
    for (int row = 0; row < 4; row++)
        for (int i = 0, last = basis[0].count * basis[1].count - 1; i <= last; i++) {
            cb_vec4 point = surface->points[i];
            const double coordinates[4] = {point.x, point.y, point.z, point.w};
            cb_print_number(out, coordinates[row], i < last ? ' ' : '\n');
        }
}

static void print_interfaces(cb_printer *out, const cb_multipatch *patches) {
    for (int side = 0, number = 0; side < 4 * patches->count; side++) {
        cb_joint joint = patches->joints[side];
        if (joint.other < side) continue;
        cb_print_text(out, "INTERFACE ");
        CB_PRINT_INTS(out, ++number);
        CB_PRINT_INTS(out, side / 4 + 1, side % 4 + 1);
        CB_PRINT_INTS(out, joint.other / 4 + 1, joint.other % 4 + 1);
        CB_PRINT_INTS(out, joint.opposed ? -1 : 1);
    }
}

// Each group is a subdomain, and its free sides are a boundary.
static void print_groups(cb_arena *arena, cb_printer *out, const cb_multipatch *patches) {
    int count = patches->groups.names.count;
    const char **names = cb_safe_group_names(arena, &patches->groups, LONGEST_NAME, "");
    const cb_ints *free_sides = cb_free_sides(arena, patches);
    cb_ints *members = CB_NEW(arena, cb_ints, count);
    for (int patch = 0; patch < patches->count; patch++)
        CB_PUSH(arena, members[patches->groups.of_patch[patch]], patch + 1);
    for (int group = 0; group < count; group++) {
        cb_print_format(out, "SUBDOMAIN %d %s\n", group + 1, names[group]);
        cb_print_ints(out, members[group].items, members[group].count);
    }
    for (int group = 0, number = 0; group < count; group++) {
        cb_ints sides = free_sides[group];
        if (!sides.count) continue;
        cb_print_format(out, "BOUNDARY %d %s\n", ++number, names[group]);
        CB_PRINT_INTS(out, sides.count);
        for (int i = 0; i < sides.count; i++) CB_PRINT_INTS(out, sides.items[i] / 4 + 1, sides.items[i] % 4 + 1);
    }
}

void cb_print_geopdes(cb_arena *arena, const cb_multipatch *patches, FILE *stream) {
    int interfaces = 0;
    for (int side = 0; side < 4 * patches->count; side++) interfaces += patches->joints[side].other > side;
    cb_printer *out = cb_printer_new(arena, stream);
    // Bembel skips exactly four lines, and misreads the first patch unless the fifth ends in a blank.
    cb_print_format(out, "# nurbs mesh v.2.1\n# written by cad2bem\n# unit: %s\n#\n2 3 %d %d %d \n",
                    cb_unit_name(arena, patches->unit), patches->count, interfaces, patches->groups.names.count);
    cb_print_each(out, patches->count, print_patch, patches);
    print_interfaces(out, patches);
    print_groups(arena, out, patches);
    cb_printer_flush(out);
}

void cb_write_geopdes(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    cb_multipatch patches = cb_multipatch_of(conversion);
    cb_print_geopdes(arena, &patches, sink->stream);
}
