// Models of several simple bodies, as XML text with loose faces.
#ifndef TEST_SCENES_H
#define TEST_SCENES_H

#include "model/faces.h"

typedef struct scene {
    cb_arena *arena;
    cb_faces faces;
} scene;

// Scales, turns the z axis onto `axis` (0 to 2), and moves the origin to `centre`.
cb_affine posed(cb_vec3 scale, int axis, cb_vec3 centre);

void add_surface(scene *self, const cb_surface *surface, cb_affine map);
// Trims the last face by loops in space, the outer one first.
void add_loops(scene *self, const cb_loop *loops, int count, cb_affine map);
// These are mapped from the cube from -1 to 1, and from the round bodies about the z axis that just fit into it.
void add_block(scene *self, cb_affine map);
void add_ball(scene *self, cb_affine map);
void add_rod(scene *self, cb_affine map);
void add_cone(scene *self, cb_affine map);
// A rod without its caps, facing outward.
void add_tube(scene *self, cb_affine map);
// The square in z = 0, facing up.
void add_sheet(scene *self, cb_affine map);
// z = sum of terms[i][j] x^i y^j over that square.
void add_graph(scene *self, const double terms[5][5]);

// In metres, with all that the faces say of themselves.
const char *faces_text(cb_arena *arena, cb_faces faces);
// Seed 0 leaves it in place; any other turns and moves the whole scene.
const char *scene_text(const scene *self, int seed);

#endif
