// Numbers and names as the writers spell them.
#include "formats/numerals.h"
#include "formats/printer.h"
#include "formats/writer.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"

#include <float.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const char *spelled(double value, char text[CB_NUMBER_SIZE + 1]) {
    text[cb_spell_number(value, text)] = '\0';
    return text;
}

START_TEST(numbers_have_their_plain_spelling) {
    const char *spellings[] = {"0",     "1",      "-12",  "0.1",     "-2.5",   "0.30000000000000004", "123456.789",
                               "0.001", "0.0001", "1E-5", "-1.5E-7", "1E+100", "9007199254740991"};
    char text[CB_NUMBER_SIZE + 1];
    for (int i = 0; i < CB_COUNT(spellings); i++)
        ck_assert_str_eq(spelled(strtod(spellings[i], NULL), text), spellings[i]);
    ck_assert_str_eq(spelled(-0.0, text), "0");
}
END_TEST

static int significant_digits(const char *text) {
    int count = 0;
    for (text += strspn(text, "-0."); *text && *text != 'E'; text++) count += *text != '.';
    return count;
}

static void check_number(double value) {
    char text[CB_NUMBER_SIZE + 1], shorter[2 * CB_NUMBER_SIZE];
    if (strtod(spelled(value, text), NULL) != value) ck_abort_msg("%a is spelled %s", value, text);
    int digits = significant_digits(text);
    if (fabs(value) < 1e-10 || fabs(value) > 1e14 || value == floor(value) || digits < 2 || digits > 17) return;
    snprintf(shorter, sizeof shorter, "%.*e", digits - 2, value);
    if (strtod(shorter, NULL) == value) ck_abort_msg("%s is longer than %s", text, shorter);
}

START_TEST(numbers_read_back_exactly_and_are_short) {
    uint64_t state = 1;
    for (int i = 0; i < 200000; i++) {
        double value = ldexp(2 * random_share(&state) - 1, i % 130 - 60);
        check_number(value);
        check_number(round(value * 1000) / 1000);
    }
    for (int exponent = DBL_MIN_EXP - DBL_MANT_DIG; exponent < DBL_MAX_EXP; exponent++) {
        double power = ldexp(1, exponent);
        check_number(power);
        check_number(nextafter(power, 0));
        check_number(-nextafter(power, INFINITY));
    }
}
END_TEST

START_TEST(integers_are_spelled_as_by_printf) {
    char text[CB_NUMBER_SIZE + 1], expected[CB_NUMBER_SIZE];
    for (long value = INT_MIN; value <= INT_MAX; value += 1 + labs(value) / 1000) {
        text[cb_spell_int((int)value, text)] = '\0';
        snprintf(expected, sizeof expected, "%ld", value);
        if (strcmp(text, expected) != 0) ck_abort_msg("%s is spelled %s", expected, text);
    }
}
END_TEST

// Item 700 is longer than any buffer.
static int width_of(int item) {
    return item == 700 ? 100000 : 1 + item % 90;
}

static void print_padded(cb_printer *out, int item, const void *data) {
    cb_print_format(out, "%*d", width_of(item), item);
    cb_print_text(out, data);
}

ARENA_TEST(items_that_threads_print_stay_in_order) {
    enum { ITEMS = 9001 };
    FILE *stream = tmpfile();
    ck_assert_ptr_nonnull(stream);
    cb_set_threads(arena, 3);
    cb_printer *out = cb_printer_new(arena, stream);
    cb_print_text(out, "first\n");
    cb_print_each(out, 0, print_padded, "\n");
    cb_print_each(out, ITEMS, print_padded, "\n");
    cb_print_text(out, "last\n");
    cb_printer_flush(out);
    size_t size = (size_t)ftell(stream);
    char *text = CB_NEW(arena, char, size + 1);
    ck_assert_int_eq(fseek(stream, 0, SEEK_SET), 0);
    ck_assert_uint_eq(fread(text, 1, size, stream), size);
    fclose(stream);
    ck_assert_mem_eq(text, "first\n", 6);
    text += 6;
    for (int i = 0; i < ITEMS; i++) {
        const char *line = cb_format(arena, "%*d\n", width_of(i), i);
        if (strncmp(text, line, strlen(line)) != 0) ck_abort_msg("item %d is out of place", i);
        text += strlen(line);
    }
    ck_assert_str_eq(text, "last\n");
}

ARENA_TEST(names_are_made_safe_and_distinct) {
    const char *given[] = {"a\"b", "a\nb", "a_b_2", "hull", "1234567\xC3\xA4", "12345678x", "12345678y"};
    const char *expected[] = {"a_b_1", "a_b_2", "a_b_2_3", "hull", "1234567", "123456_6", "123456_7"};
    cb_groups groups = {.names = {given, CB_COUNT(given), CB_COUNT(given)}};
    const char **names = cb_safe_group_names(arena, &groups, 8, "\"");
    for (int i = 0; i < CB_COUNT(given); i++) ck_assert_str_eq(names[i], expected[i]);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, numbers_have_their_plain_spelling);
    tcase_add_test(tests, numbers_read_back_exactly_and_are_short);
    tcase_add_test(tests, integers_are_spelled_as_by_printf);
    tcase_add_test(tests, items_that_threads_print_stay_in_order);
    tcase_add_test(tests, names_are_made_safe_and_distinct);
}
