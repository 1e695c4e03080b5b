#include "patch/aims.h"

#include "patch/spacing.h"

static void space_evenly(cb_grid *self) {
    ptrdiff_t width = self->along[0]->count;
    for (int round = 0; round < 2 * CB_SPACING_ROUNDS; round++) {
        int axis = round % 2;
        for (ptrdiff_t line = 0; line < self->along[!axis]->count; line++) {
            ptrdiff_t first = axis ? line : line * width;
            cb_space_evenly(self->scratch, self->on_face + first, self->places + first, axis ? width : 1,
                            self->along[axis]->shares, self->along[axis]->count);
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
    cb_blend_rim(self->along[0]->shares, sizes[0], self->along[1]->shares, sizes[1], self->targets);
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
