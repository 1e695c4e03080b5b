#include "trim/field.h"

#include "intersect/curve_surface.h"

// Within this many times the sag of the tracks, the exact borders decide.
static const double NEAR_IN_SAGS = 3;
// A place is moved by at most this share of that sag, and of the domain.
static const double NUDGE = 0.013;
// A wall is this share of the shortest step of its track high, so that it folds nowhere.
static const double WALL_HEIGHT = 0.05;

cb_fence cb_fence_new(cb_border border, double reach, const cb_tolerances *tolerances) {
    return (cb_fence){border, reach, cb_box_widen(cb_border_box(&border), reach + NEAR_IN_SAGS * tolerances->track),
                      false};
}

static bool is_torus(const cb_carrier *carrier) {
    return carrier->period.x > 0 && carrier->period.y > 0;
}

static cb_vec2 period_shift(const cb_field *field, cb_vec2 uv) {
    return cb_sub2(cb_carrier_unwrap(field->carrier, uv, cb_flat(cb_box_centre(field->domain))), uv);
}

// One loop need not part a torus in two. So the chart is cut open along an axis that the region does not go round.
static void open_chart(cb_arena *arena, cb_field *field) {
    int axis = !cb_domain_wraps(field->carrier, field->domain, 1);
    field->chart.carrier.period = cb_on_axis2(axis, 0, cb_at2(field->carrier->period, !axis));
    for (int k = 0; k < field->chart.borders.count; k++) {
        cb_border *border = &field->chart.borders.items[k];
        cb_station *track = CB_COPY(arena, cb_station, border->track, border->count);
        cb_vec2 shift = period_shift(field, track[border->count / 2].uv);
        for (int i = 0; i < border->count; i++) track[i].uv = cb_add2(track[i].uv, shift);
        border->track = track;
    }
}

cb_field cb_field_within(cb_arena *arena, const cb_field *whole, cb_fences fences) {
    cb_field field = {whole->carrier, whole->tolerances, whole->domain, fences, {.carrier = *whole->carrier}};
    for (int i = 0; i < fences.count; i++) CB_PUSH(arena, field.chart.borders, fences.items[i].border);
    if (is_torus(field.carrier)) open_chart(arena, &field);
    return field;
}

double cb_border_offset(const cb_border *border, const cb_carrier *carrier) {
    double offset = 0;
    for (int i = 0; i < border->count; i++)
        offset = cb_max(offset, cb_distance(border->track[i].point, cb_carrier_point(carrier, border->track[i].uv)));
    return offset;
}

cb_field cb_field_of_region(cb_arena *arena, const cb_model *model, int region) {
    const cb_region *whole = &model->regions.items[region];
    const cb_tolerances *tolerances = &model->tolerances;
    cb_fences fences = {0};
    for (int k = 0; k < whole->borders.count; k++) {
        const cb_border *border = &whole->borders.items[k];
        double gap = cb_max(model->edges.items[border->edge].gap, cb_border_offset(border, &whole->carrier));
        double reach = tolerances->sliver + 2 * cb_min(gap, tolerances->gap);
        CB_PUSH(arena, fences, cb_fence_new(*border, reach, tolerances));
    }
    return cb_field_within(arena, &(cb_field){&whole->carrier, tolerances, .domain = cb_region_domain(whole)}, fences);
}

double cb_field_distance(const cb_field *field, cb_station a, cb_station b) {
    const cb_carrier *carrier = field->carrier;
    cb_vec3 from = cb_carrier_point(carrier, a.uv), to = cb_carrier_point(carrier, b.uv);
    cb_vec3 between = cb_carrier_point(carrier, cb_mix2(a.uv, cb_carrier_unwrap(carrier, b.uv, a.uv), 0.5));
    bool direct = cb_distance(from, between) <= 2 * cb_distance(from, to) + field->tolerances->track;
    return direct ? cb_distance(a.point, b.point) : INFINITY;
}

