// Walks from the entities that stand alone, through groups, instances, solids and shells, down to the faces.
#include "formats/iges/iges.h"

#include "formats/geometry/moving.h"
#include "formats/iges/attributes.h"
#include "formats/iges/census.h"
#include "formats/iges/faces.h"
#include "formats/iges/shells.h"

#include <string.h>

// Nested instances multiply, so a small file could ask for more faces than any memory holds.
enum { MOST_REPEATS = 1000000 };

typedef struct walk {
    cb_iges_file *file;
    cb_faces *faces;
    cb_arena *scratch;
    const cb_face **known;   // by entity: its face, which is read once however often it is placed
    CB_LIST(cb_affine) maps; // for each face; they are moved only when all are known to fit the memory
    CB_LIST(cb_iges_shell_face) distinct;
    double moving_cost;
    cb_ints levels; // of each face
    int instance_count, visits, hidden;
    const char *unsupported; // the first thing that was left out for its kind
} walk;

// What an entity inherits from those above it.
typedef struct context {
    cb_affine map;
    int instance; // within one, each entity counts once, however many groups list it
    int *body;    // its number, given when its first face turns up; NULL outside all bodies
    int level;
    bool turned; // by the flag of the shell or solid just above
    bool reversed, solid, coloured;
    cb_vec3 colour;
    const char *group, *body_name;
} context;

typedef struct visit {
    walk *state;
    cb_iges_entity *entity;
    context above;
} visit;

static void enter(walk *state, cb_iges_entity *entity, context above);
static void enter_member(walk *state, cb_iges_entity *entity, context above);

static void leave_out(const walk *state, const cb_iges_entity *entity, const char *reason) {
    cb_warn(state->file->arena, "%s: entity %d at D%d is left out: %s", state->file->path, entity->type, entity->number,
            reason);
}

// With the names and the colour that it has of its own.
static cb_iges_face read_face(cb_iges_record record) {
    cb_iges_file *file = record.file;
    const cb_iges_entity *entity = record.entity;
    cb_iges_face read = cb_iges_read_face(record);
    cb_face face = read.face;
    face.file = file->path;
    face.entity = cb_format(file->arena, "entity %d at D%d", entity->type, entity->number);
    const char *name = cb_iges_name(read.rest);
    if (!name) name = cb_iges_name(read.surface->rest);
    face.name = name ? name : cb_iges_label(file->arena, entity);
    // Some systems name each face by its hexadecimal handle, which is no name that a user gave.
    bool handle = name && !name[strspn(name, "0123456789ABCDEF")] && strpbrk(name, "0123456789");
    face.group = handle ? NULL : name;
    face.coloured =
        cb_iges_colour(file, entity, &face.colour) || cb_iges_colour(file, read.surface->rest.entity, &face.colour);
    read.face = face;
    return read;
}

static void add_face(walk *state, cb_iges_record record, context above) {
    const cb_face **known = &state->known[record.entity - state->file->entities];
    if (!*known) {
        cb_iges_face fresh = read_face(record);
        *known = CB_COPY(state->scratch, cb_face, &fresh.face, 1);
        CB_PUSH(state->scratch, state->distinct, (cb_iges_shell_face){*known, above.turned, fresh.as_stated});
        if (!fresh.face.surface) leave_out(state, record.entity, "its boundary has no length");
    }
    cb_face face = **known;
    if (!face.surface) return;
    face.reversed ^= above.reversed;
    if (above.body && !*above.body) *above.body = ++state->faces->body_count;
    face.body = above.body ? *above.body : 0;
    face.solid = above.solid;
    if (!face.group) face.group = above.group;
    face.body_name = above.body_name;
    if (!face.coloured) face.colour = above.colour;
    face.coloured |= above.coloured;
    state->moving_cost += cb_moving_cost(&face, 1, above.map);
    CB_PUSH(state->file->arena, state->faces->list, face);
    CB_PUSH(state->scratch, state->maps, above.map);
    CB_PUSH(state->scratch, state->levels, above.level);
}

