#include "model/tolerances.h"

static const double DEFAULT_FIT = 1e-4, DEFAULT_GAP = 1e-3; // of the diagonal

cb_tolerances cb_tolerances_new(double diagonal, double fit, double gap) {
    cb_tolerances tolerances = {.diagonal = diagonal, .fit = fit > 0 ? fit : DEFAULT_FIT * diagonal};
    // A coarse --tol asks for fewer spans, not for another model.
    double fine = cb_min(tolerances.fit, DEFAULT_FIT * diagonal);
    tolerances.gap = gap > 0 ? gap : DEFAULT_GAP * diagonal;
    tolerances.thin = 50 * fine;
    tolerances.sliver = cb_min(fine / 4, tolerances.gap / 2);
    tolerances.point = cb_min(fine / 10, tolerances.gap / 4);
    tolerances.curve = fine / 20;
    tolerances.speck = fine / 200;
    tolerances.solve = fine / 1e4;
    tolerances.track = 2 * DEFAULT_FIT * diagonal;
    return tolerances;
}
