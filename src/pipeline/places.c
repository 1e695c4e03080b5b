#include "pipeline/places.h"

#include "model/outline.h"

static void leave_out(cb_arena *arena, const c2b_options *options, c2b_status status, const char *cause) {
    if (!options->partial) cb_fail(arena, status, "%s; --partial goes on without such faces", cause);
    cb_warn(arena, "%s; left the face out", cause);
}

void cb_refuse_lost_faces(cb_arena *arena, const cb_faces *faces, const c2b_options *options) {
    for (int i = 0; i < faces->lost.count; i++) leave_out(arena, options, C2B_ERROR_INPUT, faces->lost.items[i]);
}

cb_regions cb_sound_regions(cb_arena *arena, const cb_faces *faces, const c2b_options *options,
                            cb_tolerances *tolerances) {
    cb_refuse_lost_faces(arena, faces, options);
    cb_faults faults = {0};
    cb_regions regions = cb_outline_faces(arena, faces, options->tolerance, options->gap, tolerances, &faults);
    for (int i = 0; i < faults.count; i++) {
        cb_fault fault = faults.items[i];
        leave_out(arena, options, C2B_ERROR_GEOMETRY,
                  cb_format(arena, "%s: %s: %s", fault.face->file, fault.face->entity, fault.cause));
    }
    if (!regions.count) cb_fail(arena, C2B_ERROR_GEOMETRY, "no face has a sound outline");
    return regions;
}

c2b_place cb_place_on(const cb_face *faces, const cb_face *face, cb_vec2 uv, cb_vec3 point) {
    c2b_place place = {.uv = {uv.x, uv.y}, .point = {point.x, point.y, point.z}};
    place.face = (int)(face - faces);
    place.file = face->file;
    place.entity = face->entity;
    place.name = face->name;
    return place;
}
