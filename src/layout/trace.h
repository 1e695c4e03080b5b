// A border drawn in its region's chart.
#ifndef CB_TRACE_H
#define CB_TRACE_H

#include "layout/chart.h"

// Cubic, on the parameter of the border's curve. It is accurate where the border's image is smooth. Where that jumps or
// stalls, as over a wrinkle of the surface, it takes a short cut without a hook, and the fit makes up the difference.
const cb_curve *cb_trace_border(cb_arena *arena, const cb_chart *chart, const cb_border *border,
                                const cb_tolerances *tolerances);

#endif
