// Borders: following a curve over a surface, and finding places on it.
#include "model/region.h"

// The sag of a step against its chord: about 14 degrees of turn, so that small features are followed too.
static const double RELATIVE_SAG = 0.03;
// A tangent that vanishes is taken this share of the border further in.
static const double INWARD_STEP = 1e-4;
// A track is continued by at most this many times its last step.
static const double LONGEST_GUESS = 1.5;
enum { MOST_HALVINGS = 12, MOST_NEWTON_STEPS = 12 };

typedef CB_LIST(cb_station) stations;

typedef struct tracker {
    cb_arena *arena;
    const cb_carrier *carrier;
    const cb_curve *curve, *plane; // the latter may be NULL
    const cb_tolerances *tolerances;
    stations found;
    double offset; // of the last station from the surface
} tracker;

static bool row_is_short(const cb_carrier *carrier, int axis, cb_vec2 uv, cb_vec3 point, double reach) {
    for (int i = 0; i < 3; i++) {
        double across = cb_at2(cb_mix2(carrier->low, carrier->high, i / 2.0), !axis);
        if (cb_distance(cb_carrier_point(carrier, cb_on_axis2(axis, cb_at2(uv, axis), across)), point) > reach)
            return false;
    }
    return true;
}

// At a pole, and along a needle that ends in one, every meridian is right, so the station keeps that of the seed.
static cb_station locate(const cb_carrier *carrier, double t, cb_vec3 point, cb_vec2 seed,
                         const cb_tolerances *tolerances, double *offset) {
    cb_station station = {t, point, seed};
    cb_vec3 foot = cb_carrier_project(carrier, point, tolerances->solve, &station.uv);
    *offset = cb_distance(foot, point);
    for (int side = 0; side < 4; side++) {
        int axis = side / 2;
        if (!carrier->pole[axis][side % 2]) continue;
        cb_vec2 pole = cb_carrier_side_middle(carrier, axis, side % 2);
        bool this_half = fabs(cb_at2(station.uv, axis) - cb_at2(pole, axis)) <
                         cb_at2(cb_sub2(carrier->high, carrier->low), axis) / 2;
        cb_vec2 kept = cb_on_axis2(axis, cb_at2(station.uv, axis), cb_at2(seed, !axis));
        if (this_half && cb_distance(cb_carrier_point(carrier, pole), foot) <= tolerances->point)
            station.uv = cb_on_axis2(axis, cb_at2(pole, axis), cb_at2(seed, !axis));
        else if (this_half && row_is_short(carrier, axis, kept, foot, tolerances->sliver))
            station.uv = kept;
    }
    return station;
}

// Whether the straight line in (u,v) between two stations follows the curve, which passes through `middle`.
static bool follows(const tracker *self, cb_station from, cb_station to, cb_vec3 middle, double slack) {
    cb_vec2 step = cb_sub2(to.uv, from.uv), period = self->carrier->period;
    if ((period.x > 0 && fabs(step.x) > period.x / 4) || (period.y > 0 && fabs(step.y) > period.y / 4)) return false;
    cb_vec3 between = cb_carrier_point(self->carrier, cb_mix2(from.uv, to.uv, 0.5));
    return cb_min(cb_segment_distance(from.point, middle, between), cb_segment_distance(middle, to.point, between)) <=
           slack;
}

// Straight on, unless a pole could turn the track round.
static cb_vec2 guess_uv(const tracker *self, double t) {
    if (self->plane) return cb_flat(cb_curve_point(self->plane, t));
    const cb_station *last = &self->found.items[self->found.count - 1];
    const bool(*pole)[2] = self->carrier->pole;
    if (self->found.count < 2 || pole[0][0] || pole[0][1] || pole[1][0] || pole[1][1]) return last->uv;
    double steps = (t - last->t) / (last->t - last[-1].t);
    return steps <= LONGEST_GUESS ? cb_mix2(last[-1].uv, last->uv, 1 + steps) : last->uv;
}

