#include "pipeline/floating.h"

#include "formats/geometry/moving.h"
#include "model/query.h"
#include "pipeline/placement.h"

// Of each region's samples, so many are mirrored.
enum { PROBES = 4 };

cb_faces *cb_launch(cb_arena *arena, const cb_faces *faces, const c2b_options *options) {
    cb_affine lowering = cb_affine_scaling(1);
    lowering.origin.z = -options->waterline;
    cb_faces *copy = CB_NEW(arena, cb_faces, 1);
    *copy = cb_moved_faces(arena, *faces, lowering);
    if (options->lid)
        CB_PUSH(arena, copy->list, (cb_face){.file = faces->list.items[0].file, .entity = "the lid", .group = "lid"});
    return copy;
}

bool cb_bring_half_over(cb_arena *arena, cb_faces *faces, const cb_regions *regions, const cb_tolerances *tolerances,
                        cb_planes planes) {
    if (!planes.cuts[0] && !planes.cuts[1]) return false;
    cb_box box = cb_box_empty();
    for (int r = 0; r < regions->count; r++) box = cb_box_join(box, cb_region_box(arena, &regions->items[r]));
    bool mirrored = false;
    for (int axis = 0; axis < 2; axis++) {
        if (!planes.cuts[axis] || cb_at(box.high, axis) > tolerances->gap) continue;
        cb_move_faces(arena, faces->list.items, faces->list.count, cb_axis_mirror(axis));
        mirrored = true;
    }
    return mirrored;
}

// Returns whether any probe lies on the side that is cut off. `worst` gets the one farthest from its image's place.
static bool probe_symmetry(cb_arena *arena, const cb_regions *regions, const cb_face_index *index, cb_planes planes,
                           int axis, double reach, cb_closest *worst) {
    bool two_sided = false;
    for (int r = 0; r < regions->count; r++) {
        cb_samples samples = cb_region_samples(arena, &regions->items[r]);
        for (int k = 0; k < PROBES && k < samples.count; k++) {
            cb_vec3 point = samples.items[(2 * k + 1) * samples.count / (2 * PROBES)].point;
            if (planes.cuts[2] && point.z > 0) continue;
            two_sided |= cb_at(point, axis) < -reach;
            double distance =
                cb_closest_on_faces(arena, index, cb_map_point(cb_axis_mirror(axis), point)).closest.distance;
            if (distance > worst->distance) *worst = (cb_closest){.point = point, .distance = distance};
        }
    }
    return two_sided;
}

void cb_check_symmetry(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances, cb_planes planes) {
    if (!planes.cuts[0] && !planes.cuts[1]) return;
    cb_arena *scratch = cb_arena_child(arena);
    const cb_face_index *index = cb_face_index_new(scratch, regions, tolerances);
    for (int axis = 0; axis < 2; axis++) {
        cb_closest worst = {0};
        if (planes.cuts[axis] && probe_symmetry(scratch, regions, index, planes, axis, tolerances->gap, &worst) &&
            worst.distance > tolerances->gap)
            cb_warn(
                arena,
                "--symmetry: the model is not symmetric about %c = 0; the image of (%.6g, %.6g, %.6g) is %.3g off it",
                "xy"[axis], worst.point.x, worst.point.y, worst.point.z, worst.distance);
    }
    cb_arena_free(scratch);
}
