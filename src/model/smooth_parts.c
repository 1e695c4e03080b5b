#include "model/smooth_parts.h"

#include "base/sets.h"
#include "model/slabs.h"

// Tangents on both sides of a knot are taken this share of the span away from it.
static const double BESIDE_KNOT = 1e-5;
// A pinch within this share of the domain of a crease is that crease.
static const double SAME_LEVEL = 1e-9;
// A body has narrowed if its girth over its distance from the pole has fallen to this share of that at its widest.
static const double NARROWED = 0.2;
// A nose reaches as far as the girth is this many times the distance from the pole, on a body where that falls so low.
static const double NOSE = 1.3, SLENDER = 0.75;
// As a share of the period.
static const double ON_SEAM = 1e-3;
enum { PINCH_STEPS = 2, BISECTIONS = 40, ROWS = 9, PROFILE_STEPS = 32 };

static bool in_domain(const cb_carrier *carrier, cb_box domain, int axis, double at) {
    cb_vec2 centre = cb_flat(cb_box_centre(domain));
    at = cb_at2(cb_carrier_unwrap(carrier, cb_on_axis2(axis, at, 0), centre), axis);
    return cb_domain_wraps(carrier, domain, axis) || (at > cb_at(domain.low, axis) && at < cb_at(domain.high, axis));
}

// The surface on a grid that is given along and across an axis, with its derivatives in those two directions.
typedef struct grid {
    cb_vec3 *points, *along, *across;
    ptrdiff_t step, row; // between neighbours along and across
} grid;

static grid evaluate_grid(cb_arena *arena, const cb_carrier *carrier, int axis, const double *along, int count,
                          const double *across, int rows) {
    double *wrapped = CB_NEW(arena, double, rows);
    for (int i = 0; i < rows; i++)
        wrapped[i] = cb_at2(cb_carrier_wrap(carrier, cb_on_axis2(!axis, across[i], 0)), !axis);
    cb_vec3 *points = CB_NEW(arena, cb_vec3, 3 * count * rows);
    grid found = {points, points + count * rows, points + 2 * count * rows, axis ? rows : 1, axis ? 1 : count};
    if (axis)
        cb_surface_grid(arena, carrier->surface, wrapped, rows, along, count, points, found.across, found.along);
    else
        cb_surface_grid(arena, carrier->surface, along, count, wrapped, rows, points, found.along, found.across);
    return found;
}

// On rows across the region, just within the two ends of each span.
static grid survey_spans(cb_arena *arena, const cb_carrier *carrier, cb_box domain, int axis, cb_doubles breaks) {
    int count = 2 * (breaks.count - 1);
    double *along = CB_NEW(arena, double, count), across[ROWS];
    for (int i = 0; i < count; i++)
        along[i] = cb_mix(breaks.items[i / 2], breaks.items[i / 2 + 1], i % 2 ? 1 - BESIDE_KNOT : BESIDE_KNOT);
    for (int row = 0; row < ROWS; row++)
        across[row] = cb_mix(cb_at(domain.low, !axis), cb_at(domain.high, !axis), (row + 0.5) / ROWS);
    return evaluate_grid(arena, carrier, axis, along, count, across, ROWS);
}

static ptrdiff_t span_end(const grid *found, int row, int span, int end) {
    return row * found->row + (2 * span + end) * found->step;
}

static bool span_is_empty(const grid *found, int row, int span, double tolerance) {
    return cb_distance(found->points[span_end(found, row, span, 0)], found->points[span_end(found, row, span, 1)]) <=
           tolerance;
}

// Spans of no extent, which some modellers insert at sharp edges, are cut off and so become slivers.
static bool is_crease(const grid *found, int before, int after, const cb_tolerances *tolerances) {
    int empty_before = 0, empty_after = 0;
    for (int row = 0; row < ROWS; row++) {
        bool first = span_is_empty(found, row, before, tolerances->solve),
             second = span_is_empty(found, row, after, tolerances->solve);
        empty_before += first;
        empty_after += second;
        if (!first && !second &&
            cb_is_kink(found->along[span_end(found, row, before, 1)], found->along[span_end(found, row, after, 0)]))
            return true;
    }
    return empty_before != empty_after && cb_max_int(empty_before, empty_after) > 1;
}

