#include "layout/rewire.h"

// A new knob starts this share of the way to its neighbours.
static const double OPENING_SHARE = 0.4;

// False if that would tear or pinch a region.
static bool merge_knobs(cb_trial *trial, int first, int second, bool along_edge) {
    cb_quilt *quilt = trial->quilt;
    const cb_corner *corners[2] = {cb_corner_at(quilt, first), cb_corner_at(quilt, second)};
    int numbers[2] = {cb_last_heir(quilt, corners[0]->knob), cb_last_heir(quilt, corners[1]->knob)};
    int stays = quilt->knobs.items[numbers[1]].kind > quilt->knobs.items[numbers[0]].kind;
    cb_knob *heir = cb_edit_knob(trial, numbers[stays]), *gone = cb_edit_knob(trial, numbers[!stays]);
    if (heir == gone || gone->kind > (along_edge ? CB_KNOB_SLIDING : CB_KNOB_FREE)) return false;
    gone->heir = numbers[stays];
    if (heir->kind == CB_KNOB_SLIDING && gone->kind == CB_KNOB_SLIDING) heir->t = (heir->t + gone->t) / 2;
    if (heir->kind == CB_KNOB_FREE) {
        const cb_chart *chart = &cb_sheet_at(quilt, first)->chart;
        heir->at = cb_mix2(heir->at, cb_turned(chart, gone->at, cb_turns_between(chart, gone->at, heir->at)), 0.5);
    }
    return true;
}

static void pair(cb_trial *trial, int one, int other) {
    if (one >= 0) cb_edit_corner(trial, one)->twin = other;
    if (other >= 0) cb_edit_corner(trial, other)->twin = one;
}

// Lays two sides of a quad on each other, so that the quads beyond them meet.
static bool close_up(cb_trial *trial, int one, int other) {
    const cb_quilt *quilt = trial->quilt;
    bool swap = cb_corner_at(quilt, one)->trace >= 0;
    cb_corner inner = *cb_corner_at(quilt, swap ? other : one), outer = *cb_corner_at(quilt, swap ? one : other);
    if (inner.trace >= 0 || inner.twin / 4 == one / 4) return false;
    cb_corner *kept = cb_edit_corner(trial, inner.twin);
    if (outer.trace >= 0) {
        kept->trace = outer.trace;
    } else {
        kept->bend =
            cb_bend_through(inner.bend.curved || outer.bend.curved ? cb_mix2(inner.bend.middle, outer.bend.middle, 0.5)
                                                                   : (cb_vec2){0, 0});
        cb_edit_corner(trial, outer.twin)->bend = kept->bend;
        CB_PUSH(trial->arena, trial->loose, outer.twin);
    }
    pair(trial, inner.twin, outer.twin);
    CB_PUSH(trial->arena, trial->loose, inner.twin);
    if (outer.trace >= 0) CB_PUSH(trial->arena, trial->loose, cb_turn_corner(inner.twin, 1));
    return true;
}

static bool remove_quad(cb_trial *trial, int corner) {
    cb_quad *quad = &trial->quilt->quads.items[corner / 4];
    if (trial->quilt->frozen[quad->region]) return false;
    cb_edit_corner(trial, corner);
    quad->region = -1;
    return true;
}

static bool fold(cb_trial *trial, int corner) {
    return merge_knobs(trial, corner, cb_turn_corner(corner, 2), false) &&
           close_up(trial, corner, cb_turn_corner(corner, 1)) &&
           close_up(trial, cb_turn_corner(corner, 2), cb_turn_corner(corner, 3)) && remove_quad(trial, corner);
}

static bool is_gone(const cb_trial *trial, int corner) {
    return trial->quilt->quads.items[corner / 4].region < 0;
}

// Leaves one corner of each fan in the list.
static bool seat_loose_knobs(cb_trial *trial) {
    cb_ints *loose = &trial->loose;
    for (int i = 0; i < loose->count; i++) { // a free knob between only two quads has no use
        int corner = loose->items[i];
        if (is_gone(trial, corner)) continue;
        cb_fan fan = cb_fan_round(trial->quilt, corner);
        const cb_knob *knob =
            &trial->quilt->knobs.items[cb_last_heir(trial->quilt, cb_corner_at(trial->quilt, corner)->knob)];
        if (!fan.count) return false;
        if (fan.count != 2 || knob->kind != CB_KNOB_FREE) continue;
        cb_edit_knob(trial, cb_last_heir(trial->quilt, cb_corner_at(trial->quilt, corner)->knob))->at =
            cb_corner_at(trial->quilt, cb_turn_corner(corner, 2))->seat.at;
        if (!fold(trial, corner)) return false;
    }
    int kept = 0;
    for (int i = 0; i < loose->count; i++) {
        if (is_gone(trial, loose->items[i])) continue;
        cb_fan fan = cb_fan_round(trial->quilt, loose->items[i]);
        if (!fan.count) return false;
        int least = fan.corners[0];
        for (int k = 1; k < fan.count; k++) least = cb_min_int(least, fan.corners[k]);
        bool seen = false;
        for (int k = kept - 1; k >= 0 && !seen; k--) seen = loose->items[k] == least;
        if (seen) continue;
        cb_reseat(trial, &fan);
        loose->items[kept++] = least;
    }
    loose->count = kept;
    return true;
}

static bool collapse_side(cb_trial *trial, int side) {
    return merge_knobs(trial, side, cb_turn_corner(side, 1), cb_corner_at(trial->quilt, side)->trace >= 0);
}

