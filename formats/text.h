// Numbers and names in the text of a file.
#ifndef CB_TEXT_H
#define CB_TEXT_H

#include "base/arena.h"

#include <stdint.h>

// Reads a decimal number that starts exactly at the cursor, and moves the cursor past it: a sign, digits with or
// without a point, and an exponent after E, e, D or d. The value is correctly rounded, whatever the locale.
// Returns false, and leaves the cursor, if there is no number or it is too large for a double.
bool cb_scan_real(const char **cursor, const char *end, double *value);

// A NUL-terminated copy in valid UTF-8, with blanks for control characters. Text that is not UTF-8 already is taken
// to be Windows-1252, which includes Latin-1.
char *cb_to_utf8(cb_arena *arena, const char *text, size_t length);

// Writes one to four bytes and returns their end. A code that is no character becomes U+FFFD.
char *cb_put_utf8(char *out, uint32_t code);

#endif
