// One curve by arc length for a run of borders.
#ifndef CB_EDGE_CURVE_H
#define CB_EDGE_CURVE_H

#include "model/region.h"

// Cubic spans in Bezier form. Border i is bent, evenly along its length, to run from corners[i] to corners[i + 1].
const cb_curve *cb_edge_curve(cb_arena *arena, const cb_border *borders, const cb_vec3 *corners, int count,
                              const cb_tolerances *tolerances);

#endif
