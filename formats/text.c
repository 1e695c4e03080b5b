#include "formats/text.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    WORD_DIGITS = 19,        // always fit 64 bits
    DECIDING_DIGITS = 768,   // of later ones it only matters to rounding whether any is not zero
    EXACT_POWER_OF_TEN = 22, // the highest that a double holds
    WORD_POWER_OF_FIVE = 27, // the highest that 64 bits hold
    HUGE_EXPONENT = 100000000
};

static const double powers_of_ten[EXACT_POWER_OF_TEN + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                             1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                             1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

// The digits from `first` to `end`, read as an integer without their point, times 10^exponent.
typedef struct decimal {
    const char *first, *end;
    uint64_t word; // that integer, if it has at most WORD_DIGITS digits
    long digits, exponent;
} decimal;

static bool is_digit(const char *at, const char *end) {
    return at < end && *at >= '0' && *at <= '9';
}

// The value of the digits with which eight bytes start; `count` gets how many they are.
static inline uint64_t leading_digits(const char *text, int *count) {
    const uint64_t each = UINT64_C(0x0101010101010101);
    uint64_t bytes;
    memcpy(&bytes, text, sizeof bytes);
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) bytes = __builtin_bswap64(bytes);
    bytes ^= '0' * each;
    uint64_t others = ((bytes + (0x80 - 10) * each) | bytes) & 0x80 * each;
    *count = others ? __builtin_ctzll(others) / 8 : 8;
    if (!*count) return 0;
    // Neighbours are joined into pairs, those into fours, and those into one.
    bytes <<= 8 * (8 - *count);
    bytes = (bytes * 10 + (bytes >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    bytes = (bytes * 100 + (bytes >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (bytes * 10000 + (bytes >> 32)) & UINT32_MAX;
}

// `many` says that it pays to take eight at a time.
static inline const char *scan_digits(const char *at, const char *end, bool many, decimal *number) {
    static const uint32_t shifts[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    if (!number->digits)
        while (at < end && *at == '0') at++;
    const char *first = at;
    uint64_t word = number->word;
    for (int count = 8; many && count == 8 && end - at >= 8; at += count) {
        uint64_t value = leading_digits(at, &count);
        word = word * shifts[count] + value;
    }
    for (; is_digit(at, end); at++) word = 10 * word + (uint64_t)(*at - '0');
    number->word = word;
    number->digits += at - first;
    return at;
}

static const char *scan_exponent(const char *letter, const char *end, long *exponent) {
    if (letter == end || ((*letter | ' ') != 'e' && (*letter | ' ') != 'd')) return letter;
    const char *at = letter + 1;
    bool negative = at < end && *at == '-';
    if (at < end && (*at == '-' || *at == '+')) at++;
    if (!is_digit(at, end)) return letter;
    long size = 0;
    for (; is_digit(at, end); at++)
        if (size < HUGE_EXPONENT) size = 10 * size + (*at - '0');
    *exponent += negative ? -size : size;
    return at;
}

// Without a point, the text means the same to strtod in every locale.
static double round_slowly(decimal number) {
    char text[DECIDING_DIGITS + 32];
    int length = 0;
    bool more = false;
    for (const char *at = number.first; at < number.end; at++) {
        if (*at == '.' || (*at == '0' && !length)) continue;
        if (length < DECIDING_DIGITS)
            text[length++] = *at;
        else if (*at != '0')
            more = true;
    }
    if (more) text[length++] = '1';
    (void)snprintf(text + length, sizeof text - (size_t)length, "e%ld", number.exponent + number.digits - length);
    return strtod(text, NULL);
}

#ifdef __SIZEOF_INT128__
// word / 10^power from a quotient of at least 63 bits, whose last bit records a remainder.
static double divide_exactly(uint64_t word, int power) {
    __extension__ typedef unsigned __int128 wide;
    static const uint64_t low_fives[] = {1, 5, 25, 125, 625, 3125, 15625, 78125},
                          high_fives[] = {1, 390625, 152587890625, 59604644775390625};
    uint64_t divisor = low_fives[power % 8] * high_fives[power / 8];
    int word_shift = __builtin_clzll(word), divisor_shift = __builtin_clzll(divisor);
    wide dividend = (wide)(word << word_shift) << 63;
    divisor <<= divisor_shift;
    uint64_t quotient = (uint64_t)(dividend / divisor);
    if ((wide)quotient * divisor != dividend) quotient |= 1;
    // As ldexp, which costs more than all the rest.
    uint64_t bits = (uint64_t)(DBL_MAX_EXP - 1 + divisor_shift - word_shift - 63 - power) << (DBL_MANT_DIG - 1);
    double scale;
    memcpy(&scale, &bits, sizeof scale);
    return (double)quotient * scale;
}
#endif

static double round_decimal(const decimal *number) {
    if (!number->digits) return 0;
    if (number->digits > WORD_DIGITS) return round_slowly(*number);
    long exponent = number->exponent;
    // Both operands are exact, so the one operation rounds correctly.
    if (number->word <= UINT64_C(1) << 53 && labs(exponent) <= EXACT_POWER_OF_TEN)
        return exponent < 0 ? (double)number->word / powers_of_ten[-exponent]
                            : (double)number->word * powers_of_ten[exponent];
#ifdef __SIZEOF_INT128__
    if (exponent <= 0 && exponent >= -WORD_POWER_OF_FIVE) return divide_exactly(number->word, (int)-exponent);
#endif
    return round_slowly(*number);
}

bool cb_scan_real(const char **cursor, const char *end, double *value) {
    const char *at = *cursor;
    bool negative = at < end && *at == '-';
    if (at < end && (*at == '-' || *at == '+')) at++;
    if (!is_digit(at, end) && !(at < end && *at == '.' && is_digit(at + 1, end))) return false;
    decimal number = {.first = at};
    at = scan_digits(at, end, false, &number);
    if (at < end && *at == '.') {
        const char *fraction = at + 1;
        at = scan_digits(fraction, end, is_digit(fraction + 1, end), &number);
        number.exponent = fraction - at;
    }
    number.end = at;
    at = scan_exponent(at, end, &number.exponent);
    double size = round_decimal(&number);
    if (isinf(size)) return false;
    *value = negative ? -size : size;
    *cursor = at;
    return true;
}

static bool is_character(uint32_t code) {
    return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) && code != 0xFFFE && code != 0xFFFF;
}

char *cb_put_utf8(char *out, uint32_t code) {
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    if (!is_character(code)) code = 0xFFFD;
    int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[tail] | code >> 6 * tail);
    while (tail--) *out++ = (char)(0x80 | (code >> 6 * tail & 0x3F));
    return out;
}

// Decodes the character at `*at` and moves past it; false if the bytes there are not UTF-8.
static bool take_utf8(const unsigned char *bytes, size_t length, size_t *at, uint32_t *code) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t lead = bytes[(*at)++];
    *code = lead;
    if (lead < 0x80) return true;
    if (lead < 0xC0 || lead >= 0xF8) return false;
    int tail = 1 + (lead >= 0xE0) + (lead >= 0xF0);
    *code &= 0x3FU >> tail;
    for (int i = 0; i < tail; i++) {
        if (*at == length || (bytes[*at] & 0xC0) != 0x80) return false;
        *code = *code << 6 | (bytes[(*at)++] & 0x3FU);
    }
    return *code >= least[tail] && is_character(*code);
}

static uint32_t from_windows_1252(unsigned char byte) {
    static const uint16_t from_0x80[32] = {0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                           0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
                                           0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                           0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

char *cb_to_utf8(cb_arena *arena, const char *text, size_t length) {
    const unsigned char *bytes = (const unsigned char *)text;
    uint32_t code = 0;
    bool is_utf8 = true;
    for (size_t at = 0; at < length && is_utf8;) is_utf8 = take_utf8(bytes, length, &at, &code);
    char *result = cb_alloc(arena, length + 1, is_utf8 ? 1 : 3), *out = result;
    for (size_t at = 0; at < length;) {
        if (is_utf8)
            (void)take_utf8(bytes, length, &at, &code);
        else
            code = from_windows_1252(bytes[at++]);
        bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
        out = cb_put_utf8(out, control ? ' ' : code);
    }
    return result;
}