static cb_vec3 tangent_across(const cb_carrier *carrier, int axis, double level, double across) {
    cb_surface_jet jet = cb_carrier_evaluate(carrier, cb_on_axis2(axis, level, across), 1);
    return axis ? jet.du : jet.dv;
}

// Where a whole row passes through one point, as when a revolved profile crosses its axis, the surface turns inside
// out.
static void add_pinches(cb_arena *arena, const cb_carrier *carrier, cb_box domain, int axis, cb_doubles breaks,
                        const cb_tolerances *tolerances, cb_doubles *levels) {
    double across = cb_mix(cb_at(domain.low, !axis), cb_at(domain.high, !axis), 0.487), last = 0;
    cb_vec3 before = {0, 0, 0};
    for (int i = 0; i < PINCH_STEPS * (breaks.count - 1); i++) {
        double low = last, high = cb_mix(breaks.items[i / PINCH_STEPS], breaks.items[i / PINCH_STEPS + 1],
                                         (i % PINCH_STEPS + 0.5) / PINCH_STEPS);
        cb_vec3 start = before;
        before = tangent_across(carrier, axis, last = high, across);
        if (cb_dot(start, before) >= 0) continue;
        for (int k = 0; k < BISECTIONS; k++)
            *(cb_dot(start, tangent_across(carrier, axis, (low + high) / 2, across)) > 0 ? &low : &high) =
                (low + high) / 2;
        if (in_domain(carrier, domain, axis, low) &&
            cb_box_diagonal(cb_curve_box(cb_surface_isocurve(arena, carrier->surface, axis, low))) <=
                tolerances->sliver)
            CB_PUSH(arena, *levels, low);
    }
}

// Returns false, and adds no parts, if there is no crease.
static bool cut_at_creases(cb_arena *arena, const cb_region *region, cb_box domain, int axis,
                           const cb_tolerances *tolerances, cb_regions *parts) {
    const cb_carrier *carrier = &region->carrier;
    cb_arena *scratch = cb_arena_child(arena);
    cb_doubles breaks = cb_basis_breaks(scratch, &carrier->surface->basis[axis]), levels = {0};
    int spans = breaks.count - 1;
    bool closed = cb_at2(carrier->period, axis) > 0;
    CB_PUSH(scratch, levels, breaks.items[0]);
    if (cb_min(carrier->width.x, carrier->width.y) > tolerances->sliver)
        add_pinches(scratch, carrier, domain, axis, breaks, tolerances, &levels);
    bool creased = levels.count > 1;
    if (spans > 1 || closed) {
        grid found = survey_spans(scratch, carrier, domain, axis, breaks);
        for (int i = !closed; i < spans; i++) {
            if (!in_domain(carrier, domain, axis, breaks.items[i]) ||
                !is_crease(&found, (i + spans - 1) % spans, i, tolerances))
                continue;
            creased = true;
            if (i > 0) CB_PUSH(scratch, levels, breaks.items[i]);
        }
    }
    CB_PUSH(scratch, levels, breaks.items[spans]);
    levels.count = cb_sort_distinct(levels.items, levels.count, SAME_LEVEL * (breaks.items[spans] - breaks.items[0]));
    if (creased) cb_cut_into_slabs(arena, region, axis, levels, tolerances, parts);
    cb_arena_free(scratch);
    return creased;
}

// The surface at even steps of one parameter.
typedef struct profile {
    double levels[PROFILE_STEPS + 1];
    double lengths[PROFILE_STEPS + 1]; // along the axis so far
    double girths[PROFILE_STEPS + 1];  // the distance between opposite points of the row
} profile;

