// A range is compared with the cubic through its ends. The misfit at its middle bounds the error of the cubics on its
// halves, whose Bezier coefficients then show a half to be clear, flat, monotone or convex. Any other half is halved.
#include "intersect/scan.h"

#include "base/vector.h"

enum { MOST_RANGES = 4000, ROOT_STEPS = 50 };
// A root is refined far below the tolerance, since the function may cross zero at a very small slope.
static const double ROOT_SHARE = 1e-6, LEAST_MOVE = 1e-13;

typedef struct scanner {
    cb_arena *arena;
    cb_scan_function *function;
    void *data;
    double tolerance, resolution, least_move;
    cb_intervals *zeros;
    int first, ranges;
} scanner;

static void add_zero(scanner *scan, double from, double to) {
    cb_interval *last = scan->zeros->count > scan->first ? &scan->zeros->items[scan->zeros->count - 1] : NULL;
    if (last && last->to >= from)
        last->to = to;
    else
        CB_PUSH(scan->arena, *scan->zeros, (cb_interval){from, to});
}

static void add_if_zero(scanner *scan, cb_reading at) {
    if (fabs(at.value) <= scan->tolerance) add_zero(scan, at.t, at.t);
}

// Newton's method within a bracket.
static void add_root(scanner *scan, cb_reading a, cb_reading b) {
    if ((a.value < 0) == (b.value < 0)) return;
    cb_reading at = fabs(a.value) < fabs(b.value) ? a : b;
    for (int count = 0; count < ROOT_STEPS && fabs(at.value) > ROOT_SHARE * scan->tolerance; count++) {
        double t = at.t - at.value / at.slope;
        if (!(t > a.t && t < b.t) || count % 8 == 7) t = (a.t + b.t) / 2;
        if (fabs(t - at.t) <= scan->least_move) break;
        at = scan->function(t, scan->data);
        *((at.value < 0) == (a.value < 0) ? &a : &b) = at;
    }
    add_if_zero(scan, at);
}

// The Illinois method on the slope.
static cb_reading find_extremum(scanner *scan, cb_reading a, cb_reading b) {
    double width = b.t - a.t;
    for (int count = 0; count < ROOT_STEPS && fabs(b.slope) * width > ROOT_SHARE * scan->tolerance; count++) {
        double t = b.t - b.slope * (b.t - a.t) / (b.slope - a.slope);
        if (!(fabs(t - b.t) > scan->least_move)) break;
        cb_reading at = scan->function(t, scan->data);
        if ((at.slope < 0) == (b.slope < 0))
            a.slope /= 2;
        else
            a = b;
        b = at;
    }
    return b;
}

static void scan_convex(scanner *scan, cb_reading a, cb_reading b) {
    if ((a.slope < 0) == (b.slope < 0)) {
        add_root(scan, a, b);
        return;
    }
    cb_reading turn = find_extremum(scan, a, b);
    if (fabs(turn.value) <= scan->tolerance) {
        add_zero(scan, turn.t, turn.t);
        return;
    }
    add_root(scan, a, turn);
    add_root(scan, turn, b);
}

static bool same_sign(double a, double b, double margin) {
    return cb_min(a, b) > margin || cb_max(a, b) < -margin;
}

static bool decide(scanner *scan, cb_reading a, cb_reading b, double error) {
    double third = (b.t - a.t) / 3, c[4] = {a.value, a.value + third * a.slope, b.value - third * b.slope, b.value};
    double low = cb_min(cb_min(c[0], c[1]), cb_min(c[2], c[3])), high = cb_max(cb_max(c[0], c[1]), cb_max(c[2], c[3]));
    if (same_sign(low, high, scan->tolerance + error)) return true;
    if (cb_max(-low, high) + error / 4 <= scan->tolerance)
        add_zero(scan, a.t, b.t);
    else if (same_sign(c[1] - c[0], c[2] - c[1], error) && same_sign(c[2] - c[1], c[3] - c[2], error))
        add_root(scan, a, b);
    else if (same_sign(c[0] - 2 * c[1] + c[2], c[1] - 2 * c[2] + c[3], 2 * error))
        scan_convex(scan, a, b);
    else
        return false;
    return true;
}

static void scan_range(scanner *scan, cb_reading a, cb_reading b) {
    if (b.t - a.t <= scan->resolution || ++scan->ranges > MOST_RANGES) {
        if (cb_min(a.value, b.value) <= scan->tolerance && cb_max(a.value, b.value) >= -scan->tolerance)
            add_zero(scan, a.t, b.t);
        return;
    }
    double width = b.t - a.t;
    cb_reading middle = scan->function((a.t + b.t) / 2, scan->data);
    double value = (a.value + b.value) / 2 + width * (a.slope - b.slope) / 8;
    double slope = 1.5 * (b.value - a.value) / width - (a.slope + b.slope) / 4;
    double error = fabs(middle.value - value) + width * fabs(middle.slope - slope) / 4;
    if (!decide(scan, a, middle, error)) scan_range(scan, a, middle);
    if (!decide(scan, middle, b, error)) scan_range(scan, middle, b);
}

bool cb_scan(cb_arena *arena, cb_scan_function *function, void *data, cb_interval range, double tolerance,
             double resolution, cb_intervals *zeros) {
    scanner scan = {arena, function,     data, tolerance, resolution, LEAST_MOVE * (range.to - range.from),
                    zeros, zeros->count, 0};
    cb_reading start = function(range.from, data), end = function(range.to, data);
    add_if_zero(&scan, start);
    scan_range(&scan, start, end);
    add_if_zero(&scan, end);
    return scan.ranges <= MOST_RANGES;
}
