// Converts a large model a few shells at a time. Only the results add up in memory, and a face that needs another try
// costs only its own batch one.
#ifndef CB_BATCHES_H
#define CB_BATCHES_H

#include "mesh/mesh.h"
#include "patch/patches.h"

// Enough regions to keep many threads busy.
enum { CB_BATCH = 4096 };

// NULL if it adds faults.
typedef const cb_patches *cb_patch_function(cb_arena *arena, const cb_model *model, cb_faults *faults, void *data);

// Unless `mapped` is set, the patches of several batches have no `sources`.
const cb_patches *cb_patch_in_batches(cb_arena *arena, const cb_model *model, bool mapped, cb_patch_function *make,
                                      void *data, cb_faults *faults);
// As cb_mesh_model.
const cb_mesh *cb_mesh_in_batches(cb_arena *arena, const cb_model *model, const cb_mesh_options *options,
                                  cb_faults *faults);

#endif
