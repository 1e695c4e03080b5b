#include "patch/aims.h"

#include "patch/spacing.h"

enum { TAUTENING_SWEEPS = 40 };

static void space_evenly(cb_grid *self) {
    ptrdiff_t width = self->along[0]->count;
    for (int round = 0; round < 2 * CB_SPACING_ROUNDS; round++) {
        int axis = round % 2;
        for (ptrdiff_t line = 0; line < self->along[!axis]->count; line++) {
            ptrdiff_t first = axis ? line : line * width;
            cb_space_evenly(self->scratch, self->on_face + first, self->places + first, axis ? width : 1,
                            self->along[axis]->t, self->along[axis]->count);
        }
        cb_grid_evaluate_face(self);
    }
}

// The targets are the face, plus a blend of what the fitted sides differ from it.
static void aim(cb_grid *self) {
    int sizes[2] = {self->along[0]->count, self->along[1]->count};
    for (int place = 0; place < 4; place++) {
        int axis = place < CB_V_LOW;
        cb_sampling_evaluate(self->along[axis], cb_grid_side_controls(self, place), 1, self->fitted);
        for (int i = 0; i < sizes[axis]; i++) {
            int at = cb_grid_rim_index(self, place, sizes, i);
            self->targets[at] = cb_sub(self->fitted[i], self->on_face[at]);
        }
    }
    cb_blend_rim(self->along[0]->t, sizes[0], self->along[1]->t, sizes[1], self->targets);
    for (int i = 0; i < self->count; i++) self->targets[i] = cb_add(self->targets[i], self->on_face[i]);
}

void cb_aim_at_face(cb_grid *self, double tolerance) {
    aim(self);
    for (int i = 0; i < self->count; i++) { // a blend along the face leaves it where it is curved
        self->fitted[i] = self->targets[i];
        if (cb_grid_on_rim(self, i) || cb_length(cb_grid_miss(self, i)) <= tolerance) continue;
        cb_grid_slide(self, i, tolerance / 4);
        self->targets[i] = cb_add(self->jets[i].point, self->gaps[i]);
    }
}

void cb_aim_evenly(cb_grid *self, double tolerance) {
    space_evenly(self);
    cb_aim_at_face(self, tolerance);
}

void cb_aim_smoothly(cb_grid *self, double tolerance) {
    cb_grid_blend_net(self);
    cb_grid_evaluate_net(self);
    for (int i = 0; i < self->count; i++) {
        self->targets[i] = self->fitted[i];
        if (cb_grid_on_rim(self, i)) continue;
        cb_grid_slide(self, i, tolerance / 4);
        cb_vec3 miss = cb_grid_miss(self, i);
        self->targets[i] = cb_add_scaled(self->fitted[i], cb_unit(miss), -cb_max(0, cb_length(miss) - tolerance / 2));
    }
}

void cb_aim_tautly(cb_grid *self, double tolerance) {
    cb_aim_evenly(self, tolerance);
    const cb_vec3 *anchors = CB_COPY(self->scratch, cb_vec3, self->targets, self->count);
    int width = self->along[0]->count;
    for (int sweep = 0; sweep < TAUTENING_SWEEPS; sweep++)
        for (int at = 0; at < self->count; at++) {
            if (cb_grid_on_rim(self, at)) continue;
            // Across the finer direction, in which a wrinkle shows most.
            double reaches[2] = {cb_distance(self->targets[at - 1], self->targets[at + 1]),
                                 cb_distance(self->targets[at - width], self->targets[at + width])};
            int axis = reaches[1] < reaches[0], stride = axis ? width : 1;
            const double *t = self->along[axis]->t + (axis ? at / width : at % width);
            cb_vec3 move =
                cb_sub(cb_mix3(self->targets[at - stride], self->targets[at + stride], (t[0] - t[-1]) / (t[1] - t[-1])),
                       anchors[at]);
            self->targets[at] = cb_add_scaled(anchors[at], cb_unit(move), cb_min(cb_length(move), tolerance / 2));
        }
}
