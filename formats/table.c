#include "formats/table.h"

#include "formats/iges/iges.h"
#include "formats/step/step.h"
#include "formats/xml/xml.h"

#include <string.h>
#include <strings.h>

#define IN_METRES .unit = 1, .only_that_unit = true

// A suffix chooses the first row that has it. Rows with the same name differ in their suffix.
// clang-format off
static const cb_file_format formats[] = {
    {{"step", "STEP", ".stp", "solids, shells and assemblies", true, false},
     cb_recognise_step, .read = cb_read_step},
    {{"iges", "IGES", ".igs", "any faces are read; untrimmed patches are written", true, true},
     cb_recognise_iges, cb_read_iges, cb_write_iges, .other_suffix = ".iges"},
    {{"xml", "XML", ".xml", "cad2bem's own: exact surfaces with subsurfaces", true, true},
     cb_recognise_xml, cb_read_xml, .write = cb_write_converted_xml},
    {{"geopdes", "GeoPDEs", ".txt", "patches with their interfaces", false, true},
     .write = cb_write_geopdes},
    {{"bembel", "Bembel", ".dat", "Bezier patches", false, true},
     .write = cb_write_bembel},
    {{"gismo", "G+Smo", ".xml", "patches with their interfaces", false, true},
     .write = cb_write_gismo},
    {{"gmsh", "Gmsh", ".msh", "MSH 2.2: elements of any order", false, true},
     .write = cb_write_gmsh, .content = CB_ANY_ELEMENTS, .curved = true},
    {{"gmsh4", "Gmsh", ".msh", "MSH 4.1: elements of any order", false, true},
     .write = cb_write_gmsh4, .content = CB_ANY_ELEMENTS, .curved = true},
    {{"bempp", "bempp-cl", ".msh", "MSH 2.2: flat triangles", false, true},
     .write = cb_write_gmsh, .content = CB_TRIANGLES_ONLY},
    {{"scuff", "SCUFF-EM", ".msh", "MSH 2.2: flat triangles, in microns by default", false, true},
     .write = cb_write_gmsh, .content = CB_TRIANGLES_ONLY, .unit = 1e-6},
    {{"vtu", "VTK", ".vtu", "elements of any order, with their quality and deviation", false, true},
     .write = cb_write_vtu, .content = CB_ANY_ELEMENTS, .curved = true},
    {{"wamit", "WAMIT", ".gdf", "low-order panels, in metres by default", false, true},
     .write = cb_write_gdf, .content = CB_ANY_ELEMENTS, .unit = 1, .wetted = true},
    {{"wamit-spline", "WAMIT", ".gdf", "higher-order B-spline patches, in metres by default", false, true},
     .write = cb_write_spline_gdf, .polynomial = true, .unit = 1, .wetted = true},
    {{"nemoh", "Nemoh", ".mar", "panels in metres", false, true},
     .write = cb_write_nemoh, .other_suffix = ".dat", .content = CB_ANY_ELEMENTS, IN_METRES, .wetted = true,
     .symmetries = " y "},
    {{"hams", "HAMS", ".pnl", "panels in metres, with the lid in a second file", false, true},
     .write = cb_write_hams, .companion = {"_lid.pnl", {"HullMesh.pnl", "WaterplaneMesh.pnl"}, NULL},
     .content = CB_ANY_ELEMENTS, IN_METRES, .wetted = true, .symmetries = " x y "},
    {{"capytaine", "Capytaine", ".gdf", "triangles in metres, with the lid in a second file", false, true},
     .write = cb_write_gdf, .companion = {.ending = "_lid.gdf"}, .content = CB_TRIANGLES_FIRST, IN_METRES},
    {{"capytaine", "Capytaine", ".mar", "the same in Nemoh's format", false, true},
     .write = cb_write_nemoh, .companion = {.ending = "_lid.mar"}, .content = CB_TRIANGLES_FIRST, IN_METRES,
     .symmetries = " y "},
    {{"capytaine", "Capytaine", ".msh", "the same as MSH 2.2", false, true},
     .write = cb_write_gmsh, .companion = {.ending = "_lid.msh"}, .content = CB_TRIANGLES_FIRST, IN_METRES},
    {{"fastcap", "FastCap", ".qui", "flat panels in metres, a conductor for each body", false, true},
     .write = cb_write_fastcap, .content = CB_ANY_ELEMENTS, IN_METRES, .by_body = true},
    {{"fastcap", "FastCap", ".lst", "a list file, and that .qui beside it", false, true},
     .write = cb_write_fastcap_list, .companion = {".qui", .write = cb_write_fastcap}, .content = CB_ANY_ELEMENTS,
     IN_METRES, .by_body = true},
    {{"numcalc", "NumCalc", ".txt", "Nodes.txt in metres, and Elements.txt beside it", false, true},
     .write = cb_write_numcalc_nodes,
     .companion = {"_elements.txt", {"Nodes.txt", "Elements.txt"}, cb_write_numcalc_elements},
     .content = CB_ANY_ELEMENTS, IN_METRES},
    {{"nastran", "Nastran", ".nas", "first-order elements as bulk data", false, true},
     .write = cb_write_nastran, .other_suffix = ".bdf", .content = CB_ANY_ELEMENTS},
    {{"stl", "STL", ".stl", "flat triangles, as text", false, true},
     .write = cb_write_stl, .content = CB_TRIANGLES_ONLY},
};
// clang-format on

const c2b_format *c2b_format_at(int index) {
    return index >= 0 && index < CB_COUNT(formats) ? &formats[index].about : NULL;
}

const cb_file_format *cb_input_format(cb_arena *arena, const cb_source *source) {
    const char *known = "";
    for (int i = 0; i < CB_COUNT(formats); i++) {
        if (!formats[i].read) continue;
        if (formats[i].recognise(source)) return &formats[i];
        known = cb_format(arena, "%s%s%s", known, *known ? ", " : "", formats[i].about.title);
    }
    cb_fail(arena, C2B_ERROR_INPUT, "%s: the content is in none of the formats that are read: %s", source->path, known);
}

// The first row with this suffix, and with this name unless that is NULL.
static const cb_file_format *with_suffix(const char *suffix, const char *name) {
    for (int other = 0; other < 2; other++)
        for (const cb_file_format *format = formats; format < formats + CB_COUNT(formats); format++) {
            const char *own = other ? format->other_suffix : format->about.suffix;
            if (format->write && own && !strcasecmp(suffix, own) && (!name || !strcmp(name, format->about.name)))
                return format;
        }
    return NULL;
}

const cb_file_format *cb_named_format(cb_arena *arena, const char *name) {
    for (int i = 0; i < CB_COUNT(formats); i++)
        if (formats[i].write && !strcasecmp(name, formats[i].about.name)) return &formats[i];
    const cb_file_format *format = with_suffix(cb_format(arena, ".%s", name), NULL);
    if (!format) cb_fail(arena, C2B_ERROR_USAGE, "--format: '%s' is not written; 'cad2bem formats' lists all", name);
    return format;
}

const cb_file_format *cb_output_format(cb_arena *arena, const char *path, const cb_file_format *named) {
    const char *suffix = strrchr(path, '.');
    const cb_file_format *format = suffix && named ? with_suffix(suffix, named->about.name) : NULL;
    if (!format && suffix) format = with_suffix(suffix, NULL);
    if (format || named) return format ? format : named;
    cb_fail(arena, C2B_ERROR_USAGE,
            "%s: the suffix names no format that is written; change it or give --format ('cad2bem formats' lists all)",
            path);
}
