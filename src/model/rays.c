#include "model/rays.h"

#include "intersect/pierce.h"

// A ray that meets a face at a smaller cosine is too easily misjudged.
static const double LEAST_COSINE = 0.02;

bool cb_aim_ray(cb_arena *arena, const cb_regions *regions, cb_ints members, int attempt, cb_ray *ray) {
    double place = fmod(0.43 + attempt * 0.5698402909980532, 1) * members.count;
    cb_samples samples = cb_region_samples(arena, &regions->items[members.items[(int)place]]);
    if (samples.count)
        *ray = (cb_ray){samples.items[(int)(fmod(place, 1) * samples.count)].point, cb_scattered_direction(attempt)};
    return samples.count > 0;
}

// Samples miss some of a bulge, which the control points bound.
cb_box cb_region_room(const cb_region *region, cb_box box, const cb_tolerances *tolerances) {
    cb_box hull = cb_surface_box(region->carrier.surface), wide = cb_box_widen(box, cb_box_diagonal(box) / 4);
    box.low = (cb_vec3){cb_max(hull.low.x, wide.low.x), cb_max(hull.low.y, wide.low.y), cb_max(hull.low.z, wide.low.z)};
    box.high =
        (cb_vec3){cb_min(hull.high.x, wide.high.x), cb_min(hull.high.y, wide.high.y), cb_min(hull.high.z, wide.high.z)};
    return cb_box_widen(box, tolerances->gap);
}

bool cb_cross_target(cb_target *target, cb_ray ray) {
    cb_arena *arena = target->arena;
    if (!target->indices) target->indices = CB_NEW(arena, const cb_surface_index *, target->members.count);
    target->crossings.count = 0;
    for (int k = 0; k < target->members.count; k++) {
        int r = target->members.items[k];
        const cb_region *region = &target->regions->items[r];
        if (!cb_line_meets_box(ray.origin, ray.direction, target->rooms[r])) continue;
        if (!target->indices[k]) target->indices[k] = cb_surface_index_new(arena, region->carrier.surface);
        cb_hits hits = cb_pierce(arena, target->indices[k], ray.origin, ray.direction, -INFINITY, INFINITY,
                                 target->tolerances->point);
        for (int i = 0; i < hits.count; i++) {
            if (!cb_region_contains(region, hits.items[i].uv)) continue;
            double cosine = cb_dot(cb_carrier_normal(&region->carrier, hits.items[i].uv), ray.direction);
            if (fabs(cosine) < LEAST_COSINE) return false;
            CB_PUSH(arena, target->crossings, (cb_ranked){hits.items[i].t, 2 * r + (cosine > 0)});
        }
    }
    cb_sort_ranked(target->crossings.items, target->crossings.count);
    return true;
}
