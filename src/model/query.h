// Closest points and the hits of lines on trimmed faces.
#ifndef CB_QUERY_H
#define CB_QUERY_H

#include "intersect/pierce.h"
#include "model/region.h"

// Faces prepared for many queries. Threads may share them.
typedef struct cb_face_index cb_face_index;

// `regions` are those of cb_outline_faces.
const cb_face_index *cb_face_index_new(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances);
// Faces that are their whole surfaces.
const cb_face_index *cb_face_index_of_whole(cb_arena *arena, const cb_face *faces, int count);

typedef struct cb_face_point {
    const cb_face *face;
    cb_closest closest;
} cb_face_point;

cb_face_point cb_closest_on_faces(cb_arena *arena, const cb_face_index *index, cb_vec3 point);

typedef struct cb_face_hit {
    const cb_face *face;
    cb_hit hit;
    double t_end; // beyond hit.t if the line lies within the face up to there
} cb_face_hit;
typedef CB_LIST(cb_face_hit) cb_face_hits;

// By rising t.
cb_face_hits cb_pierce_faces(cb_arena *arena, const cb_face_index *index, cb_vec3 origin, cb_vec3 direction,
                             double from, double to);

#endif
