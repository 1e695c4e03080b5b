#include "formats/table.h"

#include "formats/iges/iges.h"
#include "formats/step/step.h"
#include "formats/xml/xml.h"

#include <string.h>
#include <strings.h>

static const cb_file_format formats[] = {
    {"step", "STEP", cb_recognise_step, .read = cb_read_step},
    {"iges", "IGES", cb_recognise_iges, .read = cb_read_iges},
    {"xml", "XML", cb_recognise_xml, .read = cb_read_xml},
    {"gmsh", "Gmsh", .write = cb_write_gmsh, .suffix = ".msh", .needs_mesh = true},
    {"geopdes", "GeoPDEs", .write = cb_write_geopdes, .suffix = ".txt"},
    {"bembel", "Bembel", .write = cb_write_bembel, .suffix = ".dat"},
};

const cb_file_format *cb_input_format(cb_arena *arena, const cb_source *source) {
    const char *known = "";
    for (int i = 0; i < CB_COUNT(formats); i++) {
        if (!formats[i].read) continue;
        if (formats[i].recognise(source)) return &formats[i];
        known = cb_format(arena, "%s%s%s", known, *known ? ", " : "", formats[i].title);
    }
    cb_fail(arena, C2B_ERROR_INPUT, "%s: the content is in none of the formats that are read: %s", source->path, known);
}

static const char *written_formats(cb_arena *arena) {
    const char *known = "";
    for (int i = 0; i < CB_COUNT(formats); i++)
        if (formats[i].write)
            known = cb_format(arena, "%s%s%s (%s)", known, *known ? ", " : "", formats[i].name, formats[i].suffix);
    return known;
}

const cb_file_format *cb_named_format(cb_arena *arena, const char *name) {
    for (int i = 0; i < CB_COUNT(formats); i++)
        if (formats[i].write && (!strcasecmp(name, formats[i].name) || !strcasecmp(name, formats[i].suffix + 1)))
            return &formats[i];
    cb_fail(arena, C2B_ERROR_USAGE, "--format: '%s' is not among %s", name, written_formats(arena));
}

const cb_file_format *cb_output_format(cb_arena *arena, const char *path, const cb_file_format *otherwise) {
    const char *suffix = strrchr(path, '.');
    for (int i = 0; suffix && i < CB_COUNT(formats); i++)
        if (formats[i].write && !strcasecmp(suffix, formats[i].suffix)) return &formats[i];
    if (otherwise) return otherwise;
    cb_fail(arena, C2B_ERROR_USAGE, "%s: the suffix names no format that is written; change it or give --format: %s",
            path, written_formats(arena));
}
