// Failures that name their place. All are a C2B_ERROR_GEOMETRY.
#ifndef CB_REFUSE_H
#define CB_REFUSE_H

#include "model/model.h"

// "FILE: ENTITY near (x, y, z)"
const char *cb_name_face(cb_arena *arena, const cb_face *face, cb_vec3 place);
// "FILE: ENTITY and ENTITY near (x, y, z)", for two regions.
const char *cb_name_contact(cb_arena *arena, const cb_model *model, const int regions[2], cb_vec3 place);

_Noreturn void cb_refuse_contact(cb_arena *arena, const cb_model *model, const int regions[2], cb_vec3 place,
                                 const char *cause);
_Noreturn void cb_refuse_doubt(cb_arena *arena, const cb_model *model, const int regions[2], cb_vec3 place);
_Noreturn void cb_refuse_face(cb_arena *arena, const cb_face *face, cb_vec3 place, const char *cause);

#endif
