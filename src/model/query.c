#include "model/query.h"

#include "base/parallel.h"
#include "base/sets.h"

// As shares of the model's size: how much nearer another point may be, and how near a line must come to touch.
static const double CLOSEST_SLACK = 1e-11, TOUCH = 1e-9;
// Within this many times the tracks' sag of a border, its curve decides what is inside.
static const double UNSURE_BAND = 3;

typedef struct rim_piece {
    const cb_region *region;
    const cb_border *border;
    const cb_surface_index *strip; // the border's curve as a surface without width
} rim_piece;

typedef struct indexed_face {
    const cb_face *face;
    const cb_surface_index *surface;
    const cb_region *regions; // one, or one for each subsurface; none if nothing is trimmed away
    int region_count;
    CB_LIST(rim_piece) rim;
} indexed_face;

struct cb_face_index {
    CB_LIST(indexed_face) faces;
    cb_tolerances tolerances;
};

static const cb_surface_index *strip_of(cb_arena *arena, const cb_border *border) {
    double start = cb_border_start(border).t, end = cb_border_end(border).t;
    const cb_curve *curve = cb_curve_restrict(arena, border->curve, cb_min(start, end), cb_max(start, end));
    int count = curve->basis.count;
    cb_vec4 *points = CB_NEW(arena, cb_vec4, 2 * count);
    for (int i = 0; i < count; i++) points[i] = points[i + count] = curve->points[i];
    return cb_surface_index_new(arena,
                                cb_surface_from_weighted(arena, curve->basis, cb_basis_even(arena, 1, 2), points));
}

static void prepare_face(cb_arena *arena, int index, void *data) {
    indexed_face *self = &((cb_face_index *)data)->faces.items[index];
    self->surface = cb_surface_index_new(arena, self->face->surface);
    if (!self->face->loops.count && !self->face->subsurfaces.count) self->region_count = 0;
    for (const cb_region *region = self->regions; region < self->regions + self->region_count; region++)
        for (int i = 0; i < region->borders.count; i++) {
            const cb_border *border = &region->borders.items[i];
            if (cb_border_start(border).t != cb_border_end(border).t)
                CB_PUSH(arena, self->rim, (rim_piece){region, border, strip_of(arena, border)});
        }
}

const cb_face_index *cb_face_index_new(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances) {
    cb_face_index *index = CB_NEW(arena, cb_face_index, 1);
    index->tolerances = *tolerances;
    for (int i = 0; i < regions->count; i++) {
        const cb_region *region = &regions->items[i];
        if (i == 0 || region->face != region[-1].face)
            CB_PUSH(arena, index->faces, (indexed_face){.face = region->face, .regions = region});
        index->faces.items[index->faces.count - 1].region_count++;
    }
    cb_parallel(arena, index->faces.count, prepare_face, index);
    return index;
}

const cb_face_index *cb_face_index_of_whole(cb_arena *arena, const cb_face *faces, int count) {
    cb_face_index *index = CB_NEW(arena, cb_face_index, 1);
    cb_box box = cb_box_empty();
    for (int i = 0; i < count; i++) {
        box = cb_box_join(box, cb_surface_box(faces[i].surface));
        CB_PUSH(arena, index->faces,
                (indexed_face){&faces[i], .surface = cb_surface_index_new(arena, faces[i].surface)});
    }
    index->tolerances = cb_tolerances_new(cb_box_diagonal(box), 0, 0);
    return index;
}

// Near a border its left side decides. At a corner, or between the banks of a seam, the nearest borders decide
// together.
static bool region_holds(const cb_region *region, cb_vec2 uv, double margin, const cb_tolerances *tolerances) {
    cb_vec3 point = cb_carrier_point(&region->carrier, uv), normal = cb_carrier_normal(&region->carrier, uv);
    double band = UNSURE_BAND * tolerances->track, nearest = band, depth = 0;
    for (int i = 0; i < region->borders.count; i++) {
        const cb_border *border = &region->borders.items[i];
        double t, distance = cb_border_nearest(border, point, &t);
        if (distance > nearest + tolerances->point) continue;
        if (distance < nearest - tolerances->point) depth = 0;
        nearest = cb_min(nearest, distance);
        depth +=
            cb_dot(cb_sub(point, cb_curve_point(border->curve, t)), cb_cross(normal, cb_border_direction(border, t)));
    }
    return nearest < band ? depth >= -margin - tolerances->solve : cb_region_contains(region, uv);
}

typedef struct trimming {
    const indexed_face *face;
    const cb_tolerances *tolerances;
    double margin; // a place this far outside still counts
} trimming;

static bool face_holds(cb_vec2 uv, void *data) {
    const trimming *self = data;
    for (int i = 0; i < self->face->region_count; i++)
        if (region_holds(&self->face->regions[i], uv, self->margin, self->tolerances)) return true;
    return self->face->region_count == 0;
}

// The border's curve may lie a little off the surface, so the result is the place of the surface beneath it.
static void approach_rim(cb_arena *arena, const trimming *self, cb_vec3 point, double slack, cb_closest *best) {
    const rim_piece *nearest = NULL;
    cb_closest on_curve = *best;
    for (int i = 0; i < self->face->rim.count; i++)
        if (cb_closest_within(arena, self->face->rim.items[i].strip, point, slack, NULL, NULL, &on_curve))
            nearest = &self->face->rim.items[i];
    if (!nearest) return;
    const cb_carrier *carrier = &nearest->region->carrier;
    cb_vec2 uv =
        cb_carrier_wrap(carrier, cb_border_station(nearest->border, carrier, on_curve.uv.x, self->tolerances).uv);
    cb_vec3 foot = cb_carrier_point(carrier, uv);
    if (cb_distance(foot, point) < best->distance) *best = (cb_closest){uv, foot, cb_distance(foot, point)};
}