static void advance(tracker *self, double t, cb_vec3 point, int halvings) {
    cb_station from = self->found.items[self->found.count - 1];
    double half = (from.t + t) / 2, chord = cb_distance(from.point, point);
    cb_vec3 middle = cb_curve_point(self->curve, half);
    double sag = cb_min(self->tolerances->track, RELATIVE_SAG * chord + self->tolerances->curve);
    bool last = halvings == MOST_HALVINGS ||
                cb_distance(from.point, middle) + cb_distance(middle, point) <= self->tolerances->speck;
    if (last || cb_segment_distance(from.point, point, middle) <= sag) {
        double offset;
        cb_station to = locate(self->carrier, t, point, guess_uv(self, t), self->tolerances, &offset);
        bool astray = offset > 2 * self->offset + self->tolerances->track;
        if (last || (!astray && follows(self, from, to, middle, sag + 2 * cb_max(offset, self->offset)))) {
            CB_PUSH(self->arena, self->found, to);
            self->offset = offset;
            return;
        }
    }
    advance(self, half, middle, halvings + 1);
    advance(self, t, point, halvings + 1);
}

// Stops at every knot, and within long spans, so that no wiggle falls between two tests.
static stations follow(tracker self, cb_station start, double end) {
    const cb_basis *basis = &self.curve->basis;
    int parts = basis->count <= 3 * basis->degree ? (basis->degree + 1) / 2 : 1, way = end > start.t ? 1 : -1;
    double from = start.t, least = INWARD_STEP * fabs(end - start.t);
    CB_PUSH(self.arena, self.found, start);
    for (int i = cb_basis_span(basis, from) + (way > 0); from != end; i += way) {
        double to =
            i > basis->degree && i < basis->count && (end - basis->knots[i]) * way > least ? basis->knots[i] : end;
        if ((to - from) * way <= least && to != end) continue;
        for (int part = 1; part <= parts; part++) {
            double t = cb_mix(from, to, (double)part / parts);
            advance(&self, t, cb_curve_point(self.curve, t), 0);
        }
        from = to;
    }
    return self.found;
}

// Outward from the middle, since ends lie on poles, seams and sharp edges, where the nearest point is ambiguous.
static cb_border track_curve(cb_arena *arena, tracker self, double from, double to, cb_vec2 middle) {
    self.arena = cb_arena_child(arena);
    double half = (from + to) / 2;
    cb_station start =
        locate(self.carrier, half, cb_curve_point(self.curve, half), middle, self.tolerances, &self.offset);
    stations back = follow(self, start, from), ahead = follow(self, start, to);
    int count = cb_max_int(2, back.count + ahead.count - 1);
    cb_station *track = CB_NEW(arena, cb_station, count);
    track[1] = start;
    for (int i = 0; i < back.count; i++) track[back.count - 1 - i] = back.items[i];
    for (int i = 1; i < ahead.count; i++) track[back.count - 1 + i] = ahead.items[i];
    cb_arena_free(self.arena);
    return (cb_border){.curve = self.curve, .track = track, .count = count};
}

cb_border cb_border_new(cb_arena *arena, const cb_carrier *carrier, const cb_curve *curve, double from, double to,
                        cb_vec2 middle, const cb_tolerances *tolerances) {
    return track_curve(arena, (tracker){.carrier = carrier, .curve = curve, .tolerances = tolerances}, from, to,
                       middle);
}

cb_border cb_border_along(cb_arena *arena, const cb_carrier *carrier, const cb_curve *curve, const cb_curve *plane,
                          double from, double to, const cb_tolerances *tolerances) {
    return track_curve(arena, (tracker){.carrier = carrier, .curve = curve, .plane = plane, .tolerances = tolerances},
                       from, to, cb_flat(cb_curve_point(plane, (from + to) / 2)));
}

static double sense(const cb_border *border) {
    return cb_border_end(border).t > cb_border_start(border).t ? 1 : -1;
}

cb_vec2 cb_border_rough_uv(const cb_border *border, double t) {
    int low = 0, high = border->count - 1;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        if ((t - border->track[middle].t) * sense(border) >= 0)
            low = middle;
        else
            high = middle;
    }
    cb_station a = border->track[low], b = border->track[high];
    return cb_mix2(a.uv, b.uv, a.t == b.t ? 0 : (t - a.t) / (b.t - a.t));
}

cb_station cb_border_station(const cb_border *border, const cb_carrier *carrier, double t,
                             const cb_tolerances *tolerances) {
    double offset;
    return locate(carrier, t, cb_curve_point(border->curve, t), cb_border_rough_uv(border, t), tolerances, &offset);
}

