// The smaller of two flat facets is a cell, on which the gap is sampled with its slope and bend. The cell is halved
// until it is clear of zero, or flat, or sloped one way throughout, or bent one way so that it holds a single valley.
// A loop encloses an extremum of the gap, so it shows in a valley or as a change of sign in the sloped cells round it.
#include "intersect/seeds.h"

#include "intersect/scan.h"

enum { SAMPLES = 9, CENTRE = 4, DEEPEST = 40, CELLS_FOR_A_FACET = 3000 };
// Across a single valley the bend may vary by this factor, as it jumps at the knots of a quadratic.
static const double BEND_RANGE = 3;

typedef struct search {
    cb_arena *arena;
    cb_couple couples[2]; // as given, and swapped
    const cb_couple *couple;
    cb_facets *facets;
    cb_seeds *seeds;
    cb_intervals zeros;
    int cells;
} search;

typedef struct cell {
    cb_site sites[SAMPLES]; // three rows of three
    double gaps[SAMPLES];
    double radius, bend, bend_change; // the greatest of each
    cb_bend axes;                     // at the centre
    bool settled;
} cell;

static void add(search *state, cb_sites *list, const cb_site *site) {
    CB_PUSH(state->arena, *list, state->couple == state->couples ? *site : cb_site_swapped(site));
}

static bool is_inside(const search *state, const cb_site *site) {
    return cb_site_depth(site) >= -state->couple->scales.touch;
}

static bool drop_to_second(const search *state, cb_site *site) {
    cb_spend(state->couple->effort, 2);
    return cb_foot_move(state->couple->carriers[1], site->feet[0].point, state->couple->scales.precision,
                        &site->feet[1]);
}

static bool sample_at(const search *state, cb_vec2 uv, const cb_foot *near, cb_site *site) {
    site->feet[0] = cb_foot_at(state->couple->carriers[0], uv);
    site->feet[1] = *near;
    return drop_to_second(state, site);
}

// The centre is there already.
static void sample_cell(const search *state, cb_vec2 low, cb_vec2 high, cell *box) {
    const cb_site *centre = &box->sites[CENTRE];
    box->axes = cb_site_bend(centre);
    box->radius = box->bend_change = 0;
    for (int i = 0; i < SAMPLES; i++) {
        int column = i % 3, row = i / 3;
        cb_vec2 uv = {cb_mix(low.x, high.x, column / 2.0), cb_mix(low.y, high.y, row / 2.0)};
        cb_site *site = &box->sites[i];
        if (i != CENTRE) box->settled &= sample_at(state, uv, &centre->feet[1], site);
        box->gaps[i] = cb_site_gap(site);
        box->radius = cb_max(box->radius, cb_distance(site->feet[0].point, centre->feet[0].point));
        for (int k = 0; k < 2; k++) {
            cb_vec3 way = box->axes.directions[k];
            cb_vec3 change = cb_add_scaled(cb_site_bend_along(site, way), way, -box->axes.values[k]);
            cb_vec2 in_plane = {cb_dot(change, way), cb_dot(change, box->axes.directions[!k])};
            box->bend_change = cb_max(box->bend_change, cb_length2(in_plane));
        }
    }
    box->bend = fabs(box->axes.values[0]) + 1.5 * box->bend_change;
}

static bool is_clear(const search *state, const cell *box) {
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < SAMPLES; i++) {
        low = cb_min(low, box->gaps[i]);
        high = cb_max(high, box->gaps[i]);
    }
    // No place is over half the radius from the samples that interpolate it.
    return cb_max(low, -high) > state->couple->scales.touch + box->bend * box->radius * box->radius / 4;
}

// Seeds a cell that lies in the other surface, or a small one that reaches into an area that does.
static bool take_flat(search *state, const cell *box, int depth) {
    double touch = state->couple->scales.touch, blur = state->couple->scales.blur;
    int deepest = -1, within = 0, inner = 0;
    bool level = true, unbent = false;
    for (int i = 0; i < SAMPLES; i++) {
        const cb_site *site = &box->sites[i];
        bool flat = fabs(box->gaps[i]) <= touch && cb_length(cb_site_slope(site)) * box->radius <= 4 * touch;
        level &= flat;
        inner += is_inside(state, site);
        if (!flat || !is_inside(state, site)) continue;
        within++;
        unbent |= fabs(cb_site_bend(site).values[0]) * cb_max(box->radius, blur) * blur <= touch;
        if (deepest < 0 || cb_site_depth(site) > cb_site_depth(&box->sites[deepest])) deepest = i;
    }
    if (!level && !(unbent && (within == inner || depth > 1) && (within > 3 || box->radius < blur / 4))) return false;
    if (deepest >= 0) add(state, &state->seeds->contacts, &box->sites[deepest]);
    return true;
}

