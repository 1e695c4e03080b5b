#include "pipeline/groups.h"

#include <stdlib.h>
#include <string.h>

static int by_group(const void *first, const void *second) {
    const cb_face *a = *(const cb_face *const *)first, *b = *(const cb_face *const *)second;
    int order = strcmp(a->group, b->group);
    return order ? order : (a > b) - (a < b);
}

static bool is_given(const char *name) {
    return name && *name;
}

// For each face that is used, the first one of its group.
static int *find_leaders(cb_arena *arena, const cb_faces *faces, const bool *used) {
    const cb_face *all = faces->list.items;
    const cb_face **grouped = CB_NEW(arena, const cb_face *, faces->list.count);
    int *leaders = CB_NEW(arena, int, faces->list.count), count = 0;
    for (int i = 0; i < faces->list.count; i++) {
        leaders[i] = i;
        if (used[i] && is_given(all[i].group)) grouped[count++] = &all[i];
    }
    qsort(grouped, (size_t)count, sizeof *grouped, by_group);
    for (int i = 1; i < count; i++)
        if (!strcmp(grouped[i]->group, grouped[i - 1]->group))
            leaders[grouped[i] - all] = leaders[grouped[i - 1] - all];
    return leaders;
}

static const char *group_name(cb_arena *arena, const cb_face *face, int number) {
    if (is_given(face->group)) return face->group;
    return is_given(face->name) ? face->name : cb_format(arena, "face_%d", number);
}

cb_groups cb_group_patches(cb_arena *arena, const cb_faces *faces, const int *numbers, const cb_layout *layout) {
    cb_arena *scratch = cb_arena_child(arena);
    int patches = layout->subsurfaces.count, *face_of = CB_NEW(scratch, int, patches);
    bool *used = CB_NEW(scratch, bool, faces->list.count);
    for (int i = 0; i < patches; i++) {
        face_of[i] = cb_face_of_patch(faces, layout, i);
        used[face_of[i]] = true;
    }
    const int *leaders = find_leaders(scratch, faces, used);
    int *led_by = CB_NEW(scratch, int, faces->list.count), *of_patch = CB_NEW(arena, int, patches);
    cb_groups groups = {.of_patch = of_patch};
    for (int i = 0; i < faces->list.count; i++) {
        if (!used[i] || leaders[i] != i) continue;
        led_by[i] = groups.names.count;
        CB_PUSH(arena, groups.names, group_name(arena, &faces->list.items[i], numbers[i]));
    }
    for (int i = 0; i < patches; i++) of_patch[i] = led_by[leaders[face_of[i]]];
    cb_arena_free(scratch);
    return groups;
}