cb_border cb_border_part(cb_arena *arena, const cb_border *border, cb_station from, cb_station to) {
    double low = cb_min(from.t, to.t), high = cb_max(from.t, to.t);
    bool against = (to.t - from.t) * sense(border) < 0;
    int count = 2;
    for (int i = 0; i < border->count; i++) count += border->track[i].t > low && border->track[i].t < high;
    cb_station *track = CB_NEW(arena, cb_station, count);
    cb_border part = *border;
    part.track = track;
    part.count = count;
    *track++ = from;
    for (int i = 0; i < border->count; i++) {
        cb_station station = border->track[against ? border->count - 1 - i : i];
        if (station.t > low && station.t < high) *track++ = station;
    }
    *track = to;
    return part;
}

cb_border cb_border_reverse(cb_arena *arena, const cb_border *border) {
    return cb_border_part(arena, border, cb_border_end(border), cb_border_start(border));
}

static double descend(const cb_curve *curve, cb_vec3 point, double low, double high, double *t) {
    cb_curve_jet jet = cb_curve_evaluate(curve, *t, 1);
    double distance = cb_distance(jet.point, point), damping = 1;
    for (int i = 0; i < MOST_NEWTON_STEPS; i++) {
        double speed = cb_dot(jet.first, jet.first);
        double step = speed > 0 ? cb_dot(cb_sub(point, jet.point), jet.first) / speed : (low + high) / 2 - *t;
        double next = cb_clamp(*t + damping * cb_clamp(step, low - high, high - low), low, high);
        if (fabs(next - *t) <= 1e-10 * (high - low)) break;
        cb_curve_jet there = cb_curve_evaluate(curve, next, 1);
        bool nearer = cb_distance(there.point, point) < distance;
        damping = nearer ? 1 : damping / 4;
        if (!nearer) continue;
        *t = next;
        jet = there;
        distance = cb_distance(jet.point, point);
    }
    return distance;
}

double cb_border_nearest(const cb_border *border, cb_vec3 point, double *t) {
    const cb_station *track = border->track;
    if (cb_border_is_straight(border)) {
        cb_station start = cb_border_start(border), end = cb_border_end(border);
        double share = cb_segment_nearest(start.point, end.point, point);
        *t = cb_mix(start.t, end.t, share);
        return cb_distance(cb_mix3(start.point, end.point, share), point);
    }
    int best = 1;
    double least = INFINITY;
    for (int i = 1; i < border->count; i++) {
        cb_vec3 a = track[i - 1].point, b = track[i].point;
        cb_vec3 miss = cb_sub(cb_mix3(a, b, cb_segment_nearest(a, b, point)), point);
        if (cb_dot(miss, miss) < least) {
            least = cb_dot(miss, miss);
            best = i;
        }
    }
    double before = track[cb_max_int(best - 2, 0)].t, after = track[cb_min_int(best + 1, border->count - 1)].t;
    *t = cb_mix(track[best - 1].t, track[best].t, cb_segment_nearest(track[best - 1].point, track[best].point, point));
    return descend(border->curve, point, cb_min(before, after), cb_max(before, after), t);
}

// A chord, one-sided at the ends, since the derivative may vanish or belong to the span beyond.
cb_vec3 cb_border_direction(const cb_border *border, double t) {
    double start = cb_border_start(border).t, end = cb_border_end(border).t, step = INWARD_STEP * (end - start);
    double low = cb_min(start, end), high = cb_max(start, end);
    return cb_unit(cb_sub(cb_curve_point(border->curve, cb_clamp(t + step, low, high)),
                          cb_curve_point(border->curve, cb_clamp(t - step, low, high))));
}

cb_vec3 cb_border_inward(const cb_border *border, const cb_carrier *carrier, cb_station station) {
    return cb_unit(cb_cross(cb_carrier_normal(carrier, station.uv), cb_border_direction(border, station.t)));
}

double cb_border_length(const cb_border *border) {
    double length = 0;
    for (int i = 1; i < border->count; i++) length += cb_distance(border->track[i - 1].point, border->track[i].point);
    return length;
}

double cb_border_parameter(const cb_border *border, double share) {
    double left = share * cb_border_length(border);
    for (int i = 1; i < border->count; i++) {
        double step = cb_distance(border->track[i - 1].point, border->track[i].point);
        if (left < step) return cb_mix(border->track[i - 1].t, border->track[i].t, left / step);
        left -= step;
    }
    return cb_border_end(border).t;
}

cb_box cb_border_box(const cb_border *border) {
    cb_box box = cb_box_empty();
    for (int i = 0; i < border->count; i++) box = cb_box_add(box, border->track[i].point);
    return box;
}
