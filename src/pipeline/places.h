// What the calls that find places on faces share.
#ifndef CB_PLACES_H
#define CB_PLACES_H

#include "model/region.h"
#include "pipeline/read.h"

#include <cad2bem/nurbs.h>

// An answer that overlooks a face may be wrong. So a face that is lost, or has no sound outline, makes this fail; with
// the option `partial` it is left out with a warning.
cb_regions cb_sound_regions(cb_arena *arena, const cb_faces *faces, const c2b_options *options,
                            cb_tolerances *tolerances);
// The same for the lost faces alone.
void cb_refuse_lost_faces(cb_arena *arena, const cb_faces *faces, const c2b_options *options);
// `face` is one of the list `faces`.
c2b_place cb_place_on(const cb_face *faces, const cb_face *face, cb_vec2 uv, cb_vec3 point);

#endif
