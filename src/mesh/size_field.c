#include "mesh/size_field.h"

// Each side may be this share longer than its neighbour.
static const double GROWTH = 0.4;
// Sizes are rounded to this many binary digits. Those that differ only by noise are then equal, which ends searches.
enum { DIGITS = 9 };

static double rounded(double size) {
    int exponent;
    double fraction = frexp(size, &exponent);
    return ldexp(round(ldexp(fraction, DIGITS)), exponent - DIGITS);
}

cb_size_field cb_size_field_new(cb_arena *arena, cb_demands demands) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_box *boxes = CB_NEW(scratch, cb_box, demands.count);
    double *sizes = CB_NEW(scratch, double, demands.count);
    for (int i = 0; i < demands.count; i++) {
        boxes[i] = demands.items[i].box;
        sizes[i] = rounded(demands.items[i].size);
    }
    cb_size_field field = {.tree = cb_box_tree_new(arena, boxes, demands.count)};
    field.minima = cb_box_tree_minima(arena, field.tree, sizes);
    cb_arena_free(scratch);
    return field;
}

double cb_size_at(const cb_size_field *field, cb_vec3 point, double limit) {
    return cb_box_tree_least(field->tree, field->minima, GROWTH, point, limit);
}
