// The length that an element's side should have at each point of space.
#ifndef CB_SIZE_FIELD_H
#define CB_SIZE_FIELD_H

#include "base/arena.h"
#include "base/vector.h"

// No side in the box is to be longer than this.
typedef struct cb_demand {
    cb_box box;
    double size;
} cb_demand;
typedef CB_LIST(cb_demand) cb_demands;

// Away from each demand the size grows at a fixed rate.
typedef struct cb_size_field {
    struct cb_size_branch *branches;
    int first_twig;
    cb_vec3 origin;
} cb_size_field;

cb_size_field cb_size_field_new(cb_arena *arena, cb_demands demands);
// At most `limit`.
double cb_size_at(const cb_size_field *field, cb_vec3 point, double limit);

#endif
