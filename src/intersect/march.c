// A step is predicted along a parabola and corrected in the plane across it. It is kept only if the correction is small
// against the distance to the next branch, which is about the slope of the gap over its bend.
#include "intersect/march.h"

static const double LONGEST_STEP = 0.5; // of the size
static const double MOST_TURN = 0.5;    // in a step, in radians
// A step may go this share of the way to a node, which it must not pass.
static const double TOWARDS_NODE = 0.9;
// A tangent curve has faded where no step of this share of the blur is found.
static const double SHORTEST_IN_VALLEY = 1.0 / 32;
enum { MOST_MARKS = 50000 };

typedef struct marcher {
    cb_arena *arena;
    const cb_couple *couple;
    const cb_landmarks *known;
    cb_path path;
    cb_vec3 bow; // the curvature vector at the last mark
    double step;
    bool closed;
} marcher;

typedef enum verdict { KEPT, ASTRAY, OUTSIDE } verdict;

static const cb_mark *last_mark(const marcher *self) {
    return &self->path.marks.items[self->path.marks.count - 1];
}

static cb_vec3 predict(const marcher *self, double step) {
    const cb_mark *from = last_mark(self);
    return cb_add_scaled(cb_add_scaled(from->point, from->tangent, step), self->bow, step * step / 2);
}

// The direction in which the gap does not bend. On a contact of high order that shows only a little off it.
static cb_vec3 valley_direction(const cb_couple *couple, const cb_site *site, cb_vec3 expected) {
    cb_bend bend = cb_site_bend(site);
    double blur = couple->scales.blur;
    cb_vec3 across = cb_cross(site->feet[0].normal, expected);
    for (int k = 0; k < 4 && fabs(bend.values[0]) * blur * blur < couple->scales.touch / 16; k++) {
        cb_site beside = *site;
        cb_vec3 way = cb_scale(k < 2 ? across : expected, k % 2 ? -blur / 4 : blur / 4);
        if (cb_site_move(couple, cb_add(site->feet[0].point, way), &beside)) bend = cb_site_bend(&beside);
    }
    cb_vec3 direction = cb_unit(cb_cross(site->feet[0].normal, bend.directions[0]));
    return cb_scale(direction, copysign(1, cb_dot(direction, expected)));
}

// Sets the curvature of a crossing, and returns the step over which neither its direction nor its slope changes much.
static double plan_crossing(marcher *self) {
    const cb_mark *at = last_mark(self);
    const cb_foot *feet = at->site.feet;
    cb_vec3 tilts[2] = {cb_foot_shape(&feet[0], at->tangent), cb_foot_shape(&feet[1], at->tangent)};
    cb_vec3 course = cb_site_course(&at->site);
    cb_vec3 change = cb_sub(cb_cross(feet[1].normal, tilts[0]), cb_cross(feet[0].normal, tilts[1]));
    change = cb_scale(change, 1 / cb_dot(course, at->tangent));
    self->bow = cb_add_scaled(change, at->tangent, -cb_dot(change, at->tangent));
    return MOST_TURN / cb_length(change);
}

static double plan_valley(marcher *self) {
    const cb_mark *at = last_mark(self);
    self->bow = cb_scale(at->site.feet[0].normal, cb_dot(cb_foot_shape(&at->site.feet[0], at->tangent), at->tangent));
    if (self->path.marks.count > 1)
        self->bow = cb_scale(cb_sub(at->tangent, at[-1].tangent), 1 / cb_distance(at->point, at[-1].point));
    self->bow = cb_add_scaled(self->bow, at->tangent, -cb_dot(self->bow, at->tangent));
    return MOST_TURN / cb_length(self->bow);
}

// How far ahead a point is, or infinity if it is not in front.
static double distance_ahead(const marcher *self, cb_vec3 point) {
    cb_vec3 way = cb_sub(point, last_mark(self)->point);
    double along = cb_dot(way, last_mark(self)->tangent);
    return along > 2 * self->couple->scales.touch && along > 0.8 * cb_length(way) ? along : INFINITY;
}

// Shortens the step so that it passes no node, and ends abreast of a stop if it would reach one.
static double fit_to_landmarks(const marcher *self, double step) {
    const cb_landmarks *known = self->known;
    double stop = distance_ahead(self, self->path.marks.items[0].point);
    for (int i = 0; i < known->stops.count; i++) stop = cb_min(stop, distance_ahead(self, known->stops.items[i]));
    double node = INFINITY;
    for (int i = 0; i < known->nodes.count; i++)
        node = cb_min(node, distance_ahead(self, cb_site_point(&known->nodes.items[i])));
    if (self->path.kind == CB_PATH_VALLEY) stop = cb_min(stop, node);
    if (stop <= 1.3 * step) step = stop;
    return self->path.kind == CB_PATH_CROSSING ? cb_min(step, TOWARDS_NODE * node) : step;
}

