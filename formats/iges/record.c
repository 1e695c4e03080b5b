#include "formats/iges/file.h"
#include "formats/text.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void cb_iges_fail(const cb_iges_record *record, const char *format, ...) {
    char cause[sizeof((c2b_error){0}.message)];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const cb_iges_entity *entity = record->entity;
    if (!entity) cb_fail(record->file->arena, C2B_ERROR_INPUT, "%s: global section: %s", record->file->path, cause);
    cb_fail(record->file->arena, C2B_ERROR_INPUT, "entity %d at D%d: %s", entity->type, entity->number, cause);
}

static const char *after_blanks(const cb_iges_record *record, const char *at) {
    while (at < record->end && (*at == ' ' || *at == '\t')) at++;
    return at;
}

static bool ends_field(const cb_iges_record *record, const char *at) {
    return at == record->end || *at == record->file->delimiter || *at == record->file->terminator;
}

// Moves to the text of the next parameter; false if it has none.
static inline bool open_field(cb_iges_record *record) {
    record->index++;
    if (record->ended) return false;
    record->at = after_blanks(record, record->at);
    return !ends_field(record, record->at);
}

static inline void close_field(cb_iges_record *record) {
    if (record->ended) return;
    record->ended = record->at == record->end || *record->at == record->file->terminator;
    if (!record->ended) record->at++;
}

// A number that has blanks in it, as one has that a careless writer broke over two lines.
static double spaced_number(cb_iges_record *record) {
    char text[64];
    int length = 0;
    for (; !ends_field(record, record->at) && length < CB_COUNT(text); record->at++)
        if (*record->at != ' ') text[length++] = *record->at;
    const char *at = text;
    double value = 0;
    if (length == CB_COUNT(text) || !cb_scan_real(&at, text + length, &value) || at != text + length)
        cb_iges_fail(record, "parameter %d should be a number, but is '%s'", record->index,
                     cb_to_utf8(record->file->arena, text, (size_t)length));
    return value;
}

double cb_iges_real_or(cb_iges_record *record, double fallback) {
    double value = fallback;
    if (open_field(record)) {
        const char *at = record->at;
        if (cb_scan_real(&at, record->end, &value) && ends_field(record, at = after_blanks(record, at)))
            record->at = at;
        else
            value = spaced_number(record);
    }
    close_field(record);
    return value;
}

double cb_iges_real(cb_iges_record *record) {
    return cb_iges_real_or(record, 0);
}

cb_vec3 cb_iges_vector(cb_iges_record *record) {
    double x = cb_iges_real(record), y = cb_iges_real(record), z = cb_iges_real(record);
    return (cb_vec3){x, y, z};
}

void cb_iges_expect(const cb_iges_record *record, double count) {
    if (count > (record->ended ? 0 : (double)(record->end - record->at)))
        cb_iges_fail(record, "it has fewer parameters than it announces");
}

double *cb_iges_reals(cb_arena *arena, cb_iges_record *record, int count) {
    cb_iges_expect(record, count);
    double *values = CB_NEW(arena, double, count);
    for (int i = 0; i < count; i++) {
        cb_iges_expect(record, 1);
        values[i] = cb_iges_real(record);
    }
    return values;
}

cb_vec3 *cb_iges_vectors(cb_arena *arena, cb_iges_record *record, int count) {
    cb_iges_expect(record, count);
    cb_vec3 *values = CB_NEW(arena, cb_vec3, count);
    for (int i = 0; i < count; i++) {
        cb_iges_expect(record, 1);
        values[i] = cb_iges_vector(record);
    }
    return values;
}

int cb_iges_integer(cb_iges_record *record) {
    double value = cb_iges_real(record);
    if (fabs(value) > INT_MAX / 2.0 || value != (int)value)
        cb_iges_fail(record, "parameter %d should be an integer of ordinary size, but is %g", record->index, value);
    return (int)value;
}

int cb_iges_count(cb_iges_record *record) {
    int count = cb_iges_integer(record);
    if (count < 0) cb_iges_fail(record, "parameter %d is a count, but is %d", record->index, count);
    cb_iges_expect(record, count);
    return count;
}

// The end of a string that claims `length` characters. An editor that changes the encoding leaves that count as it
// was, so it may count bytes or UTF-8 characters; if it counts neither, the nearest delimiter ends the string.
static const char *string_end(const cb_iges_record *record, const char *text, size_t length) {
    const char *by_bytes = length < (size_t)(record->end - text) ? text + length : record->end;
    if (ends_field(record, after_blanks(record, by_bytes))) return by_bytes;
    const char *by_characters = text;
    for (size_t i = 0; i < length && by_characters < record->end; i++) do
            by_characters++;
        while (by_characters < record->end && (*by_characters & 0xC0) == 0x80);
    if (ends_field(record, after_blanks(record, by_characters))) return by_characters;
    for (ptrdiff_t miss = 1;; miss++) {
        if (ends_field(record, by_bytes + miss)) return by_bytes + miss;
        if (miss <= by_bytes - text && ends_field(record, by_bytes - miss)) return by_bytes - miss;
    }
}

