// How far the elements are from the surface.
#ifndef CB_MESH_DEVIATION_H
#define CB_MESH_DEVIATION_H

#include "mesh/assembly.h"

// For each element, at its cb_probe_point.
const double *cb_measure_deviations(cb_arena *arena, const cb_assembly *whole);

#endif
