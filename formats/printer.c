#include "formats/printer.h"

#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

enum { BUFFER_SIZE = 32 << 10 };

struct cb_printer {
    FILE *stream;
    int used;
    char buffer[BUFFER_SIZE];
};

// digits * 10^-places
typedef struct decimal {
    uint64_t digits;
    int places;
} decimal;

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 uint128;

static uint64_t power_of_five(int exponent) {
    uint64_t power = 1;
    for (uint64_t square = 5; exponent; exponent >>= 1, square *= square)
        if (exponent & 1) power *= square;
    return power;
}

// Scales the interval of numbers that round to `value` so that it has 17 digits before the point, exactly, and drops
// digits while it still holds an integer. The products fit 128 bits from about 1e-11 to 1e15; elsewhere this gives up.
static bool shortest_decimal(double value, decimal *result) {
    enum { FRACTION_BITS = 52, BIAS = 1023, MOST_PLACES = 27 };
    const uint64_t leading_bit = UINT64_C(1) << FRACTION_BITS;
    const double log10_of_2 = 0.30102999566398120;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint64_t mantissa = (bits & (leading_bit - 1)) | leading_bit;
    int exponent = (int)(bits >> FRACTION_BITS) - BIAS;
    int places = 16 - (int)floor(exponent * log10_of_2);
    int shift = FRACTION_BITS + 2 - exponent - places;
    if (places < 0 || places > MOST_PLACES || shift < 1) return false;

    uint128 quarter_step = power_of_five(places), middle = quarter_step * 4 * mantissa;
    uint64_t low = (uint64_t)((middle - (mantissa == leading_bit ? 1 : 2) * quarter_step) >> shift) + 1;
    uint64_t high = (uint64_t)((middle + 2 * quarter_step - 1) >> shift), scale = 1;
    for (; (low + 9) / 10 <= high / 10; places--, scale *= 10) {
        low = (low + 9) / 10;
        high /= 10;
    }
    uint64_t nearest = ((uint64_t)(middle >> (shift - 1)) + scale) / (2 * scale);
    *result = (decimal){nearest < low ? low : nearest > high ? high : nearest, places};
    return true;
}
#else
static bool shortest_decimal(double value, decimal *result) {
    (void)value, (void)result;
    return false;
}
#endif

static char *spell_digits(uint64_t value, char *text) {
    char digits[20], *end = digits + sizeof digits, *first = end;
    do *--first = (char)('0' + value % 10);
    while (value /= 10);
    memcpy(text, first, (size_t)(end - first));
    return text + (end - first);
}

// For numbers with a fraction.
static char *spell_decimal(decimal number, char *text) {
    enum { MOST_LEADING_ZEROS = 3 };
    char *end = spell_digits(number.digits, text);
    int length = (int)(end - text), whole = length - number.places;
    if (whole <= 0 && whole >= -MOST_LEADING_ZEROS) {
        memmove(text + 2 - whole, text, (size_t)length);
        memset(text, '0', (size_t)(2 - whole));
        text[1] = '.';
        return end + 2 - whole;
    }
    int point = whole > 0 ? whole : 1;
    if (point < length) {
        memmove(text + point + 1, text + point, (size_t)(length - point));
        text[point] = '.';
        end++;
    }
    if (whole > 0) return end;
    *end++ = 'E';
    *end++ = '-';
    return spell_digits((uint64_t)(1 - whole), end);
}

int cb_spell_number(double value, char text[CB_NUMBER_SIZE]) {
    const double exact_integers = 0x1p53;
    double size = fabs(value);
    char *start = text;
    decimal number;
    if (value < 0) *start++ = '-';
    if (size < exact_integers && size == (double)(int64_t)size)
        return (int)(spell_digits((uint64_t)size, start) - text);
    if (shortest_decimal(size, &number) && number.places > 0) return (int)(spell_decimal(number, start) - text);
    return snprintf(text, CB_NUMBER_SIZE, "%.17G", value);
}

cb_printer *cb_printer_new(cb_arena *arena, FILE *stream) {
    cb_printer *printer = CB_NEW(arena, cb_printer, 1);
    printer->stream = stream;
    return printer;
}

void cb_printer_flush(cb_printer *printer) {
    fwrite(printer->buffer, 1, (size_t)printer->used, printer->stream);
    printer->used = 0;
}

static char *make_room(cb_printer *printer, int size) {
    if (printer->used + size > BUFFER_SIZE) cb_printer_flush(printer);
    return printer->buffer + printer->used;
}

void cb_print_text(cb_printer *printer, const char *text) {
    for (; *text; text++, printer->used++) *make_room(printer, 1) = *text;
}

void cb_print_format(cb_printer *printer, const char *format, ...) {
    cb_printer_flush(printer);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(printer->stream, format, arguments);
    va_end(arguments);
}

void cb_print_number(cb_printer *printer, double value, char after) {
    char *text = make_room(printer, CB_NUMBER_SIZE + 1);
    int length = cb_spell_number(value, text);
    text[length] = after;
    printer->used += length + 1;
}

void cb_print_int(cb_printer *printer, int value, char after) {
    cb_print_number(printer, value, after);
}

void cb_print_point(cb_printer *printer, cb_vec3 point, char after) {
    cb_print_number(printer, point.x, ' ');
    cb_print_number(printer, point.y, ' ');
    cb_print_number(printer, point.z, after);
}

void cb_print_ints(cb_printer *printer, const int *values, int count) {
    for (int i = 0; i < count; i++) cb_print_int(printer, values[i], i + 1 < count ? ' ' : '\n');
}
