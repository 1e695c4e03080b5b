// One patch, fitted between its four fitted sides.
#ifndef CB_INTERIOR_H
#define CB_INTERIOR_H

#include "patch/strips.h"

typedef struct cb_interior {
    const cb_surface *surface; // NULL if it is not within the tolerance, or not proved regular
    double deviation, error;   // from the face; and from what sewing made of it
    cb_vec3 worst;             // where it deviates most, or folds
    bool folds;
    cb_doubles marks[2]; // without a surface: for the strip along each axis, parameters in spans that are too long
} cb_interior;

cb_interior cb_fit_interior(cb_arena *arena, const cb_strip_fits *fits, int index);

#endif
