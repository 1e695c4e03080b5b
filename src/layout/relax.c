// A pattern search. Its steps are shares of the sides round a knob, so that it suits quads of any size and aspect.
#include "layout/relax.h"

#include "layout/sketch.h"

#include <assert.h>

// A knob whose quads have lower fines than this, on average, is left alone.
static const double HARMLESS_FINE = 0.15;
// Of one step, and of the whole move, which must be seated and proved.
static const double LEAST_GAIN = 0.01, LEAST_MOVE_GAIN = 0.03;
// The first step towards a neighbour, and by what it shrinks when no step pays.
static const double FIRST_SHARE = 0.3, SHRINKING = 0.3;
// A bulge changes by this share at least.
static const double LEAST_BULGE = 0.1;
// A sweep is expected to gain at most this many times as much as the last. The second, which takes in the neighbours,
// may gain this much more.
static const double HOPE = 1.5, FIRST_HOPE = 2;
enum { MOST_STEPS = 4, MOST_SHRINKS = 3, MOST_SWEEPS = 4 };

static double stored_cost(const cb_quilt *quilt, const cb_fan *fan) {
    double cost = 0;
    for (int i = 0; i < fan->count; i++) cost += quilt->quads.items[fan->corners[i] / 4].cost;
    return cost;
}

// The quads round a knob, each starting there.
typedef struct star {
    const cb_quilt *quilt;
    const cb_fan *fan;
    cb_knob knob;
    cb_sketch sketches[2 * CB_MOST_VALENCE];
} star;

// How a side along a trace bends when one end slides to `moved`. Its middle changes as a cubic's would.
static cb_bend slid_bend(const cb_bend *old, cb_vec2 chord, int end, double t, cb_curve_jet moved, cb_vec2 step) {
    double length = end ? t - old->from : old->to - t;
    cb_vec2 new_chord = cb_add2(chord, cb_scale2(step, end ? 1 : -1));
    cb_bend bend = {.curved = true};
    bend.tangents[end] = cb_sub2(cb_scale2(cb_flat(moved.first), length), new_chord);
    bend.tangents[!end] =
        cb_sub2(cb_scale2(cb_add2(chord, old->tangents[!end]), length / (old->to - old->from)), new_chord);
    cb_vec2 swing = cb_sub2(cb_sub2(bend.tangents[0], bend.tangents[1]), cb_sub2(old->tangents[0], old->tangents[1]));
    bend.middle = cb_add2(old->middle, cb_scale2(swing, 1.0 / 8));
    return bend;
}

// Of the quads from `first` up to `end` in the fan, which lie in one region. It stops once that passes the limit.
static double sector_cost(const star *self, int first, int end, cb_vec2 move, double limit) {
    const cb_quilt *quilt = self->quilt;
    int sides[2] = {self->fan->corners[first], cb_turn_corner(self->fan->corners[end - 1], 3)};
    const cb_corner *out = cb_corner_at(quilt, sides[0]);
    cb_vec2 step = move;
    cb_bend bends[2];
    bool bent = out->trace >= 0 && out->bend.curve;
    if (bent) {
        cb_curve_jet jet = cb_curve_evaluate(out->bend.curve, self->knob.t + move.x, 1);
        step = cb_flat(cb_sub(jet.point, cb_curve_point(out->bend.curve, self->knob.t)));
        for (int i = 0; i < 2; i++)
            bends[i] = slid_bend(&cb_corner_at(quilt, sides[i])->bend, cb_side_step(quilt, sides[i]), i,
                                 self->knob.t + move.x, jet, step);
    } else if (out->trace >= 0) {
        step = cb_scale2(cb_side_step(quilt, sides[0]), move.x / (out->bend.to - out->bend.from));
    }
    double cost = 0;
    for (int i = first; i < end; i++) {
        if (cost + end - i > limit) return INFINITY;
        cb_sketch sketch = self->sketches[i];
        cb_sketch_move_first(&sketch, step);
        if (bent && i == first) cb_sketch_bend(&sketch, 0, &bends[0]);
        if (bent && i == end - 1) cb_sketch_bend(&sketch, 3, &bends[1]);
        cost += cb_sketch_cost(&sketch);
    }
    return cost;
}

