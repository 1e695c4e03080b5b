// What every writer is given.
#ifndef CB_WRITER_H
#define CB_WRITER_H

#include "mesh/mesh.h"
#include "patch/patches.h"

#include <stdio.h>

// A group is a named group of faces, or one face.
typedef struct cb_groups {
    CB_LIST(const char *) names; // any UTF-8, and not always distinct
    const int *of_patch;
} cb_groups;

typedef struct cb_conversion {
    const cb_faces *faces; // the list into which the regions point
    const bool *cut;       // by face: its loops and subsurfaces no longer say what is left of it
    const cb_patches *patches;
    const cb_mesh *mesh; // NULL if none was made
    cb_groups groups;
} cb_conversion;

static inline const cb_region *cb_region_of_patch(const cb_layout *layout, int patch) {
    return &layout->model->regions.items[layout->subsurfaces.items[patch].region];
}
static inline int cb_face_of_patch(const cb_faces *faces, const cb_layout *layout, int patch) {
    return (int)(cb_region_of_patch(layout, patch)->face - faces->list.items);
}

// The caller checks the stream for errors. `arena` is scratch space.
typedef void cb_write_function(cb_arena *arena, const cb_conversion *conversion, FILE *stream);

cb_write_function cb_write_gmsh, cb_write_geopdes, cb_write_bembel, cb_write_converted_xml;

// The groups' names, made distinct, at most `longest` bytes long, and free of control characters and `forbidden` ones.
const char **cb_safe_group_names(cb_arena *arena, const cb_groups *groups, int longest, const char *forbidden);

#endif
