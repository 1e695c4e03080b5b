// What every test program shares. A program defines add_tests; `main` is here.
#ifndef TEST_HARNESS_H
#define TEST_HARNESS_H

#include "base/arena.h"

#include <check.h>

void add_tests(TCase *tests);

// Runs `body` in a new arena. A cb_fail that reaches the top fails the test with its message.
void run_in_arena(void (*body)(cb_arena *arena, int index), int index);

// A Check test whose body has an `arena`, and the `index` of a loop test.
#define ARENA_TEST(name)                                 \
    static void name##_body(cb_arena *arena, int index); \
    START_TEST(name) {                                   \
        run_in_arena(name##_body, _i);                   \
    }                                                    \
    END_TEST                                             \
    static void name##_body(cb_arena *arena, __attribute__((unused)) int index)

#endif
