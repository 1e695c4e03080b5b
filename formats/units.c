#include "formats/units.h"

#include <math.h>
#include <strings.h>

// Files state conversion factors to a dozen digits or so.
static const double SAME_UNIT = 1e-11;

static const struct {
    const char *name;
    double metres;
} units[] = {{"mm", 1e-3}, {"cm", 1e-2}, {"m", 1}, {"in", 0.0254}, {"ft", 0.3048}, {"um", 1e-6}};

bool cb_is_sound_unit(double metres) {
    return metres >= 1e-30 && metres <= 1e30;
}

double cb_unit_metres(const char *name) {
    for (int i = 0; i < CB_COUNT(units); i++)
        if (!strcasecmp(name, units[i].name)) return units[i].metres;
    return 0;
}

const char *cb_unit_name(cb_arena *arena, double metres) {
    for (int i = 0; i < CB_COUNT(units); i++)
        if (cb_unit_factor(metres, units[i].metres) == 1) return units[i].name;
    return cb_format(arena, "%.10g m", metres);
}

double cb_unit_factor(double from_metres, double to_metres) {
    double factor = from_metres / to_metres;
    return fabs(factor - 1) < SAME_UNIT ? 1 : factor;
}
