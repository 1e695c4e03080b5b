// Faces and their loops under affine maps. What shared a curve or a surface before shares its one copy after.
#ifndef CB_GEOMETRY_MOVING_H
#define CB_GEOMETRY_MOVING_H

#include "model/faces.h"

// The determinant must not be 0.
cb_affine cb_inverse(cb_affine map);

// A copy, unless the map is the identity.
cb_trims cb_move_trims(cb_arena *arena, cb_trims trims, cb_affine map);
// Gives the faces moved copies of their surfaces and loops. Each keeps its outside under a mirror too.
void cb_move_faces(cb_arena *arena, cb_face *faces, int count, cb_affine map);
// The control points that this would make at most.
double cb_moving_cost(const cb_face *faces, int count, cb_affine map);

// Instances could make a small file fill any memory, so readers refuse a greater cost. This much takes 3.2 GB.
enum { CB_MOST_MOVED_POINTS = 100000000 };

#endif
