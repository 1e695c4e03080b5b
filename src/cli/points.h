// What the commands that take points share.
#ifndef CLI_POINTS_H
#define CLI_POINTS_H

#include "cli/cli.h"

#include <cad2bem/nurbs.h>

// clang-format off
#define CLI_DECIMAL {"decimal", "D", .help = "point or comma: the decimal mark of a file that leaves it in doubt"}
#define CLI_PARTIAL_TARGET {"partial", NULL, "go on without the faces that cannot be read or outlined", .library = true}
// Of the commands that only look at the faces of a model.
#define CLI_TARGET_OPTIONS CLI_UNITS, CLI_INPUT_UNITS, CLI_TOL, CLI_GAP, CLI_PARTIAL_TARGET, CLI_THREADS
// clang-format on

// Like `answer` and cli_run_query, it returns the exit status and has reported any error.
int cli_read_table(const cli_call *call, const char *path, const char *columns, c2b_table **table);

// A question about the faces of a model, asked for each row of numbers.
typedef struct cli_query {
    const char *row_option, *file_option; // each may be repeated
    const char *columns;
    int width;
    const char *key; // of the JSON array
    // Prints the answers, or with --json appends them to the array.
    int (*answer)(const cli_call *call, const c2b_target *target, const double *rows, int count, json_t **answers);
} cli_query;

int cli_run_query(const cli_call *call, const cli_query *query);
// The keys that every place has, added to `object`. Without memory it releases that and returns NULL.
json_t *cli_json_place(json_t *object, const c2b_place *place);
// The end of a line of the printed table: the columns x, y, z, u, v and face.
void cli_print_place(const c2b_place *place);

#endif
