#include "layout/stretch.h"

#include "base/sets.h"

// Speeds are taken this share of a piece inside it, since they may jump at a knot.
static const double INSIDE = 1e-7;
// A cubic rises throughout if its end slopes are below three times its mean slope.
static const double STEEPEST = 2.5;
// No piece is shorter than this share of the mean, so that the change can be undone where the surface stands still.
static const double SHORTEST = 1e-6;
// The most by which the speed may vary within a piece.
static const double UNEVEN = 1.6;
enum { MOST_HALVINGS = 10, ROWS = 5, LEAST_PIECES = 12, MOST_STEPS = 40 };

// Three for each piece: its start, middle and end.
static double *mean_speeds(cb_arena *arena, const cb_carrier *carrier, cb_box domain, int axis, cb_doubles breaks) {
    int width = 3 * (breaks.count - 1);
    double *along = CB_NEW(arena, double, width), *speeds = CB_NEW(arena, double, width), across[ROWS];
    for (int i = 0; i < width; i++)
        along[i] = cb_mix(breaks.items[i / 3], breaks.items[i / 3 + 1], cb_mix(INSIDE, 1 - INSIDE, (i % 3) / 2.0));
    for (int row = 0; row < ROWS; row++) {
        cb_vec2 uv = cb_flat(cb_mix3(domain.low, domain.high, (row + 0.5) / ROWS));
        across[row] = cb_at2(cb_carrier_wrap(carrier, uv), !axis);
    }
    cb_vec3 *points = CB_NEW(arena, cb_vec3, ROWS * width), *tangents = CB_NEW(arena, cb_vec3, ROWS * width);
    if (axis)
        cb_surface_grid(arena, carrier->surface, across, ROWS, along, width, points, NULL, tangents);
    else
        cb_surface_grid(arena, carrier->surface, along, width, across, ROWS, points, tangents, NULL);
    for (int i = 0; i < ROWS * width; i++) speeds[axis ? i / ROWS : i % width] += cb_length(tangents[i]) / ROWS;
    return speeds;
}

static double simpson(const double *speeds, double width) {
    return width * (speeds[0] + 4 * speeds[1] + speeds[2]) / 6;
}

// Halves the pieces in which the speed varies too much for one cubic, as it does where the surface comes to a stand.
static bool halve_uneven(cb_arena *arena, cb_doubles *breaks, const double *speeds, double speck) {
    int count = breaks->count;
    for (int i = 1; i < count; i++, speeds += 3) {
        double slowest = cb_min(speeds[1], cb_min(speeds[0], speeds[2])),
               fastest = cb_max(speeds[1], cb_max(speeds[0], speeds[2]));
        double from = breaks->items[i - 1], to = breaks->items[i];
        if (fastest > UNEVEN * slowest && simpson(speeds, to - from) > speck) CB_PUSH(arena, *breaks, (from + to) / 2);
    }
    breaks->count = cb_sort_distinct(breaks->items, breaks->count, 0);
    return breaks->count > count;
}

cb_stretch cb_stretch_new(cb_arena *arena, const cb_carrier *carrier, cb_box domain, int axis, double speck) {
    cb_arena *scratch = cb_arena_child(arena);
    const cb_basis *basis = &carrier->surface->basis[axis];
    cb_doubles breaks = cb_basis_breaks(scratch, basis);
    int spans = breaks.count - 1, parts = basis->degree == 1 ? 1 : (LEAST_PIECES + spans - 1) / spans;
    for (int i = 0; i < spans; i++)
        for (int k = 1; k < parts; k++)
            CB_PUSH(scratch, breaks, cb_mix(breaks.items[i], breaks.items[i + 1], (double)k / parts));
    breaks.count = cb_sort_distinct(breaks.items, breaks.count, 0);
    const double *speeds = mean_speeds(scratch, carrier, domain, axis, breaks);
    for (int i = 0; i < MOST_HALVINGS && halve_uneven(scratch, &breaks, speeds, speck); i++)
        speeds = mean_speeds(scratch, carrier, domain, axis, breaks);

    int count = breaks.count - 1;
    cb_stretch_piece *pieces = CB_NEW(arena, cb_stretch_piece, count + 1);
    for (int i = 0; i <= count; i++) pieces[i].parameter = breaks.items[i];
    double total = 0;
    for (ptrdiff_t i = 0; i < count; i++)
        total += simpson(speeds + 3 * i, pieces[i + 1].parameter - pieces[i].parameter);
    for (ptrdiff_t i = 0; i < count; i++) {
        double width = pieces[i + 1].parameter - pieces[i].parameter;
        double length = cb_max(simpson(speeds + 3 * i, width), total > 0 ? SHORTEST * total / count : width);
        pieces[i + 1].length = pieces[i].length + length;
        double mean = width / length, first = cb_min(1 / speeds[3 * i], STEEPEST * mean),
               last = cb_min(1 / speeds[3 * i + 2], STEEPEST * mean);
        pieces[i].terms[0] = first;
        pieces[i].terms[1] = (3 * mean - 2 * first - last) / length;
        pieces[i].terms[2] = (first + last - 2 * mean) / (length * length);
    }
    cb_arena_free(scratch);
    return (cb_stretch){pieces, count, pieces[count].length, cb_at2(carrier->period, axis)};
}

static inline const cb_stretch_piece *find_piece(const cb_stretch *stretch, double value, bool by_length) {
    const cb_stretch_piece *piece = stretch->pieces;
    for (int count = stretch->count; count > 1; count -= count / 2) {
        const cb_stretch_piece *later = piece + count / 2;
        piece = (by_length ? later->length : later->parameter) <= value ? later : piece;
    }
    return piece;
}

static inline double piece_parameter(const cb_stretch_piece *piece, double length, double *slope) {
    const double *terms = piece->terms, way = length - piece->length,
                 within = cb_clamp(way, 0, piece[1].length - piece->length);
    *slope = terms[0] + within * (2 * terms[1] + 3 * terms[2] * within);
    return piece->parameter + within * (terms[0] + within * (terms[1] + within * terms[2])) + *slope * (way - within);
}

double cb_stretch_parameter(const cb_stretch *stretch, double length, double *slope) {
    if (stretch->period == 0 || (length >= 0 && length < stretch->length))
        return piece_parameter(find_piece(stretch, length, true), length, slope);
    double turns = floor(length / stretch->length);
    length -= turns * stretch->length;
    return piece_parameter(find_piece(stretch, length, true), length, slope) + turns * stretch->period;
}

double cb_stretch_length(const cb_stretch *stretch, double parameter) {
    double turns = stretch->period > 0 ? floor((parameter - stretch->pieces->parameter) / stretch->period) : 0;
    parameter -= turns * stretch->period;
    const cb_stretch_piece *piece = find_piece(stretch, parameter, false);
    double share = (parameter - piece->parameter) / (piece[1].parameter - piece->parameter);
    double width = piece[1].length - piece->length, length = piece->length + share * width;
    for (int i = 0; i < MOST_STEPS; i++) {
        double slope, miss = parameter - piece_parameter(piece, length, &slope);
        length += cb_clamp(miss / slope, -width / 4, width / 4);
        if (fabs(miss / slope) < INSIDE * width) break;
    }
    return length + turns * stretch->length;
}