static double star_cost(const star *self, cb_vec2 move, double limit) {
    const cb_fan *fan = self->fan;
    double cost = sector_cost(self, 0, fan->second, move, limit - (fan->count - fan->second));
    return cost < limit && fan->second < fan->count
               ? cost + sector_cost(self, fan->second, fan->count, move, limit - cost)
               : cost;
}

// The moves that would bring the knob to each neighbour that it can move towards. For a sliding knob x is a step in t.
static int find_ways(const cb_quilt *quilt, const cb_fan *fan, cb_vec2 *ways) {
    if (cb_knob_at(quilt, fan->corners[0])->kind == CB_KNOB_FREE) {
        assert(fan->count > 0);
        for (int i = 0; i < fan->count; i++) ways[i] = cb_side_step(quilt, fan->corners[i]);
        return fan->count;
    }
    const cb_bend *out = &cb_corner_at(quilt, fan->corners[0])->bend,
                  *in = &cb_corner_at(quilt, cb_turn_corner(fan->corners[fan->second - 1], 3))->bend;
    ways[0] = (cb_vec2){out->to - out->from, 0};
    ways[1] = (cb_vec2){in->from - in->to, 0};
    return 2;
}

// Returns false if there is none that pays.
static bool find_move(const cb_quilt *quilt, const cb_fan *fan, cb_vec2 *best) {
    star self;
    self.quilt = quilt;
    self.fan = fan;
    self.knob = *cb_knob_at(quilt, fan->corners[0]);
    for (int i = 0; i < fan->count; i++) self.sketches[i] = cb_sketch_new(quilt, fan->corners[i]);
    double before = stored_cost(quilt, fan), least = before, share = FIRST_SHARE;
    cb_vec2 ways[CB_MOST_VALENCE];
    int count = find_ways(quilt, fan, ways);
    *best = (cb_vec2){0, 0};
    for (int way = 0, steps = 0, misses = 0, shrinks = 0; steps < MOST_STEPS && shrinks < MOST_SHRINKS;) {
        cb_vec2 move = cb_mix2(*best, ways[way], share);
        double cost = star_cost(&self, move, least - LEAST_GAIN);
        if (cost < least - LEAST_GAIN) {
            least = cost;
            *best = move;
            steps++;
            misses = 0;
            continue;
        }
        way = (way + 1) % count;
        if (++misses < count) continue;
        share *= SHRINKING;
        shrinks++;
        misses = 0;
    }
    return least < before - LEAST_MOVE_GAIN;
}

static double move_knob(cb_trial *trial, const cb_fan *fan) {
    const cb_quilt *quilt = trial->quilt;
    cb_vec2 move;
    if (!find_move(quilt, fan, &move)) return 0;
    double before = stored_cost(quilt, fan);
    cb_knob *knob = cb_edit_knob(trial, cb_corner_at(quilt, fan->corners[0])->knob), start = *knob;
    if (knob->kind == CB_KNOB_FREE)
        knob->at = cb_add2(knob->at, move);
    else
        knob->t += move.x;
    cb_reseat(trial, fan);
    if (stored_cost(quilt, fan) > before) { // the surface there is not as it was at the start
        *knob = start;
        cb_reseat(trial, fan);
    }
    return before - stored_cost(quilt, fan);
}

