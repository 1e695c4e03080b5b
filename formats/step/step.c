#include "formats/step/step.h"

#include "formats/geometry/moving.h"
#include "formats/step/assembly.h"
#include "formats/step/bodies.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

// Instances multiply the faces of a small file; far fewer than this fill the memory of the later stages.
enum { MAX_FACES = 5000000, OPENING_LENGTH = 4096 };

// One appearance of a body.
typedef struct placing {
    const cb_step_instance *instance;
    const cb_step_body *body;
    cb_affine map;
} placing;

typedef struct reading {
    cb_step_file *file;
    cb_faces *result;
    cb_step_shapes shapes;
    CB_LIST(placing) placings; // carried out only when all are known to fit the memory
    double face_count, moving_cost;
    bool unit_assumed;
} reading;

bool cb_recognise_step(const cb_source *source) {
    static const char mark[] = "ISO-10303-21";
    const char *start = cb_step_skip_blanks(source->text);
    if (!strncasecmp(start, mark, sizeof mark - 1) || !strncasecmp(start, "HEADER;", strlen("HEADER;"))) return true;
    // Mail and transfer programs put lines before it.
    for (size_t i = 0; i < source->length && i < OPENING_LENGTH; i++)
        if (source->text[i] == '\n' && !strncmp(source->text + i + 1, mark, sizeof mark - 1))
            return source->text[i + sizeof mark] == ';';
    return false;
}

static const cb_vec3 *colour_of(const reading *read, const cb_step_entity *entity) {
    return entity ? read->shapes.labels[cb_step_index(read->file, entity)].colour : NULL;
}

static void plan_body(reading *read, const cb_step_instance *instance, const cb_step_body *body) {
    if (!read->placings.count) read->result->unit = instance->model_unit;
    read->unit_assumed |= !(instance->units.length > 0);
    cb_affine map = cb_affine_compose(cb_affine_scaling(instance->model_unit / read->result->unit), instance->map);
    map = cb_affine_compose(map, body->map);
    read->face_count += body->faces.count;
    read->moving_cost += cb_moving_cost(body->faces.items, body->faces.count, map);
    if (read->face_count > MAX_FACES || read->moving_cost > CB_MOST_MOVED_POINTS)
        CB_STEP_FAIL(read->file, "the assembly has more than %d faces or %d control points", MAX_FACES,
                     CB_MOST_MOVED_POINTS);
    CB_PUSH(read->file->scratch, read->placings, (placing){instance, body, map});
}

static void add_body(const reading *read, placing placed) {
    const cb_step_instance *instance = placed.instance;
    const cb_step_body *body = placed.body;
    cb_faces *result = read->result;
    int first = result->list.count;
    for (int i = 0; i < body->faces.count; i++) CB_PUSH(read->file->arena, result->list, body->faces.items[i]);
    cb_move_faces(read->file->arena, result->list.items + first, body->faces.count, placed.map);
    result->body_count++;
    bool by_product = !body->name || (!cb_step_is_chosen(body->name) && cb_step_is_chosen(instance->product));
    const cb_vec3 *colour = colour_of(read, instance->mapping);
    if (!colour) colour = colour_of(read, instance->representation);
    for (cb_face *face = result->list.items + first; face < result->list.items + result->list.count; face++) {
        face->body = result->body_count;
        face->body_name = by_product ? instance->product : body->name;
        if (face->coloured || !colour) continue;
        face->coloured = true;
        face->colour = *colour;
    }
}

// A face, shell or surface may be listed on its own as well as in the body that it is part of.
static bool is_piece(const cb_step_entity *item) {
    return cb_step_is(item, STEP_FACE) || cb_step_is(item, STEP_CONNECTED_FACE_SET) || cb_step_is(item, STEP_SURFACE);
}

// A tessellation is a mere picture of its product, unless that has no exact shape.
static void lose_tessellated_part(const reading *read, cb_step_instances instances) {
    const cb_step_file *file = read->file;
    bool *seen = CB_NEW(file->scratch, bool, file->entities.count);
    for (const cb_step_instance *at = instances.items; at < instances.items + instances.count; at++) {
        const char *kind = file->kinds.items[at->item->kind].name;
        if (seen[cb_step_index(file, at->item)] ||
            (strcmp(kind, "TESSELLATED_SOLID") && strcmp(kind, "TESSELLATED_SHELL")))
            continue;
        seen[cb_step_index(file, at->item)] = true;
        int exact = 0;
        while (exact < read->placings.count && read->placings.items[exact].instance->product != at->product) exact++;
        if (exact == read->placings.count)
            CB_PUSH(file->arena, read->result->lost,
                    cb_format(file->arena, "%s: %s: the part \"%s\" is only a tessellation; export the exact shape",
                              file->path, cb_step_label(file, at->item), at->product ? at->product : ""));
    }
}

