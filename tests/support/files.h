// Files for a test to work on.
#ifndef TEST_FILES_H
#define TEST_FILES_H

#include "base/arena.h"

// Makes an empty folder the working directory. It is removed, with the files in it, when the arena is freed.
void enter_new_folder(cb_arena *arena);
void empty_folder(const char *path);
// The names in the working directory, hidden ones too, sorted and joined by blanks.
const char *folder_listing(cb_arena *arena);
void put_file(const char *path, const char *text);
char *get_file(cb_arena *arena, const char *path);

#endif
