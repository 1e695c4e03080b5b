#include "pipeline/options.h"

#include "formats/units.h"
#include "mesh/mesh.h"
#include "pipeline/call.h"
#include "pipeline/placement.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_THREADS = 1024, LEAST_PER_CIRCLE = 3, MOST_PER_CIRCLE = 100000, HIGHEST_DEGREE = 10 };
// Lengths and factors are within this and its inverse, so that their products cannot overflow.
static const double LARGEST_SETTING = 1e15;

typedef struct setting {
    c2b_options *options;
    const char *name, *value;
} setting;

static _Noreturn void reject(cb_arena *arena, const setting *given, const char *expected) {
    cb_fail(arena, C2B_ERROR_USAGE, "--%s: expected %s, not '%s'", given->name, expected, given->value);
}

// `count` numbers with commas between them.
static bool scan_numbers(const char *text, double *values, int count) {
    for (int i = 0; i < count; i++) {
        char *end;
        values[i] = strtod(text, &end);
        if (end == text || *end != (i + 1 < count ? ',' : '\0') || !(fabs(values[i]) <= LARGEST_SETTING)) return false;
        text = end + 1;
    }
    return true;
}

static double read_positive(cb_arena *arena, const setting *given) {
    double value;
    if (!scan_numbers(given->value, &value, 1) || value < 1 / LARGEST_SETTING)
        reject(arena, given, "a number from 1e-15 to 1e15, such as 0.5 or 1e-3");
    return value;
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

// The place of the value among words that have ", " between them.
static int read_choice(cb_arena *arena, const setting *given, const char *words) {
    const char *word = words;
    for (int place = 0; *word; place++) {
        size_t length = strcspn(word, ",");
        if (length == strlen(given->value) && !strncmp(word, given->value, length)) return place;
        word += length + strspn(word + length, ", ");
    }
    reject(arena, given, cb_format(arena, "one of %s", words));
}

static const char *read_name(cb_arena *arena, const setting *given) {
    if (!*given->value) reject(arena, given, "a name");
    return cb_format(arena, "%s", given->value);
}

static cb_named_size read_named_size(cb_arena *arena, const setting *given) {
    const char *equals = strrchr(given->value, '=');
    return (cb_named_size){cb_format(arena, "%.*s", (int)(equals - given->value), given->value),
                           read_positive(arena, &(setting){given->options, given->name, equals + 1})};
}

static cb_affine read_move(cb_arena *arena, const setting *given) {
    double step[3];
    if (!scan_numbers(given->value, step, 3)) reject(arena, given, "X,Y,Z, such as 0,0,-2.5");
    cb_affine map = cb_affine_scaling(1);
    map.origin = (cb_vec3){step[0], step[1], step[2]};
    return map;
}

static cb_affine read_turn(cb_arena *arena, const setting *given) {
    const char *text = given->value;
    double degrees;
    if (*text < 'x' || *text > 'z' || text[1] != ',' || !scan_numbers(text + 2, &degrees, 1))
        reject(arena, given, "an axis and degrees, such as z,90");
    return cb_axis_turn(*text - 'x', degrees);
}

static void place_by(cb_arena *arena, c2b_options *options, cb_affine map) {
    if (options->placement) map = cb_affine_compose(map, *options->placement);
    options->placement = CB_COPY(arena, cb_affine, &map, 1);
}

// These three return whether the option is one of theirs.
static bool apply_to_model(cb_arena *arena, const setting *given) {
    c2b_options *options = given->options;
    const char *name = given->name;
    if (!strcmp(name, "units"))
        options->unit = read_unit(arena, given);
    else if (!strcmp(name, "input-units"))
        options->input_unit = read_unit(arena, given);
    else if (!strcmp(name, "body"))
        CB_PUSH(arena, options->bodies, read_name(arena, given));
    else if (!strcmp(name, "move"))
        place_by(arena, options, read_move(arena, given));
    else if (!strcmp(name, "turn"))
        place_by(arena, options, read_turn(arena, given));
    else if (!strcmp(name, "scale"))
        place_by(arena, options, cb_affine_scaling(read_positive(arena, given)));
    else if (!strcmp(name, "mirror"))
        place_by(arena, options, cb_axis_mirror(read_choice(arena, given, "x, y, z")));
    else if (!strcmp(name, "add-mirror"))
        options->completed[read_choice(arena, given, "x, y, z")] = true;
    else
        return false;
    return true;
}

static bool apply_to_water(cb_arena *arena, const setting *given) {
    c2b_options *options = given->options;
    if (!strcmp(given->name, "waterline")) {
        double height;
        if (!scan_numbers(given->value, &height, 1)) reject(arena, given, "a height, such as 0 or 6.25");
        options->waterline = height;
        options->planes.cuts[2] = true;
    } else if (!strcmp(given->name, "symmetry")) {
        int choice = read_choice(arena, given, "x, y, xy");
        options->planes.cuts[0] |= choice != 1;
        options->planes.cuts[1] |= choice != 0;
    } else if (!strcmp(given->name, "lid")) {
        options->lid = read_switch(arena, given);
    } else {
        return false;
    }
    return true;
}

static bool apply_to_mesh(cb_arena *arena, const setting *given) {
    c2b_options *options = given->options;
    const char *name = given->name;
    if (!strcmp(name, "size") && strchr(given->value, '='))
        CB_PUSH(arena, options->named_sizes, read_named_size(arena, given));
    else if (!strcmp(name, "size"))
        options->size = read_positive(arena, given);
    else if (!strcmp(name, "wavelength"))
        options->wavelength = read_positive(arena, given);
    else if (!strcmp(name, "per-wavelength"))
        options->per_wavelength = read_count(arena, given, 1, MOST_PER_CIRCLE);
    else if (!strcmp(name, "per-circle"))
        options->per_circle = read_count(arena, given, LEAST_PER_CIRCLE, MOST_PER_CIRCLE);
    else if (!strcmp(name, "elements"))
        options->corner_count = 3 + read_choice(arena, given, "tri, quad");
    else if (!strcmp(name, "order"))
        options->order = read_count(arena, given, 1, CB_HIGHEST_MESH_ORDER);
    else
        return false;
    options->mesh_option = cb_format(arena, "%s", name);
    return true;
}

static void apply(cb_arena *arena, void *data) {
    const setting *given = data;
    c2b_options *options = given->options;
    const char *name = given->name;
    if (apply_to_model(arena, given) || apply_to_water(arena, given) || apply_to_mesh(arena, given)) return;
    if (!strcmp(name, "output"))
        CB_PUSH(arena, options->outputs, read_name(arena, given));
    else if (!strcmp(name, "report"))
        options->report = read_name(arena, given);
    else if (!strcmp(name, "format"))
        options->format = cb_named_format(arena, given->value);
    else if (!strcmp(name, "tol"))
        options->tolerance = read_positive(arena, given);
    else if (!strcmp(name, "gap"))
        options->gap = read_positive(arena, given);
    else if (!strcmp(name, "degree"))
        options->degree = read_count(arena, given, 1, HIGHEST_DEGREE);
    else if (!strcmp(name, "patches"))
        options->patches = read_switch(arena, given);
    else if (!strcmp(name, "group-by"))
        options->grouping = (cb_grouping)(CB_BY_NAME + read_choice(arena, given, "name, face, colour, body, model"));
    else if (!strcmp(name, "flip"))
        options->flip = read_switch(arena, given);
    else if (!strcmp(name, "partial"))
        options->partial = read_switch(arena, given);
    else if (!strcmp(name, "imprint"))
        options->imprint = read_switch(arena, given);
    else if (!strcmp(name, "union"))
        options->unite = read_switch(arena, given);
    else if (!strcmp(name, "retrim"))
        options->retrim = read_switch(arena, given);
    else if (!strcmp(name, "threads"))
        options->threads = read_count(arena, given, 1, MOST_THREADS);
    else
        cb_fail(arena, C2B_ERROR_USAGE, "there is no option '%s'", name);
}

c2b_status c2b_options_set(c2b_options *options, const char *name, const char *value, c2b_error *error) {
    return cb_try(options->arena, apply, &(setting){options, name ? name : "", value ? value : ""}, error);
}

void c2b_options_set_progress(c2b_options *options, c2b_progress_function *progress, void *data) {
    options->progress = progress;
    options->progress_data = data;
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
