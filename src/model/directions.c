#include "model/directions.h"

// Of the domain: what rounding may leave between the two banks of a seam.
static const double NO_AREA = 1e-5;

typedef struct enclosure {
    double area; // signed, in (u,v)
    bool winds;  // round a closed axis
} enclosure;

static bool on_pole(const cb_carrier *carrier, cb_vec2 uv, int axis, int end) {
    return carrier->pole[axis][end] && cb_at2(uv, axis) == cb_at2(end ? carrier->high : carrier->low, axis);
}

// The level along `axis` from which areas are measured: a pole that a chain touches, else the nearer pole, else the
// rim.
static double base_level(const cb_carrier *carrier, const cb_borders *chains, int count, int axis) {
    double low = cb_at2(carrier->low, axis), high = cb_at2(carrier->high, axis), below = INFINITY, above = INFINITY;
    if (!carrier->pole[axis][1]) return low;
    if (!carrier->pole[axis][0]) return high;
    for (int c = 0; c < count; c++)
        for (int k = 0; k < chains[c].count; k++) {
            double level = cb_at2(cb_border_start(&chains[c].items[k]).uv, axis);
            below = cb_min(below, level - low);
            above = cb_min(above, high - level);
        }
    return below <= above ? low : high;
}

// By Green's theorem, area = -integral of (v - base) du. Measured from a pole, it holds for a loop round that pole too.
static enclosure enclosed(const cb_carrier *carrier, const cb_borders *chain, const double base[2]) {
    if (chain->count == 0) return (enclosure){0, false};
    cb_vec2 first = cb_border_start(&chain->items[0]).uv, at = first;
    double areas[2] = {0, 0}; // measured along each axis
    for (int k = 0; k <= chain->count; k++) {
        const cb_border *border = &chain->items[k % chain->count];
        cb_vec2 start = cb_border_start(border).uv, shift = cb_sub2(cb_carrier_unwrap(carrier, start, at), start);
        for (int side = 0; side < 4; side++)
            if (on_pole(carrier, start, side / 2, side % 2)) shift = (cb_vec2){0, 0};
        for (int i = 0; i < (k < chain->count ? border->count : 1); i++) {
            cb_vec2 next = cb_add2(border->track[i].uv, shift);
            areas[0] += ((at.x + next.x) / 2 - base[0]) * (next.y - at.y);
            areas[1] -= ((at.y + next.y) / 2 - base[1]) * (next.x - at.x);
            at = next;
        }
    }
    bool winds_u = carrier->period.x > 0 && fabs(at.x - first.x) > carrier->period.x / 2;
    bool winds_v = carrier->period.y > 0 && fabs(at.y - first.y) > carrier->period.y / 2;
    bool along_u = winds_v || (!winds_u && (carrier->pole[0][0] || carrier->pole[0][1]));
    // A loop that winds on the base itself encloses nothing, but its direction must still count.
    double turn = winds_u ? first.x - at.x : winds_v ? at.y - first.y : 0;
    double margin = carrier->pole[!along_u][0] || carrier->pole[!along_u][1]
                        ? 0
                        : cb_at2(cb_sub2(carrier->high, carrier->low), !along_u);
    return (enclosure){areas[!along_u] + turn * margin, winds_u || winds_v};
}

static void reverse_chain(cb_arena *arena, cb_borders *chain) {
    for (int i = 0; i < chain->count; i++) chain->items[i] = cb_border_reverse(arena, &chain->items[i]);
}

// A file's directions are needed only on a closed surface. Elsewhere nesting decides, which forgives a wrong flag.
void cb_direct_chains(cb_arena *arena, const cb_carrier *carrier, cb_bounds bounds, cb_borders *chains, int count) {
    bool closed = carrier->period.x > 0 || carrier->period.y > 0;
    if (count == 0 || (closed && bounds == CB_BOUNDS_DIRECTED)) return;
    const double base[2] = {base_level(carrier, chains, count, 0), base_level(carrier, chains, count, 1)};
    enclosure *found = CB_NEW(arena, enclosure, count);
    int outer = 0;
    for (int i = 0; i < count; i++) {
        found[i] = enclosed(carrier, &chains[i], base);
        if (fabs(found[i].area) > fabs(found[outer].area)) outer = i;
    }
    // A loop of seams alone encloses no area, yet it is the outer one.
    cb_vec2 size = cb_sub2(carrier->high, carrier->low);
    if (closed && bounds == CB_BOUNDS_OUTER_FIRST && !found[0].winds && fabs(found[0].area) < NO_AREA * size.x * size.y)
        outer = 0;
    if (bounds == CB_BOUNDS_HOLES) outer = -1;
    if (outer >= 0 && found[outer].area < 0) reverse_chain(arena, &chains[outer]);
    for (int i = 0; i < count; i++) {
        if (i == outer || chains[i].count == 0) continue;
        const cb_border *border = &chains[i].items[0];
        bool island = bounds == CB_BOUNDS_DIRECTED && found[i].area > 0 &&
                      !cb_region_contains(&(cb_region){.carrier = *carrier, .borders = chains[outer]},
                                          border->track[border->count / 2].uv);
        if (found[i].area > 0 && !island) reverse_chain(arena, &chains[i]);
    }
}
