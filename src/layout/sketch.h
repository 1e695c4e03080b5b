// What a quad costs: one patch, and fines for a poor shape and for sides that turn far.
//
// The search prices millions of shapes and proves the few that it keeps, so a sketch has single precision, with the
// four sides or corners side by side for vector instructions.
#ifndef CB_SKETCH_H
#define CB_SKETCH_H

#include "layout/quilt.h"

typedef float cb_four __attribute__((vector_size(4 * sizeof(float))));
typedef struct cb_four_steps {
    cb_four x, y;
} cb_four_steps;

// Lengths are in sliver widths.
typedef struct cb_sketch {
    cb_four_steps chords, middles, tangents[2]; // by side, as in cb_bend
    cb_four xx, xy, yy, area;                   // by corner, as in cb_seat
    cb_four curvatures;                         // squared: of the surface along each side
    cb_four inner;                              // 1 for an inner side, else 0
    double scale;                               // from the chart's lengths
    bool curved, flat, gridded;                 // a side is curved; the chart is a plane; its axes are u and v
} cb_sketch;

// It starts at this corner.
cb_sketch cb_sketch_new(const cb_quilt *quilt, int corner);
void cb_sketch_bend(cb_sketch *sketch, int side, const cb_bend *bend);
// It stays finite, and grows on, when the quad folds.
double cb_sketch_cost(const cb_sketch *sketch);
double cb_quad_cost(const cb_quilt *quilt, int quad);
// The fine for one corner.
double cb_sine_fine(double sine);

static inline void cb_sketch_move_first(cb_sketch *sketch, cb_vec2 step) {
    cb_four sides = {-1, 0, 0, 1};
    sketch->chords.x += sides * (float)(step.x * sketch->scale);
    sketch->chords.y += sides * (float)(step.y * sketch->scale);
}

#endif
