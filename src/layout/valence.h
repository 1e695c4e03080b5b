// Estimates of the fines round a knob, from the number of quads that meet there alone.
#ifndef CB_VALENCE_H
#define CB_VALENCE_H

#include "layout/quilt.h"

// For so many corners that share an opening evenly.
double cb_even_fine(double opening, int valence);
// Fills the quilt's table of them.
void cb_tabulate_fines(cb_quilt *quilt);

static inline double cb_knob_fine(const cb_quilt *quilt, cb_knob_kind kind, double opening, int valence) {
    return kind != CB_KNOB_FIXED && valence >= 0 && valence < CB_MOST_VALENCE ? quilt->even_fines[kind][valence]
                                                                              : cb_even_fine(opening, valence);
}

#endif
