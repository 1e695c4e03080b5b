// A result that overlooks a face may be wrong. So a face that cannot be used makes a call fail; with the option
// `partial` it is left out with a warning, unless no other is left.
#ifndef CB_OMISSIONS_H
#define CB_OMISSIONS_H

#include "model/fault.h"
#include "model/region.h"
#include "pipeline/options.h"

// For those that could not be read.
void cb_refuse_lost_faces(cb_arena *arena, const cb_faces *faces, const c2b_options *options);
// For each face, what its first fault says, or NULL.
const char **cb_describe_faults(cb_arena *arena, const cb_faces *faces, const cb_faults *faults);
// For those of the first `count` faces that have such a message.
void cb_refuse_faulty_faces(cb_arena *arena, const char *const *messages, int count, const c2b_options *options);
// The outlines of the faces, after refusing those that are lost or have no sound one.
cb_regions cb_sound_regions(cb_arena *arena, const cb_faces *faces, const c2b_options *options,
                            cb_tolerances *tolerances);

#endif
