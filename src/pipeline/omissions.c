#include "pipeline/omissions.h"

#include "model/outline.h"

const char **cb_describe_faults(cb_arena *arena, const cb_faces *faces, const cb_faults *faults) {
    const char **messages = CB_NEW(arena, const char *, faces->list.count);
    for (int i = 0; i < faults->count; i++) {
        cb_fault fault = faults->items[i];
        const char **message = &messages[fault.face - faces->list.items];
        if (*message) continue;
        const char *name = fault.face->name ? cb_format(arena, " \"%s\"", fault.face->name) : "";
        *message = cb_format(arena, "%s: %s%s near (%.6g, %.6g, %.6g): %s", fault.face->file, fault.face->entity, name,
                             fault.position.x, fault.position.y, fault.position.z, fault.cause);
    }
    return messages;
}

// Fails or warns, as the options say, for the messages that are not NULL. `total` counts these faces and the sound
// ones.
static void refuse_or_warn(cb_arena *arena, const c2b_options *options, c2b_status status, const char *const *messages,
                           int count, int total) {
    const char *first = NULL;
    int failed = 0;
    for (int i = 0; i < count; i++)
        if (messages[i] && !failed++) first = messages[i];
    if (failed && (!options->partial || failed == total)) {
        const char *more = cb_format(arena, " (and %d more)", failed - 1);
        cb_fail(arena, status, "%s%s%s", first, failed > 1 ? more : "",
                failed < total ? "; --partial goes on with the other faces" : "");
    }
    for (int i = 0; i < count; i++)
        if (messages[i]) cb_warn(arena, "%s; it is left out", messages[i]);
}

void cb_refuse_lost_faces(cb_arena *arena, const cb_faces *faces, const c2b_options *options) {
    refuse_or_warn(arena, options, C2B_ERROR_INPUT, faces->lost.items, faces->lost.count,
                   faces->lost.count + faces->list.count);
}

void cb_refuse_faulty_faces(cb_arena *arena, const char *const *messages, int count, const c2b_options *options) {
    refuse_or_warn(arena, options, C2B_ERROR_GEOMETRY, messages, count, count);
}

cb_regions cb_sound_regions(cb_arena *arena, const cb_faces *faces, const c2b_options *options,
                            cb_tolerances *tolerances) {
    cb_refuse_lost_faces(arena, faces, options);
    cb_faults faults = {0};
    cb_regions regions = cb_outline_faces(arena, faces, options->tolerance, options->gap, tolerances, &faults);
    cb_refuse_faulty_faces(arena, cb_describe_faults(arena, faces, &faults), faces->list.count, options);
    if (!regions.count) cb_fail(arena, C2B_ERROR_GEOMETRY, "no face has a sound outline");
    return regions;
}