// The name of an entity whose record has `count` more parameters of its own.
static const char *name_after(cb_iges_record record, int count) {
    cb_iges_skip(&record, count);
    return cb_iges_name(record);
}

static void enter_flagged(walk *state, cb_iges_record *record, cb_iges_type type, context above) {
    cb_iges_entity *part = cb_iges_follow(record, type).entity;
    above.turned = cb_iges_integer(record) == 0;
    above.reversed ^= above.turned;
    enter(state, part, above);
}

static void read_shell(walk *state, cb_iges_record *record, context above) {
    int count = cb_iges_count(record), body = 0;
    if (!above.solid) {
        const char *name = name_after(*record, 2 * count);
        above.body = &body;
        if (name) above.body_name = name;
    }
    for (int i = 0; i < count; i++) enter_flagged(state, record, CB_IGES_FACE, above);
}

static void read_solid(walk *state, cb_iges_record *record, context above) {
    cb_iges_record outer = *record;
    cb_iges_skip(record, 2);
    int voids = cb_iges_count(record), body = 0;
    const char *name = name_after(*record, 2 * voids);
    if (name) above.body_name = name;
    above.body = &body;
    above.solid = true;
    enter_flagged(state, &outer, CB_IGES_SHELL, above);
    for (int i = 0; i < voids; i++) enter_flagged(state, record, CB_IGES_SHELL, above);
}

static void read_members(walk *state, cb_iges_record *record, int count, context above) {
    int body = 0;
    above.body = &body;
    for (int i = 0; i < count; i++) {
        cb_iges_entity *member = cb_iges_optional(record);
        if (member) enter_member(state, member, above);
    }
}

static void read_group(walk *state, cb_iges_record *record, context above) {
    int count = cb_iges_count(record);
    const char *name = name_after(*record, count);
    if (name) above.group = above.body_name = name;
    read_members(state, record, count, above);
}

// p -> M (scale p) + shift, where M is the instance's own matrix.
static void read_instance(walk *state, cb_iges_record *record, context above) {
    cb_iges_record subfigure = cb_iges_follow(record, CB_IGES_SUBFIGURE);
    cb_vec3 shift = cb_iges_vector(record);
    double scale = cb_iges_real(record);
    cb_affine own = cb_affine_compose(cb_iges_placement(record), cb_affine_scaling(scale == 0 ? 1 : scale));
    own.origin = cb_add(own.origin, shift);
    above.map = cb_affine_compose(cb_affine_compose(above.map, own), cb_iges_placement(&subfigure));
    above.instance = ++state->instance_count;
    cb_iges_skip(&subfigure, 1);
    const char *general = cb_iges_string(&subfigure), *particular = cb_iges_name(*record);
    if (particular || general) above.body_name = particular ? particular : general;
    read_members(state, &subfigure, cb_iges_count(&subfigure), above);
}

static void enter_solid(walk *state, const cb_iges_record *user, cb_iges_entity *solid, context above) {
    if (!cb_iges_bears_faces(solid) && !cb_iges_unsupported(solid))
        cb_iges_fail(user, "D%d should be a solid, but is an entity %d", solid->number, solid->type);
    above.instance = ++state->instance_count;
    if (cb_iges_unsupported(solid)) return;
    enter(state, solid, above);
}

static void read_assembly(walk *state, cb_iges_record *record, context above) {
    int count = cb_iges_count(record);
    cb_iges_record matrices = *record;
    cb_iges_skip(&matrices, count);
    for (int i = 0; i < count; i++) {
        context placed = above;
        placed.map = cb_affine_compose(above.map, cb_iges_matrix(record, cb_iges_integer(&matrices)));
        enter_solid(state, record, cb_iges_pointer(record), placed);
    }
}

