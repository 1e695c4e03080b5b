#include "formats/step/bodies.h"

#include "formats/step/faces.h"
#include "formats/step/placements.h"
#include "formats/step/surfaces.h"

#include <string.h>

// What an entity inherits from those that hold it.
typedef struct setting {
    cb_step_shapes *shapes;
    cb_step_bodies *bodies;
    cb_step_entity *entity;
    cb_affine map;
    const char *body_name;
    const cb_vec3 *colour;
    bool reversed, solid;
    bool in_body; // faces go into the last of the bodies
} setting;

static void read_member(setting outer, cb_step_value reference);

cb_step_shapes cb_step_shapes_new(cb_step_file *file, cb_faces *result) {
    return (cb_step_shapes){.file = file,
                            .labels = cb_step_read_labels(file),
                            .result = result,
                            .bodies_of = CB_NEW(file->scratch, const cb_step_bodies *, file->entities.count)};
}

static const cb_step_labels *labels_of(const setting *here, const cb_step_entity *entity) {
    return &here->shapes->labels[cb_step_index(here->shapes->file, entity)];
}

static void start_body(setting *here, bool solid) {
    if (here->in_body) return;
    CB_PUSH(here->shapes->file->scratch, *here->bodies, (cb_step_body){.map = here->map, .name = here->body_name});
    here->in_body = true;
    here->solid = solid;
}

static void add_face(setting *here, const cb_step_value *at) {
    cb_step_file *file = here->shapes->file;
    cb_face face = cb_step_read_face(file, here->entity);
    const cb_vec3 *colour = labels_of(here, here->entity)->colour;
    if (!colour && cb_step_is(here->entity, STEP_FACE_SURFACE))
        colour = labels_of(here, cb_step_get(file, at[2], STEP_SURFACE))->colour;
    if (!colour) colour = here->colour;
    face.coloured = colour != NULL;
    if (colour) face.colour = *colour;
    face.reversed ^= here->reversed;
    face.file = file->path;
    face.entity = cb_format(file->arena, "#%lld", here->entity->id);
    face.name = cb_step_name(file, at[0]);
    // CATIA gives each face the name of its body.
    bool chosen = cb_step_is_chosen(face.name) && !(here->body_name && !strcmp(face.name, here->body_name));
    face.group = chosen ? face.name : labels_of(here, here->entity)->layer;
    start_body(here, false);
    face.solid = here->solid;
    CB_PUSH(file->scratch, here->bodies->items[here->bodies->count - 1].faces, face);
}

static void read_members(setting here, cb_step_value list) {
    for (int i = 0; i < cb_step_list(here.shapes->file, list).count; i++) read_member(here, list.items[i]);
}

static void read_patches(setting here, cb_step_value rows) {
    cb_step_file *file = here.shapes->file;
    start_body(&here, false);
    for (int i = 0; i < cb_step_list(file, rows).count; i++) read_members(here, rows.items[i]);
}

static void omit(cb_step_omission *omission, const cb_step_entity *entity) {
    if (!omission->count++) omission->first = entity;
}

static void skip(const setting *here, const char *reason) {
    cb_step_file *file = here->shapes->file;
    here->entity->used = false;
    cb_warn(file->arena, "%s: %s is left out: %s", file->path, cb_step_label(file, here->entity), reason);
}

// By its name, which is all that is known of it.
static bool is_solid_or_surface(const char *kind) {
    static const char *const words[] = {"SOLID", "BREP",   "SHELL", "FACE",           "BOOLEAN_RESULT",
                                        "BLOCK", "SPHERE", "TORUS", "RIGHT_CIRCULAR", "RIGHT_ANGULAR"};
    for (int i = 0; i < CB_COUNT(words); i++)
        if (strstr(kind, words[i])) return true;
    return false;
}

static void skip_unknown(const setting *here, const char *kind) {
    if (is_solid_or_surface(kind))
        CB_STEP_FAIL(here->shapes->file,
                     "this kind of shape is not read; export the model as a boundary representation");
    skip(here, "this kind of shape is not read");
}

static void skip_other(const setting *here) {
    cb_step_file *file = here->shapes->file;
    const char *kind = file->kinds.items[here->entity->kind].name;
    here->entity->used = false;
    if (strstr(kind, "TESSELLATED") || strstr(kind, "TRIANGULATED"))
        omit(&here->shapes->tessellations, here->entity);
    else if (cb_step_is(here->entity, STEP_CURVE) || cb_step_is(here->entity, STEP_POINT) ||
             cb_step_is(here->entity, STEP_EDGE) || here->entity->type == STEP_VERTEX_POINT ||
             strstr(kind, "WIREFRAME"))
        omit(&here->shapes->wires, here->entity);
    // Placements, directions, values and notes are no shapes.
    else if (here->entity->type == STEP_UNKNOWN && !strstr(kind, "REPRESENTATION_ITEM") && !strstr(kind, "ANNOTATION"))
        skip_unknown(here, kind);
}

static void read_surface(setting *here, const cb_step_value *at) {
    cb_step_file *file = here->shapes->file;
    cb_step_value self = {STEP_REFERENCE, .id = here->entity->id};
    if (here->entity->type == STEP_RECTANGULAR_COMPOSITE_SURFACE)
        read_patches(*here, at[1]);
    else if (here->entity->type != STEP_CURVE_BOUNDED_SURFACE &&
             cb_step_surface_is_endless(cb_step_read_surface(file, self)))
        skip(here, "it is endless and has no boundary");
    else
        add_face(here, at);
}

