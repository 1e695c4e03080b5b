#include "formats/step/labels.h"

#include <string.h>
#include <strings.h>

static bool is_among(const char *text, size_t length, const char *const *words, int count) {
    for (int i = 0; i < count; i++)
        if (strlen(words[i]) == length && !strncasecmp(text, words[i], length)) return true;
    return false;
}

const char *cb_step_name(cb_step_file *file, cb_step_value value) {
    static const char *const stand_ins[] = {"NONE", "NULL", "unnamed", "unknown", "$"};
    const char *name = cb_step_string(file->arena, value);
    // OpenVSP writes a whole JSON object, in which the name is one member.
    static const char member[] = "\"m_Name\":\"";
    const char *inner = name && *name == '{' ? strstr(name, member) : NULL;
    if (inner)
        name = cb_format(file->arena, "%.*s", (int)strcspn(inner + strlen(member), "\""), inner + strlen(member));
    return name && *name && !is_among(name, strlen(name), stand_ins, CB_COUNT(stand_ins)) ? name : NULL;
}

bool cb_step_is_chosen(const char *name) {
    static const char *const stems[] = {"",
                                        "face",
                                        "surface",
                                        "shell",
                                        "closed shell",
                                        "open shell",
                                        "solid",
                                        "body",
                                        "PartBody",
                                        "brep",
                                        "vol",
                                        "Default_brep",
                                        "layer",
                                        "level",
                                        "default",
                                        "Open CASCADE STEP translator"};
    static const char counter[] = "0123456789 #*:._-()<>[]";
    if (!name) return false;
    name += strspn(name, counter);
    size_t length = strlen(name);
    while (length > 0 && strchr(counter, name[length - 1])) length--;
    return !is_among(name, length, stems, CB_COUNT(stems));
}

static const cb_vec3 *named_colour(cb_step_file *file, cb_step_value value) {
    // The bits of the index are red, green and blue.
    static const char *const names[] = {"black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"};
    const char *name = cb_step_string(file->scratch, value);
    for (int i = 0; name && i < CB_COUNT(names); i++)
        if (!strcasecmp(name, names[i]))
            return CB_COPY(file->scratch, cb_vec3, (&(cb_vec3){i & 1, i >> 1 & 1, i >> 2}), 1);
    return NULL;
}

static const cb_vec3 *rgb_colour(cb_step_file *file, const cb_step_value *at) {
    double parts[3];
    for (int i = 0; i < 3; i++) parts[i] = cb_clamp(cb_step_number(file, at[1 + i]), 0, 1);
    return CB_COPY(file->scratch, cb_vec3, (&(cb_vec3){parts[0], parts[1], parts[2]}), 1);
}

// The attribute through which a surface style leads to its colour; -1 for other entities, such as curve styles.
static int way_to_colour(const cb_step_entity *entity) {
    if (cb_step_is(entity, STEP_PRESENTATION_STYLE_ASSIGNMENT) || entity->type == STEP_SURFACE_STYLE_FILL_AREA)
        return 0;
    bool second = entity->type == STEP_SURFACE_STYLE_USAGE || entity->type == STEP_SURFACE_SIDE_STYLE ||
                  entity->type == STEP_FILL_AREA_STYLE || entity->type == STEP_FILL_AREA_STYLE_COLOUR ||
                  cb_step_is(entity, STEP_SURFACE_STYLE_RENDERING);
    return second ? 1 : -1;
}

static const cb_vec3 *find_colour(cb_step_file *file, cb_step_value value) {
    const cb_vec3 *colour = NULL;
    for (int i = 0; value.form == STEP_LIST && i < value.count && !colour; i++)
        colour = find_colour(file, value.items[i]);
    cb_step_entity *entity = cb_step_find(file, value, STEP_UNKNOWN);
    if (!entity) return colour;
    int way = way_to_colour(entity);
    if (way < 0 && entity->type != STEP_COLOUR_RGB && entity->type != STEP_DRAUGHTING_PRE_DEFINED_COLOUR) return NULL;
    if (entity->used) return entity->converted;
    const cb_step_value *at = cb_step_enter(file, entity);
    colour = way >= 0                          ? find_colour(file, at[way])
             : entity->type == STEP_COLOUR_RGB ? rgb_colour(file, at)
                                               : named_colour(file, at[0]);
    cb_step_leave(file);
    entity->converted = colour;
    return colour;
}

typedef struct labelling {
    cb_step_file *file;
    cb_step_labels *labels;
    cb_step_entity *entity;
} labelling;

// Layers and invisibility may name a shape through its style.
static cb_step_labels *labels_of(const labelling *work, cb_step_value reference) {
    cb_step_entity *entity = cb_step_find(work->file, reference, STEP_UNKNOWN);
    if (entity && cb_step_is(entity, STEP_STYLED_ITEM))
        entity = cb_step_find(work->file, cb_step_attributes(work->file, entity)[2], STEP_UNKNOWN);
    return entity ? &work->labels[cb_step_index(work->file, entity)] : NULL;
}

static void read_label(cb_arena *arena, void *data) {
    (void)arena;
    const labelling *work = data;
    cb_step_file *file = work->file;
    const cb_step_value *at = cb_step_enter(file, work->entity);
    if (cb_step_is(work->entity, STEP_STYLED_ITEM)) {
        cb_step_labels *labels = labels_of(work, at[2]);
        const cb_vec3 *colour = find_colour(file, at[1]);
        if (labels && colour && (!labels->colour || work->entity->type == STEP_OVER_RIDING_STYLED_ITEM))
            labels->colour = colour;
    } else {
        bool hiding = work->entity->type == STEP_INVISIBILITY;
        const char *layer = hiding ? NULL : cb_step_name(file, at[0]);
        cb_step_value items = cb_step_list(file, at[hiding ? 0 : 2]);
        for (int i = 0; i < items.count; i++) {
            cb_step_labels *labels = labels_of(work, items.items[i]);
            if (labels && hiding) labels->hidden = true;
            if (labels && cb_step_is_chosen(layer)) labels->layer = layer;
        }
    }
    cb_step_leave(file);
}

const cb_step_labels *cb_step_read_labels(cb_step_file *file) {
    labelling work = {file, CB_NEW(file->scratch, cb_step_labels, file->entities.count), NULL};
    bool warned = false;
    for (int i = 0; i < file->entities.count; i++) {
        work.entity = &file->entities.items[i];
        cb_step_type type = work.entity->type;
        if (type != STEP_STYLED_ITEM && type != STEP_OVER_RIDING_STYLED_ITEM && type != STEP_INVISIBILITY &&
            type != STEP_PRESENTATION_LAYER_ASSIGNMENT)
            continue;
        const char *failure = cb_step_try(file, read_label, &work);
        if (failure && !warned) cb_warn(file->arena, "%s; some colours or layers are left out", failure);
        warned |= failure != NULL;
    }
    return work.labels;
}
