// The bodies of a model, and whether a point lies in one.
#ifndef CB_BODIES_H
#define CB_BODIES_H

#include "intersect/surface_index.h"
#include "trim/operand.h"

// A shell, together with the voids that the file gives it.
typedef struct cb_body {
    cb_ints regions;
    cb_box box;
    bool closed;
} cb_body;

typedef struct cb_bodies {
    const cb_operand *operands;
    CB_LIST(cb_body) list;
    // By region:
    int *of_region;
    bool *reversed; // the outside of its body is against Su x Sv
    const cb_surface_index **indices;
} cb_bodies;

// A closed shell within another is a body of its own, unless both belong to one solid. The outside of an open sheet is
// the side that the file gives to most of it.
cb_bodies cb_find_bodies(cb_arena *arena, const cb_model *model, const cb_operand *operands);
cb_vec3 cb_outward_normal(const cb_bodies *bodies, int region, cb_vec2 uv);
// For a point that is not on the body. An open sheet encloses the points from which most rays leave through it.
bool cb_body_encloses(cb_arena *arena, const cb_bodies *bodies, int body, cb_vec3 point);

#endif
