#include "intersect/curve_surface.h"

#include "base/sets.h"
#include "intersect/scan.h"

enum { BISECTIONS = 24, STEPS_IN_SPAN = 8, KEPT_SAMPLES = 6 };

// A meeting in the making. A firm end is one of the curve or at a rim; at any other the contact only fades.
typedef struct stretch {
    cb_meeting meeting;
    bool firm[2];
} stretch;

// A point of the curve with its foot.
typedef struct sample {
    double t;
    cb_vec3 point, speed;
    cb_foot foot;
} sample;

typedef struct comparison {
    cb_arena *arena;
    const cb_curve *curve;
    cb_facets *surface;
    cb_scales scales;
    sample samples[KEPT_SAMPLES]; // the first is the anchor on a layer, and the others are the latest
    int sample_count;
    double end, resolution; // of the facet
    cb_intervals zeros, rims;
    CB_LIST(stretch) stretches;
    cb_meetings result;
} comparison;

static void take_sample(comparison *state, double t, sample *at) {
    cb_curve_jet jet = cb_curve_evaluate(state->curve, t < state->end ? t : nextafter(t, -INFINITY), 1);
    cb_spend(state->surface->effort, 1);
    at->t = t;
    at->point = jet.point;
    at->speed = jet.first;
    cb_foot_move(&state->surface->spans->carrier, jet.point, state->scales.precision, &at->foot);
}

static void drop_anchor(comparison *state, double t, const cb_foot *near) {
    state->samples[0].foot = *near;
    state->sample_count = 1;
    take_sample(state, t, state->samples);
}

// The foot comes from the nearest sample that is kept.
static const sample *sample_at(comparison *state, double t) {
    const sample *nearest = state->samples;
    for (int i = 1; i < cb_min_int(state->sample_count, KEPT_SAMPLES); i++)
        if (fabs(t - state->samples[i].t) < fabs(t - nearest->t)) nearest = &state->samples[i];
    if (nearest->t == t) return nearest;
    sample *at = &state->samples[1 + (state->sample_count++ - 1) % (KEPT_SAMPLES - 1)];
    if (at != nearest) at->foot = nearest->foot;
    take_sample(state, t, at);
    return at;
}

static cb_reading read_height(double t, void *data) {
    const sample *at = sample_at(data, t);
    return (cb_reading){t, cb_dot(cb_sub(at->point, at->foot.point), at->foot.normal),
                        cb_dot(at->speed, at->foot.normal)};
}

// The depth is raised by `touch`, so that a curve along a rim is inside and leaves with a change of sign.
static cb_reading read_depth(double t, void *data) {
    comparison *state = data;
    const sample *at = sample_at(state, t);
    if (at->foot.depth > state->scales.size) return (cb_reading){t, state->scales.size, 0};
    return (cb_reading){t, at->foot.depth + state->scales.touch, cb_dot(at->speed, at->foot.inward)};
}

static void scan(comparison *state, cb_scan_function *function, cb_interval range, double tolerance,
                 cb_intervals *zeros) {
    zeros->count = 0;
    if (cb_scan(state->arena, function, state, range, tolerance, state->resolution, zeros)) return;
    state->result.resolved = false;
    state->result.doubt = cb_curve_point(state->curve, (range.from + range.to) / 2);
}

static void add_if_inside(comparison *state, double from, double to, bool firm_from, bool firm_to) {
    const sample *at = sample_at(state, (from + to) / 2);
    if (at->foot.depth < -state->scales.touch || cb_distance(at->foot.point, at->point) > 2 * state->scales.touch)
        return;
    stretch found = {{from, to, sample_at(state, from)->foot},
                     {firm_from || from == cb_curve_start(state->curve), firm_to || to == cb_curve_end(state->curve)}};
    CB_PUSH(state->arena, state->stretches, found);
}

static void add_within_rims(comparison *state, cb_interval flat) {
    scan(state, read_depth, flat, state->scales.touch / 4, &state->rims);
    double from = flat.from;
    bool firm = false;
    for (int i = 0; i < state->rims.count; i++) {
        cb_reading rim = read_depth((state->rims.items[i].from + state->rims.items[i].to) / 2, state);
        bool crossing = fabs(rim.slope) > CB_LEAVING * cb_length(sample_at(state, rim.t)->speed);
        double t = crossing ? cb_clamp(rim.t + state->scales.touch / rim.slope, from, flat.to) : cb_max(rim.t, from);
        add_if_inside(state, from, t, firm, crossing);
        from = t;
        firm = crossing;
    }
    add_if_inside(state, from, flat.to, firm, false);
}

static void compare_facets(cb_facet *facet, cb_facet *under, void *data) {
    comparison *state = data;
    if (cb_facet_has_visited(facet, under)) return;
    state->end = facet->high.x;
    state->resolution = (facet->high.x - facet->low.x) * state->scales.touch / (4 * facet->size);
    drop_anchor(state, (facet->low.x + facet->high.x) / 2, cb_facet_centre(state->surface, under));
    if (!cb_facet_first_visit(facet, under, &state->samples[0].foot)) return;
    scan(state, read_height, (cb_interval){facet->low.x, facet->high.x}, state->scales.touch, &state->zeros);
    for (int i = 0; i < state->zeros.count; i++) {
        cb_interval zero = state->zeros.items[i];
        if (zero.from < zero.to)
            add_within_rims(state, zero);
        else
            add_if_inside(state, zero.from, zero.to, false, false);
    }
}

