#include "base/box_tree.h"
#include "base/library.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "support/harness.h"

#include <sched.h>
#include <string.h>

static void count_release(void *counter) {
    ++*(int *)counter;
}

static void fail_in_scratch(cb_arena *arena, void *counter) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_arena_defer(scratch, count_release, counter);
    cb_fail(scratch, C2B_ERROR_INPUT, "line %d", 7);
}

ARENA_TEST(failure_returns_its_message_and_releases_resources) {
    int released = 0;
    c2b_error error;
    cb_arena *child = cb_arena_child(arena);
    ck_assert_int_eq(cb_try(child, fail_in_scratch, &released, &error), C2B_ERROR_INPUT);
    ck_assert_str_eq(error.message, "line 7");
    cb_arena_free(child);
    ck_assert_int_eq(released, 1);
}

static void expect_filled(const unsigned char *bytes, size_t size, int value) {
    ck_assert(bytes[0] == value && !memcmp(bytes, bytes + 1, size - 1));
}

// Arenas of every size, from a few bytes to several huge pages, come and go in a scattered order.
ARENA_TEST(reused_memory_is_zeroed_and_never_shared) {
    struct {
        cb_arena *arena;
        unsigned char *bytes;
        size_t size;
    } held[23] = {0};
    for (int i = 0; i < 500; i++) {
        int slot = (i * i / 7) % CB_COUNT(held);
        if (held[slot].arena) expect_filled(held[slot].bytes, held[slot].size, slot + 1);
        cb_arena_free(held[slot].arena);
        held[slot].arena = cb_arena_child(arena);
        held[slot].size = (size_t)exp2(23 * fmod(i * 0.618, 1));
        held[slot].bytes = cb_alloc(held[slot].arena, held[slot].size, 1);
        expect_filled(held[slot].bytes, held[slot].size, 0);
        memset(held[slot].bytes, slot + 1, held[slot].size);
    }
}

static void load(cb_arena *arena, void *library) {
    cb_load_library(arena, library);
}

ARENA_TEST(a_missing_library_is_named) {
    c2b_error error;
    cb_library library = {.file = "libcad2bem-absent.so", .purpose = "a test", .names = (const char *const[]){NULL}};
    ck_assert_int_ne(cb_try(arena, load, &library, &error), C2B_OK);
    ck_assert_ptr_nonnull(strstr(error.message, "libcad2bem-absent.so is needed for a test, but cannot be loaded"));
}

static void warn_then_fail(cb_arena *arena, int index, void *data) {
    (void)data;
    if (index >= 50) cb_fail(arena, C2B_ERROR_GEOMETRY, "index %d", index);
    cb_warn(arena, "%d", index);
}

static void run_loop(cb_arena *arena, void *data) {
    cb_parallel(arena, 100, warn_then_fail, data);
}

ARENA_TEST(threads_change_neither_warnings_nor_failure) {
    c2b_error error;
    cb_set_threads(arena, index);
    ck_assert_int_eq(cb_try(arena, run_loop, NULL, &error), C2B_ERROR_GEOMETRY);
    ck_assert_str_eq(error.message, "index 50");
    ck_assert_int_eq(cb_warning_count(arena), 50);
    for (int i = 0; i < 50; i++) ck_assert_str_eq(cb_warning(arena, i), cb_format(arena, "%d", i));
}

enum { ROWS = 5, COLUMNS = 3000 };

static void fill_range(cb_arena *arena, int first, int end, void *row) {
    for (int i = first; i < end; i++) ((const char **)row)[i] = cb_format(arena, "%d", i);
}

static void fill_row(cb_arena *arena, int row, void *table) {
    cb_parallel_ranges(arena, COLUMNS, 7 + row, fill_range, (const char **)table + row * COLUMNS);
}

ARENA_TEST(loops_within_loops_reach_every_index) {
    const char **table = CB_NEW(arena, const char *, ROWS *COLUMNS);
    cb_set_threads(arena, 1 << index);
    cb_parallel(arena, ROWS, fill_row, (void *)table);
    int wrong = 0;
    for (int i = 0; i < ROWS * COLUMNS; i++) wrong += strcmp(table[i], cb_format(arena, "%d", i % COLUMNS)) != 0;
    ck_assert_int_eq(wrong, 0);
}

ARENA_TEST(box_tree_agrees_with_a_plain_search) {
    cb_box boxes[300];
    for (int i = 0; i < CB_COUNT(boxes); i++) {
        cb_vec3 centre = {sin(i * 1.7), cos(i * 2.3), i % 3};
        boxes[i] = cb_box_widen((cb_box){centre, centre}, 0.1);
    }
    const cb_box_tree *tree = cb_box_tree_new(arena, boxes, CB_COUNT(boxes));
    cb_ints found = {0};
    for (int i = 0; i < CB_COUNT(boxes); i++) {
        int expected = 0;
        for (int j = 0; j < CB_COUNT(boxes); j++) expected += cb_boxes_meet(boxes[i], boxes[j]);
        cb_box_tree_find(arena, tree, boxes[i], &found);
        ck_assert_int_eq(found.count, expected);
    }
}

static void raise_flag(void *flag) {
    *(atomic_bool *)flag = true;
}

ARENA_TEST(a_spare_thread_runs_an_errand) {
    atomic_bool done = false;
    cb_set_threads(arena, 1);
    cb_team_offer(cb_arena_team(arena), raise_flag, &done);
    cb_set_threads(arena, 2);
    ck_assert(!done);
    cb_team_offer(cb_arena_team(arena), raise_flag, &done);
    while (!done) sched_yield();
}

ARENA_TEST(sets_notice_an_odd_cycle_of_flips) {
    cb_sets sets = cb_sets_new(arena, 5);
    for (int i = 4; i > 0; i--) ck_assert(cb_sets_join(sets, i, i - 1, true));
    ck_assert_int_eq(cb_sets_find(sets, 4), 0);
    ck_assert(cb_sets_flipped(sets, 3) && !cb_sets_flipped(sets, 4));
    ck_assert(!cb_sets_join(sets, 0, 4, true));
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, failure_returns_its_message_and_releases_resources);
    tcase_add_test(tests, reused_memory_is_zeroed_and_never_shared);
    tcase_add_test(tests, a_missing_library_is_named);
    tcase_add_loop_test(tests, threads_change_neither_warnings_nor_failure, 1, 4);
    tcase_add_loop_test(tests, loops_within_loops_reach_every_index, 0, 5);
    tcase_add_test(tests, a_spare_thread_runs_an_errand);
    tcase_add_test(tests, box_tree_agrees_with_a_plain_search);
    tcase_add_test(tests, sets_notice_an_odd_cycle_of_flips);
}
