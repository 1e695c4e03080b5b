#include "formats/iges/census.h"

#include "base/sets.h"
#include "formats/iges/faces.h"

typedef struct kind {
    int type;
    const char *name;
} kind;

static const kind known[] = {{0, "null"},
                             {100, "circular arc"},
                             {102, "composite curve"},
                             {104, "conic arc"},
                             {106, "copious data"},
                             {108, "plane"},
                             {110, "line"},
                             {112, "spline curve"},
                             {114, "spline surface"},
                             {116, "point"},
                             {118, "ruled surface"},
                             {120, "surface of revolution"},
                             {122, "tabulated cylinder"},
                             {123, "direction"},
                             {124, "matrix"},
                             {126, "B-spline curve"},
                             {128, "B-spline surface"},
                             {130, "offset curve"},
                             {140, "offset surface"},
                             {141, "boundary"},
                             {142, "curve on surface"},
                             {143, "bounded surface"},
                             {144, "trimmed surface"},
                             {184, "solid assembly"},
                             {186, "solid"},
                             {190, "plane surface"},
                             {192, "cylinder"},
                             {194, "cone"},
                             {196, "sphere"},
                             {198, "torus"},
                             {212, "note"},
                             {308, "subfigure"},
                             {314, "colour"},
                             {402, "group"},
                             {404, "drawing"},
                             {406, "property"},
                             {408, "subfigure instance"},
                             {410, "view"},
                             {430, "solid instance"},
                             {502, "vertex list"},
                             {504, "edge list"},
                             {508, "loop"},
                             {510, "face"},
                             {514, "shell"}};

static const kind unsupported[] = {{136, "finite element"},
                                   {150, "CSG block"},
                                   {152, "CSG wedge"},
                                   {154, "CSG cylinder"},
                                   {156, "CSG cone"},
                                   {158, "CSG sphere"},
                                   {160, "CSG torus"},
                                   {162, "CSG solid of revolution"},
                                   {164, "CSG extrusion"},
                                   {168, "CSG ellipsoid"},
                                   {180, "Boolean tree"},
                                   {182, "selected component"},
                                   {412, "rectangular array"},
                                   {414, "circular array"},
                                   {416, "reference to another file"},
                                   {420, "network subfigure instance"}};

static const char *name_in(const kind *kinds, int count, int type) {
    for (int i = 0; i < count; i++)
        if (kinds[i].type == type) return kinds[i].name;
    return NULL;
}

const char *cb_iges_unsupported(const cb_iges_entity *entity) {
    enum { FIRST_PRIVATE = 5001 };
    if (entity->type >= FIRST_PRIVATE) return "type of the exporter's own";
    return name_in(unsupported, CB_COUNT(unsupported), entity->type);
}

bool cb_iges_is_unread_shape(const cb_iges_entity *entity) {
    enum { FINITE_ELEMENT = 136, NETWORK_INSTANCE = 420 };
    return entity->type != FINITE_ELEMENT && entity->type != NETWORK_INSTANCE &&
           name_in(unsupported, CB_COUNT(unsupported), entity->type);
}

static bool is_plain_group(const cb_iges_entity *entity) {
    int form = entity->form;
    return entity->type == CB_IGES_GROUP && (form == 1 || form == 7 || form == 14 || form == 15);
}

bool cb_iges_bears_faces(const cb_iges_entity *entity) {
    switch (entity->type) {
    case CB_IGES_BOUNDED:
    case CB_IGES_TRIMMED:
    case CB_IGES_ASSEMBLY:
    case CB_IGES_SOLID:
    case CB_IGES_INSTANCE:
    case CB_IGES_SOLID_INSTANCE:
    case CB_IGES_FACE:
    case CB_IGES_SHELL:
        return true;
    case CB_IGES_GROUP:
        return is_plain_group(entity) || entity->form == CB_IGES_SINGLE_PARENT;
    default:
        return cb_iges_is_surface(entity->type);
    }
}

typedef struct owner {
    cb_iges_file *file;
    cb_iges_entity *entity;
} owner;