// Passes one parameter of any kind, and returns the end of its text.
static const char *take_text(cb_iges_record *record, const char **text) {
    bool present = open_field(record);
    const char *at = record->at;
    *text = at;
    if (present) {
        size_t length = 0;
        for (; at < record->end && *at >= '0' && *at <= '9' && length < INT_MAX; at++)
            length = 10 * length + (size_t)(*at - '0');
        if (at > *text && at < record->end && (*at == 'H' || *at == 'h')) {
            *text = at + 1;
            at = string_end(record, *text, length);
        }
        while (!ends_field(record, at)) at++;
        record->at = at;
    }
    close_field(record);
    return at;
}

const char *cb_iges_string(cb_iges_record *record) {
    const char *text, *end = take_text(record, &text);
    while (text < end && *text == ' ') text++;
    while (text < end && end[-1] == ' ') end--;
    return text < end ? cb_to_utf8(record->file->arena, text, (size_t)(end - text)) : NULL;
}

void cb_iges_skip(cb_iges_record *record, int count) {
    const char *text;
    for (int i = 0; i < count && !record->ended; i++) take_text(record, &text);
}

cb_iges_entity *cb_iges_find(const cb_iges_file *file, int number) {
    return number > 0 && number % 2 && number / 2 < file->count ? &file->entities[number / 2] : NULL;
}

cb_iges_record cb_iges_parameters(cb_iges_file *file, cb_iges_entity *entity) {
    cb_iges_record record = {file, entity, entity->parameters, entity->parameters_end, -1, false};
    if (!entity->parameters) cb_iges_fail(&record, "its parameters are missing");
    entity->read = true;
    cb_iges_skip(&record, 1);
    return record;
}

cb_iges_entity *cb_iges_optional(cb_iges_record *record) {
    int number = cb_iges_integer(record);
    cb_iges_entity *entity = cb_iges_find(record->file, number);
    if (number && !entity)
        cb_iges_fail(record, "parameter %d points to D%d, where no entity starts", record->index, number);
    return entity;
}

cb_iges_entity *cb_iges_pointer(cb_iges_record *record) {
    cb_iges_entity *entity = cb_iges_optional(record);
    if (!entity) cb_iges_fail(record, "parameter %d should point to an entity, but is 0", record->index);
    return entity;
}

cb_iges_record cb_iges_follow(cb_iges_record *record, cb_iges_type type) {
    cb_iges_entity *entity = cb_iges_pointer(record);
    if (entity->type != (int)type)
        cb_iges_fail(record, "parameter %d should point to an entity %d, but D%d is an entity %d", record->index,
                     (int)type, entity->number, entity->type);
    return cb_iges_parameters(record->file, entity);
}

bool cb_iges_names_entity(const char *message) {
    return !strncmp(message, "entity ", strlen("entity "));
}

typedef struct building {
    cb_iges_record record;
    cb_iges_builder *build;
    const void *result;
} building;

static void run_builder(cb_arena *arena, void *data) {
    (void)arena;
    building *job = data;
    job->result = job->build(&job->record);
}

const void *cb_iges_build(cb_iges_file *file, cb_iges_entity *entity, cb_iges_builder *build) {
    if (entity->cache) return entity->cache;
    building job = {cb_iges_parameters(file, entity), build, NULL};
    if (entity->open) cb_iges_fail(&job.record, "it is a part of itself");
    if (file->depth >= CB_IGES_DEEPEST) cb_iges_fail(&job.record, "it is nested more than %d deep", CB_IGES_DEEPEST);
    entity->open = true;
    file->depth++;
    c2b_error error;
    c2b_status status = cb_try(file->arena, run_builder, &job, &error);
    file->depth--;
    entity->open = false;
    if (status == C2B_OK) return entity->cache = job.result;
    if (status == C2B_ERROR_MEMORY || cb_iges_names_entity(error.message))
        cb_fail(file->arena, status, "%s", error.message);
    cb_iges_fail(&job.record, "%s", error.message);
}

cb_affine cb_iges_matrix(const cb_iges_record *user, int number) {
    cb_affine map = cb_affine_scaling(1);
    for (int depth = 0; number; depth++) {
        cb_iges_entity *entity = cb_iges_find(user->file, number);
        if (!entity || entity->type != CB_IGES_MATRIX)
            cb_iges_fail(user, "D%d should be its matrix, but is none", number);
        if (depth == CB_IGES_DEEPEST) cb_iges_fail(user, "its matrices refer to each other without end");
        cb_iges_record record = cb_iges_parameters(user->file, entity);
        double m[12];
        for (int i = 0; i < CB_COUNT(m); i++) m[i] = cb_iges_real(&record);
        cb_affine step = {{m[0], m[4], m[8]}, {m[1], m[5], m[9]}, {m[2], m[6], m[10]}, {m[3], m[7], m[11]}};
        // In a plane of (u,v), the third axis may be left out.
        if (!(cb_length(cb_cross(step.x, step.y)) > 0)) cb_iges_fail(&record, "it flattens what it moves to a line");
        map = cb_affine_compose(step, map);
        number = entity->matrix;
    }
    return map;
}

cb_affine cb_iges_placement(const cb_iges_record *record) {
    return cb_iges_matrix(record, record->entity->matrix);
}
