// Units of length by name.
#ifndef CB_UNITS_H
#define CB_UNITS_H

#include "base/arena.h"

// For messages.
#define CB_UNIT_NAMES "mm, cm, m, in, ft or um"

// Whether a file may mean a unit of this many metres: from 1e-30 to 1e30, so that volumes stay finite.
bool cb_is_sound_unit(double metres);
// The metres in the unit, or 0 if there is none of this name.
double cb_unit_metres(const char *name);
// "mm", say, or "0.9144 m" for a unit without a name.
const char *cb_unit_name(cb_arena *arena, double metres);
// What turns lengths in one unit into lengths in the other; exactly 1 if they differ only by a file's rounding.
double cb_unit_factor(double from_metres, double to_metres);

#endif
