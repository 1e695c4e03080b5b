#include "support/harness.h"

#include <stdlib.h>

// Only a hang reaches this, even under the sanitizers on a busy machine.
enum { TIMEOUT_SECONDS = 300 };

typedef struct call {
    void (*body)(cb_arena *, int);
    int index;
} call;

static void run_body(cb_arena *arena, void *data) {
    const call *test = data;
    test->body(arena, test->index);
}

void run_in_arena(void (*body)(cb_arena *, int), int index) {
    cb_arena *arena = cb_arena_new();
    ck_assert_ptr_nonnull(arena);
    c2b_error error = {0};
    c2b_status status = cb_try(arena, run_body, &(call){body, index}, &error);
    cb_arena_free(arena);
    ck_assert_msg(status == C2B_OK, "%s", error.message);
}

int main(int argc, char **argv) {
    Suite *suite = suite_create(argc > 0 ? argv[0] : "tests");
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
