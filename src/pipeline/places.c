#include "pipeline/places.h"

c2b_place cb_place_on(const cb_face *faces, const cb_face *face, cb_vec2 uv, cb_vec3 point) {
    c2b_place place = {.uv = {uv.x, uv.y}, .point = {point.x, point.y, point.z}};
    place.face = (int)(face - faces);
    place.file = face->file;
    place.entity = face->entity;
    place.name = face->name;
    return place;
}