static bool is_sloped(const cell *box, cb_vec3 way) {
    if (cb_dot(cb_site_slope(&box->sites[CENTRE]), way) < 0) way = cb_scale(way, -1);
    for (int i = 0; i < SAMPLES; i++)
        if (!(cb_dot(cb_site_slope(&box->sites[i]), way) > box->bend_change * box->radius / 2)) return false;
    return true;
}

// Takes the change of sign between neighbouring samples that is farthest from the rims of the other surface.
static void seed_slope(search *state, const cell *box) {
    static const int NEIGHBOURS[][2] = {{4, 1}, {4, 3}, {4, 5}, {4, 7}, {1, 0}, {1, 2},
                                        {7, 6}, {7, 8}, {3, 0}, {3, 6}, {5, 2}, {5, 8}};
    double touch = state->couple->scales.touch, deepest = -box->radius;
    const int *best = NULL;
    for (int i = 0; i < CB_COUNT(NEIGHBOURS); i++) {
        const int *ends = NEIGHBOURS[i];
        double a = box->gaps[ends[0]], b = box->gaps[ends[1]];
        if ((a < 0) == (b < 0) && fabs(a) > touch) continue;
        double share = fabs(a) > touch ? a / (a - b) : 0;
        double depth = cb_mix(cb_min(box->sites[ends[0]].feet[1].depth, box->radius),
                              cb_min(box->sites[ends[1]].feet[1].depth, box->radius), share);
        if (depth <= deepest) continue;
        deepest = depth;
        best = ends;
    }
    if (!best) return;
    double a = box->gaps[best[0]], b = box->gaps[best[1]];
    cb_site site = box->sites[best[0]];
    if (fabs(a) > touch)
        sample_at(state, cb_mix2(site.feet[0].uv, box->sites[best[1]].feet[0].uv, a / (a - b)), &site.feet[1], &site);
    add(state, &state->seeds->crossings, &site);
}

static bool has_one_valley(const cell *box) {
    for (int i = 0; i < SAMPLES; i++) {
        cb_vec3 change = cb_site_bend_along(&box->sites[i], box->axes.directions[0]);
        double across = cb_dot(change, box->axes.directions[0]), ratio = across / box->axes.values[0];
        if (!(ratio * BEND_RANGE > 1 && ratio < BEND_RANGE)) return false;
        if (fabs(cb_dot(change, box->axes.directions[1])) > 0.6 * fabs(across)) return false;
    }
    return true;
}

typedef struct valley {
    const cb_couple *couple;
    const cell *box;
    cb_site site;
    bool lost;
} valley;

// The gap on the floor of the valley, by the distance along it from the centre of the cell.
static cb_reading read_floor(double t, void *data) {
    valley *floor = data;
    if (floor->lost) return (cb_reading){t, floor->couple->scales.size, 0};
    const cb_vec3 *ways = floor->box->axes.directions;
    const cb_foot *centre = &floor->box->sites[CENTRE].feet[0];
    cb_vec3 origin = floor->site.feet[0].point;
    origin = cb_add_scaled(origin, ways[1], t - cb_dot(cb_sub(origin, centre->point), ways[1]));
    double doubt;
    floor->lost = !cb_site_find_valley(floor->couple, origin, ways[1], 2 * floor->box->radius, &floor->site, &doubt);
    double lean = cb_dot(floor->site.feet[0].normal, ways[1]);
    double slope = cb_dot(cb_site_slope(&floor->site), ways[1]) / (1 - lean * lean);
    return (cb_reading){t, cb_site_gap(&floor->site), slope};
}

// A floor beyond zero has a crossing on each bank.
static void seed_banks(search *state, const valley *floor) {
    cb_vec3 across = floor->box->axes.directions[0];
    double gap = cb_site_gap(&floor->site),
           square = -2 * gap / cb_dot(cb_site_bend_along(&floor->site, across), across);
    if (fabs(gap) <= state->couple->scales.touch || !(square > 0)) return;
    for (int side = -1; side <= 1; side += 2) {
        cb_site bank = floor->site;
        double offset = side * cb_min(sqrt(square), floor->box->radius);
        if (cb_site_move(state->couple, cb_add_scaled(bank.feet[0].point, across, offset), &bank))
            add(state, &state->seeds->crossings, &bank);
    }
}

static bool take_valley(search *state, const cell *box) {
    valley floor = {state->couple, box, box->sites[CENTRE], false};
    double from = 0, to = 0, touch = state->couple->scales.touch;
    for (int i = 0; i < SAMPLES; i++) {
        double t = cb_dot(cb_sub(box->sites[i].feet[0].point, floor.site.feet[0].point), box->axes.directions[1]);
        from = cb_min(from, t);
        to = cb_max(to, t);
    }
    state->zeros.count = 0;
    if (!cb_scan(state->arena, read_floor, &floor, (cb_interval){from, to}, touch, touch, &state->zeros) || floor.lost)
        return false;
    for (int i = 0; i <= state->zeros.count; i++) {
        double next = i < state->zeros.count ? state->zeros.items[i].from : to;
        if (next > from) {
            read_floor((from + next) / 2, &floor);
            seed_banks(state, &floor);
        }
        if (i == state->zeros.count) break;
        from = state->zeros.items[i].to;
        cb_reading zero = read_floor((next + from) / 2, &floor);
        bool level = from > next || fabs(zero.slope) * box->radius <= CB_CONTACT_ZONE * touch;
        add(state, level ? &state->seeds->contacts : &state->seeds->crossings, &floor.site);
    }
    return !floor.lost;
}

