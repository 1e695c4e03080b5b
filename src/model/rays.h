// Lines through a set of regions, which tell the inside from the outside.
#ifndef CB_RAYS_H
#define CB_RAYS_H

#include "base/sets.h"
#include "intersect/surface_index.h"
#include "model/region.h"

enum { CB_MOST_RAYS = 40 };

typedef struct cb_ray {
    cb_vec3 origin, direction;
} cb_ray;

// Each attempt goes another way through another sample of the members. False if it finds no sample.
bool cb_aim_ray(cb_arena *arena, const cb_regions *regions, cb_ints members, int attempt, cb_ray *ray);

// A box with all of the region, from the one of cb_region_box.
cb_box cb_region_room(const cb_region *region, cb_box box, const cb_tolerances *tolerances);

typedef struct cb_target {
    cb_arena *arena;
    const cb_regions *regions;
    const cb_box *rooms; // by region
    cb_ints members;
    const cb_tolerances *tolerances;
    const cb_surface_index **indices; // by member; made when a ray first comes near
    // Of the last ray, in order. The index is twice the region, plus 1 if the ray goes the way of Su x Sv.
    cb_ranking crossings;
} cb_target;

// The last two members of the target start as zero. False if the ray grazes a region.
bool cb_cross_target(cb_target *target, cb_ray ray);

#endif