static profile profile_from(cb_arena *arena, const cb_carrier *carrier, int axis, int end) {
    profile found = {0};
    double quarters[4];
    for (int k = 0; k < 4; k++) quarters[k] = cb_at2(cb_mix2(carrier->low, carrier->high, k / 4.0), !axis);
    for (int i = 0; i <= PROFILE_STEPS; i++)
        found.levels[i] =
            cb_at2(cb_mix2(carrier->low, carrier->high, (double)(end ? PROFILE_STEPS - i : i) / PROFILE_STEPS), axis);
    cb_arena *scratch = cb_arena_child(arena);
    grid rows = evaluate_grid(scratch, carrier, axis, found.levels, PROFILE_STEPS + 1, quarters, 4);
    for (int i = 0; i <= PROFILE_STEPS; i++) {
        const cb_vec3 *at = rows.points + i * rows.step;
        found.lengths[i] = i ? found.lengths[i - 1] + cb_distance(at[2 * rows.row - rows.step], at[2 * rows.row]) : 0;
        found.girths[i] = cb_max(cb_distance(at[0], at[2 * rows.row]), cb_distance(at[rows.row], at[3 * rows.row]));
    }
    cb_arena_free(scratch);
    return found;
}

// The level half way along the axis, by length on the surface.
static double middle_level(cb_arena *arena, const cb_carrier *carrier, int axis) {
    profile along = profile_from(arena, carrier, axis, 0);
    int best = 1;
    for (int i = 2; i < PROFILE_STEPS; i++)
        if (fabs(2 * along.lengths[i] - along.lengths[PROFILE_STEPS]) <
            fabs(2 * along.lengths[best] - along.lengths[PROFILE_STEPS]))
            best = i;
    return along.levels[best];
}

static void cut_in_two(cb_arena *arena, const cb_region *region, int axis, double level,
                       const cb_tolerances *tolerances, cb_regions *parts) {
    double levels[3] = {cb_at2(region->carrier.low, axis), level, cb_at2(region->carrier.high, axis)};
    cb_cut_into_slabs(arena, region, axis, (cb_doubles){levels, 3, 3}, tolerances, parts);
}

// Borders along the seam do not count.
static bool borders_lie_beyond(const cb_region *region, int axis, int end, double level) {
    const cb_carrier *carrier = &region->carrier;
    for (const cb_border *border = region->borders.items; border < region->borders.items + region->borders.count;
         border++)
        for (int i = 0; i < border->count; i++) {
            cb_vec2 uv = border->track[i].uv;
            double turns = cb_at2(cb_sub2(uv, carrier->low), !axis) / cb_at2(carrier->period, !axis);
            if ((cb_at2(uv, axis) < level) != end && fabs(turns - round(turns)) > ON_SEAM) return false;
        }
    return true;
}

// The step of the profile at which to cut, or 0. A nose is cut off only if it is whole.
static int cap_step(const cb_region *region, const profile *along, int axis, int end) {
    cb_box domain = cb_region_domain(region);
    for (int i = 1, widest = 1, nose = 0;
         i <= PROFILE_STEPS && (i == 1 || in_domain(&region->carrier, domain, axis, along->levels[i - 1])); i++) {
        double girth = along->girths[i], length = along->lengths[i];
        if (girth > along->girths[widest]) widest = i;
        if (girth > NOSE * length) nose = i;
        if (nose && girth < SLENDER * length && cb_at2(region->carrier.period, !axis) > 0 &&
            borders_lie_beyond(region, axis, end, along->levels[nose + 1]))
            return nose;
        if (girth * along->lengths[widest] < NARROWED * along->girths[widest] * length) return widest;
    }
    return 0;
}

// Polar coordinates suit a body only while it widens fast. The nose of a slender one is cut off, or else the cap of a
// long one at its widest.
static void cut_off_cap(cb_arena *arena, const cb_region *region, const cb_tolerances *tolerances, cb_regions *parts) {
    for (int side = 0; side < 4; side++) {
        int axis = side / 2;
        if (!cb_region_reaches_pole(region, axis, side % 2)) continue;
        profile along = profile_from(arena, &region->carrier, axis, side % 2);
        int step = cap_step(region, &along, axis, side % 2);
        if (!step) continue;
        cut_in_two(arena, region, axis, along.levels[step], tolerances, parts);
        return;
    }
    CB_PUSH(arena, *parts, *region);
}

