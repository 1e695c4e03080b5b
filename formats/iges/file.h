// An IGES file as a list of entities, and the reading of their parameters.
#ifndef CB_IGES_FILE_H
#define CB_IGES_FILE_H

#include "formats/reader.h"

typedef enum cb_iges_type {
    CB_IGES_ARC = 100,
    CB_IGES_COMPOSITE = 102,
    CB_IGES_CONIC = 104,
    CB_IGES_POLYLINE = 106,
    CB_IGES_PLANE = 108,
    CB_IGES_LINE = 110,
    CB_IGES_SPLINE_CURVE = 112,
    CB_IGES_SPLINE_SURFACE = 114,
    CB_IGES_POINT = 116,
    CB_IGES_RULED = 118,
    CB_IGES_REVOLUTION = 120,
    CB_IGES_EXTRUSION = 122,
    CB_IGES_DIRECTION = 123,
    CB_IGES_MATRIX = 124,
    CB_IGES_NURBS_CURVE = 126,
    CB_IGES_NURBS_SURFACE = 128,
    CB_IGES_OFFSET_CURVE = 130,
    CB_IGES_CONNECT_POINT = 132,
    CB_IGES_OFFSET_SURFACE = 140,
    CB_IGES_BOUNDARY = 141,
    CB_IGES_CURVE_ON_SURFACE = 142,
    CB_IGES_BOUNDED = 143,
    CB_IGES_TRIMMED = 144,
    CB_IGES_ASSEMBLY = 184,
    CB_IGES_SOLID = 186,
    CB_IGES_PLANE_SURFACE = 190,
    CB_IGES_CYLINDER = 192,
    CB_IGES_CONE = 194,
    CB_IGES_SPHERE = 196,
    CB_IGES_TORUS = 198,
    CB_IGES_SUBFIGURE = 308,
    CB_IGES_COLOUR = 314,
    CB_IGES_GROUP = 402,
    CB_IGES_PROPERTY = 406,
    CB_IGES_INSTANCE = 408,
    CB_IGES_SOLID_INSTANCE = 430,
    CB_IGES_VERTICES = 502,
    CB_IGES_EDGES = 504,
    CB_IGES_LOOP = 508,
    CB_IGES_FACE = 510,
    CB_IGES_SHELL = 514
} cb_iges_type;

// What an entity is for.
enum { CB_IGES_USE_ANNOTATION = 1, CB_IGES_USE_CONSTRUCTION = 6 };

// The longest chain of references.
enum { CB_IGES_DEEPEST = 64 };

typedef struct cb_iges_entity {
    int number; // of its first directory line, by which others point to it
    int type, form, level, matrix, colour, use;
    bool blanked;
    bool governs;      // its blanking holds for its members too
    bool dependent;    // it claims to exist only as a part of another
    const char *label; // eight columns
    int subscript;     // of the label
    const char *parameters, *parameters_end;
    // The reader's notes.
    bool owned;   // it is the surface of a face, or a part of a shell or solid, and never stands for itself
    bool grouped; // it is a member of a group, subfigure or assembly
    bool read;
    bool open;         // it is being read, so a reference to it is a cycle
    int visit;         // the last instance in which it was met
    const void *cache; // what it has been turned into
} cb_iges_entity;

typedef struct cb_iges_file {
    cb_arena *arena; // for all that is read from it
    const char *path;
    cb_iges_entity *entities;
    int count;
    char delimiter, terminator;
    double unit;          // in metres
    const char *exporter; // or NULL
    int depth;            // how many entities are open
    int edge_count;       // in the edge lists read so far
} cb_iges_file;

// The file's text and list of entities go into `scratch`.
cb_iges_file cb_iges_open(cb_arena *arena, cb_arena *scratch, const cb_source *source);
// NULL if no entity starts at that directory line.
cb_iges_entity *cb_iges_find(const cb_iges_file *file, int number);

// A cursor in the parameters of an entity. Beyond the last one, all have their default.
typedef struct cb_iges_record {
    cb_iges_file *file;
    cb_iges_entity *entity; // NULL in the global section
    const char *at, *end;
    int index; // of the parameter last read
    bool ended;
} cb_iges_record;

// Stands after the type number, and marks the entity as read.
cb_iges_record cb_iges_parameters(cb_iges_file *file, cb_iges_entity *entity);
// Fails with C2B_ERROR_INPUT and "entity 126 at D17: cause".
_Noreturn void cb_iges_fail(const cb_iges_record *record, const char *format, ...) CB_PRINTF(2);

double cb_iges_real_or(cb_iges_record *record, double fallback);
double cb_iges_real(cb_iges_record *record);
cb_vec3 cb_iges_vector(cb_iges_record *record);
// Fails if the record ends early, as it does unless it has at least `count` more parameters.
void cb_iges_expect(const cb_iges_record *record, double count);
double *cb_iges_reals(cb_arena *arena, cb_iges_record *record, int count);
cb_vec3 *cb_iges_vectors(cb_arena *arena, cb_iges_record *record, int count);
int cb_iges_integer(cb_iges_record *record);
// The length of a list that follows.
int cb_iges_count(cb_iges_record *record);
// UTF-8 without blanks around it; NULL if nothing else is left.
const char *cb_iges_string(cb_iges_record *record);
void cb_iges_skip(cb_iges_record *record, int count);
// NULL for the pointer 0.
cb_iges_entity *cb_iges_optional(cb_iges_record *record);
cb_iges_entity *cb_iges_pointer(cb_iges_record *record);
// The parameters of the entity pointed to, which must have this type.
cb_iges_record cb_iges_follow(cb_iges_record *record, cb_iges_type type);

typedef const void *cb_iges_builder(cb_iges_record *record);
// What `build` makes of an entity, made only once. A failure gets the entity's name, if it has none yet.
const void *cb_iges_build(cb_iges_file *file, cb_iges_entity *entity, cb_iges_builder *build);
// Whether a message starts with the name of an entity, as those of cb_iges_fail do.
bool cb_iges_names_entity(const char *message);

// The map of a 124 and of those that follow it in a chain; the identity for the pointer 0.
cb_affine cb_iges_matrix(const cb_iges_record *user, int number);
// The entity's own matrix.
cb_affine cb_iges_placement(const cb_iges_record *record);

#endif
