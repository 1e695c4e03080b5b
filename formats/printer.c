#include "formats/printer.h"

#include "base/parallel.h"
#include "formats/numerals.h"

#include <stdarg.h>
#include <string.h>

enum { BUFFER_SIZE = 32 << 10, FIRST_PAGE_SIZE = 16 << 10, ITEMS_ON_PAGE = 256, PAGES_AT_ONCE = 16 };

// One without a stream is a page: it keeps its text, and grows in its arena.
struct cb_printer {
    cb_arena *arena;
    FILE *stream;
    char *buffer;
    int used, size;
};

cb_printer *cb_printer_new(cb_arena *arena, FILE *stream) {
    return CB_COPY(arena, cb_printer, (&(cb_printer){arena, stream, CB_NEW(arena, char, BUFFER_SIZE), 0, BUFFER_SIZE}),
                   1);
}

static void hand_over(cb_printer *printer, FILE *stream) {
    if (printer->used) fwrite(printer->buffer, 1, (size_t)printer->used, stream);
    printer->used = 0;
}

void cb_printer_flush(cb_printer *printer) {
    hand_over(printer, printer->stream);
}

static void widen(cb_printer *printer, int size) {
    if (printer->stream) cb_printer_flush(printer);
    while (printer->used + size > printer->size)
        printer->buffer = cb_grow(printer->arena, printer->buffer, &printer->size, 1);
}

static inline char *make_room(cb_printer *printer, int size) {
    if (printer->used + size > printer->size) widen(printer, size);
    return printer->buffer + printer->used;
}

void cb_print_text(cb_printer *printer, const char *text) {
    int length = (int)strlen(text);
    memcpy(make_room(printer, length + 1), text, (size_t)length + 1);
    printer->used += length;
}

void cb_print_format(cb_printer *printer, const char *format, ...) {
    for (int needed = 1;;) {
        char *text = make_room(printer, needed);
        int room = printer->size - printer->used;
        va_list arguments;
        va_start(arguments, format);
        needed = vsnprintf(text, (size_t)room, format, arguments) + 1;
        va_end(arguments);
        if (needed > room) continue;
        printer->used += cb_max_int(0, needed - 1);
        return;
    }
}

void cb_print_number(cb_printer *printer, double value, char after) {
    char *text = make_room(printer, CB_NUMBER_SIZE + 1);
    int length = cb_spell_number(value, text);
    text[length] = after;
    printer->used += length + 1;
}

void cb_print_int(cb_printer *printer, int value, char after) {
    char *text = make_room(printer, CB_NUMBER_SIZE + 1);
    int length = cb_spell_int(value, text);
    text[length] = after;
    printer->used += length + 1;
}

void cb_print_point(cb_printer *printer, cb_vec3 point, char after) {
    cb_print_number(printer, point.x, ' ');
    cb_print_number(printer, point.y, ' ');
    cb_print_number(printer, point.z, after);
}

void cb_print_ints(cb_printer *printer, const int *values, int count) {
    for (int i = 0; i < count; i++) cb_print_int(printer, values[i], i + 1 < count ? ' ' : '\n');
}

// While some pages are printed, those of the round before go to the stream.
typedef struct press {
    cb_item_printer *print;
    const void *data;
    FILE *stream;
    int first, count; // the first item of this round, and the count of all
    cb_printer *filling, *full;
} press;

static void run_press(cb_arena *arena, int task, void *data) {
    const press *self = data;
    if (task == 0) {
        for (int i = 0; i < PAGES_AT_ONCE; i++) hand_over(&self->full[i], self->stream);
        return;
    }
    // A copy, since neighbours in the array share a line of the cache.
    cb_printer page = self->filling[task - 1];
    page.arena = arena;
    if (!page.size) page.buffer = CB_NEW(arena, char, page.size = FIRST_PAGE_SIZE);
    int first = self->first + (task - 1) * ITEMS_ON_PAGE;
    for (int i = first; i < cb_min_int(first + ITEMS_ON_PAGE, self->count); i++) self->print(&page, i, self->data);
    self->filling[task - 1] = page;
}

void cb_print_each(cb_printer *printer, int count, cb_item_printer *print, const void *data) {
    cb_arena *scratch = cb_arena_child(printer->arena);
    cb_printer pages[2][PAGES_AT_ONCE] = {{{0}}};
    cb_printer_flush(printer);
    for (int round = 0, first = 0, filled = 1; filled; round ^= 1, first += filled * ITEMS_ON_PAGE) {
        filled = cb_min_int(PAGES_AT_ONCE, cb_range_count(cb_max_int(0, count - first), ITEMS_ON_PAGE));
        cb_parallel(scratch, 1 + filled, run_press,
                    &(press){print, data, printer->stream, first, count, pages[round], pages[!round]});
    }
    cb_arena_free(scratch);
}
