// The parts of an intersection are taken from the most degenerate to the least, so that each can end on those before:
// shared areas, runs along rims, tangent curves, singular points, and last the crossings. A seed that lies on a part
// already found is spent.
#include "intersect/surface_surface.h"

#include "intersect/march.h"
#include "intersect/rims.h"

enum { SEED_STEPS = 20 };

typedef struct survey {
    cb_arena *arena, *scratch;
    const cb_intersection_task *task;
    cb_couple couple;
    cb_seeds seeds;
    cb_rims rims;
    cb_landmarks known;
    cb_sites stuck;  // seeds from which no step was found, and which another march may yet reach
    cb_sites loners; // may be isolated points
    cb_intersection result;
} survey;

static void add_doubt(survey *self, cb_vec3 place) {
    CB_PUSH(self->arena, self->result.doubts, place);
}

static void add_path(survey *self, const cb_path *path) {
    cb_vec3 doubt;
    if (!cb_fit_path(self->arena, &self->couple, path, self->task->tolerance, &self->known.branches, &doubt))
        add_doubt(self, doubt);
}

static double path_length(const cb_path *path) {
    double length = 0;
    for (int i = 1; i < path->marks.count; i++)
        length += cb_distance(path->marks.items[i - 1].point, path->marks.items[i].point);
    return length;
}

static cb_site middle_of(const survey *self, const cb_path *path) {
    const cb_mark *from = &path->marks.items[(path->marks.count - 1) / 2];
    cb_mark middle = *from;
    cb_path_mark(&self->couple, path, from, from + 1, 0.5, &middle);
    return middle.site;
}

static bool merges_with_any(const survey *self, const cb_site *site, const cb_sites *others) {
    for (int i = 0; i < others->count; i++)
        if (cb_site_merges_with(&self->couple, site, cb_site_point(&others->items[i]))) return true;
    return false;
}

static bool is_on_branch(const survey *self, const cb_site *site, bool heed_course) {
    // Neighbouring crossings run opposite ways, which tells them apart even within the tolerance.
    double reach = 2 * self->task->tolerance + CB_CONTACT_ZONE * self->couple.scales.touch;
    for (int i = 0; i < self->known.branches.count; i++) {
        const cb_branch *branch = &self->known.branches.items[i];
        cb_curve_jet jet;
        if (cb_branch_passes(branch, cb_site_point(site), reach, &jet) &&
            (!branch->crossed || !heed_course || cb_dot(jet.first, cb_site_course(site)) > 0))
            return true;
    }
    cb_vec3 nearest;
    return cb_joins_branch(&self->couple, &self->known.branches, site, &nearest);
}

static cb_overlap note_overlap(survey *self, const cb_site *site) {
    cb_site inside;
    cb_overlap overlap = cb_site_overlap(&self->couple, site, &inside);
    if (overlap) CB_PUSH(self->arena, self->result.overlaps, inside);
    return overlap;
}

// Spends the contacts that lie in shared areas.
static void find_overlaps(survey *self, cb_facets facets[2]) {
    cb_sites *contacts = &self->seeds.contacts;
    bool fading = false;
    int kept = 0;
    for (int i = 0; i < contacts->count; i++) {
        cb_overlap overlap = note_overlap(self, &contacts->items[i]);
        fading |= overlap != CB_FULL_OVERLAP;
        if (!overlap) contacts->items[kept++] = contacts->items[i];
    }
    contacts->count = kept;
    for (int i = 0; i < self->rims.runs.count; i++) {
        cb_site middle = middle_of(self, &self->rims.runs.items[i]);
        note_overlap(self, &middle);
    }
    if (fading && self->result.overlaps.count)
        cb_add_overlap_borders(self->scratch, &self->couple, facets, self->task->within, &self->rims);
}

// A crossing may go on where a run ends, and beyond a pole.
static void seed_beyond(survey *self, cb_site site, cb_vec3 direction) {
    const cb_scales *scales = &self->couple.scales;
    cb_vec3 ahead = cb_add_scaled(cb_site_point(&site), direction, scales->blur / 4);
    if (cb_length(cb_site_slope(&site)) * scales->blur > CB_CONTACT_ZONE * scales->touch &&
        cb_site_find_crossing(&self->couple, ahead, direction, &site))
        CB_PUSH(self->scratch, self->seeds.crossings, site);
}

