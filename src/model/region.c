// What lies inside a region.
#include "model/region.h"

// Borders that cross a ray within this share of the domain of each other are the two banks of a seam.
static const double SEAM_WIDTH = 1e-6;
// A pole is tested this share of the domain away from it, where its meridians are apart.
static const double POLE_OFFSET = 1e-4;
// Nearer to a pole than this share of a region's size, (u,v) distorts a border badly.
static const double POLE_REACH = 0.01;
enum { GRID = 7, BANDS = 128 };

cb_carrier cb_carrier_for_region(const cb_surface *surface, const cb_tolerances *tolerances) {
    cb_carrier carrier = cb_carrier_new(surface, tolerances->point);
    cb_carrier_find_poles(&carrier, 2 * tolerances->sliver);
    return carrier;
}

// The nearest crossings of a ray: where it leaves the material, and where it enters.
typedef struct ray {
    double leaves, enters;
} ray;

static void note_crossing(ray *found, double distance, bool leaves) {
    double *nearest = leaves ? &found->leaves : &found->enters;
    if (distance >= 0 && distance < *nearest) *nearest = distance;
}

// Rays both ways along an axis, from each of `count` starts on each of as many levels.
typedef struct volley {
    int axis, count;
    const double *starts, *levels;
    ray (*rays)[2]; // [level * count + start][ahead, behind]
} volley;

static void cross_border(const volley *self, const cb_border *border, double period, double level, int row) {
    int axis = self->axis;
    for (int i = 1; i < border->count; i++) {
        cb_vec2 a = border->track[i - 1].uv, b = border->track[i].uv;
        double from = cb_at2(a, !axis), to = cb_at2(b, !axis);
        if ((from <= level) == (to <= level)) continue;
        double at = cb_at2(cb_mix2(a, b, (level - from) / (to - from)), axis);
        bool material_before = (to > from) != axis;
        for (int k = 0; k < self->count; k++) {
            double ahead = at - self->starts[k];
            if (period > 0) ahead -= period * floor(ahead / period);
            note_crossing(&self->rays[row * self->count + k][0], ahead, material_before);
            note_crossing(&self->rays[row * self->count + k][1], period - ahead, !material_before);
        }
    }
}

// The nearest crossing decides, not their number, so the missing sides on seams and poles do no harm.
static void cast(const cb_region *region, const volley *self) {
    double period = cb_at2(region->carrier.period, self->axis);
    double level_period = cb_at2(region->carrier.period, !self->axis);
    for (int i = 0; i < self->count * self->count; i++) self->rays[i][0] = self->rays[i][1] = (ray){INFINITY, INFINITY};
    for (int k = 0; k < region->borders.count; k++) {
        const cb_border *border = &region->borders.items[k];
        double low = INFINITY, high = -INFINITY;
        for (int i = 0; i < border->count; i++) {
            low = cb_min(low, cb_at2(border->track[i].uv, !self->axis));
            high = cb_max(high, cb_at2(border->track[i].uv, !self->axis));
        }
        for (int row = 0; row < self->count; row++) {
            double level = self->levels[row];
            if (level_period == 0 && level >= low && level < high) cross_border(self, border, period, level, row);
            if (level_period == 0) continue;
            for (int turn = (int)floor((low - level) / level_period); level + turn * level_period < high; turn++)
                if (level + turn * level_period >= low)
                    cross_border(self, border, period, level + turn * level_period, row);
        }
    }
}

// 1 for each of the two rays that starts inside, and -1 for each that starts outside.
static int vote(const cb_carrier *carrier, int axis, const ray rays[2], bool *hit) {
    double seam = SEAM_WIDTH * cb_at2(cb_sub2(carrier->high, carrier->low), axis);
    int votes = 0;
    for (int i = 0; i < 2; i++) {
        if (cb_min(rays[i].leaves, rays[i].enters) == INFINITY) continue;
        *hit = true;
        votes += rays[i].leaves <= rays[i].enters + seam ? 1 : -1;
    }
    return votes;
}

