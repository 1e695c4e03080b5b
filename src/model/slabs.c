#include "model/slabs.h"

#include "base/sets.h"
#include "model/chains.h"

enum { BISECTIONS = 50 };

// Where a part of a border starts (-1) or ends (+1) on a line.
typedef struct event {
    double at;
    int change;
} event;

typedef struct slab {
    cb_borders borders;
    CB_LIST(event) events[2]; // on its lower and its upper line
    bool followed[2];         // some border runs along that line
} slab;

// Places along the axis are numbered: 2k is line k, 2k + 1 is slab k. On a closed axis k runs on through the periods.
typedef struct cutter {
    cb_arena *arena;
    const cb_region *region;
    const cb_tolerances *tolerances;
    int axis, count; // of slabs
    const double *levels;
    double period;
    slab *slabs;
} cutter;

static int turns_of(const cutter *self, int k) {
    return self->period > 0 ? (int)floor((double)k / self->count) : 0;
}

static double level_of(const cutter *self, int k) {
    int turns = turns_of(self, k);
    return self->levels[k - turns * self->count] + turns * self->period;
}

static slab *slab_of(const cutter *self, int k) {
    return &self->slabs[k - turns_of(self, k) * self->count];
}

static bool is_short(const cutter *self, cb_vec2 from, cb_vec2 to) {
    const cb_carrier *carrier = &self->region->carrier;
    cb_vec3 start = cb_carrier_point(carrier, from);
    return cb_distance(start, cb_carrier_point(carrier, to)) <= self->tolerances->sliver &&
           cb_distance(start, cb_carrier_point(carrier, cb_mix2(from, to, 0.5))) <= self->tolerances->sliver;
}

static int place_of(const cutter *self, cb_vec2 uv) {
    double at = cb_at2(uv, self->axis);
    int k = self->period > 0 ? self->count * (int)floor((at - self->levels[0]) / self->period) : 0;
    for (int last = k + self->count - 1; k < last && at >= level_of(self, k + 1);) k++;
    int line = at - level_of(self, k) < level_of(self, k + 1) - at ? k : k + 1;
    bool exists = self->period > 0 || (line > 0 && line < self->count);
    return exists && is_short(self, uv, cb_on_axis2(self->axis, level_of(self, line), cb_at2(uv, !self->axis)))
               ? 2 * line
               : 2 * k + 1;
}

static cb_station crossing(const cutter *self, const cb_border *border, cb_station a, cb_station b, double level) {
    bool rising = cb_at2(b.uv, self->axis) > cb_at2(a.uv, self->axis);
    for (int i = 0; i < BISECTIONS && cb_distance(a.point, b.point) > self->tolerances->solve; i++) {
        cb_station middle = cb_border_station(border, &self->region->carrier, (a.t + b.t) / 2, self->tolerances);
        *((cb_at2(middle.uv, self->axis) < level) == rising ? &a : &b) = middle;
    }
    a.uv = cb_on_axis2(self->axis, level, cb_at2(a.uv, !self->axis));
    return a;
}

typedef struct stop {
    cb_station station;
    int place;
} stop;

static void note_event(const cutter *self, int k, stop where, int change) {
    if (where.place != 2 * k && where.place != 2 * k + 2) return;
    double at = cb_at2(cb_carrier_wrap(&self->region->carrier, where.station.uv), !self->axis);
    slab *home = slab_of(self, k);
    CB_PUSH(self->arena, home->events[where.place != 2 * k], (event){at, change});
}

static void file_part(const cutter *self, const cb_border *border, stop from, stop to) {
    if (from.station.t == to.station.t) return;
    cb_border part = cb_border_part(self->arena, border, from.station, to.station);
    cb_station middle =
        cb_border_station(&part, &self->region->carrier, cb_border_parameter(&part, 0.5), self->tolerances);
    int place = place_of(self, middle.uv);
    if (place % 2 == 0 && (from.place != place || to.place != place))
        place += from.place + to.place > 2 * place ? 1 : -1;
    if (place % 2 == 0) { // along a line: it belongs to the slab on its left
        cb_vec2 abreast =
            cb_on_axis2(self->axis, cb_at2(from.station.uv, self->axis), cb_at2(to.station.uv, !self->axis));
        bool follows = !is_short(self, from.station.uv, abreast); // and does not just cross it in short steps
        if (self->period > 0 || place > 0) slab_of(self, place / 2 - 1)->followed[1] |= follows;
        slab_of(self, place / 2)->followed[0] |= follows;
        bool forward = cb_at2(to.station.uv, !self->axis) > cb_at2(from.station.uv, !self->axis);
        place += forward == (self->axis == 1) ? 1 : -1;
    }
    int k = (place - 1) / 2;
    note_event(self, k, from, -1);
    note_event(self, k, to, 1);
    cb_station *track = CB_COPY(self->arena, cb_station, part.track, part.count);
    for (int i = 0; i < part.count; i++)
        track[i].uv = cb_sub2(track[i].uv, cb_on_axis2(self->axis, turns_of(self, k) * self->period, 0));
    part.track = track;
    slab *home = slab_of(self, k);
    if (cb_border_length(&part) > self->tolerances->solve) CB_PUSH(self->arena, home->borders, part);
}

