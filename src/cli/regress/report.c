// The outcome of a regression run, for people and for CI.
#include "cli/regress/regress.h"

#include <string.h>

static const char *text_of(const json_t *model, const char *key) {
    return json_string_value(json_object_get(model, key));
}

// NULL past the end.
static const char *detail_of(const json_t *model, size_t index) {
    return json_string_value(json_array_get(json_object_get(model, "details"), index));
}

bool cli_passed(const json_t *model) {
    const char *verdict = text_of(model, "verdict");
    return !strcmp(verdict, "same") || !strcmp(verdict, "updated");
}

static size_t count_findings(const json_t *models) {
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(models); i++) count += !cli_passed(json_array_get(models, i));
    return count;
}

void cli_print_table(const json_t *models, bool only_findings) {
    size_t count = json_array_size(models), findings = count_findings(models);
    int width = 0;
    for (size_t i = 0; i < count; i++) {
        int length = (int)strlen(text_of(json_array_get(models, i), "name"));
        if (length > width) width = length;
    }
    for (size_t i = 0; i < count; i++) {
        const json_t *model = json_array_get(models, i);
        if (only_findings && cli_passed(model)) continue;
        const char *name = text_of(model, "name"), *verdict = text_of(model, "verdict");
        if (!detail_of(model, 0)) cli_line(stdout, "%-*s  %s", width, name, verdict);
        for (size_t k = 0; detail_of(model, k); k++)
            cli_line(stdout, "%-*s  %-9s  %s", width, k ? "" : name, k ? "" : verdict, detail_of(model, k));
    }
    if (!only_findings) printf("%zu passed, %zu failed\n", count - findings, findings);
}

static void print_escaped(FILE *stream, const char *text) {
    for (; *text; text++)
        if (strchr("<>&\"", *text))
            fprintf(stream, "&#%d;", *text);
        else
            fputc((unsigned char)*text < ' ' ? '?' : *text, stream);
}

void cli_print_junit(FILE *stream, const void *models) {
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite name=\"cad2bem regress\" tests=\"%zu\" "
            "failures=\"%zu\">\n",
            json_array_size(models), count_findings(models));
    for (size_t i = 0; i < json_array_size(models); i++) {
        const json_t *model = json_array_get(models, i);
        fputs("  <testcase classname=\"regress\" name=\"", stream);
        print_escaped(stream, text_of(model, "name"));
        fprintf(stream, "\" time=\"%.3f\">", json_number_value(json_object_get(model, "seconds")));
        if (!cli_passed(model)) {
            fprintf(stream, "<failure message=\"%s\">", text_of(model, "verdict"));
            for (size_t k = 0; detail_of(model, k); k++) {
                print_escaped(stream, detail_of(model, k));
                fputc('\n', stream);
            }
            fputs("</failure>", stream);
        }
        fputs("</testcase>\n", stream);
    }
    fputs("</testsuite>\n", stream);
}
