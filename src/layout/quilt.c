#include "layout/quilt.h"

// A side is straight if its middle and its end tangents are within this angle of its chord.
static const double STRAIGHT = 1e-6, INSIDE = 1e-9;

cb_bend cb_bend_along(const cb_curve *curve, double from, double to) {
    // Just inside, so that an end on a knot takes the side's own span.
    cb_curve_jet ends[2] = {cb_curve_evaluate(curve, cb_mix(from, to, INSIDE), 1),
                            cb_curve_evaluate(curve, cb_mix(to, from, INSIDE), 1)};
    cb_vec2 start = cb_flat(ends[0].point), chord = cb_sub2(cb_flat(ends[1].point), start);
    cb_bend bend = {
        curve, from, to,
        .middle = cb_sub2(cb_flat(cb_curve_point(curve, (from + to) / 2)), cb_add2(start, cb_scale2(chord, 0.5)))};
    double most = cb_dot2(bend.middle, bend.middle);
    for (int end = 0; end < 2; end++) {
        bend.tangents[end] = cb_sub2(cb_scale2(cb_flat(ends[end].first), to - from), chord);
        most = cb_max(most, cb_dot2(bend.tangents[end], bend.tangents[end]));
    }
    bend.curved = most > STRAIGHT * STRAIGHT * cb_dot2(chord, chord);
    return bend;
}

cb_bend cb_bend_through(cb_vec2 middle) {
    return (cb_bend){.middle = middle,
                     .tangents = {cb_scale2(middle, 4), cb_scale2(middle, -4)},
                     .curved = middle.x != 0 || middle.y != 0};
}

cb_seat cb_seat_new(const cb_chart *chart, cb_vec2 at, double opening) {
    cb_seat seat = {at, .xx = 1, .yy = 1, .area = 1, .opening = opening};
    cb_chart_jet jet;
    if (!cb_chart_distorts(chart, at, &jet)) return seat;
    cb_vec3 normal = cb_cross(jet.dx, jet.dy);
    return (cb_seat){at,
                     cb_dot(jet.dx, jet.dx),
                     cb_dot(jet.dx, jet.dy),
                     cb_dot(jet.dy, jet.dy),
                     cb_length(normal),
                     jet.point,
                     cb_unit(normal),
                     opening};
}

cb_arc cb_quad_side(const cb_quad *quad, int side) {
    const cb_bend *bend = &quad->corners[side].bend;
    cb_arc arc = cb_arc_new(bend->curve, bend->from, bend->to, quad->corners[side].seat.at,
                            quad->corners[(side + 1) % 4].seat.at);
    if (!bend->curve) arc.bulge = bend->middle;
    return arc;
}

cb_coons cb_quad_map(const cb_quad *quad) {
    cb_arc arcs[4];
    for (int i = 0; i < 4; i++) arcs[i] = cb_quad_side(quad, i);
    return cb_coons_new(arcs);
}

// Returns the first corner beyond the boundary at which it ends, or -1. It leaves no corners if there are too many.
static int add_sector(const cb_quilt *quilt, int first, cb_fan *fan) {
    for (int corner = first, most = fan->count + CB_MOST_VALENCE; fan->count < most;) {
        fan->corners[fan->count++] = corner;
        const cb_corner *before = cb_corner_at(quilt, cb_turn_corner(corner, 3));
        if (before->trace >= 0) return before->twin;
        corner = before->twin;
        if (corner == first) return -1;
    }
    fan->count = 0;
    return -1;
}

cb_fan cb_fan_round(const cb_quilt *quilt, int corner) {
    cb_fan fan;
    fan.count = fan.second = 0;
    cb_knob_kind kind = quilt->knobs.items[cb_last_heir(quilt, cb_corner_at(quilt, corner)->knob)].kind;
    for (int i = 0, first = corner; kind != CB_KNOB_FREE && cb_corner_at(quilt, corner)->trace < 0; i++) {
        corner = cb_turn_corner(cb_corner_at(quilt, corner)->twin, 1);
        if (i == CB_MOST_VALENCE) return fan;
        if (corner == first) break;
    }
    int beyond = add_sector(quilt, corner, &fan);
    fan.second = fan.count;
    if (kind == CB_KNOB_SLIDING && beyond >= 0) add_sector(quilt, beyond, &fan);
    return fan;
}

static double parameter_on(const cb_quilt *quilt, const cb_trace *trace, int corner, bool at_end) {
    const cb_knob *knob = &quilt->knobs.items[cb_last_heir(quilt, cb_corner_at(quilt, corner)->knob)];
    return knob->edge >= 0 ? knob->t : trace->forward == at_end ? cb_curve_end(trace->curve) : 0;
}

static void follow_trace(cb_quilt *quilt, int side) {
    cb_corner *corner = cb_corner_at(quilt, side);
    const cb_trace *trace = &cb_sheet_at(quilt, side)->traces[corner->trace];
    double from = parameter_on(quilt, trace, side, false),
           to = parameter_on(quilt, trace, cb_turn_corner(side, 1), true);
    cb_bend *bend = &corner->bend;
    if (trace->straight)
        *bend = (cb_bend){NULL, from, to, .curved = false};
    else if (bend->curve != trace->curve || bend->from != from || bend->to != to)
        *bend = cb_bend_along(trace->curve, from, to);
}

static void seat_sector(cb_quilt *quilt, const int *corners, int count) {
    const cb_sheet *sheet = cb_sheet_at(quilt, corners[0]);
    const cb_corner *first = cb_corner_at(quilt, corners[0]);
    int number = cb_last_heir(quilt, first->knob);
    const cb_knob *knob = &quilt->knobs.items[number];
    cb_seat seat;
    if (first->trace >= 0) {
        follow_trace(quilt, corners[0]);
        follow_trace(quilt, cb_turn_corner(corners[count - 1], 3));
    }
    if (first->trace >= 0 && knob->edge < 0) {
        seat = quilt->starts[sheet - quilt->sheets][first->trace];
    } else {
        seat.at = first->trace < 0 ? knob->at : cb_flat(cb_curve_point(sheet->traces[first->trace].curve, knob->t));
        seat = cb_seat_new(&sheet->chart, seat.at, first->trace < 0 ? 2 * CB_PI : CB_PI);
    }
    for (int i = 0; i < count; i++) {
        cb_corner *corner = cb_corner_at(quilt, corners[i]);
        cb_vec2 at = cb_turned(&sheet->chart, seat.at, cb_turns_between(&sheet->chart, seat.at, corner->seat.at));
        corner->seat = seat;
        corner->seat.at = at;
        corner->knob = number;
        corner->valence = count;
    }
}

void cb_seat_fan(cb_quilt *quilt, const cb_fan *fan) {
    seat_sector(quilt, fan->corners, fan->second);
    if (fan->count > fan->second) seat_sector(quilt, fan->corners + fan->second, fan->count - fan->second);
}
