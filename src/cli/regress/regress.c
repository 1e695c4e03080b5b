// cad2bem regress. Each model gets a process, so that none can end the run.
#include "cli/regress/regress.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { USUAL_TIMEOUT = 600, MOST_AT_ONCE = 256, LONGEST_DETAIL = 2048 };

typedef struct worker {
    pid_t process; // 0 while it is idle
    json_t *model;
    FILE *report;
    struct timespec start;
} worker;

typedef struct batch {
    bool update;
    int timeout, at_once;
    json_t *models; // NULL once memory has run out
    worker workers[MOST_AT_ONCE];
} batch;

// The length of the name without the ending, or 0 if it lacks that.
static size_t stem_length(const char *name, size_t length, const char *ending) {
    size_t size = strlen(ending);
    return length > size && !strncasecmp(name + length - size, ending, size) ? length - size : 0;
}

static int is_model(const struct dirent *entry) {
    static const char *const endings[] = {".igs", ".iges", ".stp", ".step", ".stpz", ".xml", ".zip"};
    const char *name = entry->d_name;
    size_t length = strlen(name), packed = stem_length(name, length, ".gz");
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        if (*name != '.' && stem_length(name, packed ? packed : length, endings[i])) return true;
    return false;
}

static int is_baseline(const struct dirent *entry) {
    return stem_length(entry->d_name, strlen(entry->d_name), CLI_BASELINE_SUFFIX) > 0;
}

static json_t *add_model(batch *run, const char *name) {
    json_t *model =
        json_pack("{so ss s[] sf}", "name", cli_json_text(name), "verdict", "failed", "details", "seconds", 0.0);
    run->models = cli_json_append(run->models, model);
    return run->models ? model : NULL;
}

static void add_detail(json_t *model, const char *text) {
    json_array_append_new(json_object_get(model, "details"), cli_json_text(text));
}

static void set_verdict(json_t *model, const char *verdict) {
    json_string_set(json_object_get(model, "verdict"), verdict);
}

static void conclude(json_t *model, worker *done, int ending) {
    static const char *const verdicts[] = {"same", "updated", "changed", "new", "failed"};
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    json_real_set(json_object_get(model, "seconds"),
                  (double)(now.tv_sec - done->start.tv_sec) + 1e-9 * (double)(now.tv_nsec - done->start.tv_nsec));
    char line[LONGEST_DETAIL];
    rewind(done->report);
    while (fgets(line, sizeof line, done->report)) {
        line[strcspn(line, "\n")] = '\0';
        add_detail(model, line);
    }
    int status = WIFEXITED(ending) ? WEXITSTATUS(ending) : 0, number = WIFSIGNALED(ending) ? WTERMSIG(ending) : 0;
    if (status >= CLI_SAME && status <= CLI_FAILED)
        set_verdict(model, verdicts[status - CLI_SAME]);
    else
        set_verdict(model, number == SIGALRM ? "timed out" : "crashed");
    if (number && number != SIGALRM) add_detail(model, strsignal(number));
}

// False if none is busy.
static bool await_worker(batch *run) {
    int ending;
    pid_t process = wait(&ending);
    for (worker *done = run->workers; done < run->workers + run->at_once; done++) {
        if (done->process != process) continue;
        if (run->models) conclude(done->model, done, ending);
        fclose(done->report);
        done->process = 0;
    }
    return process > 0;
}

static worker *idle_worker(batch *run) {
    for (;; await_worker(run))
        for (int i = 0; i < run->at_once; i++)
            if (!run->workers[i].process) return &run->workers[i];
}

static void start_trial(batch *run, const char *name) {
    worker *idle = idle_worker(run);
    *idle = (worker){.model = add_model(run, name)};
    if (!idle->model) return;
    clock_gettime(CLOCK_MONOTONIC, &idle->start);
    idle->report = tmpfile();
    pid_t process = idle->report ? fork() : -1;
    if (process == 0) {
        signal(SIGALRM, SIG_DFL);
        alarm((unsigned)run->timeout);
        cli_verdict verdict = cli_try_model(name, run->update, idle->report);
        fflush(idle->report);
        _exit((int)verdict);
    }
    if (process > 0) {
        idle->process = process;
        return;
    }
    add_detail(idle->model, strerror(errno));
    if (idle->report) fclose(idle->report);
}

