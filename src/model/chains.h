// A face's loop as borders in order, in whichever direction the file gave it.
#ifndef CB_CHAINS_H
#define CB_CHAINS_H

#include "intersect/closest.h"
#include "model/region.h"

typedef struct cb_tracer {
    const cb_face *face;
    cb_carrier carrier;
    const cb_tolerances *tolerances;
    cb_arena *scratch;
    const cb_surface_index *index; // made in `scratch` when first needed
} cb_tracer;

// Each border starts where the one before ends. `offset` gets the greatest distance of the borders from the surface.
cb_borders cb_chain_of_loop(cb_arena *arena, cb_tracer *tracer, const cb_loop *loop, double *offset);
// The sides of the whole surface, without seams and poles.
cb_borders cb_chain_of_rim(cb_arena *arena, const cb_tracer *tracer);

// Adds the part of an isoparametric line from `from` to `to`, cut at its corners.
void cb_add_isoline(cb_arena *arena, const cb_carrier *carrier, int axis, double value, double from, double to,
                    const cb_tolerances *tolerances, cb_borders *borders);

#endif
