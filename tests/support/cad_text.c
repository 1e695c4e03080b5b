#include "support/cad_text.h"

#include "formats/source.h"
#include "formats/table.h"
#include "support/files.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

typedef CB_LIST(const char *) strings;
typedef CB_LIST(char) letters;

static void put(cb_arena *arena, letters *out, const char *text) {
    for (; *text; text++) CB_PUSH(arena, *out, *text);
}

static const char *finished(cb_arena *arena, letters out) {
    CB_PUSH(arena, out, '\0');
    return out.items;
}

// scripts/fuzz collects these files as seeds.
static const char *kept(cb_arena *arena, const char *format, letters out) {
    const char *text = finished(arena, out), *folder = getenv("CAD2BEM_SEEDS");
    if (folder)
        put_file(cb_format(arena, "%s/%s/%08lx", folder, format, crc32(0, (const Bytef *)text, (uInt)out.count)), text);
    return text;
}

// Returns the text up to the closing bracket, with references in the place of the entities within.
static const char *hoist(cb_arena *arena, const char **at, bool step, strings *entities) {
    letters out = {0};
    while (**at && **at != ']') {
        char next = *(*at)++;
        if (next != '[') {
            CB_PUSH(arena, out, next);
            continue;
        }
        const char *entity = hoist(arena, at, step, entities);
        ck_assert_int_eq(*(*at)++, ']');
        int index = 0;
        while (index < entities->count && strcmp(entities->items[index], entity) != 0) index++;
        if (index == entities->count) CB_PUSH(arena, *entities, entity);
        put(arena, &out, cb_format(arena, "%s%d", step ? "#" : "", step ? index + 1 : 2 * index + 1));
    }
    return finished(arena, out);
}

static long directory_field(const char *entity, const char *key) {
    const char *found = strstr(entity, key);
    return found ? strtol(found + strlen(key), NULL, 10) : 0;
}

// Breaks the text after commas into lines of a section, each with `tail` before the letter.
static void put_lines(cb_arena *arena, letters *out, const char *text, const char *tail, char section, int *count) {
    int width = 72 - (int)strlen(tail);
    while (*text) {
        int length = (int)strnlen(text, (size_t)width);
        while (text[length] && text[length - 1] != ',') length--;
        put(arena, out, cb_format(arena, "%-*.*s%s%c%7d\n", width, length, text, tail, section, ++*count));
        text += length;
    }
}

const char *iges_text(cb_arena *arena, const char *global, const char *shorthand) {
    strings entities = {0};
    hoist(arena, &shorthand, false, &entities);
    letters out = {0}, parameters = {0};
    int starts = 0, globals = 0, directories = 0, lines = 0, ends = 0;
    put_lines(arena, &out, "A test", "", 'S', &starts);
    put_lines(arena, &out, global ? global : "1H,,1H;,,,,,,,,,,,1.,2,2HMM;", "", 'G', &globals);
    for (int i = 0; i < entities.count; i++) {
        const char *entity = entities.items[i];
        long type = strtol(entity, NULL, 10);
        int first = lines + 1;
        put_lines(arena, &parameters, cb_format(arena, "%.*s;", (int)strcspn(entity, " "), entity),
                  cb_format(arena, "%8d", 2 * i + 1), 'P', &lines);
        const char *upper = cb_format(arena, "%8ld%8d%8ld%16ld%16ld%8s%08ld", type, first,
                                      directory_field(entity, " structure="), directory_field(entity, " level="),
                                      directory_field(entity, " matrix="), "", directory_field(entity, " status="));
        const char *lower = cb_format(arena, "%8ld%16ld%8d%8ld", type, directory_field(entity, " colour="),
                                      lines + 1 - first, directory_field(entity, " form="));
        put_lines(arena, &out, upper, "", 'D', &directories);
        put_lines(arena, &out, lower, "", 'D', &directories);
    }
    put(arena, &out, finished(arena, parameters));
    put_lines(arena, &out, cb_format(arena, "S%7dG%7dD%7dP%7d", starts, globals, directories, lines), "", 'T', &ends);
    return kept(arena, "iges", out);
}

const char *step_text(cb_arena *arena, const char *shorthand) {
    strings entities = {0};
    hoist(arena, &shorthand, true, &entities);
    letters out = {0};
    put(arena, &out, "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n");
    for (int i = 0; i < entities.count; i++) put(arena, &out, cb_format(arena, "#%d=%s;\n", i + 1, entities.items[i]));
    put(arena, &out, "ENDSEC;\nEND-ISO-10303-21;\n");
    return kept(arena, "step", out);
}

const char *sample_text(cb_arena *arena, const char *name) {
    return get_file(arena, cb_format(arena, "%s/samples/%s", SOURCE_DIR, name));
}

const char *replaced(cb_arena *arena, const char *text, const char *old, const char *fresh) {
    ck_assert_msg(strstr(text, old), "there is no '%s' to replace", old);
    letters out = {0};
    for (const char *found; (found = strstr(text, old)); text = found + strlen(old))
        put(arena, &out, cb_format(arena, "%.*s%s", (int)(found - text), text, fresh));
    put(arena, &out, text);
    return finished(arena, out);
}

const cb_faces *read_cad_bytes(cb_arena *arena, const void *bytes, size_t length) {
    cb_source source = cb_source_from_memory(arena, "model", bytes, length);
    const cb_faces *faces = cb_input_format(arena, &source)->read(arena, &source);
    if (faces->lost.count) cb_fail(arena, C2B_ERROR_INPUT, "%s", faces->lost.items[0]);
    return faces;
}

const cb_faces *read_cad(cb_arena *arena, const char *text) {
    return read_cad_bytes(arena, text, strlen(text));
}

typedef struct content {
    const void *bytes;
    size_t length;
} content;

static void read_content(cb_arena *arena, void *data) {
    const content *file = data;
    read_cad_bytes(arena, file->bytes, file->length);
}

void assert_bytes_refused(cb_arena *arena, const void *bytes, size_t length, const char *cause) {
    c2b_error error = {0};
    c2b_status status = cb_try(arena, read_content, &(content){bytes, length}, &error);
    ck_assert_msg(status == C2B_ERROR_INPUT && !strncmp(error.message, "model: ", strlen("model: ")) &&
                      strstr(error.message, cause),
                  "expected '%s', but got status %d: %s", cause, status, error.message);
}

void assert_refused(cb_arena *arena, const char *text, const char *cause) {
    assert_bytes_refused(arena, text, strlen(text), cause);
}

void assert_warned(const cb_arena *arena, const char *part) {
    bool found = false;
    for (int i = 0; i < cb_warning_count(arena); i++) found |= strstr(cb_warning(arena, i), part) != NULL;
    ck_assert_msg(found, "no warning holds '%s'", part);
}