// A baseline without its model.
static void note_orphan(batch *run, const char *baseline) {
    char name[NAME_MAX + 1], path[PATH_MAX];
    snprintf(name, sizeof name, "%.*s", (int)(strlen(baseline) - strlen(CLI_BASELINE_SUFFIX)), baseline);
    snprintf(path, sizeof path, CLI_BASELINES "/%s", baseline);
    struct stat status;
    json_t *model = lstat(name, &status) ? add_model(run, name) : NULL;
    if (!model) return;
    bool removed = run->update && !unlink(path);
    set_verdict(model, removed ? "updated" : "missing");
    add_detail(model, removed ? "the model is gone, and so is its baseline now"
                              : "the model is gone; --update removes its baseline");
}

static void visit_folder(batch *run, const char *folder, int (*wanted)(const struct dirent *),
                         void (*visit)(batch *, const char *)) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, wanted, alphasort);
    for (int i = 0; i < count; i++) visit(run, entries[i]->d_name);
    for (int i = 0; i < count; i++) free(entries[i]);
    free(entries);
}

static int read_count(const cli_call *call, const char *name, int most, int *count) {
    const char *text = cli_value(call, name);
    double value = *count < most ? *count : most;
    if (text && !(cli_parse_numbers(text, &value, 1) && value >= 1 && value <= most && value == (int)value))
        return cli_fail_usage(call, "--%s: expected a whole number from 1 to %d, not '%s'", name, most, text);
    *count = (int)value;
    return 0;
}

// In the folder, a report would replace a model or be taken for one.
static bool lies_in(const char *path, const char *folder) {
    const char *slash = strrchr(path, '/');
    char parent[PATH_MAX];
    snprintf(parent, sizeof parent, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    struct stat a, b;
    return !stat(parent, &a) && !stat(folder, &b) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

// With the folder as the working directory, so that messages and baselines do not depend on where it is.
static int try_all(const cli_call *call, batch *run) {
    const char *folder = call->inputs[0];
    int before = open(".", O_RDONLY | O_CLOEXEC);
    bool entered = before >= 0 && !chdir(folder);
    if (entered) {
        signal(SIGCHLD, SIG_DFL);
        visit_folder(run, ".", is_model, start_trial);
        while (await_worker(run)) continue;
        visit_folder(run, CLI_BASELINES, is_baseline, note_orphan);
    }
    int status = entered && !fchdir(before) ? 0 : cli_fail_as(call, C2B_ERROR_INPUT, "%s: %s", folder, strerror(errno));
    if (before >= 0) close(before);
    if (status) return status;
    if (!run->models) return cli_fail_memory(call);
    if (json_array_size(run->models)) return 0;
    return cli_fail_as(call, C2B_ERROR_INPUT, "%s: the folder has no IGES, STEP or XML file", folder);
}

static int report(const cli_call *call, json_t *models) {
    const char *junit = cli_value(call, "junit");
    if (!call->json) cli_print_table(models, call->quiet);
    if (junit && !cli_replace_file(junit, cli_print_junit, models))
        return cli_fail_as(call, C2B_ERROR_OUTPUT, "%s: cannot be written: %s", junit, strerror(errno));
    bool passed = true;
    for (size_t i = 0; i < json_array_size(models); i++) passed &= cli_passed(json_array_get(models, i));
    int status = call->json ? cli_print_json(call, json_pack("{sb sO}", "passed", passed, "models", models)) : 0;
    return status ? status : !passed;
}

static int run(const cli_call *call) {
    if (call->input_count != 1)
        return cli_fail_usage(call, "give one folder; usage: cad2bem regress %s", call->command->synopsis);
    const char *junit = cli_value(call, "junit");
    if (junit && lies_in(junit, call->inputs[0]))
        return cli_fail_usage(call, "--junit: %s would be among the models", junit);
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    batch all = {cli_value(call, "update"), USUAL_TIMEOUT, cores > 1 ? (int)cores : 1, .models = json_array()};
    int status = read_count(call, "timeout", INT_MAX, &all.timeout);
    if (!status) status = read_count(call, "threads", MOST_AT_ONCE, &all.at_once);
    if (!status) status = try_all(call, &all);
    if (!status) status = report(call, all.models);
    json_decref(all.models);
    return status;
}

static const cli_option options[] = {
    {"update", .help = "record new baselines, and replace those that no longer hold"},
    {"junit", "FILE", .help = "also write the outcome as JUnit XML"},
    {"timeout", "SECONDS", .help = "the longest that one model may take (600)"},
    {"threads", "N", .help = "most models to convert at once (one for each core)"},
    {0},
};

const cli_command cli_regress = {
    .name = "regress",
    .synopsis = "DIR [OPTIONS]",
    .summary = "convert every model in a folder, and compare each with its stored result",
    .examples = "  cad2bem regress samples\n"
                "  cad2bem regress models --update\n"
                "  cad2bem regress models --junit report.xml\n",
    .options = options,
    .run = run,
};
