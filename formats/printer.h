// Fast text output, the same in every locale. Whoever closes the stream checks it for errors.
#ifndef CB_PRINTER_H
#define CB_PRINTER_H

#include "base/arena.h"
#include "base/vector.h"

#include <stdio.h>

typedef struct cb_printer cb_printer;

cb_printer *cb_printer_new(cb_arena *arena, FILE *stream);
void cb_print_text(cb_printer *printer, const char *text);
// As printf, which is slower. Call it inside cb_try.
void cb_print_format(cb_printer *printer, const char *format, ...) CB_PRINTF(2);
// Each number is followed by the character `after`.
void cb_print_number(cb_printer *printer, double value, char after);
void cb_print_int(cb_printer *printer, int value, char after);
// With blanks between the coordinates.
void cb_print_point(cb_printer *printer, cb_vec3 point, char after);
// A line of numbers with blanks between them.
void cb_print_ints(cb_printer *printer, const int *values, int count);
#define CB_PRINT_INTS(printer, ...) \
    cb_print_ints(printer, (const int[]){__VA_ARGS__}, CB_COUNT(((const int[]){__VA_ARGS__})))
// Prints the items below `count` in order, but on several threads. `print` must not call this or cb_printer_flush.
typedef void cb_item_printer(cb_printer *printer, int item, const void *data);
void cb_print_each(cb_printer *printer, int count, cb_item_printer *print, const void *data);
// Hands all that was printed to the stream.
void cb_printer_flush(cb_printer *printer);

#endif
