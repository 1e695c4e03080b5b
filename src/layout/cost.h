// What a cell costs, in patches: its own, those that it forces on others, and a fine for poor angles.
#ifndef CB_COST_H
#define CB_COST_H

#include "base/vector.h"

// How a side runs through the chart.
typedef struct cb_course {
    cb_vec2 step, middle; // to its end, and to its middle if it is curved
    double heading;       // of the step
    double lean[2];       // at each end: how much further counter-clockwise than the chord it leaves, on the surface
    double fine;          // for each of its two cells
    bool curved;
} cb_course;

typedef struct cb_prices {
    double split; // of a new node on an edge, which the face beyond must then serve
    double blunt; // of a corner that is too wide and is left for a later cut; infinite if there is none to come
    double odd;   // of a cell that is not four-sided, for the sides that it halves and so the cells in a row from them
} cb_prices;

// Only for a straight side.
static inline cb_course cb_course_reverse(cb_course course) {
    return (cb_course){.step = cb_scale2(course.step, -1),
                       .heading = course.heading + (course.heading > 0 ? -CB_PI : CB_PI),
                       .lean = {course.lean[1], course.lean[0]},
                       .fine = course.fine};
}

// The angle on the surface between two sides of a cell. It is negative if they are tangled.
static inline double cb_wedge(const cb_course *in, const cb_course *out) {
    double chords = in->heading + CB_PI - out->heading;
    chords += chords < 0 ? 2 * CB_PI : chords >= 2 * CB_PI ? -2 * CB_PI : 0;
    return chords + in->lean[1] - out->lean[0];
}

// 0 for a right angle; it grows without bound towards 0 and 180 degrees, and on beyond them.
double cb_wedge_fine(double wedge);
bool cb_wedge_is_blunt(double wedge, const cb_prices *prices);
// The fine, or the price of a blunt corner.
double cb_wedge_cost(double wedge, const cb_prices *prices);
// For an inner side that turns so far in space, and so needs spans.
double cb_turn_fine(double turn);
// Of a cell with so many corners, fines aside. It is least for 4.
double cb_corners_cost(int corners, const cb_prices *prices);
// The fine for curved sides that reach across straight ones.
double cb_overlap_fine(const cb_course *const *sides, int count);
double cb_cell_cost(const cb_course *const *sides, int count, const cb_prices *prices);

#endif
