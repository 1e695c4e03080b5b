// Finds the bodies that are moved or mirrored copies of an earlier one, so that each part is converted once.
#ifndef CB_REPEATS_H
#define CB_REPEATS_H

#include "model/fault.h"
#include "model/model.h"

typedef struct cb_repeats {
    const cb_faces *faces;
    int count;       // of copies
    int *originals;  // by body: the one that it is a copy of, or 0
    cb_affine *maps; // by body: from that original
    int *sources;    // by face of a copy: the original's face
} cb_repeats;

cb_repeats cb_no_repeats(cb_arena *arena, const cb_faces *faces);
// All control points are compared, so it does not matter whether the file has instances or spells each body out.
cb_repeats cb_find_repeats(cb_arena *arena, const cb_faces *faces);
// By body.
const int *cb_count_copies(cb_arena *arena, const cb_repeats *repeats);

// As cb_outline_faces, but without the copies. They still count for the tolerances.
cb_regions cb_outline_originals(cb_arena *arena, const cb_repeats *repeats, double fit, double gap,
                                cb_tolerances *tolerances, cb_faults *faults);

// A body that is not closed by itself may be sewn to other neighbours each time, so its copies stop being copies. Where
// any edge is free, so do all that are no solids, since a loose face may belong to one. Returns whether there were any.
bool cb_forget_open_repeats(cb_arena *arena, cb_repeats *repeats, const cb_model *distinct);
// The same for all bodies that the file does not call solids.
void cb_forget_loose_repeats(cb_repeats *repeats);

// The same for a copy in which faces that were merged in its original are not alike.
bool cb_forget_relabelled_repeats(cb_arena *arena, cb_repeats *repeats, const cb_model *distinct);

// Adds the same faults for the copies.
void cb_repeat_faults(cb_arena *arena, const cb_repeats *repeats, cb_faults *faults);

#endif
