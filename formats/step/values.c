// Parses the attributes of an entity, and hands them out checked.
#include "formats/step/file.h"

#include "formats/text.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

// Squares and cubes of larger numbers would overflow.
static const double LARGEST = 1e100;

static const char *parse_value(cb_step_file *file, const char *cursor, int depth, cb_step_value *value);

static const char *skip_blanks(const char *cursor) {
    return *cursor > ' ' && *cursor != '/' ? cursor : cb_step_skip_blanks(cursor);
}

static _Noreturn void fail_syntax(cb_step_file *file, const char *cursor) {
    enum { SHOWN = 20 };
    CB_STEP_FAIL(file, "the attributes cannot be read from \"%s\" on",
                 cb_to_utf8(file->scratch, cursor, strnlen(cursor, SHOWN)));
}

static const char *parse_reference(cb_step_file *file, const char *start, cb_step_value *value) {
    const char *cursor = start + 1;
    long long id = 0;
    for (; *cursor >= '0' && *cursor <= '9' && id < LLONG_MAX / 10; cursor++) id = id * 10 + (*cursor - '0');
    if (cursor == start + 1) fail_syntax(file, start);
    *value = (cb_step_value){STEP_REFERENCE, .id = id};
    return cursor;
}

static const char *parse_items(cb_step_file *file, const char *cursor, int depth, cb_step_value *list) {
    if (*cursor != '(' || depth > CB_STEP_MAX_DEPTH) fail_syntax(file, cursor);
    int first = file->pending.count;
    for (cursor = skip_blanks(cursor + 1); *cursor != ')';) {
        cb_step_value item = {0};
        cursor = skip_blanks(*cursor == '#' ? parse_reference(file, cursor, &item)
                                            : parse_value(file, cursor, depth + 1, &item));
        CB_PUSH(file->scratch, file->pending, item);
        if (*cursor == ',')
            cursor = skip_blanks(cursor + 1);
        else if (*cursor != ')')
            fail_syntax(file, cursor);
    }
    *list = (cb_step_value){STEP_LIST, file->pending.count - first, .items = NULL};
    if (list->count) list->items = CB_COPY(file->scratch, cb_step_value, file->pending.items + first, list->count);
    file->pending.count = first;
    return cursor + 1;
}

// Text between two marks, the second of which is just before `end`.
static const char *parse_quoted(cb_step_file *file, const char *cursor, const char *end, cb_step_form form,
                                cb_step_value *value) {
    if (end - cursor < 2 || end > file->end || end[-1] != *cursor) fail_syntax(file, cursor);
    *value = (cb_step_value){form, (int)(end - cursor) - 2, .text = cursor + 1};
    return end;
}

static const char *parse_value(cb_step_file *file, const char *cursor, int depth, cb_step_value *value) {
    switch (*cursor) {
    case '(':
        return parse_items(file, cursor, depth, value);
    case '\'':
        return parse_quoted(file, cursor, cb_step_skip_string(cursor), STEP_STRING, value);
    case '"':
        return parse_quoted(file, cursor, cursor + 2 + strcspn(cursor + 1, "\""), STEP_STRING, value);
    case '$':
    case '*':
        return cursor + 1;
    case ',':
        return cursor;
    default:
        break;
    }
    if (cb_scan_real(&cursor, file->end, &value->number)) {
        value->form = STEP_NUMBER;
        return cursor;
    }
    if (*cursor == '.') return parse_quoted(file, cursor, cb_step_skip_keyword(cursor + 1) + 1, STEP_WORD, value);
    const char *open = cb_step_skip_blanks(cb_step_skip_keyword(cursor));
    if (*open != '(') fail_syntax(file, cursor);
    cursor = parse_items(file, open, depth, value);
    if (value->count == 1) *value = value->items[0];
    return cursor;
}

cb_step_value cb_step_parse_list(cb_step_file *file, const char *cursor) {
    cb_step_value list;
    file->pending.count = 0;
    parse_items(file, cursor, 0, &list);
    return list;
}