static void read_entity(cb_arena *arena, void *data) {
    (void)arena;
    const visit *job = data;
    walk *state = job->state;
    context above = job->above;
    cb_iges_record record = cb_iges_parameters(state->file, job->entity);
    int type = job->entity->type;
    if (job->entity->open) cb_iges_fail(&record, "it is a part of itself");
    if (state->file->depth > CB_IGES_DEEPEST) cb_iges_fail(&record, "it is nested more than %d deep", CB_IGES_DEEPEST);
    // A surface is opened when it is built.
    job->entity->open = !cb_iges_is_surface(type);
    above.coloured |= cb_iges_colour(state->file, job->entity, &above.colour);
    if (job->entity->level > 0) above.level = job->entity->level;
    if (type == CB_IGES_SOLID || type == CB_IGES_SOLID_INSTANCE || type == CB_IGES_ASSEMBLY)
        above.map = cb_affine_compose(above.map, cb_iges_placement(&record));
    if (type == CB_IGES_SHELL)
        read_shell(state, &record, above);
    else if (type == CB_IGES_SOLID)
        read_solid(state, &record, above);
    else if (type == CB_IGES_INSTANCE)
        read_instance(state, &record, above);
    else if (type == CB_IGES_SOLID_INSTANCE)
        enter_solid(state, &record, cb_iges_pointer(&record), above);
    else if (type == CB_IGES_ASSEMBLY)
        read_assembly(state, &record, above);
    else if (type == CB_IGES_GROUP && job->entity->form != CB_IGES_SINGLE_PARENT)
        read_group(state, &record, above);
    else
        add_face(state, record, above);
}

static bool is_exhausted(const walk *state) {
    return state->visits - state->file->count > MOST_REPEATS || state->moving_cost > CB_MOST_MOVED_POINTS;
}

// What cannot be read is noted as lost, and the walk goes on.
static void enter(walk *state, cb_iges_entity *entity, context above) {
    cb_iges_file *file = state->file;
    if (is_exhausted(state)) return;
    state->visits++;
    visit job = {state, entity, above};
    bool was_open = entity->open;
    c2b_error error;
    file->depth++;
    c2b_status status = cb_try(file->arena, read_entity, &job, &error);
    file->depth--;
    entity->open = was_open;
    if (status == C2B_OK) return;
    if (status == C2B_ERROR_MEMORY) cb_fail(file->arena, status, "%s", error.message);
    entity->read = false;
    const char *name = cb_format(file->arena, "entity %d at D%d: ", entity->type, entity->number);
    if (!strncmp(error.message, name, strlen(name))) name = "";
    CB_PUSH(file->arena, state->faces->lost, cb_format(file->arena, "%s: %s%s", file->path, name, error.message));
}

static bool is_endless(const cb_iges_entity *entity) {
    int type = entity->type;
    return (type == CB_IGES_PLANE && entity->form == 0) || type == CB_IGES_PLANE_SURFACE || type == CB_IGES_CYLINDER ||
           type == CB_IGES_CONE;
}

// Why an entity that stands for itself is not a part of the model, or NULL.
static const char *why_hidden(const cb_iges_entity *entity) {
    if (entity->blanked && (entity->type != CB_IGES_GROUP || entity->governs)) return "it is blanked";
    if (entity->use == CB_IGES_USE_CONSTRUCTION) return "it is construction geometry";
    if (entity->use == CB_IGES_USE_ANNOTATION && entity->type != CB_IGES_GROUP) return "it is annotation";
    if (is_endless(entity)) return "it is a surface without bounds";
    if (entity->type == CB_IGES_PLANE && entity->form < 0) return "it is a hole without a plane around it";
    return NULL;
}

static void enter_member(walk *state, cb_iges_entity *entity, context above) {
    if (entity->owned || entity->visit == above.instance || !cb_iges_bears_faces(entity)) return;
    bool first = !entity->visit;
    entity->visit = above.instance;
    const char *reason = why_hidden(entity);
    if (!reason) {
        enter(state, entity, above);
        return;
    }
    // The planes that clip a view are no surface.
    if (!first || (is_endless(entity) && (entity->dependent || entity->use == CB_IGES_USE_ANNOTATION))) return;
    state->hidden++;
    leave_out(state, entity, reason);
}

static void move_all(cb_arena *arena, void *data) {
    walk *state = data;
    for (int i = 0; i < state->maps.count; i++)
        cb_move_faces(arena, &state->faces->list.items[i], 1, state->maps.items[i]);
}

