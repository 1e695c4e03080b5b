// What the commands share. They use the public API alone.
#ifndef CLI_H
#define CLI_H

#include <cad2bem/cad2bem.h>
#include <jansson.h>
#include <stdio.h>

#define CLI_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

typedef struct cli_option {
    const char *name;  // without the dashes; NULL ends a table
    const char *value; // what the help calls its value; NULL for a switch
    const char *help;
    char letter;  // its short form, if it has one
    bool library; // it is passed to c2b_options_set
} cli_option;

// Rows for the commands that read a model. Every command has --json, --quiet and --help without listing them.
// clang-format off
#define CLI_UNITS {"units", "U", "unit of the output and of every length option: mm, cm, m, in, ft or um (the first file's, or what the format needs)", .library = true}
#define CLI_INPUT_UNITS {"input-units", "U", "overrides a unit that the files state wrongly", .library = true}
#define CLI_TOL {"tol", "T", "greatest distance from the exact geometry (1e-4 of the model's diagonal)", .library = true}
#define CLI_GAP {"gap", "G", "widest gap between faces that may be closed (1e-3 of the diagonal)", .library = true}
#define CLI_REPORT {"report", "FILE.html", "also write a page with a 3D view, and the edges by their deviation", .library = true}
#define CLI_THREADS {"threads", "N", "most threads to use (one for each core)", .library = true}
#define CLI_ARRANGEMENT \
    {"body", "NAME", "take only this body, by name or by its number in 'info'; * is a wildcard; may be repeated", .library = true}, \
    {"move", "X,Y,Z", "move the model; this and the next three may be repeated, and act in the order given", .library = true}, \
    {"turn", "AXIS,DEGREES", "turn it about the x, y or z axis, as in z,90", .library = true}, \
    {"scale", "K", "scale it about the origin", .library = true}, \
    {"mirror", "x|y|z", "change the sign of that coordinate", .library = true}, \
    {"add-mirror", "x|y|z", "after all these, add the mirror image, which makes a half model whole; may be repeated", .library = true}
// clang-format on

typedef struct cli_command cli_command;

typedef struct cli_setting {
    const cli_option *option;
    const char *value; // "" for a switch
} cli_setting;

// A parsed command line.
typedef struct cli_call {
    const cli_command *command;
    const char **inputs; // the words that are not options; a negative number is one
    int input_count;
    cli_setting *settings; // all options, in the order given
    int setting_count;
    c2b_options *options; // those for the library
    bool json, quiet, help;
} cli_call;

struct cli_command {
    const char *name, *synopsis, *summary;
    const char *examples; // whole lines
    const cli_option *options;
    int (*run)(const cli_call *call); // returns the exit status
};

extern const cli_command cli_convert, cli_info, cli_formats, cli_regress, cli_fit, cli_closest, cli_pierce,
    cli_intersect, cli_check;
// All of them, and then NULL.
extern const cli_command *const cli_commands[];

// arguments.c

// Parses the words after the command's name, and runs the command or prints its help. Returns the exit status.
int cli_run(const cli_command *command, int count, char **words);
// The command's own options and then the common ones; NULL past the end.
const cli_option *cli_option_at(const cli_command *command, int index);
// The last value given for an option, or NULL.
const char *cli_value(const cli_call *call, const char *name);
// Reads up to `most` numbers with commas between them. Returns their count, or 0 if the text is anything else.
int cli_parse_numbers(const char *text, double *values, int most);
// Which of several names a mistyped word most likely meant. Start from zero but for `word`, and consider each name.
typedef struct cli_guess {
    const char *word, *best;
    int distance;
} cli_guess;
void cli_consider(cli_guess *guess, const char *name);

// help.c

void cli_print_overview(FILE *stream);
void cli_print_help(const cli_command *command);
// The manual page, in roff.
void cli_print_manual(void);

// print.c

// Prints one line, in which control characters from users' files and names cannot act on the terminal.
void cli_line(FILE *stream, const char *format, ...) CLI_PRINTF(2);
// These report an error, with --json also as an object, and return its exit status.
int cli_fail(const cli_call *call, const c2b_error *error);
int cli_fail_as(const cli_call *call, c2b_status status, const char *format, ...) CLI_PRINTF(3);
#define cli_fail_usage(call, ...) cli_fail_as(call, C2B_ERROR_USAGE, __VA_ARGS__)
int cli_fail_memory(const cli_call *call);
// Prints an array of strings as warnings.
void cli_warn(const json_t *warnings);
// Prints the object and releases it; NULL stands for a lack of memory. Returns the exit status.
int cli_print_json(const cli_call *call, json_t *object);
// Any bytes as a string, and NULL as null.
json_t *cli_json_text(const char *text);
json_t *cli_json_point(const double point[3]);
// Appends an item and returns the array. Without memory it releases both and returns NULL, which it also accepts.
json_t *cli_json_append(json_t *array, json_t *item);
// The same for all the texts of a list of the API, such as c2b_model_warning.
#define CLI_APPEND_TEXTS(array, list, handle)           \
    for (int place = 0; (list)(handle, place); place++) \
    (array) = cli_json_append(array, cli_json_text((list)(handle, place)))
// The same for a member of an object.
json_t *cli_json_set(json_t *object, const char *key, json_t *value);
// The length as it is printed: 0 if it is mere rounding.
double cli_plain(double length, double tolerance);
// The "s" that follows a noun for this count.
const char *cli_plural(int count);

// progress.c

// From now on, work that lasts over a second shows its stage, if standard error is a terminal.
void cli_start_progress(const cli_call *call);
// Wipes that line. It may be called at any time.
void cli_stop_progress(void);
// Holds back Ctrl-C until the writer has left no temporary file. Between the two calls above, Ctrl-C also cancels it.
typedef c2b_status cli_writer(void *source, const c2b_options *options, c2b_error *error);
c2b_status cli_write(const cli_call *call, cli_writer *writer, void *source, c2b_error *error);

// model.c

// Reads the call's inputs. Returns the exit status, and has reported any error.
int cli_read_model(const cli_call *call, c2b_model **model);
// cli_fail, after the model's warnings, which may explain the error.
int cli_fail_on_model(const cli_call *call, const c2b_model *model, const c2b_error *error);

#endif