// The v half way along the step of any track that moves furthest in v.
static double crossed_level(const cb_region *region) {
    double level = 0, widest = -1;
    for (int k = 0; k < region->borders.count; k++) {
        const cb_border *border = &region->borders.items[k];
        for (int i = 1; i < border->count; i++) {
            double from = border->track[i - 1].uv.y, to = border->track[i].uv.y;
            if (fabs(to - from) <= widest) continue;
            widest = fabs(to - from);
            level = (from + to) / 2;
        }
    }
    return level;
}

// For a square grid of at most GRID places a side. Four rays vote, since one may slip through the gap at a corner.
static void find_inside(const cb_region *region, const double *u, const double *v, int count, bool *inside) {
    ray rows[GRID * GRID][2], columns[GRID * GRID][2];
    cast(region, &(volley){0, count, u, v, rows});
    cast(region, &(volley){1, count, v, u, columns});
    for (int j = 0; j < count; j++)
        for (int i = 0; i < count; i++) {
            bool hit = false;
            int votes = vote(&region->carrier, 0, rows[j * count + i], &hit) +
                        vote(&region->carrier, 1, columns[i * count + j], &hit);
            // A whole column that meets no border is all in or all out.
            if (!hit) {
                ray across[1][2];
                cast(region, &(volley){0, 1, &u[i], &(double){crossed_level(region)}, across});
                votes = vote(&region->carrier, 0, across[0], &hit);
            }
            inside[j * count + i] = votes > 0 || region->borders.count == 0;
        }
}

bool cb_region_contains(const cb_region *region, cb_vec2 uv) {
    bool inside;
    find_inside(region, &uv.x, &uv.y, 1, &inside);
    return inside;
}

bool cb_region_holds_pole(const cb_region *region, int axis, int end) {
    const cb_carrier *carrier = &region->carrier;
    cb_vec2 inside =
        cb_mix2(cb_carrier_side_middle(carrier, axis, end), cb_mix2(carrier->low, carrier->high, 0.5), POLE_OFFSET);
    // Off the middle meridian, on which borders often lie.
    inside = cb_add2(inside, cb_on_axis2(!axis, 0.0731 * cb_at2(cb_sub2(carrier->high, carrier->low), !axis), 0));
    return cb_region_contains(region, inside);
}

bool cb_region_reaches_pole(const cb_region *region, int axis, int end) {
    if (!region->carrier.pole[axis][end]) return false;
    double reach = POLE_REACH * cb_box_diagonal(cb_borders_box(&region->borders));
    cb_vec3 pole = cb_carrier_side_point(&region->carrier, axis, end);
    double t;
    for (int i = 0; i < region->borders.count; i++)
        if (cb_border_nearest(&region->borders.items[i], pole, &t) <= reach) return true;
    return cb_region_holds_pole(region, axis, end);
}

// Along a closed axis the region spans what the widest band outside it leaves, or else the whole period.
static void span_of_closed_axis(const cb_region *region, int axis, double *low, double *high) {
    const cb_carrier *carrier = &region->carrier;
    double start = cb_at2(carrier->low, axis), width = cb_at2(carrier->period, axis) / BANDS;
    bool crossed[BANDS] = {false};
    for (int k = 0; k < region->borders.count; k++) {
        const cb_border *border = &region->borders.items[k];
        for (int i = 1; i < border->count; i++) {
            double a = cb_at2(border->track[i - 1].uv, axis) - start, b = cb_at2(border->track[i].uv, axis) - start;
            for (int band = (int)floor(cb_min(a, b) / width - 0.5); band <= cb_max(a, b) / width + 0.5; band++)
                crossed[(band % BANDS + BANDS) % BANDS] = true;
        }
    }
    *low = start;
    *high = cb_at2(carrier->high, axis);
    double across = cb_at2(cb_mix2(carrier->low, carrier->high, 0.487), !axis);
    for (int first = 0, widest = 0; first < BANDS; first++) {
        if (!crossed[(first + BANDS - 1) % BANDS]) continue;
        int run = 0;
        while (!crossed[(first + run) % BANDS]) run++;
        if (run <= widest || cb_region_contains(region, cb_on_axis2(axis, start + (first + run / 2.0) * width, across)))
            continue;
        widest = run;
        *low = start + ((first + run) % BANDS) * width;
        *high = *low + (BANDS - run) * width;
    }
}

