// The least-squares fit of one Bezier span to samples at fixed places. It is the same for every span of every curve, so
// SPQR factors it when the library is built (scripts/tabulate_span_fit.c).
#ifndef CB_SPAN_FIT_H
#define CB_SPAN_FIT_H

enum { CB_SPAN_DEGREE = 7, CB_SPAN_SAMPLES = 11 };

typedef struct cb_span_fit {
    // From 0 to 1: the extrema of a Chebyshev polynomial, at which the misfit shows the greatest error.
    double shares[CB_SPAN_SAMPLES];
    // How much each sample weighs in each control point, and in the misfit at each sample. The ends are met exactly.
    double net[CB_SPAN_DEGREE + 1][CB_SPAN_SAMPLES];
    double misfit[CB_SPAN_SAMPLES][CB_SPAN_SAMPLES];
} cb_span_fit;

extern const cb_span_fit cb_the_span_fit;

#endif
