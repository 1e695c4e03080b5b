#include "model/chains.h"

#include "nurbs/approximate.h"

// The directions on both sides of a knot are chords over this share of the span.
static const double CHORD_SHARE = 1e-4;
// What rounding leaves of nothing, as shares of a curve's size and of its range.
static const double STANDING_STILL = 1e-12, EMPTY_SPAN = 1e-9;

// The ends of the smooth parts of a curve between `low` and `high`, rising.
static cb_doubles smooth_parts(cb_arena *arena, const cb_curve *curve, double low, double high) {
    cb_doubles breaks = cb_basis_breaks(arena, &curve->basis), ends = {0};
    double still = breaks.count > 2 ? STANDING_STILL * cb_box_diagonal(cb_curve_box(curve)) : 0;
    cb_vec3 arriving = {0, 0, 0};
    CB_PUSH(arena, ends, low);
    for (int i = 1; breaks.count > 2 && i < breaks.count; i++) {
        double from = cb_max(breaks.items[i - 1], low), to = cb_min(breaks.items[i], high);
        if (to - from <= EMPTY_SPAN * (high - low)) continue;
        cb_vec3 start = cb_curve_point(curve, from), end = cb_curve_point(curve, to);
        if (cb_distance(start, end) <= still) continue;
        cb_vec3 leaving = cb_sub(cb_curve_point(curve, cb_mix(from, to, CHORD_SHARE)), start);
        if (cb_length(leaving) <= still) leaving = cb_sub(end, start);
        if (cb_is_kink(arriving, leaving)) CB_PUSH(arena, ends, from);
        arriving = cb_sub(end, cb_curve_point(curve, cb_mix(to, from, CHORD_SHARE)));
        if (cb_length(arriving) <= still) arriving = cb_sub(end, start);
    }
    CB_PUSH(arena, ends, high);
    return ends;
}

static bool lies_on_pole(const cb_carrier *carrier, const cb_border *border, const cb_tolerances *tolerances) {
    for (int side = 0; side < 4; side++) {
        if (!carrier->pole[side / 2][side % 2]) continue;
        cb_vec3 pole = cb_carrier_side_point(carrier, side / 2, side % 2);
        bool near = true;
        for (int i = 0; i < border->count; i++)
            near &= cb_distance(border->track[i].point, pole) <= 2 * tolerances->sliver;
        if (near) return true;
    }
    return false;
}

static void add_unless_point(cb_arena *arena, const cb_carrier *carrier, cb_borders *borders, cb_border border,
                             const cb_tolerances *tolerances) {
    if (cb_border_length(&border) > tolerances->curve && !lies_on_pole(carrier, &border, tolerances))
        CB_PUSH(arena, *borders, border);
}

void cb_add_isoline(cb_arena *arena, const cb_carrier *carrier, int axis, double value, double from, double to,
                    const cb_tolerances *tolerances, cb_borders *borders) {
    const cb_curve *curve = cb_surface_isocurve(arena, carrier->surface, axis, value);
    const double knots[4] = {cb_min(from, to), cb_min(from, to), cb_max(from, to), cb_max(from, to)};
    const cb_vec4 points[2] = {cb_weighted(cb_lift(cb_on_axis2(axis, value, knots[0])), 1),
                               cb_weighted(cb_lift(cb_on_axis2(axis, value, knots[3])), 1)};
    const cb_curve line = {{1, 2, knots}, points, false};
    cb_doubles ends = smooth_parts(arena, curve, cb_min(from, to), cb_max(from, to));
    for (int i = 1; i < ends.count; i++) {
        double start = ends.items[from < to ? i - 1 : ends.count - i],
               end = ends.items[from < to ? i : ends.count - i - 1];
        add_unless_point(arena, carrier, borders, cb_border_along(arena, carrier, curve, &line, start, end, tolerances),
                         tolerances);
    }
}

typedef struct image {
    const cb_carrier *carrier;
    const cb_curve *plane;
} image;

static cb_vec3 image_point(double t, void *data) {
    const image *self = data;
    return cb_carrier_point(self->carrier, cb_flat(cb_curve_point(self->plane, t)));
}

