// What the options "waterline", "lid" and "symmetry" do before the model is cut.
#ifndef CB_FLOATING_H
#define CB_FLOATING_H

#include "pipeline/options.h"

// A copy with the waterline at z = 0, and with one more face at its end if there is to be a lid.
cb_faces *cb_launch(cb_arena *arena, const cb_faces *faces, const c2b_options *options);
// Mirrors the faces if they are the half on the side that "symmetry" drops, and returns whether it did.
bool cb_bring_half_over(cb_arena *arena, cb_faces *faces, const cb_regions *regions, const cb_tolerances *tolerances,
                        cb_planes planes);
// Warns unless what the planes of symmetry cut off is the mirror image of what stays.
void cb_check_symmetry(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances, cb_planes planes);

#endif
