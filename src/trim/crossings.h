// Where two curves on one surface meet.
#ifndef CB_CROSSINGS_H
#define CB_CROSSINGS_H

#include "trim/field.h"

// Appends the parameters at which `mover` crosses, touches, joins or leaves `fixed`, both being on the field's surface.
void cb_add_crossings(cb_arena *arena, const cb_field *field, const cb_fence *mover, const cb_fence *fixed,
                      cb_doubles *parameters);

#endif
