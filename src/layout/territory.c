#include "layout/territory.h"

// Appends the quads that are connected to the first, breadth first, unless they have this mark already.
static int flood(const cb_quilt *quilt, int first, int mark, int *marks, int *order, int count) {
    marks[first] = mark;
    order[count++] = first;
    for (int next = count - 1; next < count; next++)
        for (int i = 0; i < 4; i++) {
            int twin = quilt->quads.items[order[next]].corners[i].twin;
            if (twin < 0 || marks[twin / 4] == mark) continue;
            marks[twin / 4] = mark;
            order[count++] = twin / 4;
        }
    return count;
}

// A flood from the far end of a shell has short fronts, and few changes cross them.
const int *cb_divide_quilt(cb_arena *arena, const cb_quilt *quilt, const double *weights, int count, double shift) {
    int quads = quilt->quads.count, used = 0;
    int *owners = CB_NEW(arena, int, quads), *marks = CB_NEW(arena, int, quads), *order = CB_NEW(arena, int, quads);
    for (int i = 0; i < quads; i++) {
        owners[i] = i % count; // of the spare quads
        if (marks[i] || quilt->quads.items[i].region < 0) continue;
        int farthest = order[flood(quilt, i, 1, marks, order, used) - 1];
        used = flood(quilt, farthest, 2, marks, order, used);
    }
    double total = 0, sum = 0;
    for (int i = 0; i < used; i++) total += weights[order[i]];
    for (int i = 0; i < used; i++) {
        owners[order[i]] = (int)(count * sum / total + shift) % count;
        sum += weights[order[i]];
    }
    return owners;
}

cb_quilt cb_quilt_copy(cb_arena *arena, const cb_quilt *quilt) {
    cb_quilt copy = *quilt;
    copy.quads.items = CB_COPY(arena, cb_quad, quilt->quads.items, quilt->quads.count);
    copy.knobs.items = CB_COPY(arena, cb_knob, quilt->knobs.items, quilt->knobs.count);
    copy.quads.capacity = copy.quads.count;
    copy.knobs.capacity = copy.knobs.count;
    return copy;
}

static bool same_knob(const cb_knob *a, const cb_knob *b) {
    return a->heir == b->heir && a->t == b->t && a->at.x == b->at.x && a->at.y == b->at.y;
}

cb_alterations cb_find_alterations(cb_arena *arena, const cb_trial *trial, const cb_quilt *original) {
    const cb_quilt *quilt = trial->quilt;
    cb_alterations found = {.first_new_knob = original->knobs.count};
    for (int i = 0; i < quilt->quads.count; i++) found.quads.capacity += trial->edited[i];
    found.quads.items = CB_NEW(arena, cb_saved_quad, found.quads.capacity);
    for (int i = 0; i < quilt->quads.count; i++)
        if (trial->edited[i]) CB_PUSH(arena, found.quads, (cb_saved_quad){i, quilt->quads.items[i]});
    for (int i = 0; i < quilt->knobs.count; i++)
        if (i >= found.first_new_knob || !same_knob(&quilt->knobs.items[i], &original->knobs.items[i]))
            CB_PUSH(arena, found.knobs, (cb_saved_knob){i, quilt->knobs.items[i]});
    return found;
}

// New knobs are numbered after those that other territories have added.
void cb_alter_quilt(cb_arena *arena, cb_quilt *quilt, const cb_alterations *alterations) {
    int first = alterations->first_new_knob, shift = quilt->knobs.count - first;
    for (int i = 0; i < alterations->knobs.count; i++) {
        cb_saved_knob saved = alterations->knobs.items[i];
        if (saved.knob.heir >= first) saved.knob.heir += shift;
        if (saved.index < first)
            quilt->knobs.items[saved.index] = saved.knob;
        else
            CB_PUSH(arena, quilt->knobs, saved.knob);
    }
    for (int i = 0; i < alterations->quads.count; i++) {
        cb_quad *quad = &quilt->quads.items[alterations->quads.items[i].index];
        *quad = alterations->quads.items[i].quad;
        for (int k = 0; k < 4; k++)
            if (quad->corners[k].knob >= first) quad->corners[k].knob += shift;
    }
}
