// Arrays of weighted points.
#include "nurbs/net.h"

const cb_vec4 *cb_points_weigh(cb_arena *arena, const cb_vec3 *points, const double *weights, int count) {
    cb_vec4 *weighted = CB_NEW(arena, cb_vec4, count);
    for (int i = 0; i < count; i++) weighted[i] = cb_weighted(points[i], weights ? weights[i] : 1);
    return weighted;
}

void cb_points_check(cb_arena *arena, const cb_vec4 *points, int count) {
    for (int i = 0; i < count; i++) {
        cb_vec4 p = points[i];
        if (!(p.w >= 1 / CB_LARGEST_NUMBER && p.w <= CB_LARGEST_NUMBER))
            cb_fail(arena, C2B_ERROR_INPUT, "the weight of control point %d is not a positive number", i + 1);
        if (!(fabs(p.x) + fabs(p.y) + fabs(p.z) <= CB_LARGEST_NUMBER * p.w))
            cb_fail(arena, C2B_ERROR_INPUT, "a coordinate of control point %d is not a finite number", i + 1);
    }
}

bool cb_points_rational(const cb_vec4 *points, int count) {
    for (int i = 0; i < count; i++)
        if (points[i].w != 1) return true;
    return false;
}

cb_box cb_points_box(const cb_vec4 *points, int count) {
    cb_box box = cb_box_empty();
    for (int i = 0; i < count; i++) {
        cb_vec4 p = points[i];
        box = cb_box_add(box, p.w == 1 ? (cb_vec3){p.x, p.y, p.z} : cb_unweighted(p));
    }
    return box;
}

const cb_vec4 *cb_points_transform(cb_arena *arena, const cb_vec4 *points, int count, cb_affine map) {
    cb_vec4 *moved = CB_COPY(arena, cb_vec4, points, count);
    for (int i = 0; i < count; i++) {
        cb_vec4 p = points[i];
        cb_vec3 image = cb_add_scaled(cb_map_direction(map, (cb_vec3){p.x, p.y, p.z}), map.origin, p.w);
        moved[i] = (cb_vec4){image.x, image.y, image.z, p.w};
    }
    cb_points_check(arena, moved, count);
    return moved;
}
