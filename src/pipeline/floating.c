#include "pipeline/floating.h"

#include "formats/geometry/moving.h"
#include "formats/meshes/elements.h"
#include "model/query.h"
#include "pipeline/placement.h"
#include "pipeline/survey.h"

// Of each region's samples, so many are mirrored.
enum { PROBES = 4 };

cb_faces *cb_launch(cb_arena *arena, const cb_faces *faces, const c2b_options *options) {
    cb_faces *copy = CB_COPY(arena, cb_faces, faces, 1);
    copy->list.items = CB_COPY(arena, cb_face, faces->list.items, faces->list.count);
    copy->list.capacity = copy->list.count;
    cb_affine lowering = cb_affine_scaling(1);
    lowering.origin.z = -options->waterline;
    cb_move_faces(arena, copy->list.items, copy->list.count, lowering);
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

// By the divergence theorem, with fields along z that vanish at z = 0: neither the waterplane nor an upright wall
// counts.
static void add_hydrostatics(cb_vec3 point, cb_vec3 area, void *data) {
    c2b_hydrostatics *sums = data;
    double column = point.z * area.z;
    sums->volume += column;
    sums->wetted_area += cb_length(area);
    sums->waterplane_area -= area.z;
    for (int axis = 0; axis < 3; axis++)
        sums->buoyancy_centre[axis] += column * (axis < 2 ? cb_at(point, axis) : point.z / 2);
}

c2b_hydrostatics cb_hydrostatics(cb_arena *arena, const cb_conversion *conversion, bool inward) {
    const cb_patches *patches = conversion->patches;
    c2b_hydrostatics sums = {0};
    const c2b_mesh *hull = patches ? NULL : cb_mesh_part(arena, conversion, false);
    if (hull) cb_integrate_elements(arena, hull, 0, hull->element_count, add_hydrostatics, &sums);
    for (int i = 0; patches && i < patches->layout->subsurfaces.count; i++)
        if (cb_region_of_patch(patches->layout, i)->face != conversion->lid)
            cb_integrate_surface(arena, patches->surfaces[i], add_hydrostatics, &sums);
    for (int axis = 0; axis < 3; axis++)
        sums.buoyancy_centre[axis] =
            (axis < 2 && conversion->halved[axis]) || sums.volume == 0 ? 0 : sums.buoyancy_centre[axis] / sums.volume;
    int copies = (1 + conversion->halved[0]) * (1 + conversion->halved[1]);
    sums.wetted_area *= copies;
    sums.volume *= inward ? -copies : copies;
    sums.waterplane_area *= inward ? -copies : copies;
    return sums;
}
