#include "formats/numerals.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// digits * 10^-places
typedef struct decimal {
    uint64_t digits;
    int places;
} decimal;

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 uint128;

// Up to the 27th.
static uint64_t power_of_five(int exponent) {
    static const uint64_t low[8] = {1, 5, 25, 125, 625, 3125, 15625, 78125},
                          high[4] = {1, 390625, 152587890625, 59604644775390625};
    return low[exponent % 8] * high[exponent / 8];
}

// Scales the interval of numbers that round to `value` so that it has 17 digits before the point, exactly, and drops
// digits while it still holds an integer. The products fit 128 bits from about 1e-11 to 1e15; elsewhere this gives up.
static bool shortest_decimal(double value, decimal *result) {
    enum { FRACTION_BITS = 52, BIAS = 1023, MOST_PLACES = 27 };
    const uint64_t leading_bit = UINT64_C(1) << FRACTION_BITS;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint64_t mantissa = (bits & (leading_bit - 1)) | leading_bit;
    int exponent = (int)(bits >> FRACTION_BITS) - BIAS;
    // 1233 / 4096 is log10(2), and the added 4096 keep the quotient positive, so that it is rounded down.
    int places = 16 + 1233 - (exponent + 4096) * 1233 / 4096;
    int shift = FRACTION_BITS + 2 - exponent - places;
    if (places < 0 || places > MOST_PLACES || shift < 1) return false;

    uint128 quarter_step = power_of_five(places), middle = quarter_step * 4 * mantissa;
    uint64_t low = (uint64_t)((middle - (mantissa == leading_bit ? 1 : 2) * quarter_step) >> shift) + 1;
    uint64_t high = (uint64_t)((middle + 2 * quarter_step - 1) >> shift), twice = (uint64_t)(middle >> (shift - 1));
    for (; (low + 9) / 10 <= high / 10; places--) {
        low = (low + 9) / 10;
        high /= 10;
        twice /= 10;
    }
    uint64_t nearest = (twice + 1) / 2;
    *result = (decimal){nearest < low ? low : nearest > high ? high : nearest, places};
    return true;
}
#else
static bool shortest_decimal(double value, decimal *result) {
    (void)value, (void)result;
    return false;
}
#endif

static const uint32_t EIGHT_PLACES = 100000000;

// The digits of a number below EIGHT_PLACES, one in each byte, with the first in the lowest. All parts are divided at
// once: 10486 / 2^20 stands for 1 / 100, and 103 / 2^10 for 1 / 10.
static uint64_t spread_digits(uint32_t value) {
    uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007F0000007F);
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    return tens | (twos - 10 * tens) << 8;
}

static void put_digits(uint64_t digits, char *text) {
    digits += UINT64_C(0x3030303030303030);
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) digits = __builtin_bswap64(digits);
    memcpy(text, &digits, sizeof digits);
}

// Returns their end.
static char *spell_digits(uint64_t value, char *text) {
    if (value >= EIGHT_PLACES) {
        text = spell_digits(value / EIGHT_PLACES, text);
        put_digits(spread_digits((uint32_t)(value % EIGHT_PLACES)), text);
        return text + 8;
    }
    uint64_t digits = spread_digits((uint32_t)value);
    int zeros = __builtin_ctzll(digits | UINT64_C(1) << 56) / 8;
    put_digits(digits >> 8 * zeros, text);
    return text + 8 - zeros;
}

// For numbers with a fraction. Copies of a fixed length take no call.
static char *spell_decimal(decimal number, char *text) {
    enum { MOST_LEADING_ZEROS = 3, MOST_DIGITS = 24 };
    char digits[2 * MOST_DIGITS] = {0};
    int length = (int)(spell_digits(number.digits, digits) - digits), whole = length - number.places;
    if (whole <= 0 && whole >= -MOST_LEADING_ZEROS) {
        memset(text, '0', 2 + MOST_LEADING_ZEROS);
        text[1] = '.';
        memcpy(text + 2 - whole, digits, MOST_DIGITS);
        return text + 2 - whole + length;
    }
    int point = whole > 0 ? whole : 1;
    memcpy(text, digits, MOST_DIGITS);
    text[point] = '.';
    memcpy(text + point + 1, digits + point, MOST_DIGITS);
    char *end = text + length + (point < length);
    if (whole > 0) return end;
    *end++ = 'E';
    *end++ = '-';
    return spell_digits((uint64_t)(1 - whole), end);
}

int cb_spell_int(int value, char text[CB_NUMBER_SIZE]) {
    *text = '-';
    return (int)(spell_digits((uint64_t)llabs(value), text + (value < 0)) - text);
}

int cb_spell_number(double value, char text[CB_NUMBER_SIZE]) {
    const double exact_integers = 0x1p53;
    double size = fabs(value);
    char *start = text + (value < 0);
    decimal number;
    *text = '-';
    if (size < exact_integers && size == (double)(int64_t)size)
        return (int)(spell_digits((uint64_t)size, start) - text);
    if (shortest_decimal(size, &number) && number.places > 0) return (int)(spell_decimal(number, start) - text);
    return snprintf(text, CB_NUMBER_SIZE, "%.17G", value);
}