// The axis across which the region must be halved, or -1.
static int axis_to_halve(const cb_region *region) {
    const cb_carrier *carrier = &region->carrier;
    for (int axis = 0; axis < 2; axis++)
        if (carrier->pole[axis][0] && carrier->pole[axis][1] && cb_region_reaches_pole(region, axis, 0) &&
            cb_region_reaches_pole(region, axis, 1))
            return axis;
    if (carrier->period.x == 0 || carrier->period.y == 0) return -1;
    cb_box domain = cb_region_domain(region);
    return cb_domain_wraps(carrier, domain, 0) && cb_domain_wraps(carrier, domain, 1) ? 1 : -1;
}

// Where two sides of a surface are tangent, a border runs smoothly through their corner, but turns in (u,v).
static void split_at_flat_corner(cb_arena *arena, cb_region *region, cb_vec2 corner, const cb_tolerances *tolerances) {
    cb_surface_jet jet = cb_carrier_evaluate(&region->carrier, corner, 1);
    if (fabs(cb_dot(cb_unit(jet.du), cb_unit(jet.dv))) < cos(CB_KINK_ANGLE)) return;
    cb_borders split = {0};
    for (const cb_border *border = region->borders.items; border < region->borders.items + region->borders.count;
         border++) {
        cb_station start = cb_border_start(border), end = cb_border_end(border), at = {.point = jet.point};
        if (cb_border_nearest(border, jet.point, &at.t) > tolerances->point ||
            cb_min(cb_distance(start.point, jet.point), cb_distance(end.point, jet.point)) <= 2 * tolerances->sliver) {
            CB_PUSH(arena, split, *border);
            continue;
        }
        at = (cb_station){at.t, cb_curve_point(border->curve, at.t), corner};
        CB_PUSH(arena, split, cb_border_part(arena, border, start, at));
        CB_PUSH(arena, split, cb_border_part(arena, border, at, end));
    }
    region->borders = split;
}

cb_regions cb_smooth_parts(cb_arena *arena, const cb_region *region, const cb_tolerances *tolerances) {
    cb_regions columns = {0}, smooth = {0}, parts = {0};
    if (region->carrier.flat) return (cb_regions){CB_COPY(arena, cb_region, region, 1), 1, 1};
    cb_box domain = cb_region_domain(region);
    if (!cut_at_creases(arena, region, domain, 0, tolerances, &columns) &&
        !cut_at_creases(arena, region, domain, 1, tolerances, &smooth))
        smooth = (cb_regions){CB_COPY(arena, cb_region, region, 1), 1, 1};
    for (const cb_region *column = columns.items; column < columns.items + columns.count; column++)
        if (!cut_at_creases(arena, column, cb_region_domain(column), 1, tolerances, &smooth))
            CB_PUSH(arena, smooth, *column);
    for (int i = 0; i < smooth.count; i++) {
        cb_region *part = &smooth.items[i];
        const cb_carrier *carrier = &part->carrier;
        for (int k = 0; k < 4 && carrier->period.x == 0 && carrier->period.y == 0; k++)
            if (!carrier->pole[0][k % 2] && !carrier->pole[1][k / 2])
                split_at_flat_corner(
                    arena, part,
                    (cb_vec2){k % 2 ? carrier->high.x : carrier->low.x, k / 2 ? carrier->high.y : carrier->low.y},
                    tolerances);
        int axis = axis_to_halve(part);
        cb_regions halves = {part, 1, 1};
        if (axis >= 0) {
            halves = (cb_regions){0};
            cut_in_two(arena, part, axis, middle_level(arena, carrier, axis), tolerances, &halves);
        }
        for (int k = 0; k < halves.count; k++) cut_off_cap(arena, &halves.items[k], tolerances, &parts);
    }
    return parts;
}
