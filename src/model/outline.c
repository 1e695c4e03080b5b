#include "model/outline.h"

#include "base/parallel.h"
#include "model/chains.h"
#include "model/directions.h"

// Loops further than this many gaps from their surface belong to another one.
static const double FURTHEST_LOOP = 10;
// Of the domain.
static const double ON_SEAM = 1e-6;
enum { SIZING_STEPS = 8, FACES_AT_ONCE = 64 };

static cb_box add_curve(cb_box box, const cb_curve *curve, const cb_surface *surface) {
    if (!surface && curve->basis.degree == 1) return cb_box_join(box, cb_curve_box(curve));
    for (int i = 0; i <= SIZING_STEPS; i++) {
        cb_vec3 point =
            cb_curve_point(curve, cb_mix(cb_curve_start(curve), cb_curve_end(curve), (double)i / SIZING_STEPS));
        if (surface) {
            cb_carrier plain = {.surface = surface, .low = cb_surface_low(surface), .high = cb_surface_high(surface)};
            point = cb_carrier_point(&plain, cb_flat(point));
        }
        box = cb_box_add(box, point);
    }
    return box;
}

typedef struct sizing {
    const cb_faces *faces;
    cb_box *boxes; // by range
} sizing;

static void size_faces(cb_arena *arena, int first, int end, void *data) {
    (void)arena;
    const sizing *job = data;
    cb_box box = cb_box_empty();
    for (int f = first; f < end; f++) {
        const cb_face *face = &job->faces->list.items[f];
        if (face->bounds == CB_BOUNDS_HOLES || face->loops.count == 0)
            box = cb_box_join(box, cb_surface_box(face->surface));
        for (int l = 0; l < face->loops.count; l++) {
            const cb_loop *loop = &face->loops.items[l];
            const cb_trims *trims = loop->space.count ? &loop->space : &loop->plane;
            for (int i = 0; i < trims->count; i++)
                box = add_curve(box, trims->items[i].curve, loop->space.count ? NULL : face->surface);
        }
    }
    job->boxes[first / FACES_AT_ONCE] = box;
}

double cb_rough_diagonal(cb_arena *arena, const cb_faces *faces) {
    int ranges = cb_range_count(faces->list.count, FACES_AT_ONCE);
    sizing job = {faces, CB_NEW(arena, cb_box, ranges)};
    cb_parallel_ranges(arena, faces->list.count, FACES_AT_ONCE, size_faces, &job);
    cb_box box = cb_box_empty();
    for (int i = 0; i < ranges; i++) box = cb_box_join(box, job.boxes[i]);
    return cb_box_diagonal(box);
}

static cb_loop loop_of_subsurface(cb_arena *arena, const cb_surface *map) {
    cb_loop loop = {0};
    for (int side = 0; side < 4; side++) { // v lowest, u highest, v highest, u lowest
        int axis = side % 2 == 0;
        double value = cb_at2(side == 1 || side == 2 ? cb_surface_high(map) : cb_surface_low(map), axis);
        CB_PUSH(arena, loop.plane,
                (cb_trim){.curve = cb_surface_isocurve(arena, map, axis, value), .reversed = side >= 2});
    }
    return loop;
}

// One region to be: a face, or one of its subsurfaces.
typedef struct outline {
    cb_region region;
    const cb_surface *subsurface;
    cb_box box;
    cb_fault fault;
} outline;

typedef struct outlines {
    CB_LIST(outline) list;
    cb_tolerances tolerances;
} outlines;

static void append(cb_arena *arena, cb_borders *borders, cb_borders more) {
    for (int i = 0; i < more.count; i++) CB_PUSH(arena, *borders, more.items[i]);
}

// A loop that only runs up and down the whole seam means the whole surface. Exporters leave out ends that enclose
// nothing, such as a knife edge.
static bool is_whole_seam(const cb_carrier *carrier, cb_borders chain) {
    cb_vec2 size = cb_sub2(carrier->high, carrier->low);
    for (int axis = 0; axis < 2; axis++) {
        double off = 0, low = INFINITY, high = -INFINITY;
        for (int k = 0; k < chain.count && cb_at2(carrier->period, axis) > 0; k++)
            for (int i = 0; i < chain.items[k].count; i++) {
                cb_vec2 uv =
                    cb_sub2(cb_carrier_unwrap(carrier, chain.items[k].track[i].uv, carrier->low), carrier->low);
                off = cb_max(off, fabs(cb_at2(uv, axis)));
                low = cb_min(low, cb_at2(uv, !axis));
                high = cb_max(high, cb_at2(uv, !axis));
            }
        if (off <= ON_SEAM * cb_at2(size, axis) && high - low >= (1 - ON_SEAM) * cb_at2(size, !axis)) return true;
    }
    return false;
}

