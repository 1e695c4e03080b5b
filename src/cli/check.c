// cad2bem check
#include "cli/cli.h"

#include <cad2bem/check.h>
#include <string.h>

enum { FOUND_FAULTS = 1, MOST_FAULTS = 10, MOST_OTHERS = 3 };

static json_t *finding_json(const c2b_finding *finding) {
    json_t *faces = json_array();
    for (int k = 0; k < 2 && finding->faces[k]; k++) {
        const c2b_finding_face *face = finding->faces[k];
        faces = cli_json_append(faces, json_pack("{si so so so sf}", "face", face->index + 1, "file",
                                                 cli_json_text(face->file), "entity", cli_json_text(face->entity),
                                                 "name", cli_json_text(face->name), "deviation", face->deviation));
    }
    return json_pack("{ss sb sf so sf sf sb so}", "kind", finding->kind, "fault", finding->fault, "size", finding->size,
                     "point", cli_json_point(finding->point), "length", finding->length, "gap", finding->gap, "smooth",
                     finding->smooth, "faces", faces);
}

static json_t *check_json(const c2b_check *check, const char *unit, json_t *warnings) {
    json_t *findings = json_array();
    for (int i = 0; c2b_check_finding(check, i); i++)
        findings = cli_json_append(findings, finding_json(c2b_check_finding(check, i)));
    const c2b_check_summary *summary = c2b_check_summarise(check);
    return json_pack("{ss si si si si sf sf sf so sO}", "unit", unit, "faces", summary->faces, "edges", summary->edges,
                     "free_edges", summary->free_edges, "faults", summary->faults, "tolerance", summary->tolerance,
                     "max_deviation", summary->max_deviation, "max_gap", summary->max_gap, "findings", findings,
                     "warnings", warnings);
}

static bool is_edge(const c2b_finding *finding) {
    return !strcmp(finding->kind, "edge");
}

static void print_finding(const c2b_finding *finding, double tolerance, bool several_files) {
    printf("%-6s%-14s%-10.3g", finding->fault ? "FAULT" : "note", finding->kind, cli_plain(finding->size, tolerance));
    printf("at (%.6g, %.6g, %.6g)", cli_plain(finding->point[0], tolerance), cli_plain(finding->point[1], tolerance),
           cli_plain(finding->point[2], tolerance));
    if (is_edge(finding))
        printf(", gap %.3g%s", cli_plain(finding->gap, tolerance), finding->smooth ? ", smooth join" : "");
    printf("\n");
    for (int k = 0; k < 2 && finding->faces[k]; k++) {
        const c2b_finding_face *face = finding->faces[k];
        double deviation = cli_plain(face->deviation, tolerance);
        char figure[16] = "";
        if (is_edge(finding) || deviation > 0) snprintf(figure, sizeof figure, "%.3g", deviation);
        cli_line(stdout, "%22s%-10s%s%s%s%s%s%s", "", figure, several_files ? face->file : "",
                 several_files ? ": " : "", face->entity, face->name ? " \"" : "", face->name ? face->name : "",
                 face->name ? "\"" : "");
    }
}

// Lists the first few of each kind, among the faults or the rest. Returns how many there are of each.
static json_t *print_findings(const c2b_check *check, bool faults, bool several_files) {
    double tolerance = c2b_check_summarise(check)->tolerance;
    json_t *counts = json_object();
    const c2b_finding *finding;
    for (int i = 0; (finding = c2b_check_finding(check, i)); i++) {
        if (finding->fault != faults) continue;
        json_int_t before = json_integer_value(json_object_get(counts, finding->kind));
        counts = cli_json_set(counts, finding->kind, json_integer(before + 1));
        bool exact = is_edge(finding) && cli_plain(finding->size, tolerance) == 0;
        if (before < (faults ? MOST_FAULTS : MOST_OTHERS) && !exact) print_finding(finding, tolerance, several_files);
    }
    return counts;
}

// Releases the counts.
static void print_counts(const char *label, json_t *counts) {
    printf("%-11s%s", label, json_object_size(counts) ? "" : "none");
    const char *kind, *before = "";
    json_t *count;
    json_object_foreach(counts, kind, count) {
        printf("%s%s: %d", before, kind, (int)json_integer_value(count));
        before = ", ";
    }
    printf("\n");
    json_decref(counts);
}

static void print_check(const c2b_check *check, const c2b_model_summary *model) {
    const c2b_check_summary *summary = c2b_check_summarise(check);
    json_t *faults = print_findings(check, true, model->files > 1),
           *others = print_findings(check, false, model->files > 1);
    json_object_del(others, "edge");
    printf("faces      %d\n", summary->faces);
    printf("edges      %d", summary->edges);
    if (summary->free_edges) printf(", of which %d free, so the surface is open", summary->free_edges);
    printf("\ndeviation  %.3g %s at most (tolerance %.3g)\n", cli_plain(summary->max_deviation, summary->tolerance),
           model->unit, summary->tolerance);
    printf("gap        %.3g %s at most\n", cli_plain(summary->max_gap, summary->tolerance), model->unit);
    print_counts("noted", others);
    print_counts("faults", faults);
}

static int report(const cli_call *call, const c2b_check *check, const c2b_model_summary *model) {
    json_t *warnings = json_array();
    CLI_APPEND_TEXTS(warnings, c2b_check_warning, check);
    if (!warnings) return cli_fail_memory(call);
    cli_warn(warnings);
    int status = call->json ? cli_print_json(call, check_json(check, model->unit, warnings)) : 0;
    if (!call->json && !call->quiet) print_check(check, model);
    json_decref(warnings);
    return !status && c2b_check_summarise(check)->faults ? FOUND_FAULTS : status;
}

static c2b_status write_check(void *check, const c2b_options *given, c2b_error *error) {
    return c2b_check_write(check, given, error);
}

static int run(const cli_call *call) {
    c2b_model *model;
    int status = cli_read_model(call, &model);
    if (status) return status;
    c2b_check *check;
    c2b_error error;
    cli_start_progress(call);
    bool failed = c2b_check_model(model, call->options, &check, &error) || cli_write(call, write_check, check, &error);
    cli_stop_progress();
    status = failed ? cli_fail_on_model(call, model, &error) : report(call, check, c2b_model_summarise(model));
    c2b_check_free(check);
    c2b_model_free(model);
    return status;
}

static const cli_option options[] = {
    CLI_REPORT,
    CLI_UNITS,
    CLI_INPUT_UNITS,
    CLI_ARRANGEMENT,
    {"tol", "T", "greatest deviation or gap that is no fault (1e-4 of the model's diagonal)", .library = true},
    CLI_GAP,
    {"partial", .help = "go on without the faces that cannot be read", .library = true},
    CLI_THREADS,
    {0},
};

const cli_command cli_check = {
    .name = "check",
    .synopsis = "IN... [OPTIONS]",
    .summary = "test the trimming curves against recomputed intersections, and find other faults",
    .examples = "  cad2bem check samples/flange.stp\n"
                "  cad2bem check hull.igs --tol 0.01 --report hull.html\n",
    .options = options,
    .run = run,
};