// An inner side is straight, or bulges as the two opposite it do.
static double bend_side(cb_trial *trial, int side) {
    cb_quilt *quilt = trial->quilt;
    int sides[2] = {side, cb_corner_at(quilt, side)->twin};
    const cb_bend *opposites[2] = {&cb_corner_at(quilt, cb_turn_corner(sides[0], 2))->bend,
                                   &cb_corner_at(quilt, cb_turn_corner(sides[1], 2))->bend};
    bool may_bulge = opposites[0]->curved || opposites[1]->curved;
    if (!may_bulge && !cb_corner_at(quilt, side)->bend.curved) return 0;
    cb_vec2 step = cb_side_step(quilt, side), across = {-step.y, step.x};
    cb_vec2 mean = cb_mix2(opposites[0]->middle, opposites[1]->middle, 0.5);
    cb_quad *quads[2] = {&quilt->quads.items[sides[0] / 4], &quilt->quads.items[sides[1] / 4]};
    double gain = 0;
    for (int bulges = !cb_corner_at(quilt, side)->bend.curved; bulges <= may_bulge; bulges++) {
        cb_bend bend = cb_bend_through(cb_scale2(across, bulges * cb_dot2(mean, across) / cb_dot2(step, step)));
        if (bulges &&
            cb_distance2(bend.middle, cb_corner_at(quilt, side)->bend.middle) < LEAST_BULGE * cb_length2(bend.middle))
            break;
        double costs[2], saving = quads[0]->cost + quads[1]->cost;
        for (int i = 0; i < 2 && saving > 2 - i; i++) {
            cb_sketch sketch = cb_sketch_new(quilt, sides[i]);
            cb_sketch_bend(&sketch, 0, &bend);
            saving -= costs[i] = cb_sketch_cost(&sketch);
            if (i == 0 || saving < LEAST_GAIN) continue;
            for (int k = 0; k < 2; k++) {
                cb_edit_corner(trial, sides[k])->bend = bend;
                quads[k]->cost = costs[k];
            }
            gain += saving;
        }
    }
    return gain;
}

double cb_relax_knob(cb_trial *trial, int corner) {
    cb_quilt *quilt = trial->quilt;
    if (quilt->frozen[quilt->quads.items[corner / 4].region]) return 0;
    cb_fan fan = cb_fan_round(quilt, corner);
    if (!(stored_cost(quilt, &fan) > fan.count * (1 + HARMLESS_FINE))) return 0;
    double gain = 0;
    for (int i = 0; i < fan.count; i++)
        if (cb_corner_at(quilt, fan.corners[i])->trace < 0) gain += bend_side(trial, fan.corners[i]);
    return gain + (cb_knob_at(quilt, corner)->kind == CB_KNOB_FIXED ? 0 : move_knob(trial, &fan));
}

static bool is_listed(const cb_trial *trial, int knob) {
    for (int i = trial->loose.count - 1; i >= 0; i--)
        if (cb_corner_at(trial->quilt, trial->loose.items[i])->knob == knob) return true;
    return false;
}

// Those of the quads that have grown dearer.
static void loosen_neighbours(cb_trial *trial) {
    const cb_quilt *quilt = trial->quilt;
    for (int i = 0; i < trial->quads.count; i++) {
        const cb_saved_quad *old = &trial->quads.items[i];
        const cb_quad *quad = &quilt->quads.items[old->index];
        if (quad->region < 0 || quad->cost < old->quad.cost + HARMLESS_FINE) continue;
        for (int corner = 4 * old->index; corner < 4 * old->index + 4; corner++)
            if (cb_knob_at(quilt, corner)->kind != CB_KNOB_FIXED &&
                !is_listed(trial, cb_corner_at(quilt, corner)->knob))
                CB_PUSH(trial->arena, trial->loose, corner);
    }
}

void cb_relax_loose_knobs(cb_trial *trial) {
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        double gain = 0;
        for (int i = trial->loose.count - 1; i >= 0; i--) gain += cb_relax_knob(trial, trial->loose.items[i]);
        double total = cb_trial_gain(trial);
        if (trial->trespasses || total > 2 * LEAST_GAIN || !(total + HOPE * gain + (sweep ? 0 : FIRST_HOPE) > 0))
            return;
        loosen_neighbours(trial);
    }
}
