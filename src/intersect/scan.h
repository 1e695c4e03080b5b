// Every place where a function of one variable is zero, within a tolerance.
#ifndef CB_SCAN_H
#define CB_SCAN_H

#include "base/arena.h"

typedef struct cb_reading {
    double t, value, slope;
} cb_reading;
typedef cb_reading cb_scan_function(double t, void *data);

// One point, if from == to: a root, an extremum within the tolerance, or an end of the range within it.
typedef struct cb_interval {
    double from, to;
} cb_interval;
typedef CB_LIST(cb_interval) cb_intervals;

// Appends the zeros by rising t; intervals that touch are joined, points may repeat. The range should be short enough
// for the function to have few bends. Over a step of `resolution` it changes by about the tolerance at most, so nothing
// finer is looked at. False if the function is too rough to be resolved.
bool cb_scan(cb_arena *arena, cb_scan_function *function, void *data, cb_interval range, double tolerance,
             double resolution, cb_intervals *zeros);

#endif