static void approach_face(cb_arena *arena, const cb_face_index *index, const indexed_face *face, cb_vec3 point,
                          cb_face_point *best) {
    trimming trim = {face, &index->tolerances, 0};
    double slack = CLOSEST_SLACK * index->tolerances.diagonal;
    cb_closest found = best->closest;
    if (!cb_closest_within(arena, face->surface, point, slack, NULL, NULL, &found)) return;
    if (!face_holds(found.uv, &trim)) {
        found = best->closest;
        approach_rim(arena, &trim, point, slack, &found);
        // A point that only rounding in the borders makes nearer is not worth the search.
        cb_closest_within(arena, face->surface, point, index->tolerances.solve, face_holds, &trim, &found);
    }
    if (found.distance < best->closest.distance) *best = (cb_face_point){face->face, found};
}

cb_face_point cb_closest_on_faces(cb_arena *arena, const cb_face_index *index, cb_vec3 point) {
    // A good first guess lets the boxes dismiss most other faces.
    int first = 0;
    double least = INFINITY;
    for (int i = 0; i < index->faces.count; i++) {
        cb_box box = index->faces.items[i].surface->nodes->box;
        double guess = cb_box_distance(box, point) + cb_distance(cb_box_centre(box), point);
        if (guess >= least) continue;
        least = guess;
        first = i;
    }
    cb_face_point best = {.closest.distance = INFINITY};
    approach_face(arena, index, &index->faces.items[first], point, &best);
    for (int i = 0; i < index->faces.count; i++)
        if (i != first && cb_box_distance(index->faces.items[i].surface->nodes->box, point) < best.closest.distance)
            approach_face(arena, index, &index->faces.items[i], point, &best);
    return best;
}

typedef struct piercing {
    cb_arena *arena;
    trimming trim;
    cb_vec3 origin, direction;
    cb_face_hits hits;
} piercing;

static cb_hit hit_within(const piercing *self, double t) {
    cb_closest foot =
        cb_closest_point(self->arena, self->trim.face->surface, cb_add_scaled(self->origin, self->direction, t),
                         CLOSEST_SLACK * self->trim.tolerances->diagonal);
    return (cb_hit){.t = t, .uv = foot.uv, .point = foot.point, .tangent = true};
}

// The line lies within the surface from `from` to `to`. The borders cut that into parts that are wholly in or out.
static void trim_stretch(piercing *self, double from, double to) {
    const indexed_face *face = self->trim.face;
    double reach = self->trim.tolerances->point;
    cb_doubles cuts = {0};
    CB_PUSH(self->arena, cuts, from);
    CB_PUSH(self->arena, cuts, to);
    for (int i = 0; i < face->rim.count; i++) {
        cb_hits crossings =
            cb_pierce(self->arena, face->rim.items[i].strip, self->origin, self->direction, from, to, reach);
        for (int k = 0; k < crossings.count; k++) CB_PUSH(self->arena, cuts, crossings.items[k].t);
    }
    cuts.count = cb_sort_distinct(cuts.items, cuts.count, 0);
    bool running = false;
    for (int i = 0; i < cuts.count; i++) {
        double t = cuts.items[i], next = i + 1 < cuts.count ? cuts.items[i + 1] : t;
        bool inside = face_holds(hit_within(self, (t + next) / 2).uv, &self->trim);
        // A part that is too short to judge changes nothing.
        if (next > t && (next - t) * cb_length(self->direction) <= reach) continue;
        if (!running && (inside || face_holds(hit_within(self, t).uv, &self->trim)))
            CB_PUSH(self->arena, self->hits, (cb_face_hit){face->face, hit_within(self, t), t});
        if (inside && self->hits.count) self->hits.items[self->hits.count - 1].t_end = next;
        running = inside;
    }
}

cb_face_hits cb_pierce_faces(cb_arena *arena, const cb_face_index *index, cb_vec3 origin, cb_vec3 direction,
                             double from, double to) {
    // The margin keeps a line from slipping between two faces that share an edge.
    piercing self = {
        cb_arena_child(arena), {NULL, &index->tolerances, index->tolerances.curve}, origin, direction, {0}};
    for (int i = 0; i < index->faces.count; i++) {
        const indexed_face *face = self.trim.face = &index->faces.items[i];
        cb_hits hits =
            cb_pierce(self.arena, face->surface, origin, direction, from, to, TOUCH * index->tolerances.diagonal);
        for (int k = 0; k < hits.count; k++) {
            cb_hit hit = hits.items[k];
            if (hit.runs_on)
                trim_stretch(&self, hit.t, hits.items[++k].t);
            else if (face_holds(hit.uv, &self.trim))
                CB_PUSH(self.arena, self.hits, (cb_face_hit){face->face, hit, hit.t});
        }
    }
    int count = self.hits.count;
    cb_ranked *order = CB_NEW(self.arena, cb_ranked, count);
    for (int i = 0; i < count; i++) order[i] = (cb_ranked){self.hits.items[i].hit.t, i};
    cb_sort_ranked(order, count);
    cb_face_hits sorted = {CB_NEW(arena, cb_face_hit, count), count, count};
    for (int i = 0; i < count; i++) sorted.items[i] = self.hits.items[order[i].index];
    cb_arena_free(self.arena);
    return sorted;
}
