#include "formats/writer.h"

#include <stdlib.h>
#include <string.h>

typedef struct entry {
    const char *name;
    int group;
} entry;

static int by_name(const void *first, const void *second) {
    const entry *a = first, *b = second;
    int order = strcmp(a->name, b->name);
    return order ? order : a->group - b->group;
}

static const char *safe_name(cb_arena *arena, const char *name, const char *ending, int longest,
                             const char *forbidden) {
    int length = (int)strnlen(name, (size_t)longest - strlen(ending));
    // The cut must not fall inside a character of several bytes.
    while (length > 0 && ((unsigned char)name[length] & 0xC0) == 0x80) length--;
    char *safe = cb_format(arena, "%.*s%s", length, name, ending);
    for (char *c = safe; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f' || strchr(forbidden, *c)) *c = '_';
    return safe;
}

const char **cb_safe_group_names(cb_arena *arena, const cb_groups *groups, int longest, const char *forbidden) {
    int count = groups->names.count;
    const char **names = CB_NEW(arena, const char *, count);
    bool *numbered = CB_NEW(arena, bool, count);
    entry *sorted = CB_NEW(arena, entry, count);
    for (int i = 0; i < count; i++) names[i] = safe_name(arena, groups->names.items[i], "", longest, forbidden);
    // Names that clash get their group's number. Two of those never clash, but one may with a name that was left.
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = 0; i < count; i++) sorted[i] = (entry){names[i], i};
        qsort(sorted, (size_t)count, sizeof *sorted, by_name);
        for (int i = 0; i < count; i++) {
            int group = sorted[i].group;
            bool clashes = (i > 0 && !strcmp(sorted[i].name, sorted[i - 1].name)) ||
                           (i + 1 < count && !strcmp(sorted[i].name, sorted[i + 1].name));
            if (!clashes || numbered[group]) continue;
            names[group] = safe_name(arena, names[group], cb_format(arena, "_%d", group + 1), longest, forbidden);
            numbered[group] = changed = true;
        }
    }
    return names;
}