double cb_field_border_distance(const cb_field *field, const cb_border *border, cb_station place, cb_station *nearest) {
    double t;
    cb_border_nearest(border, place.point, &t);
    *nearest = cb_border_station(border, field->carrier, t, field->tolerances);
    return cb_field_distance(field, place, *nearest);
}

// For a place that is clear of the borders. It is moved a little first, since a ray that runs along a border or through
// a corner may go astray, and contacts often lie in line with those.
static bool chart_contains(const cb_field *field, cb_vec2 uv) {
    cb_surface_jet jet = cb_carrier_evaluate(field->carrier, uv, 1);
    cb_vec2 centre = cb_flat(cb_box_centre(field->domain));
    uv = cb_add2(uv, period_shift(field, uv));
    cb_vec2 way = cb_sub2(centre, uv), size = cb_flat(cb_sub(field->domain.high, field->domain.low));
    double nudge = NUDGE * field->tolerances->track;
    uv.x += copysign(cb_min(nudge / cb_length(jet.du), NUDGE * size.x), way.x);
    uv.y += copysign(cb_min(nudge / cb_length(jet.dv), NUDGE * size.y), way.y);
    return cb_region_contains(&field->chart, uv);
}

cb_whereabouts cb_field_locate(const cb_field *field, cb_station place) {
    double touching = INFINITY, least = INFINITY, lean = 0, tie = field->tolerances->sliver;
    cb_whereabouts found = {CB_OUTSIDE, -1};
    for (int i = 0; i < field->fences.count; i++) {
        const cb_fence *fence = &field->fences.items[i];
        if (cb_box_distance(fence->box, place.point) > 0) continue;
        cb_station foot;
        double distance = cb_field_border_distance(field, &fence->border, place, &foot);
        if (distance <= fence->reach && distance < touching) {
            touching = distance;
            found = (cb_whereabouts){CB_ON_BORDER, i};
        }
        if (found.side == CB_ON_BORDER) continue;
        if (distance > fence->reach + NEAR_IN_SAGS * field->tolerances->track || distance > least + tie) continue;
        // Of two borders that are nearest at their common corner, the one that faces the point more squarely is right.
        double inward = cb_dot(cb_sub(place.point, foot.point), cb_border_inward(&fence->border, field->carrier, foot));
        if (distance < least - tie || fabs(inward) / distance > fabs(lean)) lean = inward / distance;
        least = cb_min(least, distance);
    }
    if (found.side == CB_ON_BORDER) return found;
    if (lean != 0 ? lean > 0 : chart_contains(field, place.uv)) found.side = CB_INSIDE;
    return found;
}

double cb_field_clearance(const cb_field *field, cb_station place, double most) {
    cb_station foot;
    for (int i = 0; i < field->fences.count; i++)
        if (cb_box_distance(field->fences.items[i].box, place.point) < most)
            most = cb_min(most, cb_field_border_distance(field, &field->fences.items[i].border, place, &foot));
    return most;
}

const cb_curve *cb_border_curve(cb_arena *arena, const cb_border *border) {
    double start = cb_border_start(border).t, end = cb_border_end(border).t;
    return cb_curve_restrict(arena, border->curve, cb_min(start, end), cb_max(start, end));
}

cb_station cb_field_station(const cb_field *field, const cb_border *border, double share) {
    return cb_border_station(border, field->carrier, cb_border_parameter(border, share), field->tolerances);
}

