// The chart is halved into tiles until the normal turns little across each. A tile hands down the chords of the rim
// that meet it, and whether its centre is in the region.
#include "mesh/bends.h"

// The greatest width of a tile: over its radius of curvature, and over the model's diagonal.
static const double TILE_TURN = 50 * CB_DEGREE, WIDEST_TILE = 0.06;
// `fine` counts as at least this share of the diagonal.
static const double FINEST_TILE = 1e-3;
// A tile that is narrower than this many fit tolerances may turn further.
static const double NARROWEST_TILE = 2;
// Tiles are halved a little off their middle, so that no centre lies on a border that is symmetric.
static const double CUT = 0.5003;
enum { LEAST_DEPTH = 2, MOST_DEPTH = 40 };

typedef struct line {
    cb_vec2 from, to;
} line;

typedef struct tile {
    cb_vec2 low, high;
    int first, end; // of its chords
    bool inside;
    int depth;
} tile;

typedef struct survey {
    cb_arena *arena, *scratch;
    const cb_mesh_job *job;
    const cb_chart *chart;
    double fine;
    CB_LIST(line) chords; // a stack
    cb_bends bends;
} survey;

static cb_vec2 centre_of(const tile *self) {
    return cb_mix2(self->low, self->high, CUT);
}

static bool separates(line a, line b) {
    cb_vec2 along = cb_sub2(a.to, a.from);
    return (cb_cross2(along, cb_sub2(b.from, a.from)) > 0) != (cb_cross2(along, cb_sub2(b.to, a.from)) > 0);
}

static bool meets(line chord, const tile *box) {
    cb_vec2 low = box->low, high = box->high;
    if (cb_max(chord.from.x, chord.to.x) < low.x || cb_min(chord.from.x, chord.to.x) > high.x ||
        cb_max(chord.from.y, chord.to.y) < low.y || cb_min(chord.from.y, chord.to.y) > high.y)
        return false;
    return separates(chord, (line){low, high}) || separates(chord, (line){{low.x, high.y}, {high.x, low.y}});
}

// Gives the part its chords and its side. `from` is a place in the whole that is inside if the whole says so.
static void inherit(survey *self, const tile *whole, cb_vec2 from, tile *part) {
    line path = {from, centre_of(part)};
    part->inside = whole->inside;
    part->first = self->chords.count;
    for (int i = whole->first; i < whole->end; i++) {
        line chord = self->chords.items[i];
        part->inside ^= separates(chord, path) && separates(path, chord);
        if (meets(chord, part)) CB_PUSH(self->scratch, self->chords, chord);
    }
    part->end = self->chords.count;
}

typedef struct probe {
    cb_vec3 point, normal;
} probe;

static probe probe_at(const cb_chart *chart, cb_vec2 at) {
    cb_chart_jet jet = cb_chart_evaluate(chart, at);
    return (probe){jet.point, cb_unit(cb_cross(jet.dx, jet.dy))};
}

// The greatest turn of the normal per length, over the steps in the plane of those to the two other probes.
static double curvature(probe centre, probe a, probe b) {
    cb_vec3 step_a = cb_sub(a.point, centre.point), step_b = cb_sub(b.point, centre.point);
    cb_vec3 turn_a = cb_sub(a.normal, centre.normal), turn_b = cb_sub(b.normal, centre.normal);
    double aa = cb_dot(step_a, step_a), ab = cb_dot(step_a, step_b), bb = cb_dot(step_b, step_b);
    double turn_aa = cb_dot(turn_a, turn_a), turn_ab = cb_dot(turn_a, turn_b), turn_bb = cb_dot(turn_b, turn_b);
    double area = aa * bb - ab * ab;
    // Steps that are far from square would magnify the errors of the differences.
    if (!(4 * area > 3 * aa * bb)) return sqrt(cb_max(aa > 0 ? turn_aa / aa : 0, bb > 0 ? turn_bb / bb : 0));
    double mean = (turn_aa * bb + turn_bb * aa - 2 * turn_ab * ab) / (2 * area);
    return sqrt(mean + sqrt(cb_max(0, mean * mean - (turn_aa * turn_bb - turn_ab * turn_ab) / area)));
}

