#include "formats/columns.h"
#include "formats/source.h"
#include "support/harness.h"

#include <string.h>

static cb_columns read_text(cb_arena *arena, const char *text, char decimal_mark) {
    cb_source source = cb_source_from_memory(arena, "p", text, strlen(text));
    return cb_read_columns(arena, &source, "x y z", decimal_mark);
}

static const char *const spellings[] = {
    "1.5 -2 0\n3 4.25 0\n",
    "  1.5\t\t-2 0 # first\r\n\r\n3e0   +425D-2\t0",
    "\xEF\xBB\xBFx,y,z\n1.5,-2,0\n3,4.25,0\n",
    "1.5, -2, 0,\n3, 4.25, 0,\n,,,\n",
    "sep=;\nMessung vom 3. Mai 2021;;\nX (mm);Y (mm);H\xF6he\n1,5;-2;0\n3;4,25;0\n",
    "1,5 -2 0\n3 4,25 0\n",
    "\"x\",\"y\",\"z\"\n\"1,5\",\"-2\",\"0\"\n\"3\",\"4,25\",\"0\"\n",
    "name\tz\ty\tx\tnote\nbow tip\t0\t-2\t1.5\t\nstern\t0\t4.25\t3\tworn, 2 mm\n",
    "# hull 7\n# z [m] y [m] x [m]\n0 -2 1.5\n% half way\n0 4.25 3\n",
    "2021 survey\n1.5|\342\210\2222\n3\xC2\xA0|4.25\n",
};

ARENA_TEST(every_spelling_gives_the_same_points) {
    static const double expected[] = {1.5, -2, 0, 3, 4.25, 0};
    cb_columns columns = read_text(arena, spellings[index], 0);
    ck_assert_int_eq(columns.rows, 2);
    for (int i = 0; i < CB_COUNT(expected); i++) ck_assert_double_eq(columns.values[i], expected[i]);
}

static const struct {
    const char *text, *message;
} faults[] = {
    {"1 2 3\n4 5\n", "line 2: the row has 2 values"},
    {"1 2.O 3\n4 5 6\n", "line 1: y is '2.O'"},
    {"x,y,z\n1,,3\n4,5,6\n", "line 2: y is ''"},
    {"1 2 3\n4 nan 6\n", "line 2: y is 'nan'"},
    {"1,5,2,5,3,5\n", "line 1: the row has 6 values"},
    {"x,y,z\n1,5,2,3\n", "line 2: the row has 4 values"},
    {"7 1 2 3\n", "line 1: the row has 4 values"},
    {"y;x;h\n1;2;3\n", "line 1: the header must name"},
    {"1,234;2;3\n", "line 1: '1,234' may have"},
    {"1.234;2;3\n", "line 1: '1.234' may have"},
    {"1.234;2;3\n0,5;2;3\n", "line 2: '0,5' and '1.234' on line 1 differ"},
    {"1 2 3\ntotal 7 8\n", "line 2: x is 'total'"},
    {"ISO-10303-21;\nHEADER;\n", "there is no row of numbers"},
};

static void read_fault(cb_arena *arena, void *index) {
    read_text(arena, faults[*(int *)index].text, 0);
}

ARENA_TEST(doubt_is_refused_with_its_line) {
    c2b_error error;
    ck_assert_int_eq(cb_try(arena, read_fault, &index, &error), C2B_ERROR_INPUT);
    ck_assert_msg(strstr(error.message, faults[index].message), "%s", error.message);
}

ARENA_TEST(the_user_settles_a_doubtful_mark) {
    ck_assert_double_eq(read_text(arena, "1,234;2;3\n", ',').values[0], 1.234);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_spelling_gives_the_same_points, 0, CB_COUNT(spellings));
    tcase_add_loop_test(tests, doubt_is_refused_with_its_line, 0, CB_COUNT(faults));
    tcase_add_test(tests, the_user_settles_a_doubtful_mark);
}
