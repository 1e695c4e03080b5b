#include "support/command.h"

#include <check.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

// Closes the file.
static const char *captured_text(cb_arena *arena, FILE *file) {
    ck_assert_int_eq(fseek(file, 0, SEEK_END), 0);
    size_t size = (size_t)ftell(file);
    char *text = CB_NEW(arena, char, size + 1);
    ck_assert_int_eq(fseek(file, 0, SEEK_SET), 0);
    ck_assert_uint_eq(fread(text, 1, size, file), size);
    fclose(file);
    return text;
}

command_run run_command(cb_arena *arena, const char *const *arguments) {
    CB_LIST(char *) words = {0};
    CB_PUSH(arena, words, cb_format(arena, "%s/cad2bem", BUILD_DIR));
    for (; *arguments; arguments++) CB_PUSH(arena, words, cb_format(arena, "%s", *arguments));
    CB_PUSH(arena, words, NULL);

    FILE *output = tmpfile(), *errors = tmpfile();
    ck_assert(output && errors);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(errors), STDERR_FILENO);
    pid_t child;
    int ending;
    ck_assert_int_eq(posix_spawn(&child, words.items[0], &actions, NULL, words.items, environ), 0);
    posix_spawn_file_actions_destroy(&actions);
    ck_assert_int_eq(waitpid(child, &ending, 0), child);

    command_run run = {WEXITSTATUS(ending), captured_text(arena, output), captured_text(arena, errors)};
    ck_assert_msg(WIFEXITED(ending), "cad2bem crashed: %.1000s", run.errors);
    return run;
}

static void release_json(void *json) {
    json_decref(json);
}

json_t *command_json(cb_arena *arena, command_run run) {
    json_t *object = json_loads(run.output, 0, NULL);
    cb_arena_defer(arena, release_json, object);
    ck_assert_msg(json_is_object(object), "no JSON object: %.500s%.500s", run.output, run.errors);
    return object;
}
