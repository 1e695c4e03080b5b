#include "formats/iges/file.h"

#include "formats/iges/lines.h"
#include "formats/text.h"
#include "formats/units.h"

#include <string.h>
#include <strings.h>

enum { FIELD_WIDTH = 8, ENTRY_SIZE = 2 * CB_IGES_COLUMNS };

typedef struct unit {
    int flag;
    const char *name;
    double metres;
} unit;

static const unit units[] = {{1, "INCH", 0.0254}, {1, "IN", 0.0254}, {2, "MM", 1e-3},     {4, "FT", 0.3048},
                             {5, "MI", 1609.344}, {6, "M", 1},       {7, "KM", 1e3},      {8, "MIL", 2.54e-5},
                             {9, "UM", 1e-6},     {10, "CM", 1e-2},  {11, "UIN", 2.54e-8}};

// Each of the first two parameters is empty or a string of one character, and takes effect at once.
static void read_delimiter(cb_iges_record *record, char *delimiter) {
    while (record->at < record->end && *record->at == ' ') record->at++;
    if (record->end - record->at > 3 && !strncasecmp(record->at, "1H", 2)) {
        *delimiter = record->at[2];
        record->at += 3;
    }
    if (strchr(" 0123456789+-.DEH", *delimiter)) cb_iges_fail(record, "'%c' cannot be a delimiter", *delimiter);
    cb_iges_skip(record, 1);
}

static double choose_unit(const cb_iges_record *record, double flag, const char *name) {
    const cb_iges_file *file = record->file;
    const unit *flagged = NULL, *named = NULL;
    for (int i = 0; i < CB_COUNT(units); i++) {
        if (!flagged && flag == units[i].flag) flagged = &units[i];
        if (name && !strcasecmp(name, units[i].name)) named = &units[i];
    }
    if (flagged && named && flagged->flag != named->flag)
        cb_warn(file->arena, "%s: the unit flag says %s and the unit name %s; the flag is followed", file->path,
                flagged->name, named->name);
    if (flagged || named) return (flagged ? flagged : named)->metres;
    if (flag != 0 || name)
        cb_warn(file->arena, "%s: the unit (flag %g, name '%s') is unknown; inches, the default of IGES, are assumed",
                file->path, flag, name ? name : "");
    else
        cb_warn(file->arena, "%s: no unit is stated; inches, the default of IGES, are assumed", file->path);
    return units[0].metres;
}

static void read_global(cb_iges_file *file, cb_iges_text text) {
    cb_iges_record record = {.file = file, .at = text.bytes, .end = text.bytes + text.length};
    read_delimiter(&record, &file->delimiter);
    read_delimiter(&record, &file->terminator);
    cb_iges_skip(&record, 2);
    const char *system = cb_iges_string(&record), *writer = cb_iges_string(&record);
    file->exporter = system ? system : writer;
    if (system && writer && !strstr(system, writer)) file->exporter = cb_format(file->arena, "%s (%s)", system, writer);
    cb_iges_skip(&record, 6);
    double scale = cb_iges_real_or(&record, 1), flag = cb_iges_real(&record);
    file->unit = choose_unit(&record, flag, cb_iges_string(&record));
    if (scale > 0 && scale != 1) {
        file->unit /= scale;
        if (!cb_is_sound_unit(file->unit)) cb_iges_fail(&record, "the model scale %g is out of range", scale);
        cb_warn(file->arena,
                "%s: the model scale is %g, so real lengths are the file's divided by it; some programs "
                "ignore this scale",
                file->path, scale);
    }
}

// Fields count from 1, nine on each of the two lines.
static int field(const char *entry, int line, int number) {
    return cb_iges_columns(entry + line * CB_IGES_COLUMNS + (number - 1) * FIELD_WIDTH, FIELD_WIDTH);
}

static cb_iges_entity read_entry(const char *entry, int index) {
    const char *status = entry + 8 * FIELD_WIDTH;
    return (cb_iges_entity){.number = 2 * index + 1,
                            .type = field(entry, 0, 1),
                            .level = field(entry, 0, 5),
                            .matrix = field(entry, 0, 7),
                            .blanked = cb_iges_columns(status, 2) == 1,
                            .governs = cb_iges_columns(status + 6, 2) != 1,
                            .dependent = cb_iges_columns(status + 2, 2) % 2 == 1,
                            .use = cb_iges_columns(status + 4, 2),
                            .colour = field(entry, 1, 3),
                            .form = field(entry, 1, 5),
                            .subscript = field(entry, 1, 9),
                            .label = entry + CB_IGES_COLUMNS + 7 * FIELD_WIDTH};
}