// Marks `count` entities, skipping `between` parameters after each pointer. A bad pointer is reported when it is used.
static void own(cb_iges_record *record, int count, int between, bool part) {
    for (int i = 0; i < count && !record->ended; i++) {
        cb_iges_entity *entity = cb_iges_find(record->file, cb_iges_integer(record));
        if (entity) *(part ? &entity->owned : &entity->grouped) = true;
        cb_iges_skip(record, between);
    }
}

// How many parameters precede the pointer to the only part, or -1.
static int only_part(int type) {
    if (type == CB_IGES_TRIMMED || type == CB_IGES_FACE || type == CB_IGES_SOLID_INSTANCE) return 0;
    return type == CB_IGES_BOUNDED ? 1 : type == CB_IGES_OFFSET_SURFACE ? 4 : -1;
}

static void mark_parts(cb_arena *arena, void *data) {
    (void)arena;
    const owner *job = data;
    int type = job->entity->type;
    cb_iges_record record = cb_iges_parameters(job->file, job->entity);
    if (only_part(type) >= 0) {
        cb_iges_skip(&record, only_part(type));
        own(&record, 1, 0, true);
    } else if (type == CB_IGES_CURVE_ON_SURFACE || type == CB_IGES_BOUNDARY) {
        // A curve may also be drawn on a surface that stands alone.
        cb_iges_skip(&record, type == CB_IGES_BOUNDARY ? 2 : 1);
        cb_iges_entity *surface = cb_iges_pointer(&record);
        surface->owned |= surface->dependent && cb_iges_is_surface(surface->type);
    } else if (type == CB_IGES_SOLID) {
        own(&record, 1, 1, true);
        own(&record, cb_iges_count(&record), 1, true);
    } else if (type == CB_IGES_GROUP && job->entity->form == CB_IGES_SINGLE_PARENT) {
        cb_iges_skip(&record, 1);
        own(&record, cb_iges_count(&record) + 1, 0, true);
    } else {
        if (type == CB_IGES_SUBFIGURE) cb_iges_skip(&record, 2);
        bool part = type == CB_IGES_SHELL;
        own(&record, cb_iges_count(&record), part, part);
    }
}

void cb_iges_mark_owned(cb_iges_file *file) {
    for (int i = 0; i < file->count; i++) {
        owner job = {file, &file->entities[i]};
        int type = job.entity->type;
        bool has_parts = only_part(type) >= 0 || type == CB_IGES_CURVE_ON_SURFACE || type == CB_IGES_BOUNDARY ||
                         type == CB_IGES_SUBFIGURE ||
                         (cb_iges_bears_faces(job.entity) && !cb_iges_is_surface(type) && type != CB_IGES_INSTANCE);
        // A failure here comes again, and is reported, when the entity is read.
        if (has_parts) (void)cb_try(file->arena, mark_parts, &job, NULL);
        job.entity->read = false;
    }
}

void cb_iges_tally(const cb_iges_file *file, cb_faces *faces) {
    cb_arena *scratch = cb_arena_child(file->arena);
    cb_ranking types = {0};
    CB_LIST(cb_tally) counts = {0};
    for (int i = 0; i < file->count; i++) {
        const cb_iges_entity *entity = &file->entities[i];
        int k = 0;
        while (k < types.count && types.items[k].key != entity->type) k++;
        if (k == types.count) {
            CB_PUSH(scratch, types, (cb_ranked){entity->type, k});
            CB_PUSH(scratch, counts, (cb_tally){0});
        }
        ++*(entity->read ? &counts.items[k].read : &counts.items[k].skipped);
    }
    cb_sort_ranked(types.items, types.count);
    for (int i = 0; i < types.count; i++) {
        int type = (int)types.items[i].key;
        const char *name = name_in(known, CB_COUNT(known), type);
        if (!name) name = name_in(unsupported, CB_COUNT(unsupported), type);
        cb_tally tally = counts.items[types.items[i].index];
        tally.kind = cb_format(file->arena, "%d%s%s", type, name ? " " : "", name ? name : "");
        CB_PUSH(file->arena, faces->tallies, tally);
    }
    cb_arena_free(scratch);
}
