// Whole IGES and STEP files from a shorthand, and what the readers make of them.
//
// In the shorthand each entity stands in square brackets, in the place of the reference to it. Equal entities are one.
// They are numbered in the order in which they close: 1, 2, 3 in STEP, and 1, 3, 5 in IGES.
#ifndef TEST_CAD_TEXT_H
#define TEST_CAD_TEXT_H

#include "model/faces.h"

// An entity is its parameters, and then any of " structure=", " level=", " matrix=", " status=", " colour=" and
// " form=" with a number. `global` is that section, or NULL for one in millimetres.
const char *iges_text(cb_arena *arena, const char *global, const char *shorthand);
const char *step_text(cb_arena *arena, const char *shorthand);
const char *sample_text(cb_arena *arena, const char *name);
// Replaces each occurrence, of which there must be one.
const char *replaced(cb_arena *arena, const char *text, const char *old, const char *fresh);

// The file is called "model" in messages. These two fail the test if a face is lost.
const cb_faces *read_cad_bytes(cb_arena *arena, const void *bytes, size_t length);
const cb_faces *read_cad(cb_arena *arena, const char *text);
// Checks that the file is refused as bad input, or loses a face, with a message that names it and holds `cause`.
void assert_bytes_refused(cb_arena *arena, const void *bytes, size_t length, const char *cause);
void assert_refused(cb_arena *arena, const char *text, const char *cause);
void assert_warned(const cb_arena *arena, const char *part);

#endif
