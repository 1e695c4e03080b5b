#include "layout/valence.h"

#include "layout/sketch.h"

// The sine is Bhaskara's.
double cb_even_fine(double opening, int valence) {
    if (valence < 1 || opening > CB_PI * valence) return 4 * cb_sine_fine(0);
    double share = opening / (CB_PI * valence), room = 4 * share * (1 - share);
    return valence * cb_sine_fine(4 * room / (5 - room));
}

void cb_tabulate_fines(cb_quilt *quilt) {
    for (int valence = 0; valence < CB_MOST_VALENCE; valence++) {
        quilt->even_fines[CB_KNOB_SLIDING][valence] = cb_even_fine(CB_PI, valence);
        // A free knob between two quads goes, and takes one of them along.
        quilt->even_fines[CB_KNOB_FREE][valence] = valence == 2 ? 0 : cb_even_fine(2 * CB_PI, valence);
    }
}