static void take_runs(survey *self) {
    for (int i = 0; i < self->rims.runs.count; i++) {
        const cb_path *run = &self->rims.runs.items[i];
        cb_vec3 middle = cb_curve_point(run->given, (run->marks.items[0].t + run->marks.items[1].t) / 2);
        double reach = self->task->tolerance + 2 * self->couple.scales.touch;
        bool repeated = false;
        cb_curve_jet jet;
        for (int j = 0; j < self->known.branches.count && !repeated; j++)
            repeated = cb_branch_passes(&self->known.branches.items[j], middle, reach, &jet) &&
                       fabs(cb_dot(cb_unit(jet.first),
                                   cb_unit(cb_sub(run->marks.items[1].point, run->marks.items[0].point)))) > 0.9;
        if (repeated) continue;
        add_path(self, run);
        for (int k = 0; k < 2; k++) {
            const cb_mark *end = &run->marks.items[k ? run->marks.count - 1 : 0];
            CB_PUSH(self->scratch, self->known.stops, end->point);
            seed_beyond(self, end->site, cb_scale(end->tangent, k ? 1 : -1));
        }
    }
}

static bool is_spent(const survey *self, const cb_site *site) {
    return merges_with_any(self, site, &self->known.nodes) || is_on_branch(self, site, true);
}

// A short tangent curve that fades is only the blur of a point.
static bool take_tangent_curve(survey *self, const cb_site *contact) {
    const cb_scales *scales = &self->couple.scales;
    if (fabs(cb_site_bend(contact).values[1]) * scales->blur * scales->blur > CB_CONTACT_ZONE * scales->touch)
        return false;
    cb_ending endings[2];
    cb_path path = cb_march(self->scratch, &self->couple, &self->known, CB_PATH_VALLEY, contact, endings);
    bool firm = endings[0] == CB_ENDS_FIRM && endings[1] == CB_ENDS_FIRM;
    if (path_length(&path) < (firm ? CB_CONTACT_ZONE * scales->touch : scales->blur)) return false;
    add_path(self, &path);
    return true;
}

static void take_contacts(survey *self) {
    cb_sites singular = {0};
    for (int i = 0; i < self->seeds.contacts.count; i++) {
        cb_site seed = self->seeds.contacts.items[i], contact = seed;
        if (is_on_branch(self, &seed, false) || merges_with_any(self, &seed, &singular)) continue;
        if (!cb_site_find_contact(&self->couple, &contact)) {
            CB_PUSH(self->scratch, self->seeds.crossings, seed);
            continue;
        }
        if (cb_site_depth(&contact) < -self->couple.scales.touch) contact = seed;
        if (cb_site_depth(&contact) < -self->couple.scales.touch || is_on_branch(self, &contact, false) ||
            merges_with_any(self, &contact, &singular) || note_overlap(self, &contact))
            continue;
        if (!take_tangent_curve(self, &contact)) CB_PUSH(self->scratch, singular, contact);
    }
    for (int i = 0; i < singular.count; i++)
        if (!merges_with_any(self, &singular.items[i], &self->known.nodes))
            CB_PUSH(self->scratch, self->known.nodes, singular.items[i]);
}

// Newton's method down the slope, and then onto the curve itself.
static bool reach_crossing(const cb_couple *couple, cb_site *site) {
    for (int count = 0; fabs(cb_site_gap(site)) > couple->scales.touch; count++) {
        cb_vec3 slope = cb_site_slope(site), step = cb_scale(slope, -cb_site_gap(site) / cb_dot(slope, slope));
        if (count == SEED_STEPS || !(cb_length(step) < couple->scales.size) ||
            !cb_site_move(couple, cb_add(site->feet[0].point, step), site))
            return false;
    }
    return true;
}

static void take_crossing(survey *self, cb_site seed, bool on_rim) {
    const cb_couple *couple = &self->couple;
    double touch = couple->scales.touch;
    if (!reach_crossing(couple, &seed) || cb_site_depth(&seed) < -2 * touch || is_spent(self, &seed)) return;
    cb_site start = seed;
    if (!cb_site_find_crossing(couple, cb_site_point(&seed), cb_unit(cb_site_course(&seed)), &start)) {
        if (!note_overlap(self, &seed)) CB_PUSH(self->scratch, self->stuck, seed);
        return;
    }
    if (is_spent(self, &start) || (self->result.overlaps.count && note_overlap(self, &start))) return;
    cb_ending endings[2] = {CB_ENDS_FIRM, CB_ENDS_FIRM};
    cb_path path = {0};
    if (cb_site_depth(&start) >= -2 * touch)
        path = cb_march(self->scratch, couple, &self->known, CB_PATH_CROSSING, &start, endings);
    if (path.marks.count == 1 && (endings[0] == CB_ENDS_LOST || endings[1] == CB_ENDS_LOST)) {
        CB_PUSH(self->scratch, self->stuck, start);
        return;
    }
    for (int k = 0; k < 2; k++)
        if (endings[k] == CB_ENDS_LOST) add_doubt(self, path.marks.items[k ? path.marks.count - 1 : 0].point);
    if (path_length(&path) > CB_CONTACT_ZONE * touch)
        add_path(self, &path);
    else if (on_rim)
        CB_PUSH(self->scratch, self->loners, seed);
}

