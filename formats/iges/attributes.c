#include "formats/iges/attributes.h"

#include "formats/text.h"

enum { LEVEL_FORM = 3, NAME_FORM = 15, LABEL_WIDTH = 8 };

typedef struct query {
    cb_iges_record record;
    cb_iges_entity *entity;
    const char *name;
    int level;
    cb_vec3 colour;
} query;

static bool ask(void (*question)(cb_arena *, void *), query *job) {
    c2b_error error;
    c2b_status status = cb_try(job->record.file->arena, question, job, &error);
    if (status == C2B_ERROR_MEMORY) cb_fail(job->record.file->arena, status, "%s", error.message);
    return status == C2B_OK;
}

// A list of associativities comes first, then one of properties.
static void find_name(cb_arena *arena, void *data) {
    (void)arena;
    query *job = data;
    cb_iges_skip(&job->record, cb_iges_count(&job->record));
    for (int count = cb_iges_count(&job->record); count > 0 && !job->name; count--) {
        cb_iges_entity *entity = cb_iges_optional(&job->record);
        if (!entity || entity->type != CB_IGES_PROPERTY || entity->form != NAME_FORM) continue;
        cb_iges_record property = cb_iges_parameters(job->record.file, entity);
        cb_iges_skip(&property, 1);
        job->name = cb_iges_string(&property);
    }
}

const char *cb_iges_name(cb_iges_record rest) {
    query job = {.record = rest};
    return !rest.ended && ask(find_name, &job) ? job.name : NULL;
}

const char *cb_iges_label(cb_arena *arena, const cb_iges_entity *entity) {
    const char *text = entity->label, *end = text + LABEL_WIDTH;
    while (text < end && *text == ' ') text++;
    while (text < end && end[-1] == ' ') end--;
    if (text == end || (end - text == 1 && *text == '0')) return NULL;
    const char *label = cb_to_utf8(arena, text, (size_t)(end - text));
    return entity->subscript ? cb_format(arena, "%s %d", label, entity->subscript) : label;
}

static void read_colour(cb_arena *arena, void *data) {
    (void)arena;
    query *job = data;
    cb_iges_record record = cb_iges_parameters(job->record.file, job->entity);
    cb_vec3 percent = cb_iges_vector(&record);
    job->colour =
        (cb_vec3){cb_clamp(percent.x / 100, 0, 1), cb_clamp(percent.y / 100, 0, 1), cb_clamp(percent.z / 100, 0, 1)};
}

bool cb_iges_colour(cb_iges_file *file, const cb_iges_entity *entity, cb_vec3 *colour) {
    static const cb_vec3 numbered[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1},
                                       {1, 1, 0}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}};
    if (entity->colour >= 1 && entity->colour <= CB_COUNT(numbered)) {
        *colour = numbered[entity->colour - 1];
        return true;
    }
    query job = {.record.file = file, .entity = cb_iges_find(file, -entity->colour)};
    if (!job.entity || job.entity->type != CB_IGES_COLOUR || !ask(read_colour, &job)) return false;
    *colour = job.colour;
    return true;
}

static void read_level(cb_arena *arena, void *data) {
    (void)arena;
    query *job = data;
    cb_iges_record record = cb_iges_parameters(job->record.file, job->entity);
    cb_iges_skip(&record, 1);
    // Some writers leave the number 0, and put the property on the level instead.
    job->level = cb_iges_integer(&record);
    if (!job->level) job->level = job->entity->level;
    job->name = cb_iges_string(&record);
}

cb_iges_levels cb_iges_named_levels(cb_iges_file *file) {
    cb_iges_levels levels = {0};
    for (int i = 0; i < file->count; i++) {
        query job = {.record.file = file, .entity = &file->entities[i]};
        if (job.entity->type == CB_IGES_PROPERTY && job.entity->form == LEVEL_FORM && ask(read_level, &job) && job.name)
            CB_PUSH(file->arena, levels, (cb_iges_level){job.level, job.name});
    }
    return levels;
}
