// Runs the built command as a user would.
#ifndef TEST_COMMAND_H
#define TEST_COMMAND_H

#include "base/arena.h"

#include <jansson.h>

typedef struct command_run {
    int status;
    const char *output, *errors;
} command_run;

// The arguments of cad2bem, ending with NULL. A crash fails the test.
command_run run_command(cb_arena *arena, const char *const *arguments);
#define RUN_COMMAND(arena, ...) run_command(arena, (const char *const[]){__VA_ARGS__, NULL})
// The one object that the command printed. It lasts as long as the arena.
json_t *command_json(cb_arena *arena, command_run run);

#endif
