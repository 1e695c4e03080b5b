// Lines, errors, warnings and JSON, as every command prints them.
#include "cli/cli.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

// Lengths below this share of the tolerance are rounding.
static const double NOISE = 1e-4;
enum { LONGEST_LINE = 8192, MOST_WARNINGS = 20 };

void cli_line(FILE *stream, const char *format, ...) {
    char line[LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f') *c = '?';
    fprintf(stream, "%s\n", line);
}

static bool print_object(json_t *object) {
    char *text = json_dumps(object, JSON_INDENT(2));
    json_decref(object);
    if (!text) return false;
    puts(text);
    free(text);
    return true;
}

int cli_fail(const cli_call *call, const c2b_error *error) {
    int status = error->status == C2B_ERROR_MEMORY ? C2B_ERROR_GEOMETRY : (int)error->status;
    cli_line(stderr, "cad2bem: error: %s", error->message);
    if (call->json) print_object(json_pack("{so si}", "error", cli_json_text(error->message), "status", status));
    return status;
}

int cli_fail_as(const cli_call *call, c2b_status status, const char *format, ...) {
    c2b_error error = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.message, sizeof error.message, format, arguments);
    va_end(arguments);
    return cli_fail(call, &error);
}

int cli_fail_memory(const cli_call *call) {
    return cli_fail(call, &(c2b_error){C2B_ERROR_MEMORY, "out of memory"});
}

void cli_warn(const json_t *warnings) {
    size_t count = json_array_size(warnings);
    for (size_t i = 0; i < count && i < MOST_WARNINGS; i++)
        cli_line(stderr, "cad2bem: warning: %s", json_string_value(json_array_get(warnings, i)));
    if (count > MOST_WARNINGS) cli_line(stderr, "cad2bem: warning: %zu more; --json lists all", count - MOST_WARNINGS);
}

int cli_print_json(const cli_call *call, json_t *object) {
    return print_object(object) ? 0 : cli_fail_memory(call);
}

json_t *cli_json_text(const char *text) {
    if (!text) return json_null();
    json_t *string = json_string(text);
    if (string) return string;
    // It is not UTF-8, which a path need not be.
    char *ascii = strdup(text);
    for (char *c = ascii; c && *c; c++)
        if ((unsigned char)*c > 0x7f) *c = '?';
    string = json_string(ascii);
    free(ascii);
    return string;
}

json_t *cli_json_point(const double point[3]) {
    return json_pack("[fff]", point[0], point[1], point[2]);
}

json_t *cli_json_append(json_t *array, json_t *item) {
    if (!json_array_append_new(array, item)) return array;
    json_decref(array);
    return NULL;
}

json_t *cli_json_set(json_t *object, const char *key, json_t *value) {
    if (!json_object_set_new(object, key, value)) return object;
    json_decref(object);
    return NULL;
}

double cli_plain(double length, double tolerance) {
    return fabs(length) < NOISE * tolerance ? 0 : length;
}

const char *cli_plural(int count) {
    return count == 1 ? "" : "s";
}
