#include "formats/step/schema.h"

#include "base/arena.h"

#include <string.h>

#define DECLARE(name, parent, own) {#name, STEP_##parent, own},
const cb_step_declaration cb_step_schema[] = {{"", STEP_UNKNOWN, 0}, CB_STEP_TYPES(DECLARE)};

cb_step_type cb_step_type_named(const char *name) {
    for (int type = 1; type < CB_COUNT(cb_step_schema); type++)
        if (*name == *cb_step_schema[type].name && !strcmp(name, cb_step_schema[type].name)) return (cb_step_type)type;
    // The dozens of kinds of shape representation differ only in which items they allow.
    static const char suffix[] = "_SHAPE_REPRESENTATION";
    size_t length = strlen(name), tail = sizeof suffix - 1;
    return length > tail && !strcmp(name + length - tail, suffix) ? STEP_SHAPE_REPRESENTATION : STEP_UNKNOWN;
}

int cb_step_attribute_count(cb_step_type type) {
    int count = 0;
    for (; type != STEP_UNKNOWN; type = cb_step_schema[type].parent) count += cb_step_schema[type].own;
    return count;
}

bool cb_step_derives(cb_step_type type, cb_step_type ancestor) {
    while (type != ancestor && type != STEP_UNKNOWN) type = cb_step_schema[type].parent;
    return type == ancestor;
}

cb_step_type cb_step_richer(cb_step_type a, cb_step_type b) {
    int more = cb_step_attribute_count(b) - cb_step_attribute_count(a);
    return more > 0 || (more == 0 && cb_step_derives(b, a)) ? b : a;
}
