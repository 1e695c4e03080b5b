// One basis for each strip, and the sides fitted in it.
#ifndef CB_STRIPS_H
#define CB_STRIPS_H

#include "layout/layout.h"
#include "patch/sampling.h"

typedef struct cb_strip_fit {
    const cb_sampling *sampling;
    cb_ints wanted;   // sides that are to be fitted next
    cb_doubles marks; // parameters in spans that are too long
    int trouble;      // plus one: a side that no finer basis is allowed for
} cb_strip_fit;

typedef struct cb_side_fit {
    const cb_sampling *sampling; // in which it was last fitted
    const cb_vec3 *controls;     // in the direction of the strip
    double tolerance, error;
    int detail;
} cb_side_fit;

typedef struct cb_strip_fits {
    const cb_layout *layout;
    int degree;                             // the one that was asked for, or 0
    bool rational;                          // strips of circular arcs may have weights
    const cb_sampling *plain[CB_MAX_ORDER]; // by degree: one span, shared by all strips
    cb_strip_fit *strips;
    cb_side_fit *sides;
} cb_strip_fits;

// Nothing is fitted yet.
cb_strip_fits cb_strip_fits_new(cb_arena *arena, const cb_layout *layout, int degree, bool rational);
// Whether the span at t may be halved.
bool cb_strip_can_refine(const cb_strip_fit *strip, double t);
// Refines the strip at its marks, and on until the wanted sides are within their tolerance. The degree rises first.
void cb_fit_strip(cb_arena *arena, const cb_strip_fits *fits, int index);

#endif
