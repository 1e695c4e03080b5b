#include "trim/contact.h"

#include "base/sets.h"
#include "intersect/closest.h"
#include "intersect/curve_surface.h"
#include "trim/crossings.h"

// The shares of its length at which a curve is tested: none in a place of symmetry.
static const double PROBES[] = {CB_OFF_CENTRE, 0.213, 0.791};
// About what finding the closest points to a doubt costs.
enum { EFFORT_OF_DOUBT = 1000 };

typedef struct clipper {
    cb_arena *arena, *scratch;
    const cb_field *fields[2];
    const cb_tolerances *tolerances;
    cb_contact *contact;
    cb_effort *effort;
} clipper;

static bool lies_in_both(const clipper *self, cb_contact_place place, cb_standing least) {
    for (int k = 0; k < 2; k++)
        if (cb_field_locate(self->fields[k], (cb_station){0, place.point, place.uv[k]}).side < least) return false;
    return true;
}

static cb_contact_place place_of_site(const cb_site *site) {
    return (cb_contact_place){cb_site_point(site), {site->feet[0].uv, site->feet[1].uv}};
}

static cb_station station_on(const clipper *self, const cb_contact_curve *curve, int k, double t) {
    return cb_border_station(&curve->fences[k].border, self->fields[k]->carrier, t, self->tolerances);
}

static cb_contact_place place_on(const clipper *self, const cb_contact_curve *curve, double t) {
    cb_station first = station_on(self, curve, 0, t);
    return (cb_contact_place){first.point, {first.uv, station_on(self, curve, 1, t).uv}};
}

// The ends of the curve and its crossings with borders, no two within a sliver. The parameter is nearly the length.
static cb_doubles find_cuts(const clipper *self, const cb_contact_curve *curve) {
    double start = cb_border_start(&curve->fences[0].border).t, end = cb_border_end(&curve->fences[0].border).t;
    cb_doubles cuts = {0};
    CB_PUSH(self->scratch, cuts, start);
    CB_PUSH(self->scratch, cuts, end);
    for (int k = 0; k < 2; k++)
        for (int i = 0; curve->along[k] < 0 && i < self->fields[k]->fences.count; i++)
            cb_add_crossings(self->scratch, self->fields[k], &curve->fences[k], &self->fields[k]->fences.items[i],
                             &cuts);
    cuts.count = cb_sort_distinct(cuts.items, cuts.count, self->tolerances->sliver);
    if (cuts.count > 1) cuts.items[cuts.count - 1] = end;
    return cuts;
}

// Whether the part between two cuts lies in one region. It sets `along` for that region.
static bool locate_part(const clipper *self, cb_contact_curve *part, int k, double from, double to) {
    if (part->along[k] >= 0) return true;
    bool inside = false;
    for (int i = CB_COUNT(PROBES) - 1; i >= 0; i--) {
        cb_whereabouts at = cb_field_locate(self->fields[k], station_on(self, part, k, cb_mix(from, to, PROBES[i])));
        if (at.side == CB_OUTSIDE) return false;
        inside |= at.side == CB_INSIDE;
        part->along[k] = inside ? -1 : at.fence;
    }
    return true;
}

static bool keep_part(const clipper *self, cb_contact_curve part, double from, double to) {
    if (!locate_part(self, &part, 0, from, to) || !locate_part(self, &part, 1, from, to)) return false;
    // A loose edge stands for the curve that runs beside it.
    for (int k = 0; k < 2 && part.planes[0]; k++)
        if (part.along[k] >= 0 && self->fields[k]->fences.items[part.along[k]].loose) return true;
    for (int k = 0; k < 2; k++) {
        cb_border border = cb_border_part(self->arena, &part.fences[k].border, station_on(self, &part, k, from),
                                          station_on(self, &part, k, to));
        part.fences[k] = cb_fence_new(border, part.fences[k].reach, self->tolerances);
    }
    CB_PUSH(self->arena, self->contact->curves, part);
    return true;
}