static bool correct(const marcher *self, double step, cb_mark *next) {
    const cb_couple *couple = self->couple;
    const cb_mark *from = last_mark(self);
    cb_vec3 guess = predict(self, step), heading = cb_unit(cb_add_scaled(from->tangent, self->bow, step));
    double leeway = 0.15 * step + couple->scales.touch;
    if (self->path.kind == CB_PATH_CROSSING) {
        if (!cb_site_find_crossing(couple, guess, from->tangent, &next->site)) return false;
        cb_vec3 course = cb_site_course(&next->site);
        next->tangent = cb_scale(cb_unit(course), copysign(1, cb_dot(cb_site_course(&from->site), from->tangent)));
        leeway = cb_min(leeway, 0.3 * cb_length(course) / fabs(cb_site_bend(&next->site).values[0]));
    } else {
        if (!cb_site_find_valley(couple, guess, from->tangent, 2 * step, &next->site, &next->doubt)) return false;
        if (fabs(cb_site_gap(&next->site)) > couple->scales.touch) return false;
        next->tangent = valley_direction(couple, &next->site, heading);
        leeway += next->doubt;
    }
    next->point = cb_site_point(&next->site);
    return cb_distance(next->point, guess) <= leeway && cb_dot(next->tangent, heading) > cos(MOST_TURN / 2);
}

static verdict try_step(const marcher *self, double step, cb_mark *next) {
    const cb_mark *from = last_mark(self);
    double touch = self->couple->scales.touch;
    *next = (cb_mark){.site = from->site};
    bool found = correct(self, step, next);
    if (cb_site_depth(&next->site) < -2 * touch) return OUTSIDE;
    if (!found) return ASTRAY;
    if (self->path.kind == CB_PATH_CROSSING &&
        cb_max(cb_site_depth(&from->site), cb_site_depth(&next->site)) > 2 * touch)
        return KEPT;
    cb_mark middle = *from;
    if (!cb_path_mark(self->couple, &self->path, from, next, 0.5, &middle)) return ASTRAY;
    if (cb_site_depth(&middle.site) < -2 * touch) return OUTSIDE;
    return fabs(cb_site_gap(&middle.site)) <= touch ? KEPT : ASTRAY;
}

// The last step is a parabola, so it is true to third order where the curve is smooth up to the node.
static void bridge_to(marcher *self, cb_vec3 point) {
    cb_mark *from = &self->path.marks.items[self->path.marks.count - 1], end = {from->site, point, .node = true};
    if (cb_distance(from->point, point) <= self->couple->scales.touch) return;
    cb_vec3 way = cb_unit(cb_sub(point, from->point));
    if (cb_dot(way, from->tangent) < cos(MOST_TURN)) {
        end.tangent = way;
        end.point = from->point;
        CB_PUSH(self->arena, self->path.marks, end);
        end.point = point;
    } else {
        end.tangent = cb_sub(cb_scale(way, 2 * cb_dot(way, from->tangent)), from->tangent);
    }
    cb_site_move(self->couple, point, &end.site);
    CB_PUSH(self->arena, self->path.marks, end);
}

static bool arrives(marcher *self, double step) {
    const cb_mark *at = last_mark(self);
    for (int i = 0; self->path.kind == CB_PATH_CROSSING && i < self->known->nodes.count; i++) {
        cb_vec3 node = cb_site_point(&self->known->nodes.items[i]);
        double ahead = distance_ahead(self, node);
        bool aimed = ahead <= cb_min(4 * step, self->couple->scales.blur) &&
                     cb_distance(predict(self, ahead), node) <= self->couple->scales.touch;
        if (!aimed && !cb_site_merges_with(self->couple, &at->site, node)) continue;
        bridge_to(self, node);
        return true;
    }
    cb_vec3 nearest;
    if (self->path.marks.count == 1 || !cb_joins_branch(self->couple, &self->known->branches, &at->site, &nearest))
        return false;
    bridge_to(self, nearest);
    return true;
}

static bool leaves(const marcher *self) {
    const cb_mark *at = last_mark(self);
    for (int side = 0; side < 2; side++)
        if (at->site.feet[side].depth <= 2 * self->couple->scales.touch &&
            cb_dot(at->site.feet[side].inward, at->tangent) < -CB_LEAVING)
            return true;
    return false;
}

static bool closes(marcher *self) {
    cb_mark *first = self->path.marks.items, *last = first + self->path.marks.count - 1;
    double slack = CB_CONTACT_ZONE * (self->couple->scales.touch + first->doubt + last->doubt);
    if (last - first < 3 || cb_distance(first->point, last->point) > slack) return false;
    // The two rims of a sharp trailing edge meet in space only.
    for (int side = 0; side < 2; side++) {
        const cb_carrier *carrier = self->couple->carriers[side];
        cb_vec2 from = first->site.feet[side].uv, to = cb_carrier_unwrap(carrier, last->site.feet[side].uv, from);
        if (cb_distance(cb_carrier_point(carrier, cb_mix2(from, to, 0.5)), first->point) > 2 * slack) return false;
    }
    *last = *first;
    return self->closed = true;
}