cb_step_value cb_step_part(cb_step_file *file, const cb_step_entity *entity, const char *name) {
    const char *cursor = file->text + entity->offset;
    if (*cursor != '(') return (cb_step_value){0};
    size_t length = strlen(name);
    for (cursor++;; cursor = cb_step_skip_list(cursor)) {
        const char *start = cb_step_skip_blanks(cursor), *end = cb_step_skip_keyword(start);
        if (end == start) return (cb_step_value){0};
        cursor = cb_step_skip_blanks(end);
        if ((size_t)(end - start) == length && !strncasecmp(start, name, length))
            return cb_step_parse_list(file, cursor);
    }
}

static const cb_step_value *parse_attributes(cb_step_file *file, const cb_step_entity *entity) {
    const char *text = file->text + entity->offset;
    int count = cb_step_attribute_count(entity->type);
    cb_step_value list = {0};
    if (*text != '(') list = cb_step_parse_list(file, skip_blanks(text + file->kinds.items[entity->kind].length));
    if (list.count >= count && list.count) return list.items;
    cb_step_value *attributes = CB_NEW(file->scratch, cb_step_value, count + 1);
    for (int i = 0; i < list.count; i++) attributes[i] = list.items[i];
    for (cb_step_type type = entity->type; *text == '(' && type != STEP_UNKNOWN; type = cb_step_schema[type].parent) {
        int own = cb_step_schema[type].own;
        count -= own;
        cb_step_value part = own ? cb_step_part(file, entity, cb_step_schema[type].name) : list;
        for (int i = 0; i < cb_min_int(own, part.count); i++) attributes[count + i] = part.items[i];
    }
    return attributes;
}

static void push(cb_step_file *file, cb_step_entity *entity) {
    if (file->depth == CB_STEP_MAX_DEPTH) CB_STEP_FAIL(file, "it refers to itself, or is nested too deeply");
    file->trail[file->depth++] = entity;
    entity->used = true;
}

const cb_step_value *cb_step_enter(cb_step_file *file, cb_step_entity *entity) {
    push(file, entity);
    if (!entity->attributes) entity->attributes = parse_attributes(file, entity);
    return entity->attributes;
}

const cb_step_value *cb_step_attributes(cb_step_file *file, cb_step_entity *entity) {
    const cb_step_value *attributes = cb_step_enter(file, entity);
    cb_step_leave(file);
    return attributes;
}

// Most of a file is NAME('',(x,y,z)), which is read here without building its attributes.
static bool scan_coordinates(const cb_step_file *file, const cb_step_entity *entity, double xyz[3]) {
    const char *cursor = file->text + entity->offset;
    if (*cursor == '(') return false;
    cursor = skip_blanks(cursor + file->kinds.items[entity->kind].length);
    if (*cursor != '(') return false;
    cursor = skip_blanks(cursor + 1);
    if (*cursor != '\'') return false;
    cursor = skip_blanks(cb_step_skip_string(cursor));
    if (*cursor != ',') return false;
    for (int i = 0; i < 3; i++) {
        cursor = skip_blanks(cursor + (i == 0));
        if (*cursor != (i ? ',' : '(')) return false;
        cursor = skip_blanks(cursor + 1);
        if (!cb_scan_real(&cursor, file->end, &xyz[i]) || fabs(xyz[i]) > LARGEST) return false;
    }
    return *skip_blanks(cursor) == ')';
}

cb_vec3 cb_step_coordinates(cb_step_file *file, cb_step_entity *entity) {
    double xyz[3];
    entity->used = true;
    if (!scan_coordinates(file, entity, xyz)) {
        cb_step_value list = cb_step_list(file, cb_step_enter(file, entity)[1]);
        if (list.count < 1 || list.count > 3) CB_STEP_FAIL(file, "it has %d coordinates", list.count);
        for (int i = 0; i < 3; i++) xyz[i] = i < list.count ? cb_step_number(file, list.items[i]) : 0;
        cb_step_leave(file);
    }
    return (cb_vec3){xyz[0], xyz[1], xyz[2]};
}

