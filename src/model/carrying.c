#include "model/carrying.h"

#include <string.h>

static bool same_text(const char *a, const char *b) {
    return a == b || (a && b && !strcmp(a, b));
}

bool cb_faces_are_alike(const cb_face *a, const cb_face *b) {
    return a->body == b->body && a->coloured == b->coloured && same_text(a->file, b->file) &&
           same_text(a->group, b->group) && same_text(a->name, b->name) &&
           (!a->coloured || cb_distance(a->colour, b->colour) == 0);
}

bool cb_is_whole_face(const cb_region *region) {
    return !region->face->subsurfaces.count && region->carrier.surface == region->face->surface;
}

bool cb_carrier_reaches(const cb_carrier *carrier, cb_vec3 point, double reach, const cb_tolerances *tolerances,
                        cb_vec2 *uv) {
    return cb_distance(cb_carrier_project(carrier, point, tolerances->solve, uv), point) <= reach;
}

// The anchors for even `step`, and the middles between them for odd.
static double probe_along(const cb_basis *basis, int step) {
    return (cb_basis_anchor(basis, step / 2) + cb_basis_anchor(basis, (step + 1) / 2)) / 2;
}

// Probes under the tracks, over the region, and at each control point, so that no bump falls between two.
bool cb_carries(cb_arena *arena, const cb_carrier *carrier, const cb_region *region, cb_vec2 uv, double reach,
                const cb_tolerances *tolerances) {
    const cb_surface *own = region->carrier.surface;
    if (own == carrier->surface) return true;
    const cb_borders *borders = &region->borders;
    for (const cb_border *border = borders->items; border < borders->items + borders->count; border++)
        for (int i = 0; i < border->count; i++)
            if (!cb_carrier_reaches(carrier, cb_carrier_point(&region->carrier, border->track[i].uv), reach, tolerances,
                                    &uv))
                return false;
    cb_samples samples = cb_region_samples(arena, region);
    for (int i = 0; i < samples.count; i++)
        if (!cb_carrier_reaches(carrier, samples.items[i].point, reach, tolerances, &uv)) return false;
    for (int j = 0; j < 2 * own->basis[1].count - 1; j++)
        for (int i = 0; i < 2 * own->basis[0].count - 1; i++) {
            cb_vec2 at = {probe_along(&own->basis[0], i), probe_along(&own->basis[1], j)};
            if (cb_region_contains(region, at) &&
                !cb_carrier_reaches(carrier, cb_surface_point(own, at), reach, tolerances, &uv))
                return false;
        }
    return true;
}
