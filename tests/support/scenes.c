#include "support/scenes.h"

#include "formats/xml/xml.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"

#include <stdlib.h>

cb_affine posed(cb_vec3 scale, int axis, cb_vec3 centre) {
    static const cb_vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    return (cb_affine){cb_scale(axes[(axis + 1) % 3], scale.x), cb_scale(axes[(axis + 2) % 3], scale.y),
                       cb_scale(axes[axis], scale.z), centre};
}

void add_surface(scene *self, const cb_surface *surface, cb_affine map) {
    CB_PUSH(self->arena, self->faces.list, (cb_face){.surface = cb_surface_transform(self->arena, surface, map)});
}

void add_loops(scene *self, const cb_loop *loops, int count, cb_affine map) {
    cb_face *face = &self->faces.list.items[self->faces.list.count - 1];
    if (count) face->bounds = CB_BOUNDS_OUTER_FIRST;
    for (int i = 0; i < count; i++) {
        cb_loop loop = {0};
        for (int k = 0; k < loops[i].space.count; k++)
            CB_PUSH(self->arena, loop.space,
                    (cb_trim){.curve = cb_curve_transform(self->arena, loops[i].space.items[k].curve, map)});
        CB_PUSH(self->arena, face->loops, loop);
    }
}

void add_sheet(scene *self, cb_affine map) {
    static const cb_vec3 corners[] = {{-1, -1, 0}, {1, -1, 0}, {-1, 1, 0}, {1, 1, 0}};
    cb_basis line = cb_basis_even(self->arena, 1, 2);
    add_surface(self, cb_surface_new(self->arena, line, line, corners, NULL), map);
}

void add_block(scene *self, cb_affine map) {
    for (int side = 0; side < 6; side++) {
        cb_affine wall = posed((cb_vec3){1, 1, 1}, side / 2, (cb_vec3){0, 0, 0});
        wall.origin = cb_scale(wall.z, side % 2 ? 1 : -1);
        add_sheet(self, cb_affine_compose(map, wall));
    }
}

void add_ball(scene *self, cb_affine map) {
    add_surface(self, unit_sphere(self->arena), map);
}

// The straight profile from one radius and height to another.
static void add_band(scene *self, cb_vec2 from, cb_vec2 to, cb_affine map) {
    const cb_surface *tube = unit_tube(self->arena);
    int around = tube->basis[0].count;
    cb_vec4 *points = CB_COPY(self->arena, cb_vec4, tube->points, 2 * around);
    for (int i = 0; i < 2 * around; i++) {
        cb_vec2 profile = i < around ? from : to;
        points[i] = (cb_vec4){points[i].x * profile.x, points[i].y * profile.x, points[i].w * profile.y, points[i].w};
    }
    add_surface(self, cb_surface_from_weighted(self->arena, tube->basis[0], tube->basis[1], points), map);
}

void add_tube(scene *self, cb_affine map) {
    add_band(self, (cb_vec2){1, -1}, (cb_vec2){1, 1}, map);
}

void add_rod(scene *self, cb_affine map) {
    add_tube(self, map);
    for (int end = -1; end <= 1; end += 2) add_band(self, (cb_vec2){0, end}, (cb_vec2){1, end}, map);
}

void add_cone(scene *self, cb_affine map) {
    add_band(self, (cb_vec2){0, -1}, (cb_vec2){1, -1}, map);
    add_band(self, (cb_vec2){1, -1}, (cb_vec2){0, 1}, map);
}

void add_graph(scene *self, const double terms[5][5]) {
    // The Bezier coefficients of the powers of x, from -1 to 1, at degree 4.
    static const double powers[5][5] = {
        {1, 1, 1, 1, 1}, {-1, -0.5, 0, 0.5, 1}, {1, 0, -1.0 / 3, 0, 1}, {-1, 0.5, 0, -0.5, 1}, {1, -1, 1, -1, 1}};
    cb_vec3 net[25];
    for (int k = 0; k < 25; k++) {
        net[k] = (cb_vec3){powers[1][k % 5], powers[1][k / 5], 0};
        for (int term = 0; term < 25; term++)
            net[k].z += terms[term / 5][term % 5] * powers[term / 5][k % 5] * powers[term % 5][k / 5];
    }
    cb_basis quartic = cb_basis_even(self->arena, 4, 5);
    add_surface(self, cb_surface_new(self->arena, quartic, quartic, net, NULL), cb_affine_scaling(1));
}

const char *faces_text(cb_arena *arena, cb_faces faces) {
    char *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    ck_assert_ptr_nonnull(stream);
    faces.unit = 1;
    cb_write_xml(arena, &faces, stream);
    fclose(stream);
    cb_arena_defer(arena, free, text);
    return text;
}

const char *scene_text(const scene *self, int seed) {
    cb_affine motion = cb_affine_scaling(1);
    if (seed) {
        motion.z = cb_scattered_direction(seed);
        motion.x = cb_unit(cb_cross(cb_scattered_direction(seed + 1), motion.z));
        motion.y = cb_cross(motion.z, motion.x);
        motion.origin = cb_scale(cb_scattered_direction(seed + 2), 3);
    }
    scene moved = {.arena = self->arena};
    for (int i = 0; i < self->faces.list.count; i++) {
        const cb_face *face = &self->faces.list.items[i];
        add_surface(&moved, face->surface, motion);
        moved.faces.list.items[i].body = face->body;
        add_loops(&moved, face->loops.items, face->loops.count, motion);
    }
    return faces_text(self->arena, moved.faces);
}