static void visit(survey *self, const tile *here) {
    if (here->first == here->end && !here->inside) return;
    cb_vec2 at = centre_of(here);
    probe centre = probe_at(self->chart, at), ends[2][2];
    cb_box box = {centre.point, centre.point};
    double widths[2] = {0, 0}, turns[2] = {0, 0};
    for (int i = 0; i < 4; i++) {
        int axis = i / 2;
        cb_vec2 place = cb_on_axis2(axis, cb_at2(i % 2 ? here->high : here->low, axis), cb_at2(at, !axis));
        probe end = ends[axis][i % 2] = probe_at(self->chart, cb_mix2(place, at, 1 - 1 / (2 * CUT)));
        widths[axis] += cb_distance(end.point, centre.point);
        turns[axis] += cb_distance(end.normal, centre.normal);
        box = cb_box_add(box, end.point);
    }
    double bend = cb_max(curvature(centre, ends[0][0], ends[1][0]), curvature(centre, ends[0][1], ends[1][1]));
    const cb_tolerances *tolerances = &self->job->model->tolerances;
    int axis = widths[1] > widths[0], turning = turns[1] > turns[0];
    bool split = here->depth < LEAST_DEPTH || widths[axis] > WIDEST_TILE * tolerances->diagonal ||
                 widths[axis] > TILE_TURN * cb_max(1 / bend, self->fine);
    if (!split) {
        axis = turning;
        split = turns[axis] > TILE_TURN && widths[axis] > NARROWEST_TILE * tolerances->fit;
    }
    if (split && here->depth < MOST_DEPTH) {
        for (int end = 0; end < 2; end++) {
            tile half = {here->low, here->high, .depth = here->depth + 1};
            cb_vec2 *moved = end ? &half.low : &half.high;
            *moved = cb_on_axis2(axis, cb_at2(at, axis), cb_at2(*moved, !axis));
            inherit(self, here, at, &half);
            visit(self, &half);
            self->chords.count = half.first;
        }
        return;
    }
    for (int i = 0; i < 4; i++)
        box = cb_box_add(box, cb_sub(cb_add(ends[0][i / 2].point, ends[1][i % 2].point), centre.point));
    double area = widths[0] * widths[1] / (here->first == here->end ? 1 : 2);
    CB_PUSH(self->arena, self->bends, (cb_bend){box, 1 / bend, area});
}

static double flat_area(cb_rim rim) {
    double twice = 0;
    for (const cb_rim_segment *segment = rim.items; segment < rim.items + rim.count; segment++)
        twice += cb_cross2(cb_sub2(segment->places[0], rim.items->places[0]),
                           cb_sub2(segment->places[1], segment->places[0])) *
                 (segment->trace->forward ? 1 : -1);
    return fabs(twice) / 2;
}

cb_bends cb_find_bends(cb_arena *arena, const cb_mesh_job *job, int region, cb_rim rim, double fine) {
    const cb_chart *chart = &job->sheets[region].chart;
    if (chart->kind == CB_CHART_FLAT)
        return (cb_bends){CB_COPY(arena, cb_bend, (&(cb_bend){cb_box_empty(), INFINITY, flat_area(rim)}), 1), 1, 1};
    // A tiny size may yet be refused, so it must not make the search long.
    survey self = {arena, cb_arena_child(arena), job, chart,
                   .fine = cb_max(fine, FINEST_TILE * job->model->tolerances.diagonal)};
    cb_box box = cb_box_empty();
    for (int i = 0; i < rim.count; i++) {
        const cb_vec2 *places = rim.items[i].places;
        int turns = cb_turns_between(chart, places[0], (cb_vec2){chart->period / 2, 0}), reach = chart->period > 0;
        for (int k = turns - reach; k <= turns + reach; k++)
            CB_PUSH(self.scratch, self.chords, (line){cb_turned(chart, places[0], k), cb_turned(chart, places[1], k)});
        box = cb_box_add(cb_box_add(box, cb_lift(places[0])), cb_lift(places[1]));
    }
    tile all = {.end = self.chords.count}, whole = {.low = cb_flat(box.low), .high = cb_flat(box.high)};
    if (chart->period > 0) {
        whole.low.x = 0;
        whole.high.x = chart->period;
    }
    inherit(&self, &all, (cb_vec2){centre_of(&whole).x, 2 * whole.low.y - whole.high.y}, &whole);
    visit(&self, &whole);
    cb_arena_free(self.scratch);
    return self.bends;
}
