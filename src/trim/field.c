#include "trim/field.h"

// A place is moved by at most this share of that sag, and of the domain.
static const double NUDGE = 0.013;

cb_fence cb_fence_new(cb_border border, double reach, const cb_tolerances *tolerances) {
    return (cb_fence){border, reach, cb_box_widen(cb_border_box(&border), reach + CB_NEAR_IN_SAGS * tolerances->track),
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
        if (distance > fence->reach + CB_NEAR_IN_SAGS * field->tolerances->track || distance > least + tie) continue;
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
