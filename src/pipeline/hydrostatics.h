// The figures of a body that floats at z = 0.
#ifndef CB_HYDROSTATICS_H
#define CB_HYDROSTATICS_H

#include "formats/writer.h"

// Of the whole body, also if only a half was converted. `inward` says that the normals were flipped.
c2b_hydrostatics cb_hydrostatics(cb_arena *arena, const cb_conversion *conversion, bool inward);

#endif
