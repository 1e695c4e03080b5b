#include "pipeline/bodies.h"

#include <fnmatch.h>
#include <string.h>

bool cb_name_matches(const char *pattern, const char *name) {
    return name && (!strcmp(pattern, name) || !fnmatch(pattern, name, 0));
}

// By the faces' `body`, so with gaps.
static c2b_body *tally_bodies(cb_arena *arena, const cb_faces *faces) {
    c2b_body *bodies = CB_NEW(arena, c2b_body, faces->body_count + 1);
    for (int i = 0; i < faces->list.count; i++) {
        const cb_face *face = &faces->list.items[i];
        if (!bodies[face->body].faces++) bodies[face->body] = (c2b_body){face->body_name, face->file, 1, face->solid};
    }
    return bodies;
}

cb_body_list cb_list_bodies(cb_arena *arena, const cb_faces *faces) {
    const c2b_body *bodies = tally_bodies(arena, faces);
    cb_body_list list = {0};
    for (int body = 1; body <= faces->body_count; body++)
        if (bodies[body].faces) CB_PUSH(arena, list, bodies[body]);
    return list;
}

// Returns whether it marked any.
static bool mark(cb_arena *arena, const c2b_body *bodies, int highest, const char *choice, bool by_place,
                 bool *picked) {
    bool any = false;
    for (int body = 1, place = 0; body <= highest; body++) {
        if (!bodies[body].faces) continue;
        if (by_place ? !strcmp(choice, cb_format(arena, "%d", ++place)) : cb_name_matches(choice, bodies[body].name))
            any = picked[body] = true;
    }
    return any;
}

cb_faces cb_pick_bodies(cb_arena *arena, const cb_faces *faces, const char *const *choices, int count) {
    cb_arena *scratch = cb_arena_child(arena);
    const c2b_body *bodies = tally_bodies(scratch, faces);
    bool *picked = CB_NEW(scratch, bool, faces->body_count + 1);
    for (int i = 0; i < count; i++)
        if (!mark(scratch, bodies, faces->body_count, choices[i], false, picked) &&
            !mark(scratch, bodies, faces->body_count, choices[i], true, picked))
            cb_fail(arena, C2B_ERROR_USAGE, "--body: there is no body '%s'; 'cad2bem info' lists them", choices[i]);
    cb_faces rest = *faces;
    rest.list.items = CB_NEW(arena, cb_face, faces->list.count);
    rest.list.capacity = faces->list.count;
    rest.list.count = 0;
    for (int i = 0; i < faces->list.count; i++)
        if (picked[faces->list.items[i].body]) rest.list.items[rest.list.count++] = faces->list.items[i];
    cb_arena_free(scratch);
    return rest;
}