// Entities that hold one other, and may turn or move it. Returns false for all else.
static bool read_wrapper(setting here, const cb_step_value *at) {
    cb_step_file *file = here.shapes->file;
    switch (here.entity->type) {
    case STEP_ORIENTED_FACE:
    case STEP_ORIENTED_OPEN_SHELL:
    case STEP_ORIENTED_CLOSED_SHELL:
        here.reversed ^= !cb_step_flag(file, at[3]);
        read_member(here, at[2]);
        return true;
    case STEP_SURFACE_PATCH:
        here.reversed ^= cb_step_flag(file, at[3]) != cb_step_flag(file, at[4]);
        read_member(here, at[0]);
        return true;
    case STEP_SOLID_REPLICA:
        here.map = cb_affine_compose(here.map, cb_step_placement(file, at[2]));
        read_member(here, at[1]);
        return true;
    default:
        return false;
    }
}

static void read_holder(setting *here, const cb_step_value *at) {
    const cb_step_entity *entity = here->entity;
    const char *name = cb_step_name(here->shapes->file, at[0]);
    if (!here->in_body && name && (!here->body_name || !cb_step_is_chosen(here->body_name))) here->body_name = name;
    if (cb_step_is(entity, STEP_MANIFOLD_SOLID_BREP)) {
        start_body(here, true);
        read_member(*here, at[1]);
        if (entity->type == STEP_BREP_WITH_VOIDS) read_members(*here, at[2]);
        return;
    }
    if (cb_step_is(entity, STEP_CONNECTED_FACE_SET) || cb_step_is(entity, STEP_GEOMETRIC_SET))
        start_body(here, entity->type == STEP_CLOSED_SHELL);
    read_members(*here, at[1]);
}

static bool is_holder(const cb_step_entity *entity) {
    return cb_step_is(entity, STEP_MANIFOLD_SOLID_BREP) || cb_step_is(entity, STEP_CONNECTED_FACE_SET) ||
           cb_step_is(entity, STEP_GEOMETRIC_SET) || entity->type == STEP_SHELL_BASED_SURFACE_MODEL ||
           entity->type == STEP_FACE_BASED_SURFACE_MODEL;
}

static void read_entity(cb_arena *arena, void *data) {
    setting *here = data;
    cb_step_file *file = here->shapes->file;
    cb_step_entity *entity = here->entity;
    const cb_step_labels *labels = labels_of(here, entity);
    const cb_step_value *at = cb_step_enter(file, entity);
    if (labels->colour) here->colour = labels->colour;
    if (labels->hidden && !here->in_body && is_holder(entity) && entity->type != STEP_GEOMETRIC_CURVE_SET)
        cb_warn(arena, "%s: %s is marked as hidden, but is read", file->path, cb_step_label(file, entity));
    if (!read_wrapper(*here, at)) {
        if (cb_step_is(entity, STEP_FACE))
            add_face(here, at);
        else if (cb_step_is(entity, STEP_SURFACE))
            read_surface(here, at);
        else if (is_holder(entity))
            read_holder(here, at);
        else if (here->solid)
            CB_STEP_FAIL(file, "it is in a solid, but is no shell or face that can be read");
        else
            skip_other(here);
    }
    cb_step_leave(file);
}

// What cannot be read is lost, and the rest goes on.
static void read_or_lose(setting here) {
    cb_step_file *file = here.shapes->file;
    for (int i = 0; i < file->depth; i++)
        if (file->trail[i] == here.entity) CB_STEP_FAIL(file, "it refers to itself");
    const char *failure = cb_step_try(file, read_entity, &here);
    if (failure) CB_PUSH(file->arena, here.shapes->result->lost, failure);
}

static void read_member(setting outer, cb_step_value reference) {
    cb_step_file *file = outer.shapes->file;
    // Only holders that list each other many times over can reach more members than the file has characters.
    if (++outer.shapes->visits > file->end - file->text) CB_STEP_FAIL(file, "its members are repeated without end");
    const cb_step_entity *holder = outer.entity;
    outer.entity = cb_step_find(file, reference, STEP_UNKNOWN);
    if (outer.entity)
        read_or_lose(outer);
    else if (reference.form != STEP_REFERENCE)
        CB_STEP_FAIL(file, "a member is no reference");
    else
        CB_PUSH(file->arena, outer.shapes->result->lost,
                cb_format(file->arena, "%s: %s: it refers to #%lld, which is not in the file", file->path,
                          cb_step_label(file, holder), reference.id));
}

const cb_step_bodies *cb_step_read_bodies(cb_step_shapes *shapes, cb_step_entity *item) {
    const cb_step_bodies **known = &shapes->bodies_of[cb_step_index(shapes->file, item)];
    if (*known) return *known;
    cb_step_bodies *bodies = CB_NEW(shapes->file->scratch, cb_step_bodies, 1);
    read_or_lose((setting){.shapes = shapes, .bodies = bodies, .entity = item, .map = cb_affine_scaling(1)});
    *known = bodies;
    return bodies;
}
