#include "support/prisms.h"

#include "formats/geometry/curves.h"
#include "formats/geometry/sweeps.h"
#include "support/nurbs_shapes.h"

cb_loop polygon_loop(cb_arena *arena, const cb_vec2 *corners, int count) {
    cb_loop loop = {0};
    for (int i = 0; i < count; i++)
        CB_PUSH(arena, loop.space,
                (cb_trim){.curve = cb_line(arena, cb_lift(corners[i]), cb_lift(corners[(i + 1) % count]))});
    return loop;
}

cb_loop rectangle_loop(cb_arena *arena, cb_vec2 low, cb_vec2 high) {
    return polygon_loop(arena, (cb_vec2[]){low, {high.x, low.y}, high, {low.x, high.y}}, 4);
}

cb_loop circle_loop(cb_arena *arena, cb_vec2 centre, double radius) {
    cb_loop loop = {0};
    cb_affine map = posed((cb_vec3){radius, radius, 1}, 2, cb_lift(centre));
    CB_PUSH(arena, loop.space, (cb_trim){.curve = cb_curve_transform(arena, unit_circle(arena), map)});
    return loop;
}

void add_plate(scene *self, const cb_loop *loops, int count, double z) {
    add_sheet(self, posed((cb_vec3){100, 100, 1}, 2, (cb_vec3){0, 0, z}));
    add_loops(self, loops, count, posed((cb_vec3){1, 1, 1}, 2, (cb_vec3){0, 0, z}));
}

void add_prism(scene *self, const cb_loop *loops, int count, double height) {
    add_plate(self, loops, count, 0);
    add_plate(self, loops, count, height);
    for (int i = 0; i < count; i++)
        for (int k = 0; k < loops[i].space.count; k++)
            add_surface(self, cb_extrude(self->arena, loops[i].space.items[k].curve, (cb_vec3){0, 0, 1}, 0, height),
                        cb_affine_scaling(1));
}