static bool starts_type(const cb_iges_sections *sections, int line, int type) {
    if (line < 0 || line >= sections->parameter_lines.count) return false;
    const char *at = sections->parameters.bytes + sections->parameter_lines.items[line].offset;
    const char *end = sections->parameters.bytes + sections->parameters.length;
    while (at < end && *at == ' ') at++;
    double value = 0;
    return cb_scan_real(&at, end, &value) && value == type;
}

// An entity's parameters start where its directory entry says, or else at the first line that points back to it.
// They end where the next entity's start.
static void attach_parameters(cb_arena *scratch, const cb_iges_file *file, const cb_iges_sections *sections) {
    int line_count = sections->parameter_lines.count;
    const cb_iges_parameter_line *lines = sections->parameter_lines.items;
    int *first = CB_NEW(scratch, int, file->count);
    for (int i = 0; i < file->count; i++) first[i] = -1;
    for (int line = line_count; line--;)
        if (cb_iges_find(file, lines[line].owner)) first[lines[line].owner / 2] = line;
    bool *starts = CB_NEW(scratch, bool, line_count);
    for (int i = 0; i < file->count; i++) {
        int stated = field(sections->directory.bytes + (size_t)i * ENTRY_SIZE, 0, 2) - 1, type = file->entities[i].type;
        if (starts_type(sections, stated, type))
            first[i] = stated;
        else if (!starts_type(sections, first[i], type))
            first[i] = -1;
        if (first[i] >= 0) starts[first[i]] = true;
    }
    size_t *ends = CB_NEW(scratch, size_t, line_count), end = sections->parameters.length;
    for (int line = line_count; line--;) {
        ends[line] = end;
        if (starts[line]) end = lines[line].offset;
    }
    for (int i = 0; i < file->count; i++) {
        if (first[i] < 0) continue;
        file->entities[i].parameters = sections->parameters.bytes + lines[first[i]].offset;
        file->entities[i].parameters_end = sections->parameters.bytes + ends[first[i]];
    }
}

// Without its terminate line, a file is still whole if it has every line that its directory announces.
static bool is_whole(const cb_iges_file *file, const cb_iges_sections *sections) {
    if (sections->terminated) return true;
    for (int i = 0; i < file->count; i++) {
        const char *entry = sections->directory.bytes + (size_t)i * ENTRY_SIZE;
        if (field(entry, 0, 2) + cb_max_int(field(entry, 1, 4), 1) - 1 > sections->parameter_lines.count) return false;
    }
    return sections->parameter_lines.count > 0;
}

cb_iges_file cb_iges_open(cb_arena *arena, cb_arena *scratch, const cb_source *source) {
    cb_iges_sections sections = cb_iges_split(scratch, source);
    cb_iges_file file = {.arena = arena, .path = source->path, .delimiter = ',', .terminator = ';'};
    file.count = (int)(sections.directory.length / ENTRY_SIZE);
    if (!is_whole(&file, &sections))
        cb_fail(arena, C2B_ERROR_INPUT, "%s: the file is cut off: it ends in its %s section", file.path,
                sections.parameters.length  ? "parameter"
                : sections.directory.length ? "directory"
                : sections.global.length    ? "global"
                                            : "start");
    if (!sections.global.length) cb_fail(arena, C2B_ERROR_INPUT, "%s: the global section is missing", file.path);
    if (sections.directory.length % ENTRY_SIZE)
        cb_fail(arena, C2B_ERROR_INPUT, "%s: the directory section has an odd number of lines", file.path);
    read_global(&file, sections.global);
    file.entities = CB_NEW(scratch, cb_iges_entity, file.count);
    for (int i = 0; i < file.count; i++)
        file.entities[i] = read_entry(sections.directory.bytes + (size_t)i * ENTRY_SIZE, i);
    attach_parameters(scratch, &file, &sections);
    return file;
}
