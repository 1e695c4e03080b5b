#include "layout/tidy.h"

#include "layout/relax.h"
#include "layout/rewire.h"
#include "layout/valence.h"

// A fold or a turn is tried if, by the valences, it seems to cost at most this much.
static const double FOLD_HOPE = 0.3, TURN_HOPE = -0.3;
// A quad with higher fines than this may be poor by its place, whatever its valences.
static const double POOR_FINE = 4;
// A knob among quads with lower fines than this moves only when they are rewired. That keeps plain bodies symmetric,
// and their arcs equal.
static const double FAIR_FINE = 1.5;
// A knob is opened beside a quad with such fines, if the gain seems this high. It is taken to cure this share of them.
static const double OPENED_FINE = 2, OPENING_HOPE = 1.5, CURED_SHARE = 0.5;

typedef struct tidying {
    cb_trial *trial;
    int spare, spared; // where the search for an unused quad goes on, and after which change it found none
} tidying;

static bool settle(cb_trial *trial, bool rewired) {
    if (!rewired || trial->trespasses) {
        cb_undo(trial);
        return false;
    }
    cb_relax_loose_knobs(trial);
    return cb_keep_if_better(trial);
}

static double valence_change(const cb_quilt *quilt, int corner, int added) {
    const cb_corner *own = cb_corner_at(quilt, corner);
    return cb_knob_fine(quilt, cb_knob_at(quilt, corner)->kind, own->seat.opening, own->valence + added) - own->fine;
}

static bool try_folds(cb_trial *trial, int quad) {
    const cb_quilt *quilt = trial->quilt;
    for (int corner = 4 * quad; corner < 4 * quad + 2; corner++) {
        int swap = cb_knob_at(quilt, corner)->kind != CB_KNOB_FREE, goes = corner + 2 * swap, stays = goes ^ 2;
        if (cb_knob_at(quilt, goes)->kind != CB_KNOB_FREE) continue;
        const cb_corner *gone = cb_corner_at(quilt, goes);
        double harm = valence_change(quilt, stays, gone->valence - 2) - gone->fine +
                      valence_change(quilt, cb_turn_corner(corner, 1), -1) +
                      valence_change(quilt, cb_turn_corner(corner, 3), -1);
        if (harm < FOLD_HOPE + (quilt->quads.items[quad].cost - 1) && settle(trial, cb_fold_quad(trial, corner)))
            return true;
    }
    return false;
}

static bool try_turns(cb_trial *trial, int quad) {
    const cb_quilt *quilt = trial->quilt;
    for (int side = 4 * quad; side < 4 * quad + 4; side++) {
        int twin = cb_corner_at(quilt, side)->twin;
        if (cb_corner_at(quilt, side)->trace >= 0 || twin < side) continue;
        double fines = quilt->quads.items[quad].cost + quilt->quads.items[twin / 4].cost - 2;
        double losses = valence_change(quilt, side, -1) + valence_change(quilt, twin, -1);
        for (int steps = 1; steps <= 2; steps++) {
            double harm = losses + valence_change(quilt, cb_turn_corner(side, 1 + steps), 1) +
                          valence_change(quilt, cb_turn_corner(twin, 1 + steps), 1);
            if (harm < TURN_HOPE + cb_max(0, fines - POOR_FINE) && settle(trial, cb_turn_side(trial, side, steps)))
                return true;
        }
    }
    return false;
}

// An unused quad, or -1.
static int find_spare(tidying *self) {
    const cb_quilt *quilt = self->trial->quilt;
    for (int i = 0; i < quilt->quads.count && self->spared != self->trial->kept; i++) {
        if (quilt->quads.items[self->spare].region < 0 && cb_trial_owns(self->trial, self->spare)) return self->spare;
        self->spare = (self->spare + 1) % quilt->quads.count;
    }
    self->spared = self->trial->kept;
    return -1;
}

// Tries the one way that promises most to open the knob at a corner of a poor quad, or beside it.
static bool try_opening(tidying *self, int corner) {
    const cb_quilt *quilt = self->trial->quilt;
    cb_fan fan = cb_fan_round(quilt, corner);
    int first = 0, end = fan.second, best = -1, best_count = 0;
    for (int i = fan.second; i < fan.count; i++)
        if (fan.corners[i] == corner) first = fan.second, end = fan.count;
    int valence = end - first;
    bool closed = valence && cb_corner_at(quilt, fan.corners[first])->trace < 0;
    double most = OPENING_HOPE;
    for (int i = 0; i < valence; i++) {
        double fines = quilt->quads.items[fan.corners[first + i] / 4].cost - 1;
        for (int count = 2; count <= cb_min_int(4, closed ? valence - 2 : valence - i); count++) {
            int start = fan.corners[first + i], last = fan.corners[first + (i + count - 1) % valence];
            fines += quilt->quads.items[last / 4].cost - 1;
            double hope = CURED_SHARE * fines - valence_change(quilt, start, 1 - count) -
                          quilt->even_fines[CB_KNOB_FREE][count + 1] -
                          valence_change(quilt, cb_turn_corner(start, 1), 1) -
                          valence_change(quilt, cb_turn_corner(last, 3), 1);
            if (hope <= most) continue;
            most = hope;
            best = start;
            best_count = count;
        }
    }
    int spare = best < 0 ? -1 : find_spare(self);
    return spare >= 0 && settle(self->trial, cb_open_knob(self->trial, best, best_count, spare));
}

static bool try_openings(tidying *self, int quad) {
    for (int i = 0; i < 4 && self->trial->quilt->quads.items[quad].cost > 1 + OPENED_FINE; i++)
        if (try_opening(self, 4 * quad + i)) return true;
    return false;
}

// Each knob is relaxed from one of its quads only.
static void relax_quad(cb_trial *trial, int quad) {
    for (int corner = 4 * quad; corner < 4 * quad + 4; corner++) {
        cb_fan fan = cb_fan_round(trial->quilt, corner);
        bool first = true, fair = true;
        for (int i = 0; i < fan.count; i++) {
            first &= fan.corners[i] >= corner;
            fair &= trial->quilt->quads.items[fan.corners[i] / 4].cost < 1 + FAIR_FINE;
        }
        if (!first || fair) continue;
        cb_relax_knob(trial, corner);
        cb_keep_if_better(trial);
    }
}

cb_ints cb_tidy(cb_arena *arena, cb_trial *trial) {
    const cb_quilt *quilt = trial->quilt;
    tidying self = {trial, .spared = -1};
    cb_ints left = {0};
    for (int i = 0; i < quilt->quads.count; i++) {
        if (!cb_trial_owns(trial, i) || !trial->stale[i]) continue;
        int region = quilt->quads.items[i].region, thwarted = trial->thwarted;
        trial->stale[i] = false;
        if (region < 0 || quilt->frozen[region] || try_folds(trial, i) || try_turns(trial, i) || try_openings(&self, i))
            continue;
        relax_quad(trial, i);
        if (trial->thwarted == thwarted) continue;
        trial->stale[i] = true;
        CB_PUSH(arena, left, i);
    }
    return left;
}
