#include "pipeline/options.h"

#include "formats/units.h"
#include "pipeline/call.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_THREADS = 1024, LEAST_PER_CIRCLE = 3, MOST_PER_CIRCLE = 100000 };

typedef struct setting {
    c2b_options *options;
    const char *name, *value;
} setting;

static _Noreturn void reject(cb_arena *arena, const setting *given, const char *expected) {
    cb_fail(arena, C2B_ERROR_USAGE, "--%s: expected %s, not '%s'", given->name, expected, given->value);
}

static double read_length(cb_arena *arena, const setting *given) {
    char *end;
    double length = strtod(given->value, &end);
    if (*end || !isnormal(length) || length < 0) reject(arena, given, "a length above zero, such as 0.5 or 1e-3");
    return length;
}

static int read_count(cb_arena *arena, const setting *given, int least, int most) {
    char *end;
    long count = strtol(given->value, &end, 10);
    if (*end || count < least || count > most)
        reject(arena, given, cb_format(arena, "a whole number from %d to %d", least, most));
    return (int)count;
}

static double read_unit(cb_arena *arena, const setting *given) {
    double metres = cb_unit_metres(given->value);
    if (!(metres > 0)) reject(arena, given, CB_UNIT_NAMES);
    return metres;
}

static bool read_switch(cb_arena *arena, const setting *given) {
    if (!*given->value || !strcmp(given->value, "true")) return true;
    if (strcmp(given->value, "false")) reject(arena, given, "true or false");
    return false;
}

static cb_element_shape read_shape(cb_arena *arena, const setting *given) {
    if (strcmp(given->value, "quad")) reject(arena, given, "quad");
    return CB_ELEMENTS_QUAD;
}

static const char *read_path(cb_arena *arena, const setting *given) {
    if (!*given->value) reject(arena, given, "the name of a file");
    return cb_format(arena, "%s", given->value);
}

static void apply(cb_arena *arena, void *data) {
    const setting *given = data;
    c2b_options *options = given->options;
    const char *name = given->name;
    if (!strcmp(name, "output"))
        CB_PUSH(arena, options->outputs, read_path(arena, given));
    else if (!strcmp(name, "format"))
        options->format = cb_named_format(arena, given->value);
    else if (!strcmp(name, "units"))
        options->unit = read_unit(arena, given);
    else if (!strcmp(name, "input-units"))
        options->input_unit = read_unit(arena, given);
    else if (!strcmp(name, "tol"))
        options->tolerance = read_length(arena, given);
    else if (!strcmp(name, "gap"))
        options->gap = read_length(arena, given);
    else if (!strcmp(name, "size"))
        options->mesh.size = read_length(arena, given);
    else if (!strcmp(name, "per-circle"))
        options->mesh.per_circle = read_count(arena, given, LEAST_PER_CIRCLE, MOST_PER_CIRCLE);
    else if (!strcmp(name, "elements"))
        options->elements = read_shape(arena, given);
    else if (!strcmp(name, "partial"))
        options->partial = read_switch(arena, given);
    else if (!strcmp(name, "union"))
        options->unite = read_switch(arena, given);
    else if (!strcmp(name, "threads"))
        options->threads = read_count(arena, given, 1, MOST_THREADS);
    else
        cb_fail(arena, C2B_ERROR_USAGE, "there is no option '%s'", name);
}

c2b_status c2b_options_set(c2b_options *options, const char *name, const char *value, c2b_error *error) {
    return cb_try(options->arena, apply, &(setting){options, name ? name : "", value ? value : ""}, error);
}

static void create(cb_arena *arena, void *data) {
    c2b_options **options = data;
    *options = CB_NEW(arena, c2b_options, 1);
    (*options)->arena = arena;
}

c2b_options *c2b_options_new(void) {
    c2b_options *options = NULL;
    return cb_call(create, &options, true, NULL) ? NULL : options;
}

void c2b_options_free(c2b_options *options) {
    if (options) cb_arena_free(options->arena);
}

const c2b_options *cb_options_or_defaults(const c2b_options *options) {
    static const c2b_options defaults;
    return options ? options : &defaults;
}

cb_paths cb_output_paths(const c2b_options *options) {
    return (cb_paths){options->outputs.items, options->outputs.count};
}

const cb_file_format **cb_output_formats(cb_arena *arena, const c2b_options *options) {
    const cb_file_format **formats = CB_NEW(arena, const cb_file_format *, options->outputs.count);
    bool format_used = !options->format || !options->outputs.count;
    for (int i = 0; i < options->outputs.count; i++) {
        formats[i] = cb_output_format(arena, options->outputs.items[i], options->format);
        format_used |= formats[i] == options->format;
    }
    if (!format_used)
        cb_fail(arena, C2B_ERROR_USAGE, "%s: the suffix says %s, but --format says %s", options->outputs.items[0],
                formats[0]->name, options->format->name);
    return formats;
}