// Enough stops that the image cannot pass over spans of the surface unseen.
static const cb_curve *image_of(cb_arena *arena, const cb_tracer *tracer, const cb_curve *plane) {
    const cb_surface *surface = tracer->carrier.surface;
    cb_box box = cb_curve_box(plane);
    cb_doubles breaks = cb_basis_breaks(tracer->scratch, &plane->basis), stops = {0};
    int spans = 0;
    for (int axis = 0; axis < 2; axis++) {
        const cb_basis *basis = &surface->basis[axis];
        spans += cb_basis_span(basis, cb_at(box.high, axis)) - cb_basis_span(basis, cb_at(box.low, axis));
    }
    int parts = 1 + spans / (2 * (breaks.count - 1));
    for (int i = 1; i < breaks.count; i++)
        for (int part = i > 1; part <= parts; part++)
            CB_PUSH(tracer->scratch, stops, cb_mix(breaks.items[i - 1], breaks.items[i], (double)part / parts));
    return cb_curve_approximate(arena, image_point, &(image){&tracer->carrier, plane}, stops.items, stops.count,
                                tracer->tolerances->curve / 4, NULL);
}

// A descent from the last border's end is cheap, and right if it lands on the point itself.
static cb_vec2 find_on_surface(cb_tracer *tracer, const cb_borders *chain, cb_vec3 point) {
    const cb_carrier *carrier = &tracer->carrier;
    cb_vec2 uv =
        chain->count ? cb_border_end(&chain->items[chain->count - 1]).uv : cb_mix2(carrier->low, carrier->high, 0.5);
    cb_vec3 foot = cb_carrier_project(carrier, point, tracer->tolerances->solve, &uv);
    if (cb_distance(foot, point) <= tracer->tolerances->curve) return cb_carrier_wrap(carrier, uv);
    if (!tracer->index) tracer->index = cb_surface_index_new(tracer->scratch, carrier->surface);
    return cb_closest_point(tracer->scratch, tracer->index, point, tracer->tolerances->curve).uv;
}

static void add_trim(cb_arena *arena, cb_tracer *tracer, cb_trim trim, bool in_plane, cb_borders *chain) {
    const cb_curve *curve = in_plane ? image_of(arena, tracer, trim.curve) : trim.curve;
    if (cb_box_diagonal(cb_curve_box(curve)) <= tracer->tolerances->curve) return;
    cb_doubles ends = smooth_parts(tracer->scratch, curve, cb_curve_start(curve), cb_curve_end(curve));
    for (int i = 1; i < ends.count; i++) {
        double from = ends.items[trim.reversed ? ends.count - i : i - 1];
        double to = ends.items[trim.reversed ? ends.count - i - 1 : i], half = (from + to) / 2;
        cb_border border =
            in_plane ? cb_border_along(arena, &tracer->carrier, curve, trim.curve, from, to, tracer->tolerances)
                     : cb_border_new(arena, &tracer->carrier, curve, from, to,
                                     find_on_surface(tracer, chain, cb_curve_point(curve, half)), tracer->tolerances);
        border.key = trim.edge;
        add_unless_point(arena, &tracer->carrier, chain, border, tracer->tolerances);
    }
}

static cb_borders trace(cb_arena *arena, cb_tracer *tracer, const cb_trims *trims, bool in_plane) {
    cb_borders chain = {0};
    for (int i = 0; i < trims->count; i++) add_trim(arena, tracer, trims->items[i], in_plane, &chain);
    return chain;
}

static double greatest_offset(const cb_carrier *carrier, const cb_borders *chain) {
    double offset = 0;
    for (int k = 0; k < chain->count; k++)
        for (int i = 0; i < chain->items[k].count; i++) {
            cb_station station = chain->items[k].track[i];
            offset = cb_max(offset, cb_distance(station.point, cb_carrier_point(carrier, station.uv)));
        }
    return offset;
}

// Measured over the surface too, since two sheets of a surface may touch in space.
static double junction_gap(const cb_carrier *carrier, cb_station end, cb_station start) {
    cb_vec3 between = cb_carrier_point(carrier, cb_mix2(end.uv, cb_carrier_unwrap(carrier, start.uv, end.uv), 0.5));
    return cb_max(cb_distance(end.point, start.point), cb_distance(cb_carrier_point(carrier, end.uv), between));
}

static double widest_junction(const cb_carrier *carrier, const cb_borders *chain) {
    double widest = 0;
    for (int i = 0; i < chain->count; i++)
        widest = cb_max(widest, junction_gap(carrier, cb_border_end(&chain->items[i]),
                                             cb_border_start(&chain->items[(i + 1) % chain->count])));
    return widest;
}