static void outline_one(cb_arena *arena, int index, void *data) {
    outlines *all = data;
    outline *self = &all->list.items[index];
    const cb_face *face = self->region.face;
    cb_arena *scratch = cb_arena_child(arena);
    cb_tracer tracer = {face, cb_carrier_for_region(face->surface, &all->tolerances), &all->tolerances, scratch, NULL};
    cb_loop own = self->subsurface ? loop_of_subsurface(scratch, self->subsurface) : (cb_loop){0};
    const cb_loop *loops = self->subsurface ? &own : face->loops.items;
    int count = self->subsurface ? 1 : face->loops.count;
    cb_bounds bounds = self->subsurface ? CB_BOUNDS_OUTER_FIRST : count ? face->bounds : CB_BOUNDS_HOLES;

    cb_borders *chains = CB_NEW(scratch, cb_borders, count);
    for (int i = 0; i < count; i++) {
        double offset = 0;
        chains[i] = cb_chain_of_loop(arena, &tracer, &loops[i], &offset);
        if (offset > FURTHEST_LOOP * all->tolerances.gap)
            self->fault = (cb_fault){face, cb_border_start(&chains[i].items[0]).point,
                                     cb_format(arena, "a loop lies %.3g from its surface", offset)};
    }
    if (count == 1 && bounds != CB_BOUNDS_HOLES && is_whole_seam(&tracer.carrier, chains[0])) {
        count = 0;
        bounds = CB_BOUNDS_HOLES;
    }
    cb_direct_chains(arena, &tracer.carrier, bounds, chains, count);
    cb_region *region = &self->region;
    region->carrier = tracer.carrier;
    if (bounds == CB_BOUNDS_HOLES) region->borders = cb_chain_of_rim(arena, &tracer);
    for (int i = 0; i < count; i++) append(arena, &region->borders, chains[i]);
    // Without borders a region means the whole surface, but loops that shrank to points bound nothing.
    bool closed = tracer.carrier.period.x > 0 || tracer.carrier.period.y > 0;
    if (region->borders.count == 0 && !(closed && bounds == CB_BOUNDS_HOLES)) {
        cb_warn(arena, "%s: %s: the face has no area; left it out", face->file, face->entity);
        region->face = NULL;
    } else {
        self->box = cb_region_box(scratch, region);
    }
    cb_arena_free(scratch);
}

cb_regions cb_trace_faces(cb_arena *arena, const cb_faces *faces, const bool *skipped, const cb_tolerances *tolerances,
                          cb_faults *faults, cb_box *box) {
    outlines all = {.tolerances = *tolerances};
    for (int f = 0; f < faces->list.count; f++) {
        const cb_face *face = &faces->list.items[f];
        if (skipped && skipped[f]) continue;
        cb_region region = {.face = face, .reversed = face->reversed, .body = face->body, .solid = face->solid};
        for (int i = 0; i < cb_max_int(1, face->subsurfaces.count); i++)
            CB_PUSH(
                arena, all.list,
                (outline){.region = region, .subsurface = face->subsurfaces.count ? face->subsurfaces.items[i] : NULL});
    }
    cb_parallel(arena, all.list.count, outline_one, &all);

    cb_regions regions = {0};
    *box = cb_box_empty();
    for (int i = 0; i < all.list.count; i++) {
        const outline *one = &all.list.items[i];
        if (one->fault.cause) CB_PUSH(arena, *faults, one->fault);
        if (one->fault.cause || !one->region.face) continue;
        CB_PUSH(arena, regions, one->region);
        *box = cb_box_join(*box, one->box);
    }
    return regions;
}

cb_regions cb_outline_faces(cb_arena *arena, const cb_faces *faces, double fit, double gap, cb_tolerances *tolerances,
                            cb_faults *faults) {
    cb_tolerances rough = cb_tolerances_new(cb_rough_diagonal(arena, faces), fit, gap);
    cb_box box;
    cb_regions regions = cb_trace_faces(arena, faces, NULL, &rough, faults, &box);
    *tolerances = cb_tolerances_new(cb_box_diagonal(box), fit, gap);
    return regions;
}