static bool bridges(marcher *self, cb_vec3 point, double reach) {
    cb_vec3 way = cb_sub(point, last_mark(self)->point);
    bool ahead = cb_dot(way, last_mark(self)->tangent) > self->couple->scales.touch;
    if (cb_length(way) > reach || (self->path.marks.count == 1 && !ahead)) return false;
    bridge_to(self, point);
    return true;
}

// The last steps are not found to a rim along which a derivative vanishes, nor along a tangent curve to an apex.
static bool reaches_landmark(marcher *self) {
    const cb_landmarks *known = self->known;
    const cb_scales *scales = &self->couple->scales;
    for (int i = 0; i < known->stops.count; i++)
        if (bridges(self, known->stops.items[i], CB_CONTACT_ZONE * scales->touch)) return true;
    for (int i = 0; i < known->nodes.count && self->path.kind == CB_PATH_VALLEY; i++)
        if (bridges(self, cb_site_point(&known->nodes.items[i]), SHORTEST_IN_VALLEY * scales->blur)) return true;
    return false;
}

static cb_ending march_one_way(marcher *self) {
    const cb_scales *scales = &self->couple->scales;
    bool crossing = self->path.kind == CB_PATH_CROSSING;
    while (self->path.marks.count < MOST_MARKS) {
        double step = cb_min(self->step, crossing ? plan_crossing(self) : plan_valley(self));
        if (closes(self) || arrives(self, step) || leaves(self)) return CB_ENDS_FIRM;
        bool on_rim = cb_site_depth(&last_mark(self)->site) <= 2 * scales->touch;
        cb_mark next;
        for (;;) {
            double taken = fit_to_landmarks(self, step);
            verdict result = try_step(self, taken, &next);
            if (result == KEPT) break;
            step = cb_min(step, taken) / 2;
            // A curve that leaves along a rim would creep on for as long as it is within the tolerance.
            double creep = on_rim ? scales->blur * scales->blur / scales->size : scales->touch;
            if (result == OUTSIDE && step < creep) return CB_ENDS_FIRM;
            if (result == ASTRAY && !(step > (crossing ? scales->touch : SHORTEST_IN_VALLEY * scales->blur)))
                return reaches_landmark(self) ? CB_ENDS_FIRM : CB_ENDS_LOST;
        }
        CB_PUSH(self->arena, self->path.marks, next);
        self->step = cb_min(2.5 * step, LONGEST_STEP * scales->size);
    }
    return CB_ENDS_LOST;
}

cb_path cb_march(cb_arena *arena, const cb_couple *couple, const cb_landmarks *known, cb_path_kind kind,
                 const cb_site *start, cb_ending endings[2]) {
    cb_mark first = {*start, cb_site_point(start), cb_unit(cb_site_course(start)), .node = false};
    if (kind == CB_PATH_VALLEY) first.tangent = valley_direction(couple, start, cb_site_bend(start).directions[1]);
    marcher ways[2];
    for (int k = 1; k >= 0; k--) {
        ways[k] = (marcher){arena, couple, known, {.kind = kind}, .step = LONGEST_STEP * couple->scales.size};
        CB_PUSH(arena, ways[k].path.marks, first);
        endings[0] = endings[k] = march_one_way(&ways[k]);
        if (ways[k].closed && k == 1) return ways[k].path;
        first.tangent = cb_scale(first.tangent, -1);
    }
    cb_path path = {.kind = kind};
    for (int i = ways[0].path.marks.count - 1; i > 0; i--) {
        cb_mark mark = ways[0].path.marks.items[i];
        mark.tangent = cb_scale(mark.tangent, -1);
        CB_PUSH(arena, path.marks, mark);
    }
    for (int i = 0; i < ways[1].path.marks.count; i++) CB_PUSH(arena, path.marks, ways[1].path.marks.items[i]);
    return path;
}

bool cb_joins_branch(const cb_couple *couple, const cb_branches *branches, const cb_site *site, cb_vec3 *nearest) {
    double reach = cb_min(CB_CONTACT_ZONE * couple->scales.touch / cb_length(cb_site_slope(site)), couple->scales.blur);
    for (int i = 0; i < branches->count; i++) {
        cb_curve_jet jet;
        if (branches->items[i].crossed || !cb_branch_passes(&branches->items[i], cb_site_point(site), reach, &jet))
            continue;
        *nearest = jet.point;
        if (cb_site_merges_with(couple, site, jet.point)) return true;
    }
    return false;
}
