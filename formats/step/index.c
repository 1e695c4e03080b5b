// Finds where each entity starts, and its type, in one pass over the text.
#include "formats/step/file.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

// A table from id to entity may have this many slots for each entity; sparser ids are found by bisection.
enum { SLOTS_PER_ENTITY = 16, MAX_ID_DIGITS = 18, MAX_KINDS = 4096, KIND_SLOTS = 2 * MAX_KINDS };
// The NULs after the text, which is searched so many bytes at a time.
enum { PADDING = 16 };
// Bytes for each entity, on the short side.
enum { USUAL_ENTITY = 48 };

typedef struct scanner {
    cb_step_file *file;
    const cb_source *source;
    short kind_in_slot[KIND_SLOTS]; // plus one
    int last_kind;                  // that of the entity before, which most share
} scanner;

const char *cb_step_skip_blanks(const char *cursor) {
    for (;;) {
        while (*cursor && (unsigned char)*cursor <= ' ') cursor++;
        if (cursor[0] != '/' || cursor[1] != '*') return cursor;
        const char *close = strstr(cursor + 2, "*/");
        cursor = close ? close + 2 : cursor + strlen(cursor);
    }
}

// Whether the apostrophe after \S\ is the character that it shifts. It is not in a path such as 'C:\S\', nor if
// doubled.
static bool is_shifted_apostrophe(const char *escape) {
    if (strncmp(escape, "\\S\\'", 4)) return false;
    size_t apostrophes = strspn(escape + 3, "'");
    const char *next = cb_step_skip_blanks(escape + 3 + apostrophes);
    return (*next == ',' || *next == ')') == (apostrophes % 2 == 0);
}