static void read_model(cb_arena *arena, void *data) {
    (void)arena;
    reading *read = data;
    cb_step_instances instances = cb_step_read_assembly(read->file, read->result);
    read->shapes = cb_step_shapes_new(read->file, read->result);
    for (int pieces = 0; pieces < 2; pieces++)
        for (int i = 0; i < instances.count; i++) {
            const cb_step_instance *instance = &instances.items[i];
            bool known = read->shapes.bodies_of[cb_step_index(read->file, instance->item)];
            if (is_piece(instance->item) != pieces || (pieces && instance->item->used && !known)) continue;
            read->file->angle_unit = instance->units.angle;
            const cb_step_bodies *bodies = cb_step_read_bodies(&read->shapes, instance->item);
            for (int k = 0; k < bodies->count; k++)
                if (bodies->items[k].faces.count) plan_body(read, instance, &bodies->items[k]);
        }
    if (read->placings.count && read->shapes.tessellations.count) lose_tessellated_part(read, instances);
    for (int i = 0; i < read->placings.count; i++) add_body(read, read->placings.items[i]);
}

// FILE_NAME has the translator and then the CAD system.
static void read_exporter(cb_arena *arena, void *data) {
    reading *read = data;
    cb_step_value list = cb_step_parse_list(read->file, read->file->header_name);
    const char *translator = list.count > 5 ? cb_step_name(read->file, list.items[4]) : NULL;
    const char *system = list.count > 5 ? cb_step_name(read->file, list.items[5]) : NULL;
    read->result->exporter = system ? system : translator;
    if (system && translator && strcmp(system, translator))
        read->result->exporter = cb_format(arena, "%s (%s)", system, translator);
}

static int compare_tallies(const void *a, const void *b) {
    return strcmp(((const cb_tally *)a)->kind, ((const cb_tally *)b)->kind);
}

static void count_entities(const cb_step_file *file, cb_faces *result) {
    cb_tally *tallies = CB_NEW(file->scratch, cb_tally, file->kinds.count);
    for (int i = 0; i < file->entities.count; i++) {
        const cb_step_entity *entity = &file->entities.items[i];
        tallies[entity->kind].kind = file->kinds.items[entity->kind].name;
        ++*(entity->used ? &tallies[entity->kind].read : &tallies[entity->kind].skipped);
    }
    for (int i = 0; i < file->kinds.count; i++)
        if (tallies[i].kind) CB_PUSH(file->arena, result->tallies, tallies[i]);
    if (result->tallies.count)
        qsort(result->tallies.items, (size_t)result->tallies.count, sizeof(cb_tally), compare_tallies);
}

static cb_step_omission find_unused(const cb_step_file *file, cb_step_type type) {
    bool *wanted = CB_NEW(file->scratch, bool, file->kinds.count);
    for (int i = 0; i < file->kinds.count; i++) wanted[i] = cb_step_derives(file->kinds.items[i].type, type);
    cb_step_omission unused = {0};
    for (int i = 0; i < file->entities.count; i++) {
        const cb_step_entity *entity = &file->entities.items[i];
        if (wanted[entity->kind] && !entity->used && !unused.count++) unused.first = entity;
    }
    return unused;
}

static const char *describe(const cb_step_file *file, cb_step_omission omission) {
    const char *first = cb_step_label(file, omission.first);
    return omission.count == 1 ? first : cb_format(file->scratch, "%s and %d more", first, omission.count - 1);
}

static void warn_of(const cb_step_file *file, cb_step_omission omission, const char *what) {
    if (omission.count) cb_warn(file->arena, "%s: left out %s: %s", file->path, what, describe(file, omission));
}

static _Noreturn void refuse_empty(const reading *read, int first_warning) {
    const cb_step_file *file = read->file;
    cb_step_omission stray = find_unused(file, STEP_FACE), curves = find_unused(file, STEP_CURVE);
    if (read->result->lost.count) CB_STEP_FAIL(file, "%s", read->result->lost.items[0]);
    if (read->shapes.tessellations.count)
        CB_STEP_FAIL(file, "%s: no surfaces: the file has only a tessellation, %s; export the exact shape", file->path,
                     describe(file, read->shapes.tessellations));
    if (stray.count)
        CB_STEP_FAIL(file, "%s: no surfaces are part of a shape representation, not even %s", file->path,
                     describe(file, stray));
    if (cb_warning_count(file->arena) > first_warning)
        CB_STEP_FAIL(file, "%s; the file has no surfaces that can be read", cb_warning(file->arena, first_warning));
    if (read->shapes.wires.count || curves.count)
        CB_STEP_FAIL(file, "%s: no surfaces: the file has only curves or points", file->path);
    CB_STEP_FAIL(file, "%s: no surfaces: the file has no shapes", file->path);
}

const cb_faces *cb_read_step(cb_arena *arena, const cb_source *source) {
    int first_warning = cb_warning_count(arena);
    cb_step_file *file = cb_step_open(arena, source);
    reading read = {.file = file, .result = CB_NEW(arena, cb_faces, 1)};
    const char *failure = cb_step_try(file, read_model, &read);
    if (failure) CB_STEP_FAIL(file, "%s", failure);
    if (!read.result->list.count) refuse_empty(&read, first_warning);
    if (read.unit_assumed) cb_warn(arena, "%s: no unit of length is stated; millimetres are assumed", file->path);
    warn_of(file, read.shapes.wires, "curves and points that bound no face");
    warn_of(file, read.shapes.tessellations, "tessellations");
    if (!read.result->lost.count)
        warn_of(file, find_unused(file, STEP_FACE), "faces that are part of no product's shape");
    // The header says nothing about the shape, so one that is malformed only leaves the exporter unknown.
    if (file->header_name) cb_step_try(file, read_exporter, &read);
    count_entities(file, read.result);
    cb_arena_free(file->scratch);
    return read.result;
}
