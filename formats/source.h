// From a file as people pass it on to the plain text that readers are given.
#ifndef CB_SOURCE_H
#define CB_SOURCE_H

#include "formats/reader.h"

// Both unpack gzip and zip, turn UTF-16 and UTF-32 into UTF-8, and drop a byte-order mark and a closing ^Z.
// They fail with C2B_ERROR_INPUT and "PATH: cause", also if only blanks are left. The text is shorter than 2 GiB.
cb_source cb_source_load(cb_arena *arena, const char *path);
// Copies the bytes. `path` only names them in messages.
cb_source cb_source_from_memory(cb_arena *arena, const char *path, const void *bytes, size_t length);

#endif