static void place_faces(walk *state) {
    c2b_error error;
    if (cb_try(state->file->arena, move_all, state, &error))
        cb_fail(state->file->arena, error.status, "%s: placing its instances: %s", state->file->path, error.message);
}

// Loses, or warns of, all that could have been surface and that the walk has not met.
static void report_unmet(walk *state) {
    for (int i = 0; i < state->file->count; i++) {
        const cb_iges_entity *entity = &state->file->entities[i];
        const char *kind = cb_iges_unsupported(entity);
        if (cb_iges_is_unread_shape(entity) && !why_hidden(entity)) {
            CB_PUSH(state->file->arena, state->faces->lost,
                    cb_format(state->file->arena,
                              "%s: entity %d at D%d: a %s is not read; export the model as trimmed surfaces",
                              state->file->path, entity->type, entity->number, kind));
        } else if (kind) {
            if (!state->unsupported) state->unsupported = kind;
            leave_out(state, entity, cb_format(state->file->arena, "a %s is not read", kind));
        } else if (entity->grouped && !entity->owned && !entity->visit && !entity->read &&
                   cb_iges_bears_faces(entity) && entity->type != CB_IGES_GROUP) {
            state->hidden++;
            leave_out(state, entity, "no visible group or instance uses it");
        }
    }
}

// Faces that have no other group take the name of their level, unless they are all on one.
static void group_by_level(const walk *state) {
    cb_iges_levels named = cb_iges_named_levels(state->file);
    bool several = false;
    for (int i = 1; i < state->levels.count; i++) several |= state->levels.items[i] != state->levels.items[0];
    for (int i = 0; i < state->levels.count && several; i++) {
        cb_face *face = &state->faces->list.items[i];
        for (int k = 0; k < named.count && !face->group; k++)
            if (named.items[k].number == state->levels.items[i]) face->group = named.items[k].name;
    }
}

static _Noreturn void refuse_faceless(const walk *state) {
    const cb_iges_file *file = state->file;
    if (state->faces->lost.count) cb_fail(file->arena, C2B_ERROR_INPUT, "%s", state->faces->lost.items[0]);
    const char *reason = "";
    for (int i = 0; i < file->count; i++)
        if (cb_iges_is_curve(file->entities[i].type) || file->entities[i].type == CB_IGES_POINT)
            reason = ", only curves or points; export the model as surfaces or solids";
    if (state->hidden) reason = " to convert: all are blanked, construction geometry, unused or without bounds";
    if (state->unsupported)
        reason = cb_format(file->arena, " that can be read: a %s is not; export the model as trimmed surfaces",
                           state->unsupported);
    cb_fail(file->arena, C2B_ERROR_INPUT, "%s: the file has no surfaces%s", file->path, reason);
}

const cb_faces *cb_read_iges(cb_arena *arena, const cb_source *source) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_iges_file file = cb_iges_open(arena, scratch, source);
    cb_faces *faces = CB_NEW(arena, cb_faces, 1);
    faces->unit = file.unit;
    faces->exporter = file.exporter;
    cb_iges_mark_owned(&file);
    walk state = {.file = &file,
                  .faces = faces,
                  .scratch = scratch,
                  .known = CB_NEW(scratch, const cb_face *, file.count),
                  .instance_count = 1};
    context top = {.map = cb_affine_scaling(1), .instance = 1};
    for (int i = 0; i < file.count; i++)
        if (!file.entities[i].grouped) enter_member(&state, &file.entities[i], top);
    if (is_exhausted(&state))
        cb_fail(arena, C2B_ERROR_INPUT, "%s: its instances repeat more than %d entities or %d control points",
                file.path, MOST_REPEATS, CB_MOST_MOVED_POINTS);
    cb_iges_direct_shells(scratch, &file, state.distinct.items, state.distinct.count);
    place_faces(&state);
    report_unmet(&state);
    if (!faces->list.count) refuse_faceless(&state);
    group_by_level(&state);
    cb_iges_tally(&file, faces);
    cb_arena_free(scratch);
    return faces;
}
