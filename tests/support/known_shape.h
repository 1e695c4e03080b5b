// A model whose area and volume are known from mathematics.
#ifndef TEST_KNOWN_SHAPE_H
#define TEST_KNOWN_SHAPE_H

#include "base/arena.h"

typedef struct known_shape {
    const char *name, *shorthand;
    double area, volume; // the volume is 0 if the shape is open
} known_shape;

// Takes the text through the whole pipeline.
void assert_measures(cb_arena *arena, const char *text, known_shape expected);

#endif
