// What every writer is given.
#ifndef CB_WRITER_H
#define CB_WRITER_H

#include "formats/printer.h"
#include "patch/patches.h"

#include <cad2bem/cad2bem.h>

// Regions that a solver addresses together.
typedef struct cb_groups {
    CB_LIST(const char *) names;     // any UTF-8, and not always distinct
    const int *of_region, *of_patch; // the second is NULL without patches
} cb_groups;

typedef struct cb_conversion {
    const cb_faces *faces; // the list into which the regions point
    const bool *cut;       // by face: its loops and subsurfaces no longer say what is left of it
    const cb_model *model;
    const cb_patches *patches; // NULL if none were made, as is the next
    const c2b_mesh *mesh;
    const double *deviations; // of each element
    cb_groups groups;
    const cb_face *lid; // the face that covers the waterplane, or NULL
    bool halved[2];     // only the half with x >= 0, or with y >= 0, of a symmetric model is given
} cb_conversion;

static inline const cb_region *cb_region_of_patch(const cb_patches *patches, int patch) {
    return &patches->model->regions.items[patches->regions[patch]];
}

// What the user should know in order to run a solver.
typedef struct cb_notes {
    cb_arena *arena; // of the list and its lines
    CB_LIST(const char *) lines;
} cb_notes;
#define CB_NOTE(notes, ...) CB_PUSH((notes)->arena, (notes)->lines, cb_format((notes)->arena, __VA_ARGS__))

// One file. A writer uses either the printer or the stream, and the caller flushes and checks both.
typedef struct cb_sink {
    cb_printer *out;
    FILE *stream;
    const char *path, *second_path; // the second is that of a file that goes with this one, or NULL
    cb_notes *notes;
} cb_sink;

// `arena` is scratch space.
typedef void cb_write_function(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink);

// Of patches.
cb_write_function cb_write_geopdes, cb_write_bembel, cb_write_gismo, cb_write_spline_gdf, cb_write_iges,
    cb_write_converted_xml;
// Of meshes.
cb_write_function cb_write_gmsh, cb_write_gmsh4, cb_write_vtu, cb_write_gdf, cb_write_nemoh, cb_write_hams,
    cb_write_fastcap, cb_write_fastcap_list, cb_write_numcalc_nodes, cb_write_numcalc_elements, cb_write_nastran,
    cb_write_stl;

// The groups' names, made distinct, at most `longest` bytes long, and free of control characters and `forbidden` ones.
const char **cb_safe_group_names(cb_arena *arena, const cb_groups *groups, int longest, const char *forbidden);

#endif
