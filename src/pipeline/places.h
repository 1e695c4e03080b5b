// A place on a face, as the public API shows it.
#ifndef CB_PLACES_H
#define CB_PLACES_H

#include "model/faces.h"

#include <cad2bem/nurbs.h>

// `face` is one of the list `faces`.
c2b_place cb_place_on(const cb_face *faces, const cb_face *face, cb_vec2 uv, cb_vec3 point);

#endif
