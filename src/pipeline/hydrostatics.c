#include "pipeline/hydrostatics.h"

#include "formats/meshes/elements.h"
#include "pipeline/survey.h"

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
    for (int i = 0; patches && i < patches->count; i++)
        if (cb_region_of_patch(patches, i)->face != conversion->lid)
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