const char *cb_step_skip_string(const char *cursor) {
    for (cursor++; *cursor; cursor++) {
        if (*cursor == '\\' && is_shifted_apostrophe(cursor))
            cursor += 3;
        else if (*cursor == '\'' && *++cursor != '\'')
            break;
    }
    return cursor;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_letter(char c) {
    return ((c | ' ') >= 'a' && (c | ' ') <= 'z') || c == '_' || c == '!';
}

const char *cb_step_skip_keyword(const char *cursor) {
    if (!is_letter(*cursor)) return cursor;
    while (is_letter(*cursor) || is_digit(*cursor) || *cursor == '-') cursor++;
    return cursor;
}

static const char *skip_token(const char *cursor) {
    if (*cursor == '\'') return cb_step_skip_string(cursor);
    return cursor[0] == '/' && cursor[1] == '*' ? cb_step_skip_blanks(cursor) : cursor + 1;
}

const char *cb_step_skip_list(const char *cursor) {
    int depth = 0;
    do {
        cursor += strcspn(cursor, "()';/");
        if (!*cursor || *cursor == ';') break;
        depth += (*cursor == '(') - (*cursor == ')');
        cursor = skip_token(cursor);
    } while (depth > 0);
    return cursor;
}

static _Noreturn void fail_at(const scanner *scan, const char *place, const char *cause) {
    int line = 1;
    const char *original = scan->source->text;
    for (const char *kept = scan->file->text; kept <= place && kept < scan->file->end; original++) {
        line += *original == '\n';
        kept += *original != '\n' && *original != '\0';
    }
    CB_STEP_FAIL(scan->file, "%s: line %d: %s", scan->file->path, line, cause);
}

static _Noreturn void fail_cut_off(const scanner *scan) {
    fail_at(scan, scan->file->end, "the file is cut off: it ends inside a section");
}

// The next semicolon, apostrophe, slash, equals sign or NUL. The text is padded for this.
static const char *next_mark(const char *cursor) {
    typedef signed char bytes __attribute__((vector_size(PADDING)));
    for (;; cursor += PADDING) {
        bytes text;
        memcpy(&text, cursor, PADDING);
        bytes marks = (text == ';') | (text == '\'') | (text == '/') | (text == '=') | (text == 0);
        uint64_t halves[2];
        memcpy(halves, &marks, PADDING);
        if (!(halves[0] | halves[1])) continue;
        uint64_t first = halves[0] ? halves[0] : halves[1];
        int bit = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_clzll(first) : __builtin_ctzll(first);
        return cursor + (halves[0] ? 0 : 8) + bit / 8;
    }
}

// After the semicolon that ends the statement.
static const char *skip_statement(const scanner *scan, const char *cursor) {
    for (;;) {
        cursor = next_mark(cursor);
        if (*cursor == ';') return cursor + 1;
        if (*cursor == '=') fail_at(scan, cursor, "a semicolon or an apostrophe is missing before this entity");
        if (!*cursor) fail_cut_off(scan);
        cursor = skip_token(cursor);
    }
}

static int intern_kind(scanner *scan, const char *name, const char *end) {
    cb_step_file *file = scan->file;
    size_t length = (size_t)(end - name);
    uint32_t slot = (uint32_t)length;
    for (size_t i = 0; i < length; i += 2) slot = slot * 33 + ((unsigned char)name[i] & 31U);
    for (slot %= KIND_SLOTS; scan->kind_in_slot[slot]; slot = (slot + 1) % KIND_SLOTS) {
        const cb_step_kind *known = &file->kinds.items[scan->kind_in_slot[slot] - 1];
        if (known->length == length && (!memcmp(known->name, name, length) || !strncasecmp(known->name, name, length)))
            return scan->kind_in_slot[slot] - 1;
    }
    if (file->kinds.count == MAX_KINDS) fail_at(scan, name, "there are more entity types than STEP has");
    char *upper = CB_NEW(file->arena, char, length + 1);
    for (size_t i = 0; i < length; i++) upper[i] = (char)(name[i] >= 'a' ? name[i] - 'a' + 'A' : name[i]);
    CB_PUSH(file->scratch, file->kinds, (cb_step_kind){upper, length, cb_step_type_named(upper)});
    scan->kind_in_slot[slot] = (short)file->kinds.count;
    return file->kinds.count - 1;
}

// Finds the type of the entity at the cursor, and returns a place between two of its tokens.
static const char *classify(scanner *scan, const char *cursor, cb_step_entity *entity) {
    const cb_step_file *file = scan->file;
    size_t length = file->kinds.count ? file->kinds.items[scan->last_kind].length : 0;
    if (length && (size_t)(file->end - cursor) > length && (cursor[length] == '(' || cursor[length] == ' ') &&
        !memcmp(cursor, file->kinds.items[scan->last_kind].name, length)) {
        entity->kind = scan->last_kind;
        entity->type = file->kinds.items[entity->kind].type;
        return cursor + length;
    }
    bool complex = *cursor == '(';
    entity->kind = -1;
    for (cursor += complex;; cursor = cb_step_skip_list(cursor)) {
        const char *name = cb_step_skip_blanks(cursor);
        cursor = cb_step_skip_keyword(name);
        if (cursor == name) break;
        int kind = intern_kind(scan, name, cursor);
        scan->last_kind = kind;
        cb_step_type type = file->kinds.items[kind].type;
        if (entity->kind < 0 || cb_step_richer(entity->type, type) != entity->type) {
            entity->kind = kind;
            entity->type = type;
        }
        if (!complex) break;
    }
    if (!*cursor) fail_cut_off(scan);
    if (entity->kind < 0) fail_at(scan, cursor, "the entity has no type");
    return cursor;
}

static const char *index_entity(scanner *scan, const char *start) {
    cb_step_entity entity = {0};
    const char *cursor = start + 1;
    for (; is_digit(*cursor) && cursor - start <= MAX_ID_DIGITS; cursor++) entity.id = entity.id * 10 + (*cursor - '0');
    bool numbered = cursor > start + 1;
    cursor = cb_step_skip_blanks(cursor);
    if (!*cursor) fail_cut_off(scan);
    if (!numbered || *cursor != '=') fail_at(scan, start, "an entity must start like #12=");
    cursor = cb_step_skip_blanks(cursor + 1);
    entity.offset = (int)(cursor - scan->file->text);
    cursor = classify(scan, cursor, &entity);
    CB_PUSH(scan->file->scratch, scan->file->entities, entity);
    return skip_statement(scan, cursor);
}

static bool keyword_is(const char *cursor, const char *keyword) {
    size_t length = strlen(keyword);
    return (size_t)(cb_step_skip_keyword(cursor) - cursor) == length && !strncasecmp(cursor, keyword, length);
}

// The cursor is after the statement that opens the section.
static const char *index_section(scanner *scan, const char *cursor, bool data) {
    for (;;) {
        cursor = cb_step_skip_blanks(cursor);
        if (data && *cursor == '#') {
            cursor = index_entity(scan, cursor);
            continue;
        }
        if (keyword_is(cursor, "ENDSEC")) return skip_statement(scan, cursor);
        if (!strchr(cursor, ';')) fail_cut_off(scan);
        if (data && *cursor != ';') fail_at(scan, cursor, "an entity must start like #12=");
        while (*cursor && *cursor != ';') cursor = skip_token(cursor);
        cursor = skip_statement(scan, cursor);
    }
}

// Exporters leave apostrophes in the header undoubled, so it is searched for its end, and not parsed.
static const char *skip_header(scanner *scan, const char *cursor) {
    for (const char *after = cursor; *cursor; cursor = after > cursor ? after : cursor + 1) {
        after = cb_step_skip_keyword(cursor);
        if (keyword_is(cursor, "FILE_NAME") && !scan->file->header_name)
            scan->file->header_name = cb_step_skip_blanks(after);
        if (keyword_is(cursor, "ENDSEC") && *cb_step_skip_blanks(after) == ';') {
            const char *next = cb_step_skip_blanks(skip_statement(scan, cursor));
            if (cb_step_skip_keyword(next) > next) return next;
        }
    }
    fail_cut_off(scan);
}

static void index_sections(scanner *scan) {
    const char *cursor = skip_header(scan, scan->file->text);
    for (; *cursor && !keyword_is(cursor, "END-ISO-10303-21"); cursor = cb_step_skip_blanks(cursor))
        cursor = index_section(scan, skip_statement(scan, cursor), keyword_is(cursor, "DATA"));
    if (!*cursor) fail_at(scan, cursor, "the file is cut off: END-ISO-10303-21 is missing");
}

static int compare_entities(const void *first, const void *second) {
    const cb_step_entity *a = first, *b = second;
    return a->id != b->id ? (a->id > b->id) - (a->id < b->id) : a->offset - b->offset;
}

static void sort_entities(const scanner *scan) {
    cb_step_file *file = scan->file;
    cb_step_entity *entities = file->entities.items;
    int count = file->entities.count, sorted = 1;
    if (!count) CB_STEP_FAIL(file, "%s: the file has no entities", file->path);
    while (sorted < count && entities[sorted - 1].id < entities[sorted].id) sorted++;
    if (sorted < count) qsort(entities, (size_t)count, sizeof *entities, compare_entities);
    for (int i = 1; i < count; i++)
        if (entities[i].id == entities[i - 1].id)
            fail_at(scan, file->text + entities[i].offset,
                    cb_format(file->scratch, "#%lld is defined twice", entities[i].id));
    if (entities[count - 1].id / SLOTS_PER_ENTITY > count) return;
    int *table = CB_NEW(file->scratch, int, entities[count - 1].id + 1);
    for (int i = 0; i < count; i++) table[entities[i].id] = i + 1;
    file->index_of_id = table;
}

static void join_lines(cb_step_file *file, const cb_source *source) {
    char *out = CB_NEW(file->scratch, char, source->length + PADDING);
    file->text = out;
    for (const char *in = source->text; in < source->text + source->length;) {
        const char *feed = strchr(in, '\n');
        size_t length = feed ? (size_t)(feed - in) : strlen(in);
        memcpy(out, in, length);
        out[length] = '\0';
        out += length;
        in += length + 1;
    }
    file->end = out;
}

cb_step_file *cb_step_open(cb_arena *arena, const cb_source *source) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_step_file *file = CB_NEW(scratch, cb_step_file, 1);
    *file = (cb_step_file){.arena = arena, .scratch = scratch, .path = source->path, .angle_unit = 1};
    join_lines(file, source);
    scanner *scan = CB_NEW(scratch, scanner, 1);
    scan->file = file;
    scan->source = source;
    file->entities.capacity = (int)(source->length / USUAL_ENTITY);
    file->entities.items = CB_NEW(scratch, cb_step_entity, file->entities.capacity);
    index_sections(scan);
    sort_entities(scan);
    return file;
}