// A low strip that stands upright on the surface, with the border along its middle.
static cb_carrier wall_on(cb_arena *arena, const cb_field *field, const cb_border *border, double reach) {
    double step = INFINITY;
    for (int i = 1; i < border->count; i++)
        step = cb_min(step, cb_distance(border->track[i - 1].point, border->track[i].point));
    double height = cb_max(2 * reach, WALL_HEIGHT * step);
    const cb_curve *curve = cb_border_curve(arena, border);
    int count = curve->basis.count;
    cb_vec3 *points = CB_NEW(arena, cb_vec3, 2 * count);
    for (int i = 0; i < count; i++) {
        cb_station foot =
            cb_border_station(border, field->carrier, cb_basis_anchor(&curve->basis, i), field->tolerances);
        cb_vec3 up = cb_scale(cb_carrier_normal(field->carrier, foot.uv), height);
        points[i] = cb_sub(cb_unweighted(curve->points[i]), up);
        points[count + i] = cb_add(cb_unweighted(curve->points[i]), up);
    }
    cb_basis across = cb_basis_on_breaks(arena, 1, (const double[]){0, 1}, 2, 1);
    const cb_surface *wall = cb_surface_new(arena, curve->basis, across, points, NULL);
    return (cb_carrier){.surface = wall, .low = cb_surface_low(wall), .high = cb_surface_high(wall)};
}

static cb_box step_box(const cb_border *border, int end) {
    return cb_box_add((cb_box){border->track[end - 1].point, border->track[end - 1].point}, border->track[end].point);
}

// The border from its first to its last step that comes near the other. It has no stations if none does.
static cb_border part_near(const cb_border *border, const cb_fence *other, double margin) {
    int first = 0, last = -1;
    for (int i = 1; i < border->count; i++) {
        cb_box box = cb_box_widen(step_box(border, i), margin);
        bool near = false;
        for (int k = 1; k < other->border.count && !near && cb_boxes_meet(box, other->box); k++)
            near = cb_boxes_meet(box, step_box(&other->border, k));
        if (near && last < 0) first = i - 1;
        if (near) last = i;
    }
    return (cb_border){border->curve, border->track + first, .count = last - first + 1};
}

static bool runs_along(const cb_field *field, const cb_border *border, const cb_border *other, double reach) {
    double t;
    for (int i = 0; i < border->count; i++)
        if (cb_border_nearest(other, border->track[i].point, &t) > reach) return false;
    cb_station foot;
    return cb_field_border_distance(field, other, cb_field_station(field, border, CB_OFF_CENTRE), &foot) <= reach;
}

void cb_add_crossings(cb_arena *arena, const cb_field *field, const cb_fence *mover, const cb_fence *fixed,
                      cb_doubles *parameters) {
    if (!cb_boxes_meet(mover->box, fixed->box)) return;
    double reach = cb_max(mover->reach, fixed->reach), margin = reach + NEAR_IN_SAGS * field->tolerances->track;
    cb_border moving = part_near(&mover->border, fixed, margin), standing = part_near(&fixed->border, mover, margin);
    if (!moving.count || !standing.count || runs_along(field, &mover->border, &fixed->border, reach)) return;
    if (runs_along(field, &fixed->border, &mover->border, reach)) {
        double ends[2];
        cb_border_nearest(&mover->border, cb_border_start(&fixed->border).point, &ends[0]);
        cb_border_nearest(&mover->border, cb_border_end(&fixed->border).point, &ends[1]);
        for (int k = 0; k < 2; k++) CB_PUSH(arena, *parameters, ends[k]);
        return;
    }
    cb_arena *scratch = cb_arena_child(arena);
    cb_carrier wall = wall_on(scratch, field, &standing, reach);
    cb_facets facets = cb_facets_new(scratch, cb_spans_of_surface(scratch, &wall));
    const cb_spans *spans = cb_spans_of_curve(scratch, cb_border_curve(scratch, &moving));
    cb_meetings found = cb_curve_meets_surface(scratch, spans, &facets, fixed->box, reach);
    for (int i = 0; i < 2 * found.list.count; i++) {
        const cb_meeting *meeting = &found.list.items[i / 2];
        if (i % 2 && meeting->to == meeting->from) continue;
        double t = i % 2 ? meeting->to : meeting->from;
        cb_station foot, place = cb_border_station(&mover->border, field->carrier, t, field->tolerances);
        if (cb_field_border_distance(field, &fixed->border, place, &foot) <= 2 * reach) CB_PUSH(arena, *parameters, t);
    }
    cb_arena_free(scratch);
}
