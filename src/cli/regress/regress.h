// The parts of `cad2bem regress`.
#ifndef CLI_REGRESS_H
#define CLI_REGRESS_H

#include "cli/cli.h"

#define CLI_BASELINES "baselines"
#define CLI_BASELINE_SUFFIX ".baseline"

// record.c: what is kept of a conversion.

enum { CLI_FIGURES = 14, CLI_LONGEST_UNIT = 39 };

typedef struct cli_record {
    char unit[CLI_LONGEST_UNIT + 1];
    double figures[CLI_FIGURES];
    double *points; // on the patches: x, y and z of each; the owner frees them
    int point_count;
} cli_record;

// False without memory.
bool cli_take_record(const c2b_model *model, const c2b_result *result, cli_record *record);
void cli_print_record(FILE *stream, const void *record);
// Returns NULL, or why the text is no baseline that this version can read. `later` is set if a later version can.
const char *cli_read_record(FILE *stream, cli_record *record, bool *later);
// Prints a line for each difference that passes its tolerance, and returns whether there is one.
bool cli_compare_records(FILE *report, const cli_record *stored, const cli_record *fresh, const c2b_result *result);

// trial.c: one model, in a process of its own.

// These are also that process's exit statuses, clear of those that the system or a sanitizer uses.
typedef enum cli_verdict { CLI_SAME = 40, CLI_UPDATED, CLI_CHANGED, CLI_NEW, CLI_FAILED } cli_verdict;

// Converts the model of this name in the working directory. What there is to say of it goes to `report`.
cli_verdict cli_try_model(const char *name, bool update, FILE *report);

// report.c: the outcome, from an array of objects with "name", "verdict", "details" and "seconds".

bool cli_passed(const json_t *model);
void cli_print_table(const json_t *models, bool only_findings);
void cli_print_junit(FILE *stream, const void *models);

// files.c

// Without a byte-order mark before it, and without blanks and the line's end after it.
char *cli_trim_line(char *line);
// Has `print` fill a new file, and moves that into place. On failure it sets errno and leaves the old file.
bool cli_replace_file(const char *path, void (*print)(FILE *stream, const void *data), const void *data);

#endif