static void file_border(const cutter *self, const cb_border *border) {
    stop start = {border->track[0], place_of(self, border->track[0].uv)}, last = start;
    for (int i = 1; i < border->count; i++) {
        stop next = {border->track[i], place_of(self, border->track[i].uv)};
        int way = next.place > last.place ? 1 : -1;
        for (int place = last.place; next.place != last.place && place != next.place + way; place += way) {
            if (place % 2 != 0) continue;
            stop cut = place == last.place ? last : next;
            if (cut.place != place)
                cut = (stop){crossing(self, border, last.station, next.station, level_of(self, place / 2)), place};
            file_part(self, border, start, cut);
            start = cut;
        }
        last = next;
    }
    file_part(self, border, start, last);
}

typedef struct stretch {
    double from, to;
    int open; // borders that have ended on the line before this stretch, less those that have started
} stretch;
typedef CB_LIST(stretch) stretches;

// The line between its events, in the direction that keeps the slab on the left.
static stretches stretches_of(const cutter *self, int k, int upper) {
    const cb_carrier *carrier = &self->region->carrier;
    const slab *home = &self->slabs[k];
    int count = home->events[upper].count, open = 0;
    double way = upper != self->axis ? 1 : -1, level = self->levels[k + upper];
    cb_ranked *order = CB_NEW(self->arena, cb_ranked, count);
    for (int i = 0; i < count; i++) order[i] = (cb_ranked){way * home->events[upper].items[i].at, i};
    cb_sort_ranked(order, count);
    stretches found = {0};
    double from = cb_at2(way > 0 ? carrier->low : carrier->high, !self->axis);
    for (int i = 0; i <= count; i++) {
        double to = i < count ? way * order[i].key : cb_at2(way > 0 ? carrier->high : carrier->low, !self->axis);
        if (!is_short(self, cb_on_axis2(self->axis, level, from), cb_on_axis2(self->axis, level, to)))
            CB_PUSH(self->arena, found, (stretch){from, to, open});
        if (i < count) open += home->events[upper].items[order[i].index].change;
        from = to;
    }
    return found;
}

// Joins each border that ends on the line to the next one that starts there. Without any, the line is all in or all
// out.
static void close_slab(const cutter *self, int k, int upper) {
    stretches found = stretches_of(self, k, upper);
    if (found.count == 0) return;
    double level = self->levels[k + upper];
    stretch longest = found.items[0];
    int least = longest.open, most = longest.open;
    for (int i = 1; i < found.count; i++) {
        least = cb_min_int(least, found.items[i].open);
        most = cb_max_int(most, found.items[i].open);
        if (fabs(found.items[i].to - found.items[i].from) > fabs(longest.to - longest.from)) longest = found.items[i];
    }
    if (least == most) {
        cb_vec2 probe = cb_on_axis2(self->axis, level, cb_mix(longest.from, longest.to, 0.487));
        if (self->slabs[k].followed[upper] || !cb_region_contains(self->region, probe)) return;
    }
    for (int i = 0; i < found.count; i++)
        if (found.items[i].open == most)
            cb_add_isoline(self->arena, &self->region->carrier, self->axis, level, found.items[i].from,
                           found.items[i].to, self->tolerances, &self->slabs[k].borders);
}

void cb_cut_into_slabs(cb_arena *arena, const cb_region *region, int axis, cb_doubles levels,
                       const cb_tolerances *tolerances, cb_regions *slabs) {
    int count = levels.count - 1;
    cutter self = {arena,
                   region,
                   tolerances,
                   axis,
                   count,
                   levels.items,
                   cb_at2(region->carrier.period, axis),
                   CB_NEW(arena, slab, count)};
    for (int i = 0; i < region->borders.count; i++) file_border(&self, &region->borders.items[i]);
    for (int k = 0; k < count; k++) {
        if (self.period > 0 || k > 0) close_slab(&self, k, 0);
        if (self.period > 0 || k < count - 1) close_slab(&self, k, 1);
        if (self.slabs[k].borders.count == 0) continue;
        cb_region part = *region;
        part.borders = self.slabs[k].borders;
        part.carrier = cb_carrier_for_region(
            cb_surface_restrict(arena, region->carrier.surface, axis, levels.items[k], levels.items[k + 1]),
            tolerances);
        part.carrier.period = cb_on_axis2(axis, 0, cb_at2(region->carrier.period, !axis));
        CB_PUSH(arena, *slabs, part);
    }
}
