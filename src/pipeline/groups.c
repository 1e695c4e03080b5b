#include "pipeline/groups.h"

#include "base/sets.h"

#include <stdlib.h>
#include <string.h>

// Regions with the same name and number form a group.
typedef struct label {
    const char *name;
    int number, region;
} label;

static bool is_given(const char *name) {
    return name && *name;
}

static int compare_groups(const label *a, const label *b) {
    return a->number != b->number ? a->number - b->number : strcmp(a->name, b->name);
}

static int by_label(const void *first, const void *second) {
    const label *a = first, *b = second;
    int order = compare_groups(a, b);
    return order ? order : a->region - b->region;
}

// A body is a shell, together with the other shells of the same solid. Each is led by its first region.
static cb_sets find_bodies(cb_arena *arena, const cb_model *model) {
    int highest = 0;
    for (int i = 0; i < model->regions.count; i++) highest = cb_max_int(highest, model->regions.items[i].body);
    int *of_shell = CB_NEW(arena, int, model->shells.count), *of_solid = CB_NEW(arena, int, highest + 1);
    cb_sets bodies = cb_sets_new(arena, model->regions.count);
    for (int i = 0; i < model->regions.count; i++) {
        const cb_region *region = &model->regions.items[i];
        int *latest[2] = {&of_shell[region->shell], region->solid && region->body ? &of_solid[region->body] : NULL};
        for (int k = 0; k < 2 && latest[k]; k++) {
            if (*latest[k]) cb_sets_join(bodies, i, *latest[k] - 1, false);
            *latest[k] = i + 1;
        }
    }
    return bodies;
}

static void label_bodies(cb_arena *arena, const cb_model *model, label *labels) {
    cb_sets bodies = find_bodies(arena, model);
    for (int i = 0, count = 0; i < model->regions.count; i++) {
        int leader = cb_sets_find(bodies, i);
        const char *name = model->regions.items[i].face->body_name;
        if (leader == i) {
            count++;
            labels[i] = (label){is_given(name) ? name : cb_format(arena, "body_%d", count), count, i};
        } else {
            labels[i] = (label){labels[leader].name, labels[leader].number, i};
        }
    }
}

static const char *colour_name(cb_arena *arena, const cb_face *face) {
    if (!face->coloured) return "no_colour";
    unsigned long code = 0;
    for (int axis = 0; axis < 3; axis++)
        code = code << 8 | (unsigned long)lround(255 * cb_clamp(cb_at(face->colour, axis), 0, 1));
    return cb_format(arena, "colour_%06lx", code);
}

static label label_face(cb_arena *arena, const cb_face *face, int number, cb_grouping grouping) {
    if (grouping == CB_BY_MODEL) return (label){.name = "model"};
    if (grouping == CB_BY_COLOUR) return (label){.name = colour_name(arena, face)};
    if (grouping != CB_BY_FACE && is_given(face->group)) return (label){.name = face->group};
    return (label){is_given(face->name) ? face->name : cb_format(arena, "face_%d", number), .number = number};
}

static label *label_regions(cb_arena *arena, const cb_conversion *conversion, const int *numbers,
                            cb_grouping grouping) {
    const cb_model *model = conversion->model;
    label *labels = CB_NEW(arena, label, model->regions.count);
    if (grouping == CB_BY_BODY) label_bodies(arena, model, labels);
    for (int i = 0; i < model->regions.count; i++) {
        const cb_face *face = model->regions.items[i].face;
        if (face == conversion->lid)
            labels[i] = (label){"lid", .number = -1};
        else if (grouping != CB_BY_BODY)
            labels[i] = label_face(arena, face, numbers[face - conversion->faces->list.items], grouping);
        labels[i].region = i;
    }
    return labels;
}

cb_groups cb_group_regions(cb_arena *arena, const cb_conversion *conversion, const int *numbers, cb_grouping grouping) {
    cb_arena *scratch = cb_arena_child(arena);
    int regions = conversion->model->regions.count;
    label *labels = label_regions(scratch, conversion, numbers, grouping);
    qsort(labels, (size_t)regions, sizeof *labels, by_label);
    int *first_label = CB_NEW(scratch, int, regions), *group_of_label = CB_NEW(scratch, int, regions); // from 1
    for (int i = 0, first = 0; i < regions; i++) {
        if (compare_groups(&labels[i], &labels[first])) first = i;
        first_label[labels[i].region] = first;
    }
    int *of_region = CB_NEW(arena, int, regions);
    cb_groups groups = {.of_region = of_region};
    for (int i = 0; i < regions; i++) {
        int first = first_label[i];
        if (!group_of_label[first]) {
            CB_PUSH(arena, groups.names, cb_format(arena, "%s", labels[first].name));
            group_of_label[first] = groups.names.count;
        }
        of_region[i] = group_of_label[first] - 1;
    }
    cb_arena_free(scratch);
    return groups;
}

const int *cb_group_patches(cb_arena *arena, const cb_groups *groups, const cb_patches *patches) {
    int *of_patch = CB_NEW(arena, int, patches->count);
    for (int i = 0; i < patches->count; i++) of_patch[i] = groups->of_region[patches->regions[i]];
    return of_patch;
}
