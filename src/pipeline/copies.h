// Adds the copies of repeated bodies to what was made of their originals. Regions, patches and elements keep the order
// of the faces. Without copies, each function returns what it is given.
#ifndef CB_COPIES_H
#define CB_COPIES_H

#include "mesh/mesh.h"
#include "patch/patches.h"
#include "pipeline/repeats.h"

typedef struct cb_copies {
    const cb_repeats *repeats;
    const cb_model *distinct, *whole; // without and with the copies
    int *sources;                     // by region of the whole: the distinct one
    int *ranks;                       // by distinct region: its place among those of its body
    cb_ints *regions;                 // by body: those of the whole
} cb_copies;

cb_copies cb_copy_model(cb_arena *arena, const cb_repeats *repeats, const cb_model *distinct);
// Whether each shell faces as it would have if all had been sewn together. It does not where a copy that is no solid
// lies in another body, or another in it, since that makes a void.
bool cb_copies_face_outward(cb_arena *arena, const cb_copies *copies);

const cb_patches *cb_copy_patches(cb_arena *arena, const cb_copies *copies, const cb_patches *patches);
// Turns the sizes of the whole's regions into those of the distinct ones. False if a copy has others than its original.
bool cb_share_sizes(cb_arena *arena, const cb_copies *copies, cb_mesh_options *options);
const cb_mesh *cb_copy_mesh(cb_arena *arena, const cb_copies *copies, const cb_mesh *mesh,
                            const cb_mesh_options *options);

#endif
