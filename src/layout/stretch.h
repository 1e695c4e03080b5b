// A change of one surface parameter that makes it run at nearly unit speed.
#ifndef CB_STRETCH_H
#define CB_STRETCH_H

#include "nurbs/carrier.h"

// The parameter is a rising cubic of the length in each piece.
typedef struct cb_stretch_piece {
    double length, parameter; // at its start
    double terms[3];          // the factors of the first to third power of the length from there
} cb_stretch_piece;

typedef struct cb_stretch {
    const cb_stretch_piece *pieces; // count + 1; the last one only ends the others
    int count;
    double length, period; // period: of the parameter, or 0
} cb_stretch;

// Length is measured from the start of the domain, and is the mean over the part of `domain` across the axis.
// Pieces shorter than `speck` may be uneven.
cb_stretch cb_stretch_new(cb_arena *arena, const cb_carrier *carrier, cb_box domain, int axis, double speck);
// Both go on beyond the domain: periodically on a closed axis, else straight.
double cb_stretch_parameter(const cb_stretch *stretch, double length, double *slope);
double cb_stretch_length(const cb_stretch *stretch, double parameter);

#endif