static bool take_cell(search *state, const cell *box, int depth) {
    const cb_site *centre = &box->sites[CENTRE];
    if (centre->feet[1].depth < -1.5 * box->radius) return true;
    if (!box->settled) return box->radius < cb_distance(centre->feet[0].point, centre->feet[1].point) / 2;
    if (is_clear(state, box) || take_flat(state, box, depth)) return true;
    if (is_sloped(box, cb_unit(cb_site_slope(centre))) || is_sloped(box, box->axes.directions[0])) {
        seed_slope(state, box);
        return true;
    }
    return has_one_valley(box) && take_valley(state, box);
}

// Seeds the poles of one facet that lie on the surface of the other.
static void seed_poles(search *state, const cb_facet *own, const cb_facet *other) {
    const cb_carrier *carrier = state->couple->carriers[0];
    for (int side = 0; side < 4; side++) {
        int axis = side / 2, end = side % 2;
        double level = cb_at2(end ? own->high : own->low, axis);
        if (!carrier->pole[axis][end] || level != cb_at2(end ? carrier->high : carrier->low, axis)) continue;
        cb_foot near = cb_foot_at(state->couple->carriers[1], cb_mix2(other->low, other->high, 0.5));
        cb_site site;
        sample_at(state, cb_on_axis2(axis, level, cb_at2(cb_mix2(own->low, own->high, 0.5), !axis)), &near, &site);
        if (cb_distance(site.feet[0].point, site.feet[1].point) <= state->couple->scales.touch &&
            is_inside(state, &site))
            add(state, &state->seeds->poles, &site);
    }
}

static void search_cell(search *state, cb_vec2 low, cb_vec2 high, const cb_site *centre, bool settled, int depth) {
    cell box;
    box.sites[CENTRE] = *centre;
    box.settled = settled;
    sample_cell(state, low, high, &box);
    if (take_cell(state, &box, depth) || box.radius <= state->couple->scales.touch) return;
    if (depth == DEEPEST || ++state->cells >= CELLS_FOR_A_FACET) {
        if (state->cells <= CELLS_FOR_A_FACET) CB_PUSH(state->arena, state->seeds->doubts, centre->feet[0].point);
        return;
    }
    double lengths[2] = {cb_distance(box.sites[3].feet[0].point, box.sites[5].feet[0].point),
                         cb_distance(box.sites[1].feet[0].point, box.sites[7].feet[0].point)};
    int columns = 2 * lengths[0] > lengths[1] ? 2 : 1, rows = 2 * lengths[1] >= lengths[0] ? 2 : 1;
    cb_vec2 size = {(high.x - low.x) / columns, (high.y - low.y) / rows};
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++) {
            cb_vec2 corner = {low.x + column * size.x, low.y + row * size.y};
            cb_site site;
            settled = sample_at(state, cb_add2(corner, cb_scale2(size, 0.5)), &centre->feet[1], &site);
            search_cell(state, corner, cb_add2(corner, size), &site, settled, depth + 1);
        }
}

static void search_facets(cb_facet *first, cb_facet *second, void *data) {
    search *state = data;
    bool swap = second->size < first->size;
    cb_facet *own = swap ? second : first, *other = swap ? first : second;
    state->couple = &state->couples[!swap];
    seed_poles(state, other, own);
    state->couple = &state->couples[swap];
    seed_poles(state, own, other);
    if (cb_facet_has_visited(own, other)) return;
    cb_site centre = {{*cb_facet_centre(&state->facets[swap], own), *cb_facet_centre(&state->facets[!swap], other)}};
    // A facet without area has no normal, and its neighbours cover it.
    if (cb_length(centre.feet[0].normal) == 0 || cb_length(centre.feet[1].normal) == 0) return;
    bool settled = drop_to_second(state, &centre);
    state->cells = 0;
    if (cb_facet_first_visit(own, other, &centre.feet[1])) search_cell(state, own->low, own->high, &centre, settled, 0);
}

bool cb_find_seeds(cb_arena *arena, const cb_couple *couple, cb_facets facets[2], cb_box within, cb_seeds *seeds) {
    search state = {.arena = arena, .facets = facets, .seeds = seeds};
    state.couples[0] = *couple;
    state.couples[1] = (cb_couple){{couple->carriers[1], couple->carriers[0]}, couple->scales, couple->effort};
    if (!cb_facets_meet(&facets[0], &facets[1], within, couple->scales.touch, search_facets, &state))
        CB_PUSH(arena, seeds->doubts, cb_box_centre(facets[0].spans->box));
    return state.couple != NULL;
}
