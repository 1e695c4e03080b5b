#include "trim/refuse.h"

#include <string.h>

static const char *name_place(cb_arena *arena, const cb_face *face, const char *more, cb_vec3 place) {
    return cb_format(arena, "%s: %s%s near (%.6g, %.6g, %.6g)", face->file, face->entity, more, place.x, place.y,
                     place.z);
}

const char *cb_name_face(cb_arena *arena, const cb_face *face, cb_vec3 place) {
    return name_place(arena, face, "", place);
}

const char *cb_name_contact(cb_arena *arena, const cb_model *model, const int regions[2], cb_vec3 place) {
    const cb_face *first = model->regions.items[regions[0]].face, *second = model->regions.items[regions[1]].face;
    const char *file = strcmp(first->file, second->file) ? cb_format(arena, "%s: ", second->file) : "";
    return name_place(arena, first, cb_format(arena, " and %s%s", file, second->entity), place);
}

void cb_refuse_contact(cb_arena *arena, const cb_model *model, const int regions[2], cb_vec3 place, const char *cause) {
    cb_fail(arena, C2B_ERROR_GEOMETRY, "%s: %s", cb_name_contact(arena, model, regions, place), cause);
}

void cb_refuse_doubt(cb_arena *arena, const cb_model *model, const int regions[2], cb_vec3 place) {
    cb_refuse_contact(arena, model, regions, place, "the intersection is not resolved");
}

void cb_refuse_face(cb_arena *arena, const cb_face *face, cb_vec3 place, const char *cause) {
    cb_fail(arena, C2B_ERROR_GEOMETRY, "%s: %s", cb_name_face(arena, face, place), cause);
}