// A cut with no kept part beside it may still be a point in which the regions touch.
static void clip(const clipper *self, const cb_contact_curve *curve) {
    cb_doubles cuts = find_cuts(self, curve);
    bool before = false;
    for (int i = 0; i < cuts.count; i++) {
        bool after = i + 1 < cuts.count && keep_part(self, *curve, cuts.items[i], cuts.items[i + 1]);
        cb_contact_place place = place_on(self, curve, cuts.items[i]);
        if (!before && !after && lies_in_both(self, place, CB_ON_BORDER))
            CB_PUSH(self->arena, self->contact->points, place);
        before = after;
    }
}

static void clip_branch(const clipper *self, const cb_branch *branch) {
    cb_contact_curve curve = {.planes = {branch->plane[0], branch->plane[1]}, {-1, -1}, branch->tangent};
    double end = cb_curve_end(branch->space);
    // The curves in (u,v) are as near to the feet as the curve in space is to the surfaces.
    cb_tolerances fitted = *self->tolerances;
    fitted.solve = fitted.curve;
    for (int k = 0; k < 2; k++) {
        cb_border border =
            cb_border_along(self->scratch, self->fields[k]->carrier, branch->space, branch->plane[k], 0, end, &fitted);
        curve.fences[k] = cb_fence_new(border, self->tolerances->sliver, self->tolerances);
    }
    clip(self, &curve);
}

// The run of a border of region k within the other surface, as a curve on both.
static cb_contact_curve curve_of_run(const clipper *self, int k, int index, cb_meeting run) {
    const cb_fence *own = &self->fields[k]->fences.items[index];
    cb_contact_curve curve = {.along = {-1, -1}, .tangent = true};
    curve.along[k] = index;
    curve.fences[k] = *own;
    cb_border borders[2];
    borders[k] = cb_border_part(self->scratch, &own->border, station_on(self, &curve, k, run.from),
                                station_on(self, &curve, k, run.to));
    const cb_carrier *other = self->fields[!k]->carrier;
    double middle = (run.from + run.to) / 2;
    for (int i = 0; borders[k].track[i].t < middle; i++)
        cb_carrier_project(other, borders[k].track[i].point, self->tolerances->solve, &run.foot.uv);
    borders[!k] =
        cb_border_new(self->scratch, other, own->border.curve, run.from, run.to, run.foot.uv, self->tolerances);
    for (int side = 0; side < 2; side++) curve.fences[side] = cb_fence_new(borders[side], own->reach, self->tolerances);
    return curve;
}

// Whether both regions have material on the same side of a curve that runs along a border of region k.
static bool bounds_overlap(const clipper *self, const cb_contact_curve *curve, int k, cb_contact_place *place) {
    *place = place_on(self, curve, cb_border_parameter(&curve->fences[0].border, PROBES[0]));
    if (curve->along[!k] < 0) return true;
    // A stub at a corner lies on both the borders that meet there.
    double reach = cb_max(curve->fences[0].reach, self->fields[!k]->fences.items[curve->along[!k]].reach);
    if (cb_border_length(&curve->fences[0].border) <= CB_CONTACT_ZONE * reach) return false;
    cb_vec3 inward[2];
    for (int side = 0; side < 2; side++) {
        const cb_border *border = &self->fields[side]->fences.items[curve->along[side]].border;
        cb_station foot;
        cb_field_border_distance(self->fields[side], border, (cb_station){0, place->point, place->uv[side]}, &foot);
        inward[side] = cb_border_inward(border, self->fields[side]->carrier, foot);
    }
    return cb_dot(inward[0], inward[1]) > 0;
}