static double chord(const comparison *state, double from, double to) {
    return cb_distance(cb_curve_point(state->curve, from), cb_curve_point(state->curve, to));
}

static double length_between(const comparison *state, double from, double to) {
    double middle = (from + to) / 2;
    return from < to ? chord(state, from, middle) + chord(state, middle, to) : 0;
}

// The lowest point of a stretch, or else the place where it passes through the surface.
static double closest_approach(comparison *state, double from, double to) {
    cb_reading ends[2] = {read_height(from, state), read_height(to, state)};
    bool turns = (ends[0].slope < 0) != (ends[1].slope < 0);
    for (int count = 0; count < BISECTIONS; count++) {
        cb_reading middle = read_height((ends[0].t + ends[1].t) / 2, state);
        bool beyond = turns ? (middle.slope < 0) != (ends[0].slope < 0) : (middle.value < 0) == (middle.slope < 0);
        ends[beyond] = middle;
    }
    return ends[0].t;
}

static void start_at(comparison *state, const cb_meeting *meeting) {
    state->end = cb_curve_end(state->curve);
    drop_anchor(state, meeting->from, &meeting->foot);
}

// Next to a sharp trailing edge a curve touches both sides of the surface. So the foot at the start of a run is carried
// there from its longest part.
static void carry_foot(comparison *state, const cb_meeting *longest, cb_meeting *meeting) {
    const cb_basis *basis = &state->curve->basis;
    int steps = STEPS_IN_SPAN *
                (1 + (cb_basis_span(basis, longest->from) - cb_basis_span(basis, meeting->from)) / basis->degree);
    start_at(state, longest);
    for (int i = 1; i <= steps; i++)
        meeting->foot = sample_at(state, cb_mix(longest->from, meeting->from, (double)i / steps))->foot;
}

// A short stretch that fades is only the blur of a point.
static void add_meeting(comparison *state, stretch whole) {
    cb_meeting meeting = whole.meeting;
    double shortest = whole.firm[0] && whole.firm[1] ? CB_CONTACT_ZONE * state->scales.touch : state->scales.blur;
    if (meeting.from < meeting.to && length_between(state, meeting.from, meeting.to) < shortest) {
        start_at(state, &meeting);
        double t = whole.firm[0] == whole.firm[1] ? closest_approach(state, meeting.from, meeting.to)
                   : whole.firm[0]                ? meeting.from
                                                  : meeting.to;
        meeting = (cb_meeting){t, t, sample_at(state, t)->foot};
    }
    CB_PUSH(state->arena, state->result.list, meeting);
}

// Whether the curve stays in the surface from the end of one meeting to the start of the next.
static bool stays_in_touch(comparison *state, const cb_meeting *before, const cb_meeting *after) {
    double length = length_between(state, before->to, after->from), touch = state->scales.touch;
    if (length <= 2 * touch || length > state->scales.blur) return length <= 2 * touch;
    start_at(state, after);
    for (int i = 1; i < 4; i++) {
        const sample *at = sample_at(state, cb_mix(after->from, before->to, i / 4.0));
        if (cb_distance(at->foot.point, at->point) > touch || at->foot.depth < -touch) return false;
    }
    return true;
}

static void join_stretches(comparison *state) {
    int count = state->stretches.count;
    cb_ranked *order = CB_NEW(state->arena, cb_ranked, count);
    for (int i = 0; i < count; i++) order[i] = (cb_ranked){state->stretches.items[i].meeting.from, i};
    cb_sort_ranked(order, count);
    for (int i = 0; i < count;) {
        const cb_meeting *longest = &state->stretches.items[order[i].index].meeting;
        stretch whole = state->stretches.items[order[i++].index];
        for (; i < count; i++) {
            const stretch *next = &state->stretches.items[order[i].index];
            if (!stays_in_touch(state, &whole.meeting, &next->meeting)) break;
            if (next->meeting.to - next->meeting.from > longest->to - longest->from) longest = &next->meeting;
            if (next->meeting.from == whole.meeting.from) whole.firm[0] |= next->firm[0];
            if (next->meeting.to < whole.meeting.to) continue;
            whole.firm[1] = next->firm[1] || (whole.firm[1] && next->meeting.to == whole.meeting.to);
            whole.meeting.to = next->meeting.to;
        }
        if (longest->from > whole.meeting.from)
            carry_foot(state, longest, &whole.meeting);
        else
            whole.meeting.foot = longest->foot;
        add_meeting(state, whole);
    }
}

cb_meetings cb_curve_meets_surface(cb_arena *arena, const cb_spans *curve, cb_facets *surface, cb_box within,
                                   double touch) {
    double size = cb_min(cb_box_diagonal(curve->box), cb_box_diagonal(surface->spans->box));
    comparison state = {.arena = arena, .curve = curve->curve, .surface = surface};
    state.result.resolved = true;
    if (size <= touch) return state.result;
    state.scales = cb_scales_new(size, touch);
    state.scales.touch = touch; // a short curve gets no finer than the surfaces that it bounds
    cb_facets facets = cb_facets_new(arena, curve);
    if (!cb_facets_meet(&facets, surface, within, touch, compare_facets, &state)) {
        state.result.resolved = false;
        state.result.doubt = state.samples[0].point;
    }
    join_stretches(&state);
    return state.result;
}
