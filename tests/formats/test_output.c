// Outputs appear whole and together, or not at all, and never over an input.
#include "formats/output.h"
#include "support/files.h"
#include "support/harness.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum mishap { NONE, WRITER_FAILS, DISK_FILLS, NAME_IS_TAKEN } mishap;

typedef struct job {
    const char *paths[3];
    mishap mishap; // at the third file
    c2b_error error;
} job;

static void write_file(cb_arena *arena, int index, FILE *stream, void *data) {
    enum { ROOM = 100000 };
    const job *all = data;
    fputs("new", stream);
    if (index < 2) return;
    if (all->mishap == WRITER_FAILS) cb_fail(arena, C2B_ERROR_OUTPUT, "the writer gave up");
    if (all->mishap == NAME_IS_TAKEN) ck_assert_int_eq(mkdir(all->paths[2], 0700), 0);
    if (all->mishap != DISK_FILLS) return;
    struct rlimit before;
    ck_assert_int_eq(getrlimit(RLIMIT_FSIZE, &before), 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){ROOM, before.rlim_max});
    fwrite(CB_NEW(arena, char, 2 * ROOM), 2, ROOM, stream);
    // That there is room again before the file is closed must not hide the loss.
    setrlimit(RLIMIT_FSIZE, &before);
}

static void write_files(cb_arena *arena, void *data) {
    job *all = data;
    int count = 0;
    while (count < 3 && all->paths[count]) count++;
    cb_write_outputs(arena, (cb_paths){all->paths, count}, (cb_paths){(const char *[]){"input"}, 1}, write_file, all);
}

static c2b_status run(cb_arena *arena, job *all) {
    return cb_try(arena, write_files, all, &all->error);
}

ARENA_TEST(files_are_replaced_and_keep_their_permissions) {
    enter_new_folder(arena);
    put_file("a", "old");
    ck_assert_int_eq(chmod("a", 0640), 0);
    ck_assert_int_eq(run(arena, &(job){.paths = {"a", "./b"}}), C2B_OK);
    ck_assert_str_eq(folder_listing(arena), "a b");
    ck_assert_str_eq(get_file(arena, "a"), "new");
    ck_assert_str_eq(get_file(arena, "b"), "new");
    struct stat status;
    ck_assert_int_eq(stat("a", &status), 0);
    ck_assert_int_eq(status.st_mode & 0777, 0640);
}

ARENA_TEST(a_mishap_at_the_last_file_undoes_all) {
    enter_new_folder(arena);
    put_file("a", "old");
    ck_assert_int_eq(run(arena, &(job){{"a", "b", "c"}, .mishap = (mishap)index}), C2B_ERROR_OUTPUT);
    if (index == NAME_IS_TAKEN) ck_assert_int_eq(rmdir("c"), 0);
    ck_assert_str_eq(folder_listing(arena), "a");
    ck_assert_str_eq(get_file(arena, "a"), "old");
}

ARENA_TEST(an_input_is_safe_under_any_name) {
    enter_new_folder(arena);
    put_file("input", "precious");
    ck_assert_int_eq(symlink("input", "soft"), 0);
    ck_assert_int_eq(link("input", "hard"), 0);
    const char *names[] = {"input", "./input", "soft", "hard"};
    for (int i = 0; i < CB_COUNT(names); i++) {
        job all = {.paths = {"a", names[i]}};
        ck_assert_int_eq(run(arena, &all), C2B_ERROR_USAGE);
        ck_assert_ptr_nonnull(strstr(all.error.message, "would overwrite the input"));
    }
    ck_assert_str_eq(folder_listing(arena), "hard input soft");
    ck_assert_str_eq(get_file(arena, "input"), "precious");
}

ARENA_TEST(one_file_is_not_written_twice) {
    enter_new_folder(arena);
    ck_assert_int_eq(symlink("a", "soft"), 0);
    ck_assert_int_eq(run(arena, &(job){.paths = {"a", "./a"}}), C2B_ERROR_USAGE);
    ck_assert_int_eq(run(arena, &(job){.paths = {"a", "soft"}}), C2B_ERROR_USAGE);
    ck_assert_str_eq(folder_listing(arena), "soft");
}

ARENA_TEST(places_that_cannot_hold_a_file_are_refused) {
    enter_new_folder(arena);
    put_file("file", "");
    ck_assert_int_eq(symlink("loop", "loop"), 0);
    const char *names[] = {".", "missing/a", "missing/", "file/a", "loop"};
    for (int i = 0; i < CB_COUNT(names); i++)
        ck_assert_int_eq(run(arena, &(job){.paths = {"a", names[i]}}), C2B_ERROR_OUTPUT);
    ck_assert_str_eq(folder_listing(arena), "file loop");
}

ARENA_TEST(links_and_pipes_are_written_through) {
    enter_new_folder(arena);
    ck_assert_int_eq(symlink("target", "soft"), 0);
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    ck_assert_int_eq(run(arena, &(job){.paths = {"soft", "pipe"}}), C2B_OK);
    char text[8] = "";
    ck_assert_int_eq(read(reader, text, sizeof text - 1), 3);
    close(reader);
    ck_assert_str_eq(text, "new");
    ck_assert_str_eq(get_file(arena, "target"), "new");
    ck_assert_int_eq(readlink("soft", text, sizeof text), 6);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, files_are_replaced_and_keep_their_permissions);
    tcase_add_loop_test(tests, a_mishap_at_the_last_file_undoes_all, WRITER_FAILS, NAME_IS_TAKEN + 1);
    tcase_add_test(tests, an_input_is_safe_under_any_name);
    tcase_add_test(tests, one_file_is_not_written_twice);
    tcase_add_test(tests, places_that_cannot_hold_a_file_are_refused);
    tcase_add_test(tests, links_and_pipes_are_written_through);
}
