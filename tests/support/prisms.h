// Flat faces with loops of lines and circles, and the bodies that they sweep.
#ifndef TEST_PRISMS_H
#define TEST_PRISMS_H

#include "support/scenes.h"

// Loops in z = 0, within 100 of the origin.
cb_loop polygon_loop(cb_arena *arena, const cb_vec2 *corners, int count);
cb_loop rectangle_loop(cb_arena *arena, cb_vec2 low, cb_vec2 high);
cb_loop circle_loop(cb_arena *arena, cb_vec2 centre, double radius);
// The first loop is the outer one.
void add_plate(scene *self, const cb_loop *loops, int count, double z);
// From z = 0 up, as loose faces.
void add_prism(scene *self, const cb_loop *loops, int count, double height);

#endif
