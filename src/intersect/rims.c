#include "intersect/rims.h"

#include "base/sets.h"
#include "intersect/curve_surface.h"

// The feet are carried from one mark of a run to the next in this many steps.
enum { CARRYING_STEPS = 4 };

// A curve of one surface on which one parameter is constant.
typedef struct line {
    cb_arena *arena;
    const cb_couple *couple;
    int side, axis;
    double value;
    const cb_curve *curve;
} line;

static cb_site site_at(const line *self, double t, double value, const cb_foot *other) {
    cb_site site;
    site.feet[self->side] = cb_foot_at(self->couple->carriers[self->side], cb_on_axis2(self->axis, value, t));
    site.feet[!self->side] = *other;
    cb_foot_move(self->couple->carriers[!self->side], site.feet[self->side].point, self->couple->scales.precision,
                 &site.feet[!self->side]);
    return site;
}

// Adds the places between `from` and `to` at which the line passes through a pole of the other surface.
static void add_poles(const line *self, double from, double to, cb_doubles *places) {
    const cb_carrier *other = self->couple->carriers[!self->side];
    for (int k = 0; k < 4; k++) {
        if (!other->pole[k / 2][k % 2]) continue;
        cb_vec3 pole = cb_carrier_side_point(other, k / 2, k % 2);
        double t = (from + to) / 2;
        for (int count = 0; count < 30; count++) {
            cb_curve_jet jet = cb_curve_evaluate(self->curve, t, 1);
            t = cb_clamp(t + cb_dot(cb_sub(pole, jet.point), jet.first) / cb_dot(jet.first, jet.first), from, to);
        }
        if (cb_distance(cb_curve_point(self->curve, t), pole) <= CB_CONTACT_ZONE * self->couple->scales.touch)
            CB_PUSH(self->arena, *places, t);
    }
}

static cb_path run_along(const line *self, const cb_meeting *meeting) {
    cb_doubles breaks = cb_basis_breaks(self->arena, &self->curve->basis), places = {0};
    CB_PUSH(self->arena, places, meeting->from);
    for (int i = 1; i < breaks.count; i++) {
        double from = cb_max(breaks.items[i - 1], meeting->from), to = cb_min(breaks.items[i], meeting->to);
        if (from >= to) continue;
        CB_PUSH(self->arena, places, to);
        add_poles(self, from, to, &places);
    }
    places.count = cb_sort_distinct(places.items, places.count, 1e-9 * (meeting->to - meeting->from));
    cb_path path = {.kind = CB_PATH_GIVEN, .given = self->curve};
    cb_mark mark = {.site = site_at(self, meeting->from, self->value, &meeting->foot), .t = meeting->from};
    for (int i = 0; i < places.count; i++) {
        for (int step = 1; i > 0 && step <= CARRYING_STEPS; step++) {
            mark.t = cb_mix(places.items[i - 1], places.items[i], (double)step / CARRYING_STEPS);
            mark.site = site_at(self, mark.t, self->value, &mark.site.feet[!self->side]);
        }
        cb_curve_jet jet = cb_curve_evaluate(self->curve, mark.t, 1);
        mark.point = jet.point;
        mark.tangent = cb_unit(jet.first);
        CB_PUSH(self->arena, path.marks, mark);
    }
    return path;
}

static cb_meetings meet(const line *self, cb_facets facets[2], cb_box within, cb_rims *rims) {
    double touch = self->couple->scales.touch;
    cb_box box = cb_box_widen(cb_curve_box(self->curve), touch);
    if (!cb_boxes_meet(box, within) || !cb_boxes_meet(box, facets[!self->side].spans->box)) return (cb_meetings){0};
    cb_meetings found = cb_curve_meets_surface(self->arena, cb_spans_of_curve(self->arena, self->curve),
                                               &facets[!self->side], within, touch);
    if (!found.resolved) CB_PUSH(self->arena, rims->doubts, found.doubt);
    return found;
}

cb_rims cb_follow_rims(cb_arena *arena, const cb_couple *couple, cb_facets facets[2], cb_box within) {
    cb_rims rims = {0};
    for (int k = 0; k < 8; k++) {
        line rim = {arena, couple, .side = k / 4, .axis = k / 2 % 2};
        const cb_carrier *carrier = couple->carriers[rim.side];
        if (cb_at2(carrier->period, rim.axis) > 0 || carrier->pole[rim.axis][k % 2]) continue;
        rim.value = cb_at2(k % 2 ? carrier->high : carrier->low, rim.axis);
        rim.curve = cb_surface_isocurve(arena, carrier->surface, rim.axis, rim.value);
        cb_meetings found = meet(&rim, facets, within, &rims);
        for (int i = 0; i < found.list.count; i++) {
            const cb_meeting *meeting = &found.list.items[i];
            if (meeting->from < meeting->to)
                CB_PUSH(arena, rims.runs, run_along(&rim, meeting));
            else
                CB_PUSH(arena, rims.hits, site_at(&rim, meeting->from, rim.value, &meeting->foot));
        }
    }
    return rims;
}

// Whether of the two spans beside the run just one lies in the other surface.
static bool ends_overlap(const line *self, const cb_meeting *meeting, const double beside[2]) {
    double middle = (meeting->from + meeting->to) / 2, touch = self->couple->scales.touch;
    cb_site centre = site_at(self, middle, self->value, &meeting->foot);
    bool flat[2];
    for (int k = 0; k < 2; k++) {
        cb_site site = site_at(self, middle, beside[k], &centre.feet[!self->side]);
        flat[k] = fabs(cb_site_gap(&site)) <= touch;
    }
    return flat[0] != flat[1];
}

static void follow_knot_line(line *self, cb_facets facets[2], cb_box within, const double beside[2], cb_rims *rims) {
    const cb_curve *whole =
        cb_surface_isocurve(self->arena, self->couple->carriers[self->side]->surface, self->axis, self->value);
    const cb_spans *spans = facets[self->side].spans;
    for (int j = 0; j < spans->counts[!self->axis]; j++) {
        const double *ends = spans->breaks[!self->axis] + j;
        self->curve = cb_curve_restrict(self->arena, whole, ends[0], ends[1]);
        cb_meetings found = meet(self, facets, within, rims);
        for (int i = 0; i < found.list.count; i++) {
            const cb_meeting *meeting = &found.list.items[i];
            if (meeting->from < meeting->to && ends_overlap(self, meeting, beside))
                CB_PUSH(self->arena, rims->runs, run_along(self, meeting));
        }
    }
}

void cb_add_overlap_borders(cb_arena *arena, const cb_couple *couple, cb_facets facets[2], cb_box within,
                            cb_rims *rims) {
    for (int k = 0; k < 4; k++) {
        line knot = {arena, couple, .side = k / 2, .axis = k % 2};
        const double *breaks = facets[knot.side].spans->breaks[knot.axis];
        int count = facets[knot.side].spans->counts[knot.axis];
        double period = cb_at2(couple->carriers[knot.side]->period, knot.axis);
        for (int i = period > 0 ? 0 : 1; i < count; i++) {
            knot.value = breaks[i];
            double before = i ? breaks[i - 1] : breaks[count - 1] - period;
            double beside[2] = {(before + knot.value) / 2, (knot.value + breaks[i + 1]) / 2};
            follow_knot_line(&knot, facets, within, beside, rims);
        }
    }
}
