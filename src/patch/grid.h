// The samples of one subsurface, and the net that is fitted to them. Both run the way of its two strips; only the
// finished surface is turned to the subsurface's own parameters.
#ifndef CB_GRID_H
#define CB_GRID_H

#include "patch/strips.h"

typedef struct cb_grid {
    cb_arena *scratch;
    const cb_strip_fits *fits;
    const cb_subsurface *subsurface;
    const cb_chart *chart;
    const cb_sampling *along[2];
    bool flipped[2]; // the strip runs against the subsurface
    int count;       // of samples
    cb_vec2 *places;
    cb_chart_jet *jets;
    cb_vec3 *gaps;    // from the face to the edges, blended across
    cb_vec3 *on_face; // the samples before they slid
    cb_vec3 *net;
    cb_vec3 *targets, *fitted; // for each sample: where the net should put it, and where it does
    const cb_surface *surface;
    bool tangled; // the fit has folded, as the face itself may
} cb_grid;

static inline bool cb_grid_is_rational(const cb_grid *self) {
    return self->along[0]->half_angle > 0 || self->along[1]->half_angle > 0;
}
const cb_side *cb_grid_side(const cb_grid *self, int place);
bool cb_grid_opposes_strip(const cb_grid *self, int place);
// The index of entry i along a side, in a grid of these sizes.
int cb_grid_rim_index(const cb_grid *self, int place, const int sizes[2], int i);
// In the direction of the grid.
cb_vec3 *cb_grid_side_controls(const cb_grid *self, int place);
// In a plane the Coons patch of the sides is exact.
void cb_grid_blend_net(cb_grid *self);
void cb_grid_evaluate_face(cb_grid *self);
// Makes the samples anew, at the places of the subsurface, with their gaps.
void cb_grid_sample(cb_grid *self);
void cb_grid_evaluate_net(cb_grid *self);
void cb_grid_fit_net(cb_grid *self);
// From the face, moved by the gap, to the fitted point.
cb_vec3 cb_grid_miss(const cb_grid *self, int i);
// Moves a sample to the place of the face that is nearest to its fitted point.
void cb_grid_slide(cb_grid *self, int i, double tolerance);
bool cb_grid_on_rim(const cb_grid *self, int i);
const cb_surface *cb_grid_surface(cb_arena *arena, const cb_grid *self);

#endif
