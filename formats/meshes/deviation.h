// How far the elements of a mesh stand off the CAD surfaces between their nodes.
#ifndef CB_DEVIATION_H
#define CB_DEVIATION_H

#include "formats/writer.h"

// For each element, at the middle of the cell of nodes at its first corner, where interpolation is least accurate.
const double *cb_element_deviations(cb_arena *arena, const cb_conversion *conversion);

#endif
