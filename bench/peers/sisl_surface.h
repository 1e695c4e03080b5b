// A plain surface as SISL's.
#ifndef SISL_SURFACE_H
#define SISL_SURFACE_H

#include "plain.h"

#include <sisl.h>

static inline SISLSurf *sisl_surface(plain_surface *given) {
    enum { POLYNOMIAL = 1, RATIONAL = 2, COPY = 1 };
    static double weighted[MOST_POINTS][4];
    for (int i = 0; i < given->counts[0] * given->counts[1]; i++)
        for (int k = 0; k < 4; k++) weighted[i][k] = given->weights[i] * (k < 3 ? given->points[i][k] : 1);
    return newSurf(given->counts[0], given->counts[1], given->degrees[0] + 1, given->degrees[1] + 1, given->knots[0],
                   given->knots[1], given->rational ? weighted[0] : given->points[0],
                   given->rational ? RATIONAL : POLYNOMIAL, 3, COPY);
}

#endif
