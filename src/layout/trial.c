#include "layout/trial.h"

#include "layout/sketch.h"
#include "layout/soundness.h"
#include "layout/valence.h"

// In patches. Less is not worth the proofs, and rounding must decide nothing.
static const double LEAST_GAIN = 0.02;
// A move that gains less does not make the quads round it worth another look.
static const double NOTABLE_GAIN = 0.2;
// The price of as many spans as a quad has on average, and the most by which fewer spans excuse worse shapes.
static const double SPAN_PRICE = 4, MOST_EXCUSED = 2;

cb_trial cb_trial_new(cb_arena *arena, cb_quilt *quilt, double mean_spans, bool *stale) {
    return (cb_trial){arena,
                      quilt,
                      cb_forecast_new(arena, quilt, mean_spans),
                      .saved_at = CB_NEW(arena, int, quilt->quads.count),
                      .edited = CB_NEW(arena, bool, quilt->quads.count),
                      .stale = stale,
                      quilt->knobs.count};
}

cb_corner *cb_edit_corner(cb_trial *trial, int corner) {
    int index = corner / 4;
    if (!trial->saved_at[index]) {
        CB_PUSH(trial->arena, trial->quads, (cb_saved_quad){index, trial->quilt->quads.items[index]});
        trial->saved_at[index] = trial->quads.count;
        trial->trespasses |= !cb_trial_owns(trial, index);
    }
    return cb_corner_at(trial->quilt, corner);
}

cb_knob *cb_edit_knob(cb_trial *trial, int knob) {
    CB_PUSH(trial->arena, trial->knobs, (cb_saved_knob){knob, trial->quilt->knobs.items[knob]});
    return &trial->quilt->knobs.items[knob];
}

int cb_add_knob(cb_trial *trial) {
    CB_PUSH(trial->arena, trial->quilt->knobs, (cb_knob){CB_KNOB_FREE, .edge = -1, .heir = trial->quilt->knobs.count});
    return trial->quilt->knobs.count - 1;
}

void cb_reseat(cb_trial *trial, const cb_fan *fan) {
    for (int i = 0; i < fan->count; i++) cb_edit_corner(trial, fan->corners[i]);
    cb_seat_fan(trial->quilt, fan);
    for (int i = 0; i < fan->count; i++) {
        trial->quilt->quads.items[fan->corners[i] / 4].cost = cb_quad_cost(trial->quilt, fan->corners[i] / 4);
        cb_corner *corner = cb_corner_at(trial->quilt, fan->corners[i]);
        corner->fine = cb_knob_fine(trial->quilt, trial->quilt->knobs.items[corner->knob].kind, corner->seat.opening,
                                    corner->valence);
    }
}

double cb_trial_gain(const cb_trial *trial) {
    double gain = 0;
    for (const cb_saved_quad *old = trial->quads.items; old < trial->quads.items + trial->quads.count; old++) {
        const cb_quad *quad = &trial->quilt->quads.items[old->index];
        gain += (old->quad.region < 0 ? 0 : old->quad.cost) - (quad->region < 0 ? 0 : quad->cost);
    }
    return gain;
}

static void end(cb_trial *trial) {
    for (int i = 0; i < trial->quads.count; i++) trial->saved_at[trial->quads.items[i].index] = 0;
    trial->thwarted += trial->trespasses;
    trial->trespasses = false;
    trial->quads.count = trial->knobs.count = trial->loose.count = 0;
    trial->knob_count = trial->quilt->knobs.count;
}

void cb_undo(cb_trial *trial) {
    for (int i = 0; i < trial->quads.count; i++)
        trial->quilt->quads.items[trial->quads.items[i].index] = trial->quads.items[i].quad;
    for (int i = trial->knobs.count - 1; i >= 0; i--)
        trial->quilt->knobs.items[trial->knobs.items[i].index] = trial->knobs.items[i].knob;
    trial->quilt->knobs.count = trial->knob_count;
    end(trial);
}

static bool same_place(cb_vec2 a, cb_vec2 b) {
    return a.x == b.x && a.y == b.y;
}

static bool same_side(const cb_quad *old, const cb_quad *quad, int side) {
    const cb_corner *a = &old->corners[side], *b = &quad->corners[side];
    return a->knob == b->knob && a->twin == b->twin && same_place(a->seat.at, b->seat.at) &&
           same_place(old->corners[(side + 1) % 4].seat.at, quad->corners[(side + 1) % 4].seat.at) &&
           a->bend.curve == b->bend.curve && a->bend.from == b->bend.from && a->bend.to == b->bend.to &&
           same_place(a->bend.middle, b->bend.middle);
}

// Lists the quads that differ, and measures their new sides. Returns whether the forecast may have changed.
static bool find_reshaped(cb_trial *trial) {
    bool rough = false, altered = false;
    trial->reshaped.count = 0;
    for (const cb_saved_quad *old = trial->quads.items; old < trial->quads.items + trial->quads.count; old++) {
        cb_quad *quad = &trial->quilt->quads.items[old->index];
        bool same = quad->region >= 0;
        altered |= !same;
        for (int i = 0; i < 4 && quad->region >= 0; i++) {
            cb_corner *corner = &quad->corners[i];
            if (same_side(&old->quad, quad, i)) continue;
            same = false;
            int earlier = corner->twin < 0 ? 0 : trial->saved_at[corner->twin / 4];
            corner->roughness = earlier && earlier < trial->saved_at[old->index]
                                    ? cb_corner_at(trial->quilt, corner->twin)->roughness
                                    : cb_side_roughness(trial->forecast, 4 * old->index + i);
            rough |= corner->roughness > 0;
            altered |= corner->twin != old->quad.corners[i].twin || corner->roughness != old->quad.corners[i].roughness;
        }
        if (same) continue;
        rough |= cb_forecast_is_rough(trial->forecast, old->index);
        CB_PUSH(trial->arena, trial->reshaped, old->index);
    }
    return rough && altered;
}

static bool may_save_spans(const cb_trial *trial) {
    for (int i = 0; i < trial->quads.count; i++)
        if (cb_forecast_is_rough(trial->forecast, trial->quads.items[i].index)) return trial->loose.count > 0;
    return false;
}

bool cb_keep_if_better(cb_trial *trial) {
    double gain = cb_trial_gain(trial);
    bool better = !trial->trespasses && gain + (may_save_spans(trial) ? MOST_EXCUSED : 0) > LEAST_GAIN;
    bool forecast = better && find_reshaped(trial);
    if (forecast)
        gain -= SPAN_PRICE * cb_forecast_change(trial->forecast, trial->reshaped.items, trial->reshaped.count);
    better &= gain > LEAST_GAIN;
    for (int i = 0; i < trial->reshaped.count && better; i++)
        better = trial->quilt->quads.items[trial->reshaped.items[i]].region < 0 ||
                 cb_quad_is_sound(trial->arena, trial->quilt, trial->reshaped.items[i]);
    if (!better) {
        cb_undo(trial);
        return false;
    }
    trial->kept++;
    for (int i = 0; i < trial->reshaped.count && (gain > NOTABLE_GAIN || trial->loose.count); i++)
        trial->stale[trial->reshaped.items[i]] = true;
    for (int i = 0; i < trial->quads.count; i++) trial->edited[trial->quads.items[i].index] = true;
    if (forecast) cb_forecast_adopt(trial->forecast);
    end(trial);
    return true;
}
