#include "model/debris.h"

#include "base/box_tree.h"
#include "base/sets.h"
#include "intersect/closest.h"

enum { PROBES = 7 };

static cb_vec3 point_along(const cb_border *border, double share) {
    return cb_curve_point(border->curve, cb_border_parameter(border, share));
}

static bool near_border(const cb_region *region, int except, cb_vec3 point, double reach) {
    double t;
    for (int i = 0; i < region->borders.count; i++)
        if (i != except && cb_border_nearest(&region->borders.items[i], point, &t) <= reach) return true;
    return false;
}

// A closed surface that is cut open along one edge also has each border next to another, but it is not thin.
static bool surface_hugs_borders(const cb_region *region, double width) {
    cb_box domain = cb_region_domain(region);
    for (int i = 1; i <= PROBES; i++) {
        cb_vec2 uv = cb_flat(cb_mix3(domain.low, domain.high, i / (PROBES + 1.0)));
        if (cb_region_contains(region, uv) &&
            !near_border(region, -1, cb_carrier_point(&region->carrier, uv), 20 * width))
            return false;
    }
    return true;
}

bool cb_region_is_sliver(const cb_region *region, double width) {
    if (cb_min(region->carrier.width.x, region->carrier.width.y) <= width) return true;
    for (int k = 0; k < region->borders.count; k++) {
        const cb_border *border = &region->borders.items[k];
        if (cb_border_length(border) <= CB_PI * width) continue;
        for (int i = 1; i <= PROBES; i++)
            if (!near_border(region, k, point_along(border, i / (PROBES + 1.0)), width)) return false;
    }
    return region->borders.count > 0 && surface_hugs_borders(region, width);
}

static bool borders_lie_on(const cb_region *a, const cb_region *b, double reach) {
    for (int i = 0; i < a->borders.count; i++)
        if (!near_border(b, -1, point_along(&a->borders.items[i], 0.4), reach)) return false;
    return true;
}

static bool surface_lies_on(cb_arena *arena, const cb_region *a, const cb_region *b, const cb_tolerances *tolerances) {
    cb_samples samples = cb_region_samples(arena, a);
    if (samples.count == 0) return false;
    cb_vec3 point = samples.items[samples.count / 2].point;
    const cb_surface_index *index = cb_surface_index_new(arena, b->carrier.surface);
    cb_closest found = cb_closest_point(arena, index, point, tolerances->curve);
    return found.distance <= tolerances->sliver && cb_region_contains(b, found.uv);
}

// For each region, whether the file puts it into a body with other faces. Such bodies keep the walls that they share.
static bool *find_members(cb_arena *arena, const cb_regions *regions) {
    int highest = 0;
    for (int i = 0; i < regions->count; i++) highest = cb_max_int(highest, regions->items[i].body);
    const cb_face **firsts = CB_NEW(arena, const cb_face *, highest + 1);
    bool *several = CB_NEW(arena, bool, highest + 1), *members = CB_NEW(arena, bool, regions->count);
    for (const cb_region *region = regions->items; region < regions->items + regions->count; region++) {
        if (!firsts[region->body]) firsts[region->body] = region->face;
        several[region->body] |= region->body > 0 && region->face != firsts[region->body];
    }
    for (int i = 0; i < regions->count; i++) members[i] = several[regions->items[i].body];
    return members;
}

static bool are_twins(cb_arena *arena, const cb_region *a, const cb_region *b, const cb_tolerances *tolerances) {
    return borders_lie_on(a, b, tolerances->sliver) && borders_lie_on(b, a, tolerances->sliver) &&
           surface_lies_on(arena, a, b, tolerances);
}

// Whether two different faces end on one of the region's borders, as they do where two bodies share a wall.
static bool is_shared_wall(const cb_regions *regions, int index, cb_sets twins, cb_ints nearby, double reach) {
    const cb_borders *borders = &regions->items[index].borders;
    int neighbours = 0;
    for (int k = 0; k < borders->count && neighbours < 2; k++) {
        cb_vec3 point = point_along(&borders->items[k], 0.4);
        neighbours = 0;
        for (int i = 0; i < nearby.count; i++) {
            int other = nearby.items[i];
            neighbours += other != index && cb_sets_find(twins, other) == other &&
                          near_border(&regions->items[other], -1, point, reach);
        }
    }
    return neighbours >= 2;
}

int cb_remove_duplicates(cb_arena *arena, cb_regions *regions, const cb_tolerances *tolerances) {
    cb_arena *scratch = cb_arena_child(arena);
    int count = regions->count;
    cb_box *boxes = CB_NEW(scratch, cb_box, count), *corners = CB_NEW(scratch, cb_box, count);
    for (int i = 0; i < count; i++) {
        boxes[i] = cb_box_widen(cb_borders_box(&regions->items[i].borders), 2 * tolerances->track);
        corners[i] = cb_box_widen((cb_box){boxes[i].low, boxes[i].low}, 2 * tolerances->track);
    }
    const cb_box_tree *by_corner = cb_box_tree_new(scratch, corners, count), *by_box = NULL;
    cb_sets twins = cb_sets_new(scratch, count);
    const bool *members = find_members(scratch, regions);
    cb_ints found = {0};
    for (int i = 0; i < count; i++) {
        if (cb_sets_find(twins, i) != i) continue;
        cb_box_tree_find(scratch, by_corner, corners[i], &found);
        for (int k = 0; k < found.count; k++) {
            int j = found.items[k];
            const cb_region *a = &regions->items[i], *b = &regions->items[j];
            if (a->body != b->body && (a->solid || b->solid || (members[i] && members[j]))) continue;
            if (j > i && cb_distance(boxes[i].high, boxes[j].high) <= 4 * tolerances->track &&
                are_twins(scratch, a, b, tolerances))
                cb_sets_join(twins, i, j, false);
        }
    }
    bool *copied = CB_NEW(scratch, bool, count), *dropped = CB_NEW(scratch, bool, count);
    for (int i = 0; i < count; i++) {
        int first = cb_sets_find(twins, i);
        if (first == i) continue;
        if (!by_box) by_box = cb_box_tree_new(scratch, boxes, count);
        cb_box_tree_find(scratch, by_box, boxes[first], &found);
        dropped[i] = copied[first] || !is_shared_wall(regions, first, twins, found, tolerances->sliver);
        copied[first] = true;
    }
    int removed = regions->count = 0;
    for (int i = 0; i < count; i++)
        if (dropped[i])
            removed += 1 + regions->items[i].copies;
        else
            regions->items[regions->count++] = regions->items[i];
    cb_arena_free(scratch);
    return removed;
}