// Moves the start of a border on to the end of the one before, so that later cuts see one place.
static void share_corner(cb_arena *arena, const cb_carrier *carrier, cb_station end, cb_border *next) {
    cb_station start = cb_border_start(next);
    cb_vec2 uv = cb_carrier_unwrap(carrier, end.uv, start.uv);
    for (int side = 0; side < 4; side++) {
        int axis = side / 2;
        if (carrier->pole[axis][side % 2] && cb_at2(uv, axis) == cb_at2(side % 2 ? carrier->high : carrier->low, axis))
            uv = cb_on_axis2(axis, cb_at2(uv, axis), cb_at2(start.uv, !axis));
    }
    if (uv.x != start.uv.x || uv.y != start.uv.y)
        *next = cb_border_part(arena, next, (cb_station){start.t, start.point, uv}, cb_border_end(next));
}

// Gaps too wide for sewing are closed by straight lines in (u,v), which is how files leave out seams and rims.
static cb_borders close_chain(cb_arena *arena, cb_tracer *tracer, cb_borders open) {
    cb_borders chain = {0};
    for (int i = 0; i < open.count; i++) {
        cb_station end = cb_border_end(&open.items[i]), start = cb_border_start(&open.items[(i + 1) % open.count]);
        CB_PUSH(arena, chain, open.items[i]);
        if (cb_distance(end.point, start.point) <= tracer->tolerances->gap) continue;
        cb_vec3 ends[2] = {cb_lift(end.uv), cb_lift(cb_carrier_unwrap(&tracer->carrier, start.uv, end.uv))};
        const cb_curve *line =
            cb_curve_new(tracer->scratch, (cb_basis){1, 2, (const double[]){0, 0, 1, 1}}, ends, NULL);
        add_trim(arena, tracer, (cb_trim){.curve = line}, true, &chain);
        if (tracer->carrier.period.x == 0 && tracer->carrier.period.y == 0)
            cb_warn(arena, "%s: %s: a loop is open by %.3g at (%.6g, %.6g, %.6g); closed it with a line",
                    tracer->face->file, tracer->face->entity, cb_distance(end.point, start.point), end.point.x,
                    end.point.y, end.point.z);
    }
    for (int i = 0; i < chain.count; i++) {
        cb_station end = cb_border_end(&chain.items[i]);
        cb_border *next = &chain.items[(i + 1) % chain.count];
        if (junction_gap(&tracer->carrier, end, cb_border_start(next)) <= tracer->tolerances->gap)
            share_corner(arena, &tracer->carrier, end, next);
    }
    return chain;
}

// Two meridians of a ball bound two regions, and only (u,v) tells which is meant.
static bool space_is_ambiguous(const cb_tracer *tracer) {
    const cb_carrier *carrier = &tracer->carrier;
    for (int axis = 0; axis < 2; axis++)
        if (carrier->pole[axis][0] && carrier->pole[axis][1] && cb_at2(carrier->period, !axis) > 0)
            return tracer->face->bounds != CB_BOUNDS_DIRECTED;
    return false;
}

// Curves in space come first: neighbours share them, so they sew without a gap.
cb_borders cb_chain_of_loop(cb_arena *arena, cb_tracer *tracer, const cb_loop *loop, double *offset) {
    const cb_carrier *carrier = &tracer->carrier;
    cb_borders chain = {0};
    double flaw = INFINITY;
    if (loop->space.count > 0 && !(loop->plane.count > 0 && space_is_ambiguous(tracer))) {
        chain = trace(arena, tracer, &loop->space, false);
        *offset = greatest_offset(carrier, &chain);
        flaw = chain.count ? cb_max(*offset, widest_junction(carrier, &chain)) : INFINITY;
    }
    if (loop->plane.count > 0 && flaw > tracer->tolerances->gap / 2) {
        cb_borders other = trace(arena, tracer, &loop->plane, true);
        if (other.count > 0 && (widest_junction(carrier, &other) < flaw || *offset > tracer->tolerances->gap)) {
            chain = other;
            *offset = 0;
        }
    }
    return close_chain(arena, tracer, chain);
}

cb_borders cb_chain_of_rim(cb_arena *arena, const cb_tracer *tracer) {
    const cb_carrier *carrier = &tracer->carrier;
    cb_borders chain = {0};
    for (int side = 0; side < 4; side++) { // v lowest, u highest, v highest, u lowest
        int axis = side % 2 == 0, end = side == 1 || side == 2;
        if (carrier->pole[axis][end] || cb_at2(carrier->period, axis) > 0) continue;
        double value = cb_at2(end ? carrier->high : carrier->low, axis);
        double from = cb_at2(side < 2 ? carrier->low : carrier->high, !axis),
               to = cb_at2(side < 2 ? carrier->high : carrier->low, !axis);
        cb_add_isoline(arena, carrier, axis, value, from, to, tracer->tolerances, &chain);
    }
    return chain;
}