static cb_step_entity *entity_with_id(const cb_step_file *file, long long id) {
    cb_step_entity *entities = file->entities.items;
    int low = 0, high = file->entities.count - 1;
    if (id > entities[high].id) return NULL;
    if (file->index_of_id) return file->index_of_id[id] ? &entities[file->index_of_id[id] - 1] : NULL;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (entities[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return entities[low].id == id ? &entities[low] : NULL;
}

cb_step_entity *cb_step_find(const cb_step_file *file, cb_step_value value, cb_step_type type) {
    cb_step_entity *entity = value.form == STEP_REFERENCE ? entity_with_id(file, value.id) : NULL;
    return entity && cb_step_is(entity, type) ? entity : NULL;
}

cb_step_entity *cb_step_get(cb_step_file *file, cb_step_value value, cb_step_type type) {
    const char *wanted = type == STEP_UNKNOWN ? "entity" : cb_step_schema[type].name;
    if (value.form != STEP_REFERENCE) CB_STEP_FAIL(file, "the reference to its %s is missing", wanted);
    cb_step_entity *entity = entity_with_id(file, value.id);
    if (!entity) CB_STEP_FAIL(file, "it refers to #%lld, which is not in the file", value.id);
    if (!cb_step_is(entity, type))
        CB_STEP_FAIL(file, "%s is no %s that can be read", cb_step_label(file, entity), wanted);
    return entity;
}

double cb_step_number(cb_step_file *file, cb_step_value value) {
    if (value.form != STEP_NUMBER) CB_STEP_FAIL(file, "a number is missing");
    if (fabs(value.number) > LARGEST) CB_STEP_FAIL(file, "the number %g is too large", value.number);
    return value.number;
}

int cb_step_count(cb_step_file *file, cb_step_value value, int most) {
    double number = cb_step_number(file, value);
    if (number < 0 || number > most || number != floor(number))
        CB_STEP_FAIL(file, "%g is no whole number from 0 to %d", number, most);
    return (int)number;
}

bool cb_step_word_is(cb_step_value value, const char *word) {
    return value.form == STEP_WORD && !strncasecmp(value.text, word, (size_t)value.count) && !word[value.count];
}

bool cb_step_flag(cb_step_file *file, cb_step_value value) {
    if (value.form != STEP_WORD) CB_STEP_FAIL(file, "a .T. or .F. is missing");
    return !cb_step_word_is(value, "F") && !cb_step_word_is(value, "FALSE");
}

cb_step_value cb_step_list(cb_step_file *file, cb_step_value value) {
    if (value.form != STEP_LIST) CB_STEP_FAIL(file, "a list is missing");
    return value;
}

const char *cb_step_label(const cb_step_file *file, const cb_step_entity *entity) {
    return cb_format(file->scratch, "#%lld (%s)", entity->id, file->kinds.items[entity->kind].name);
}

const char *cb_step_try(cb_step_file *file, void (*work)(cb_arena *arena, void *data), void *data) {
    int outer = file->depth;
    c2b_error error;
    c2b_status status = cb_try(file->arena, work, data, &error);
    if (status == C2B_OK) return NULL;
    if (status != C2B_ERROR_INPUT && status != C2B_ERROR_GEOMETRY) cb_fail(file->arena, status, "%s", error.message);
    const char *place = "";
    if (file->depth > outer) {
        const cb_step_entity *first = file->trail[outer], *last = file->trail[file->depth - 1];
        place = cb_format(file->scratch, "%s: ", cb_step_label(file, first));
        if (last != first) place = cb_format(file->scratch, "%s%s: ", place, cb_step_label(file, last));
    }
    file->depth = outer;
    return cb_format(file->arena, "%s: %s%s", file->path, place, error.message);
}