// The loose borders of region k are contacts where they run in the other region. So are all its borders if the surfaces
// are `flush`, since they then bound the area that the regions share.
static void clip_borders(const clipper *self, int k, const cb_spans *other, cb_box within, bool flush,
                         cb_places *doubts) {
    cb_contact *contact = self->contact;
    cb_facets facets = cb_facets_new(self->scratch, other);
    facets.effort = self->effort;
    int first = contact->curves.count;
    for (int i = 0; i < self->fields[k]->fences.count; i++) {
        const cb_fence *fence = &self->fields[k]->fences.items[i];
        if (!(flush || fence->loose) || !cb_boxes_meet(fence->box, within)) continue;
        const cb_spans *edge = cb_spans_of_curve(self->scratch, fence->border.curve);
        cb_meetings found = cb_curve_meets_surface(self->scratch, edge, &facets, within, fence->reach);
        if (!found.resolved) CB_PUSH(self->scratch, *doubts, found.doubt);
        for (int j = 0; j < found.list.count; j++) {
            if (found.list.items[j].from == found.list.items[j].to) continue;
            cb_contact_curve curve = curve_of_run(self, k, i, found.list.items[j]);
            clip(self, &curve);
        }
    }
    cb_contact_place place;
    for (int i = first; flush && i < contact->curves.count && !contact->overlaps.count; i++)
        if (bounds_overlap(self, &contact->curves.items[i], k, &place)) CB_PUSH(self->arena, contact->overlaps, place);
}

// Keeps the doubts that are in or near both regions, and of those that lie close together the first.
static void clip_doubts(const clipper *self, const cb_spans *const spans[2], cb_places doubts) {
    const cb_surface_index *indices[2];
    for (int k = 0; k < 2; k++) indices[k] = cb_surface_index_new(self->scratch, spans[k]->carrier.surface);
    cb_contact_places *kept = &self->contact->doubts;
    double gap = self->tolerances->gap;
    for (int i = 0; i < doubts.count; i++) {
        cb_contact_place place = {.point = doubts.items[i]};
        cb_spend(self->effort, EFFORT_OF_DOUBT);
        bool matters = true;
        for (int j = 0; j < kept->count && matters; j++) matters = cb_distance(kept->items[j].point, place.point) > gap;
        for (int k = 0; k < 2 && matters; k++) {
            cb_closest nearest = cb_closest_point(self->scratch, indices[k], place.point, self->tolerances->point);
            cb_station foot = {0, nearest.point, place.uv[k] = nearest.uv};
            matters = cb_field_locate(self->fields[k], foot).side != CB_OUTSIDE ||
                      cb_field_clearance(self->fields[k], foot, gap) < gap;
        }
        if (matters) CB_PUSH(self->arena, *kept, place);
    }
}

static cb_box common_box(cb_box a, cb_box b) {
    cb_box swapped = cb_box_join((cb_box){a.high, a.low}, (cb_box){b.high, b.low});
    return (cb_box){swapped.high, swapped.low};
}

void cb_find_contact(cb_arena *arena, const cb_operand *const operands[2], const cb_spans *const spans[2],
                     cb_effort *effort, cb_contact *contact) {
    const cb_tolerances *tolerances = operands[0]->field.tolerances;
    clipper self = {arena, cb_arena_child(arena), {&operands[0]->field, &operands[1]->field}, tolerances, contact,
                    effort};
    cb_intersection_task task = {{spans[0], spans[1]},
                                 common_box(operands[0]->box, operands[1]->box),
                                 .touch = tolerances->point,
                                 .tolerance = tolerances->curve,
                                 effort};
    cb_intersection found = cb_intersect_surfaces(arena, &task);
    for (int i = 0; i < found.branches.count; i++) clip_branch(&self, &found.branches.items[i]);
    for (int i = 0; i < found.points.count; i++)
        if (lies_in_both(&self, place_of_site(&found.points.items[i]), CB_ON_BORDER))
            CB_PUSH(arena, contact->points, place_of_site(&found.points.items[i]));
    for (int i = 0; i < found.overlaps.count && !contact->overlaps.count; i++)
        if (lies_in_both(&self, place_of_site(&found.overlaps.items[i]), CB_INSIDE))
            CB_PUSH(arena, contact->overlaps, place_of_site(&found.overlaps.items[i]));
    for (int k = 0; k < 2; k++) clip_borders(&self, k, spans[!k], task.within, found.overlaps.count, &found.doubts);
    if (found.doubts.count) clip_doubts(&self, spans, found.doubts);
    cb_arena_free(self.scratch);
}
