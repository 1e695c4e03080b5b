// A STEP file (ISO 10303-21) as a table of entities, whose attributes are parsed when first asked for.
//
// Everything here fails with C2B_ERROR_INPUT and a bare cause; cb_step_try adds the file and the entities being read.
#ifndef CB_STEP_FILE_H
#define CB_STEP_FILE_H

#include "formats/reader.h"
#include "formats/step/schema.h"

typedef enum cb_step_form {
    STEP_UNSET, // $, * or left out
    STEP_NUMBER,
    STEP_STRING,
    STEP_WORD, // an enumeration, without its points
    STEP_REFERENCE,
    STEP_LIST
} cb_step_form;

// A typed value, such as LENGTH_MEASURE(1.), is the value inside.
typedef struct cb_step_value {
    cb_step_form form;
    int count; // of items, or of bytes
    union {
        double number;
        long long id;
        const char *text;
        const struct cb_step_value *items;
    };
} cb_step_value;

// A type name as the file has it.
typedef struct cb_step_kind {
    const char *name;
    size_t length;
    cb_step_type type;
} cb_step_kind;

typedef struct cb_step_entity {
    long long id;
    int offset; // in the text, after the equals sign
    int kind;   // of a complex instance, that of its richest part
    cb_step_type type;
    bool used;
    const cb_step_value *attributes;
    const void *converted; // kept by the module that reads this type
} cb_step_entity;

// Deeper nesting, of lists or of entities, is taken for a cycle.
enum { CB_STEP_MAX_DEPTH = 100 };

typedef struct cb_step_file {
    cb_arena *arena;   // for results
    cb_arena *scratch; // for what goes when reading ends
    const char *path;
    const char *text, *end;           // without line ends, which mean nothing even inside a token
    const char *header_name;          // the attributes of FILE_NAME, or NULL
    CB_LIST(cb_step_entity) entities; // by rising id
    CB_LIST(cb_step_kind) kinds;
    const int *index_of_id;                         // plus one; NULL if the ids are too sparse for a table
    CB_LIST(cb_step_value) pending;                 // the items of the lists that are being parsed
    const cb_step_entity *trail[CB_STEP_MAX_DEPTH]; // the entities being read, outermost first
    int depth;
    double angle_unit; // in radians, of the representation being read
} cb_step_file;

// index.c

// Its messages name the file and the line.
cb_step_file *cb_step_open(cb_arena *arena, const cb_source *source);
// After any blanks and comments; the text must end in a NUL.
const char *cb_step_skip_blanks(const char *cursor);
// After the string that opens at the cursor; at the NUL if it never closes.
const char *cb_step_skip_string(const char *cursor);
// After the keyword at the cursor, if there is one.
const char *cb_step_skip_keyword(const char *cursor);
// After the bracket that closes the one at the cursor; at the NUL or semicolon that comes first.
const char *cb_step_skip_list(const char *cursor);

// values.c

// NULL unless the value refers to an entity of this type or a subtype; STEP_UNKNOWN allows all.
cb_step_entity *cb_step_find(const cb_step_file *file, cb_step_value value, cb_step_type type);
// The same, but fails instead.
cb_step_entity *cb_step_get(cb_step_file *file, cb_step_value value, cb_step_type type);
// Inherited attributes first, for a complex instance too, and as many as the schema gives the entity's type.
const cb_step_value *cb_step_attributes(cb_step_file *file, cb_step_entity *entity);
// The list of the own attributes of one part of a complex instance; unset if it has none of that name.
cb_step_value cb_step_part(cb_step_file *file, const cb_step_entity *entity, const char *name);
// The list that opens at the cursor.
cb_step_value cb_step_parse_list(cb_step_file *file, const char *cursor);
// The numbers of a CARTESIAN_POINT or DIRECTION.
cb_vec3 cb_step_coordinates(cb_step_file *file, cb_step_entity *entity);

double cb_step_number(cb_step_file *file, cb_step_value value);
// A whole number from 0 to `most`.
int cb_step_count(cb_step_file *file, cb_step_value value, int most);
// Only .F. is false.
bool cb_step_flag(cb_step_file *file, cb_step_value value);
cb_step_value cb_step_list(cb_step_file *file, cb_step_value value);
bool cb_step_word_is(cb_step_value value, const char *word);

// Puts the entity on the trail, until cb_step_leave, and returns its attributes.
const cb_step_value *cb_step_enter(cb_step_file *file, cb_step_entity *entity);
// Returns NULL if `work` succeeds, and otherwise "PATH: entities: cause".
const char *cb_step_try(cb_step_file *file, void (*work)(cb_arena *arena, void *data), void *data);
// "#12 (CIRCLE)"
const char *cb_step_label(const cb_step_file *file, const cb_step_entity *entity);

#define CB_STEP_FAIL(file, ...) cb_fail((file)->arena, C2B_ERROR_INPUT, __VA_ARGS__)

static inline void cb_step_leave(cb_step_file *file) {
    file->depth--;
}
static inline bool cb_step_is(const cb_step_entity *entity, cb_step_type type) {
    return entity->type == type || cb_step_derives(entity->type, type);
}
static inline int cb_step_index(const cb_step_file *file, const cb_step_entity *entity) {
    return (int)(entity - file->entities.items);
}

// strings.c

// Decoded to UTF-8 and without blanks round it; NULL if nothing is left or the value is no string.
const char *cb_step_string(cb_arena *arena, cb_step_value value);

#endif
