// Columns of numbers, as people and spreadsheets save them.
#ifndef CB_COLUMNS_H
#define CB_COLUMNS_H

#include "formats/reader.h"

typedef struct cb_columns {
    int rows;
    const double *values; // row by row
} cb_columns;

// `names` has blanks between them, as "x y z". A header that has these names picks the columns; otherwise the file has
// just these, in this order. If the last is "z" it may be absent, and is then 0. `decimal_mark` is '.', ',', or 0 to
// tell it from the file. Fails with C2B_ERROR_INPUT and "PATH: line N: cause".
cb_columns cb_read_columns(cb_arena *arena, const cb_source *source, const char *names, char decimal_mark);

#endif
