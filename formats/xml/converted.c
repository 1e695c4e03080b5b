// A converted model in the project's own format: each face's exact surface, with its patches as subsurfaces.
#include "formats/writer.h"
#include "formats/xml/xml.h"

#include <limits.h>

// False if a patch has no map into the face's parameters.
static bool map_patches(cb_arena *arena, const cb_patches *patches, cb_ints own, cb_face *face) {
    face->subsurfaces.items = NULL;
    face->subsurfaces.count = face->subsurfaces.capacity = 0;
    for (int i = 0; i < own.count; i++) {
        const cb_region *region = cb_region_of_patch(patches, own.items[i]);
        const cb_surface *map = cb_patch_parameter_map(arena, patches, own.items[i]);
        if (!map || region->reversed != face->reversed) return false;
        CB_PUSH(arena, face->subsurfaces, map);
    }
    return true;
}

static void add_face(cb_arena *arena, const cb_conversion *conversion, int index, cb_ints own,
                     const char *const *groups, cb_faces *written) {
    const cb_patches *patches = conversion->patches;
    const cb_region *first = cb_region_of_patch(patches, own.items[0]);
    cb_face face = conversion->faces->list.items[index];
    if (first->merged.count) face.surface = first->carrier.surface;
    face.reversed = first->reversed;
    face.body = first->body;
    face.solid = first->solid;
    face.group = groups[conversion->groups.of_patch[own.items[0]]];
    bool mapped = (face.subsurfaces.count && !conversion->cut[index]) || map_patches(arena, patches, own, &face);
    if (conversion->cut[index] || first->merged.count || !mapped) {
        face.loops.count = 0;
        face.bounds = CB_BOUNDS_HOLES;
    }
    if (mapped) {
        CB_PUSH(arena, written->list, face);
        return;
    }
    face.reversed = false;
    face.subsurfaces.count = 0;
    for (int i = 0; i < own.count; i++) {
        face.surface = patches->surfaces[own.items[i]];
        CB_PUSH(arena, written->list, face);
    }
}

void cb_write_converted_xml(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    const cb_faces *faces = conversion->faces;
    cb_ints *patches_of = CB_NEW(arena, cb_ints, faces->list.count);
    for (int i = 0; i < conversion->patches->count; i++)
        CB_PUSH(arena, patches_of[cb_region_of_patch(conversion->patches, i)->face - faces->list.items], i);
    const char **groups = cb_safe_group_names(arena, &conversion->groups, INT_MAX, "");
    cb_faces written = {.unit = faces->unit, .exporter = faces->exporter};
    for (int i = 0; i < faces->list.count; i++)
        if (patches_of[i].count) add_face(arena, conversion, i, patches_of[i], groups, &written);
    cb_write_xml(arena, &written, sink->stream);
}