cb_box cb_region_domain(const cb_region *region) {
    const cb_carrier *carrier = &region->carrier;
    if (region->borders.count == 0) return (cb_box){cb_lift(carrier->low), cb_lift(carrier->high)};
    cb_box box = cb_box_empty();
    for (int k = 0; k < region->borders.count; k++)
        for (int i = 0; i < region->borders.items[k].count; i++)
            box = cb_box_add(box, cb_lift(region->borders.items[k].track[i].uv));
    double low[2] = {box.low.x, box.low.y}, high[2] = {box.high.x, box.high.y};
    for (int axis = 0; axis < 2; axis++) {
        if (cb_at2(carrier->period, axis) > 0) span_of_closed_axis(region, axis, &low[axis], &high[axis]);
        if (carrier->pole[axis][0] && cb_region_holds_pole(region, axis, 0)) low[axis] = cb_at2(carrier->low, axis);
        if (carrier->pole[axis][1] && cb_region_holds_pole(region, axis, 1)) high[axis] = cb_at2(carrier->high, axis);
    }
    return (cb_box){{low[0], low[1], 0}, {high[0], high[1], 0}};
}

bool cb_domain_wraps(const cb_carrier *carrier, cb_box domain, int axis) {
    double period = cb_at2(carrier->period, axis);
    return period > 0 && cb_at(domain.high, axis) - cb_at(domain.low, axis) > period * (1 - 0.5 / BANDS);
}

cb_samples cb_region_samples(cb_arena *arena, const cb_region *region) {
    cb_box domain = cb_region_domain(region);
    cb_vec2 cell = cb_scale2(cb_flat(cb_sub(domain.high, domain.low)), 1.0 / GRID);
    double u[GRID], v[GRID];
    for (int i = 0; i < GRID; i++) {
        // A little off the centres, which lines of symmetry pass through.
        cb_vec2 uv = {domain.low.x + (i + 0.487) * cell.x, domain.low.y + (i + 0.521) * cell.y};
        uv = cb_carrier_wrap(&region->carrier, uv);
        u[i] = uv.x;
        v[i] = uv.y;
    }
    bool inside[GRID * GRID];
    cb_vec3 points[GRID * GRID], du[GRID * GRID], dv[GRID * GRID];
    find_inside(region, u, v, GRID, inside);
    cb_surface_grid(arena, region->carrier.surface, u, GRID, v, GRID, points, du, dv);
    cb_samples samples = {CB_NEW(arena, cb_sample, GRID * GRID), 0, GRID * GRID};
    for (int i = 0; i < GRID * GRID; i++)
        if (inside[i])
            samples.items[samples.count++] = (cb_sample){points[i], cb_scale(cb_cross(du[i], dv[i]), cell.x * cell.y)};
    return samples;
}

cb_box cb_borders_box(const cb_borders *borders) {
    cb_box box = cb_box_empty();
    for (int i = 0; i < borders->count; i++) box = cb_box_join(box, cb_border_box(&borders->items[i]));
    return box;
}

// Each point of it lies on a straight line from border to border.
static bool is_ruled(const cb_carrier *carrier) {
    for (int axis = 0; axis < 2; axis++)
        if (carrier->surface->basis[axis].count == 2 && !carrier->pole[axis][0] && !carrier->pole[axis][1]) return true;
    return false;
}

cb_box cb_region_box(cb_arena *arena, const cb_region *region) {
    cb_box box = cb_borders_box(&region->borders);
    if (is_ruled(&region->carrier)) return box;
    cb_arena *scratch = cb_arena_child(arena);
    cb_samples samples = cb_region_samples(scratch, region);
    for (int i = 0; i < samples.count; i++) box = cb_box_add(box, samples.items[i].point);
    cb_arena_free(scratch);
    return box;
}
