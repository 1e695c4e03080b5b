#include "pipeline/placement.h"

#include "formats/geometry/moving.h"
#include "pipeline/merge.h"

cb_affine cb_axis_turn(int axis, double degrees) {
    double angle = fmod(degrees, 360) * CB_DEGREE, cosine = cos(angle), sine = sin(angle);
    if (fmod(degrees, 90) == 0) {
        cosine = round(cosine);
        sine = round(sine);
    }
    cb_affine map = cb_affine_scaling(1);
    cb_vec3 *columns[3] = {&map.x, &map.y, &map.z}, *first = columns[(axis + 1) % 3], *second = columns[(axis + 2) % 3];
    cb_vec3 turned = cb_add_scaled(cb_scale(*first, cosine), *second, sine);
    *second = cb_add_scaled(cb_scale(*second, cosine), *first, -sine);
    *first = turned;
    return map;
}

cb_affine cb_axis_mirror(int axis) {
    return (cb_affine){.x.x = axis == 0 ? -1 : 1, .y.y = axis == 1 ? -1 : 1, .z.z = axis == 2 ? -1 : 1};
}

cb_faces cb_moved_faces(cb_arena *arena, cb_faces faces, cb_affine map) {
    faces.list.items = CB_COPY(arena, cb_face, faces.list.items, faces.list.count);
    faces.list.capacity = faces.list.count;
    cb_move_faces(arena, faces.list.items, faces.list.count, map);
    return faces;
}

const cb_faces *cb_place_model(cb_arena *arena, cb_faces faces, const c2b_options *options) {
    if (options->placement) faces = cb_moved_faces(arena, faces, *options->placement);
    for (int axis = 0; axis < 3; axis++) {
        if (!options->completed[axis]) continue;
        const cb_faces halves[2] = {faces, cb_moved_faces(arena, faces, cb_axis_mirror(axis))};
        faces = *cb_merge_faces(arena, halves, 2, faces.unit);
    }
    return CB_COPY(arena, cb_faces, &faces, 1);
}