static void take_points(survey *self, const cb_sites *sites) {
    for (int i = 0; i < sites->count; i++) {
        const cb_site *site = &sites->items[i];
        cb_site inside;
        bool joined = is_on_branch(self, site, false) || merges_with_any(self, site, &self->result.points) ||
                      (self->result.overlaps.count && cb_site_overlap(&self->couple, site, &inside));
        for (int j = 0; j < self->known.branches.count && !joined; j++) {
            cb_curve_jet jet;
            joined =
                cb_branch_passes(&self->known.branches.items[j], cb_site_point(site), self->couple.scales.blur, &jet) &&
                cb_site_merges_with(&self->couple, site, jet.point);
        }
        if (!joined) CB_PUSH(self->arena, self->result.points, *site);
    }
}

// Hits on rims are stops, and those at which the surfaces are about tangent may be contacts.
static void place_landmarks(survey *self) {
    const cb_scales *scales = &self->couple.scales;
    for (int i = 0; i < self->rims.hits.count; i++) {
        const cb_site *hit = &self->rims.hits.items[i];
        CB_PUSH(self->scratch, self->known.stops, cb_site_point(hit));
        double slope = cb_length(cb_site_slope(hit)), zone = CB_CONTACT_ZONE * scales->touch;
        if (slope * scales->blur <= zone || slope * slope <= zone * fabs(cb_site_bend(hit).values[0]))
            CB_PUSH(self->scratch, self->seeds.contacts, *hit);
    }
    for (int i = 0; i < self->seeds.poles.count; i++) {
        const cb_site *pole = &self->seeds.poles.items[i];
        if (merges_with_any(self, pole, &self->known.nodes)) continue;
        CB_PUSH(self->scratch, self->known.nodes, *pole);
        for (int sense = -1; sense <= 1; sense += 2)
            seed_beyond(self, *pole, cb_scale(cb_unit(cb_site_course(pole)), sense));
    }
}

cb_intersection cb_intersect_surfaces(cb_arena *arena, const cb_intersection_task *task) {
    const cb_spans *const *surfaces = task->surfaces;
    double size = cb_min(cb_box_diagonal(surfaces[0]->box), cb_box_diagonal(surfaces[1]->box));
    survey self = {
        arena, cb_arena_child(arena), task,
        .couple = {{&surfaces[0]->carrier, &surfaces[1]->carrier}, cb_scales_new(size, task->touch), task->effort}};
    self.couple.scales.precision = cb_min(self.couple.scales.precision, task->tolerance / 20);
    cb_facets facets[2] = {cb_facets_new(self.scratch, surfaces[0]), cb_facets_new(self.scratch, surfaces[1])};
    facets[0].effort = facets[1].effort = task->effort;
    if (cb_find_seeds(self.scratch, &self.couple, facets, task->within, &self.seeds))
        self.rims = cb_follow_rims(self.scratch, &self.couple, facets, task->within);
    place_landmarks(&self);
    find_overlaps(&self, facets);
    for (int i = 0; i < self.seeds.doubts.count; i++) add_doubt(&self, self.seeds.doubts.items[i]);
    for (int i = 0; i < self.rims.doubts.count; i++) add_doubt(&self, self.rims.doubts.items[i]);
    take_runs(&self);
    take_contacts(&self);
    for (int i = 0; i < self.rims.hits.count; i++) take_crossing(&self, self.rims.hits.items[i], true);
    for (int i = 0; i < self.seeds.crossings.count; i++) take_crossing(&self, self.seeds.crossings.items[i], false);
    for (int i = 0; i < self.stuck.count; i++)
        if (!is_on_branch(&self, &self.stuck.items[i], false)) add_doubt(&self, cb_site_point(&self.stuck.items[i]));
    take_points(&self, &self.known.nodes);
    take_points(&self, &self.loners);
    self.result.branches = self.known.branches;
    cb_arena_free(self.scratch);
    return self.result;
}
