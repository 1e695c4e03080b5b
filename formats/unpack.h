// Opens gzip files and zip archives.
#ifndef CB_UNPACK_H
#define CB_UNPACK_H

#include "base/arena.h"

#include <limits.h>

// Readers may count the bytes of an input in an int.
enum { CB_LARGEST_INPUT = INT_MAX - 1 };

typedef struct cb_bytes {
    unsigned char *data; // with room for one more byte
    size_t length;
} cb_bytes;

// The contents, or the bytes themselves if they are not packed. Fails with C2B_ERROR_INPUT and "PATH: cause".
cb_bytes cb_unpack(cb_arena *arena, const char *path, cb_bytes bytes);

#endif
