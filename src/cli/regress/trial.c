// Converts one model with its stored options, and compares it with its baseline or records that.
#include "cli/regress/regress.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define BLANKS " \t"

// A line is "--name value", as on the command line. It may be empty, or a comment.
static c2b_status take_option(char *line, c2b_options *options, c2b_error *error) {
    line = cli_trim_line(line);
    char *name = line + strspn(line, BLANKS "-"), *end = name + strcspn(name, BLANKS "=");
    if (!*name || *name == '#') return C2B_OK;
    const char *value = end + strspn(end, BLANKS "=");
    *end = '\0';
    return c2b_options_set(options, name, value, error);
}

static bool read_options(const char *name, c2b_options *options, FILE *report) {
    char path[PATH_MAX], line[PATH_MAX];
    snprintf(path, sizeof path, "%s.options", name);
    FILE *file = fopen(path, "r");
    if (!file && errno == ENOENT) return true;
    c2b_error error = {0};
    int number = 0;
    for (; file && !error.status && fgets(line, sizeof line, file); number++) take_option(line, options, &error);
    bool unreadable = !file || ferror(file);
    if (unreadable) fprintf(report, "%s: %s\n", path, strerror(errno));
    if (error.status) fprintf(report, "%s: line %d: %s\n", path, number, error.message);
    if (file) fclose(file);
    return !unreadable && !error.status;
}

static cli_verdict compare(const char *path, const cli_record *fresh, const c2b_result *result, FILE *report,
                           bool *later) {
    FILE *file = fopen(path, "r");
    if (!file && errno == ENOENT) return CLI_NEW;
    cli_record stored = {0};
    const char *fault = file ? cli_read_record(file, &stored, later) : strerror(errno);
    if (file) fclose(file);
    if (fault) fprintf(report, "%s: %s\n", path, fault);
    cli_verdict verdict = fault                                                 ? CLI_FAILED
                          : cli_compare_records(report, &stored, fresh, result) ? CLI_CHANGED
                                                                                : CLI_SAME;
    free(stored.points);
    return verdict;
}

// A baseline that still holds is left as it is, so that an update shows only real changes.
static cli_verdict judge(const char *name, const cli_record *fresh, const c2b_result *result, bool update,
                         FILE *report) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, CLI_BASELINES "/%s" CLI_BASELINE_SUFFIX, name);
    bool later = false;
    cli_verdict verdict = compare(path, fresh, result, report, &later);
    if (verdict == CLI_NEW && !update) fputs("no baseline; --update records one\n", report);
    if (verdict == CLI_SAME || !update || later) return verdict;
    if ((!mkdir(CLI_BASELINES, 0777) || errno == EEXIST) && cli_replace_file(path, cli_print_record, fresh))
        return CLI_UPDATED;
    fprintf(report, "%s: cannot be written: %s\n", path, strerror(errno));
    return CLI_FAILED;
}

cli_verdict cli_try_model(const char *name, bool update, FILE *report) {
    c2b_options *options = c2b_options_new();
    c2b_model *model = NULL;
    c2b_result *result = NULL;
    cli_record fresh = {0};
    c2b_error error = {C2B_ERROR_MEMORY, "out of memory"};
    cli_verdict verdict = CLI_FAILED;
    bool ready = options && !c2b_options_set(options, "patches", NULL, &error) &&
                 !c2b_options_set(options, "elements", "quad", &error) &&
                 !c2b_options_set(options, "threads", "1", &error);
    if (!ready || read_options(name, options, report)) {
        if (ready && !c2b_model_read(&name, 1, options, &model, &error) &&
            !c2b_convert(model, options, &result, &error) && cli_take_record(model, result, &fresh))
            verdict = judge(name, &fresh, result, update, report);
        else
            fprintf(report, "%s\n", error.message);
    }
    free(fresh.points);
    c2b_result_free(result);
    c2b_model_free(model);
    c2b_options_free(options);
    return verdict;
}