// Where the path crosses itself, all four sides of a quad shrink, and the last of them has by then no length.
bool cb_collapse_path(cb_trial *trial, const int *sides, int count, int last) {
    cb_quilt *quilt = trial->quilt;

    for (int i = 0; i < count; i++) {
        int leaving = i + 1 == count && last >= 0 ? last : cb_corner_at(quilt, sides[(i + 1) % count])->twin;
        for (int k = 0; k < 2; k++) {
            cb_corner *corner = cb_edit_corner(trial, k ? leaving : sides[i]);
            if (corner->shrinks) return false;
            corner->shrinks = true;
        }
    }
    int quads = trial->quads.count, spare = count - quads;
    for (int i = 0; i < count + (last >= 0); i++) {
        int side = i < count ? sides[i] : last;
        const cb_corner *start = cb_corner_at(quilt, side);
        if (start->trace < 0 && spare > 0 &&
            cb_last_heir(quilt, start->knob) == cb_last_heir(quilt, cb_corner_at(quilt, cb_turn_corner(side, 1))->knob))
            spare--;
        else if (!collapse_side(trial, side))
            return false;
    }
    for (int i = 0; i < quads; i++) {
        int first = 4 * trial->quads.items[i].index, kept[4], found = 0;
        for (int k = 0; k < 4; k++)
            if (!cb_corner_at(quilt, first + k)->shrinks) kept[found++] = first + k;
        if ((found == 2 && !close_up(trial, kept[0], kept[1])) || !remove_quad(trial, first)) return false;
    }
    return !spare && seat_loose_knobs(trial);
}

bool cb_fold_quad(cb_trial *trial, int corner) {
    return fold(trial, corner) && seat_loose_knobs(trial);
}

bool cb_open_knob(cb_trial *trial, int corner, int count, int spare) {
    cb_quilt *quilt = trial->quilt;
    const cb_chart *chart = &cb_sheet_at(quilt, corner)->chart;
    cb_corner old = *cb_corner_at(quilt, corner);
    int knob = cb_add_knob(trial), last = corner, before = -1;
    cb_vec2 pull = {0, 0};
    for (int i = 0; i < count; i++) {
        if (i > 0) last = cb_corner_at(quilt, before)->twin;
        before = cb_turn_corner(last, 3);
        cb_edit_corner(trial, last)->knob = knob;
        pull = cb_add2(pull, cb_sub2(cb_side_step(quilt, last), cb_side_step(quilt, before)));
    }
    quilt->knobs.items[knob].at = cb_add2(old.seat.at, cb_scale2(pull, OPENING_SHARE / (2 * count)));
    cb_corner added[4] = {old, *cb_corner_at(quilt, cb_turn_corner(corner, 1)), old, *cb_corner_at(quilt, before)};
    if (old.twin == before) return false;
    added[2].knob = knob;
    added[3].seat.at =
        cb_turned(chart, added[3].seat.at, cb_turns_between(chart, cb_corner_at(quilt, last)->seat.at, old.seat.at));
    cb_edit_corner(trial, 4 * spare);
    quilt->quads.items[spare].region = quilt->quads.items[corner / 4].region;
    for (int i = 0; i < 4; i++) {
        *cb_corner_at(quilt, 4 * spare + i) = added[i];
        CB_PUSH(trial->arena, trial->loose, 4 * spare + i);
    }
    for (int i = 0; i < 4; i++) pair(trial, 4 * spare + i, i == 1 ? corner : i == 2 ? before : added[i].twin);
    for (int i = 1; i <= 2; i++)
        for (int k = 0; k < 2; k++) {
            cb_corner *inner = cb_corner_at(quilt, k ? cb_corner_at(quilt, 4 * spare + i)->twin : 4 * spare + i);
            inner->trace = -1;
            inner->bend = (cb_bend){0};
        }
    return seat_loose_knobs(trial);
}

bool cb_turn_side(cb_trial *trial, int side, int steps) {
    cb_quilt *quilt = trial->quilt;
    int both[2] = {side, cb_corner_at(quilt, side)->twin};
    cb_corner hexagon[6];
    cb_vec2 shift =
        cb_sub2(cb_corner_at(quilt, side)->seat.at, cb_corner_at(quilt, cb_turn_corner(both[1], 1))->seat.at);
    const cb_chart *chart = &cb_sheet_at(quilt, side)->chart;
    for (int i = 0; i < 6; i++) {
        hexagon[i] = *cb_edit_corner(trial, cb_turn_corner(both[i / 3], 1 + i % 3));
        if (i >= 3)
            hexagon[i].seat.at = cb_turned(chart, hexagon[i].seat.at, cb_turns_between(chart, (cb_vec2){0, 0}, shift));
        if (hexagon[i].twin >= 0 && (hexagon[i].twin / 4 == both[0] / 4 || hexagon[i].twin / 4 == both[1] / 4))
            return false;
    }
    for (int i = 0; i < 6; i++) {
        int corner = cb_turn_corner(both[i / 3], 1 + i % 3);
        *cb_corner_at(quilt, corner) = hexagon[(i + steps) % 6];
        pair(trial, corner, hexagon[(i + steps) % 6].twin);
        CB_PUSH(trial->arena, trial->loose, corner);
    }
    for (int i = 0; i < 2; i++) {
        const cb_corner *start = &hexagon[(3 * i + 3 + steps) % 6];
        *cb_corner_at(quilt, both[i]) = (cb_corner){start->knob, both[!i], .trace = -1, .seat = start->seat};
    }
    return seat_loose_knobs(trial);
}
