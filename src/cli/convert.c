// cad2bem convert
#include "cli/cli.h"

#include <signal.h>
#include <string.h>

static bool is_output(const cli_setting *setting) {
    return !strcmp(setting->option->name, "output");
}

static void print_repairs(const c2b_result *result) {
    const char *label = "repaired";
    const c2b_repair *repair;
    for (int i = 0; (repair = c2b_result_repair(result, i)); i++)
        if (repair->count) {
            printf("%-11s%s: %d\n", label, repair->description, repair->count);
            label = "";
        }
    if (*label) printf("%-11snothing\n", label);
}

static void print_place(const char *before, const double point[3]) {
    printf("%s (%.6g, %.6g, %.6g)\n", before, point[0], point[1], point[2]);
}

static void print_closure(const c2b_result_summary *summary, const char *unit) {
    printf("surface    %s, %d shell%s", summary->closed ? "closed" : "open", summary->shells,
           cli_plural(summary->shells));
    if (!summary->closed && summary->closed_shells) printf(" (%d closed)", summary->closed_shells);
    if (summary->three_faced_edges)
        printf(", %d edge%s with three faces or more", summary->three_faced_edges,
               cli_plural(summary->three_faced_edges));
    printf("\n");
    if (!summary->free_edges) return;
    printf("free edges %d, %.6g %s in all", summary->free_edges, summary->free_length, unit);
    print_place(", the longest through", summary->free_edge_at);
}

static void print_summary(const cli_call *call, const c2b_result *result, const char *unit) {
    const c2b_result_summary *summary = c2b_result_summarise(result);
    const c2b_mesh *mesh = c2b_result_mesh(result);
    printf("faces      %d", summary->faces);
    if (summary->faces_left_out) printf(", and %d left out", summary->faces_left_out);
    printf("\npatches    %d, with %d Bezier span%s\n", summary->patches, summary->spans, cli_plural(summary->spans));
    if (mesh)
        printf("mesh       %d quadrilateral%s, %d nodes\n", mesh->element_count, cli_plural(mesh->element_count),
               mesh->node_count);
    print_closure(summary, unit);
    // A unit without a name is a number of metres, and needs brackets under a power.
    const char *open = strchr(unit, ' ') ? "(" : "", *close = *open ? ")" : "";
    printf("area       %.7g %s%s%s^2\n", summary->area, open, unit, close);
    if (summary->closed_shells)
        printf("volume     %.7g %s%s%s^3%s\n", summary->volume, open, unit, close,
               summary->closed ? "" : " in the closed shells");
    printf("deviation  %.2g %s (tolerance %.2g)", summary->deviation, unit, summary->tolerance);
    print_place(", greatest at", summary->deviation_at);
    print_repairs(result);
    if (summary->widest_gap > 0) {
        printf("widest gap %.2g %s", summary->widest_gap, unit);
        print_place(", closed at", summary->widest_gap_at);
    }
    for (int i = 0; i < call->setting_count; i++)
        if (is_output(&call->settings[i])) cli_line(stdout, "wrote      %s", call->settings[i].value);
}

// Adds a member and returns the object, in the manner of cli_json_append.
static json_t *with_member(json_t *object, const char *key, json_t *value) {
    if (!json_object_set_new(object, key, value)) return object;
    json_decref(object);
    return NULL;
}

static json_t *summary_json(const cli_call *call, const c2b_result *result, const char *unit, json_t *warnings) {
    json_t *repairs = json_object(), *seconds = json_object(), *outputs = json_array();
    const c2b_repair *repair;
    for (int i = 0; (repair = c2b_result_repair(result, i)); i++)
        repairs = with_member(repairs, repair->key, json_integer(repair->count));
    const c2b_timing *timing;
    for (int i = 0; (timing = c2b_result_timing(result, i)); i++)
        seconds = with_member(seconds, timing->stage, json_real(timing->seconds));
    for (int i = 0; i < call->setting_count; i++)
        if (is_output(&call->settings[i])) outputs = cli_json_append(outputs, cli_json_text(call->settings[i].value));

    const c2b_result_summary *summary = c2b_result_summarise(result);
    const c2b_mesh *mesh = c2b_result_mesh(result);
    json_t *object = json_object();
    object = with_member(object, "unit", cli_json_text(unit));
    object = with_member(object, "faces", json_integer(summary->faces));
    object = with_member(object, "faces_left_out", json_integer(summary->faces_left_out));
    object = with_member(object, "patches", json_integer(summary->patches));
    object = with_member(object, "spans", json_integer(summary->spans));
    object = with_member(object, "nodes", mesh ? json_integer(mesh->node_count) : json_null());
    object = with_member(object, "elements", mesh ? json_integer(mesh->element_count) : json_null());
    object = with_member(object, "closed", json_boolean(summary->closed));
    object = with_member(object, "shells", json_integer(summary->shells));
    object = with_member(object, "closed_shells", json_integer(summary->closed_shells));
    object = with_member(object, "free_edges", json_integer(summary->free_edges));
    object = with_member(object, "free_length", json_real(summary->free_length));
    object = with_member(object, "three_faced_edges", json_integer(summary->three_faced_edges));
    object = with_member(object, "area", json_real(summary->area));
    object = with_member(object, "volume", json_real(summary->volume));
    object = with_member(object, "tolerance", json_real(summary->tolerance));
    object = with_member(object, "deviation", json_real(summary->deviation));
    object = with_member(object, "deviation_at", cli_json_point(summary->deviation_at));
    object = with_member(object, "widest_gap", json_real(summary->widest_gap));
    object = with_member(object, "repairs", repairs);
    object = with_member(object, "outputs", outputs);
    object = with_member(object, "warnings", json_incref(warnings));
    return with_member(object, "seconds", seconds);
}

static int report(const cli_call *call, const c2b_result *result, const char *unit) {
    json_t *warnings = json_array();
    const char *warning;
    for (int i = 0; (warning = c2b_result_warning(result, i)); i++)
        warnings = cli_json_append(warnings, cli_json_text(warning));
    if (!warnings) return cli_fail_memory(call);
    cli_warn(warnings);
    int status = call->json ? cli_print_json(call, summary_json(call, result, unit, warnings)) : 0;
    if (!call->json && !call->quiet) print_summary(call, result, unit);
    json_decref(warnings);
    return status;
}

static volatile sig_atomic_t postponed_signal;

static void postpone(int number) {
    postponed_signal = number;
}

// Ctrl-C waits for the writing to end, so that it cannot leave temporary files behind.
static c2b_status write_undisturbed(c2b_result *result, const c2b_options *options, c2b_error *error) {
    enum { SIGNALS = 3 };
    const int numbers[SIGNALS] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction before[SIGNALS], meanwhile = {.sa_handler = postpone};
    sigemptyset(&meanwhile.sa_mask);
    for (int i = 0; i < SIGNALS; i++) sigaction(numbers[i], &meanwhile, &before[i]);
    c2b_status status = c2b_result_write(result, options, error);
    for (int i = 0; i < SIGNALS; i++) sigaction(numbers[i], &before[i], NULL);
    if (postponed_signal) raise(postponed_signal);
    return status;
}

static int run(const cli_call *call) {
    if (call->input_count && !cli_value(call, "output"))
        return cli_fail_usage(call, "no output file; name one with -o, such as -o result.msh");
    c2b_model *model;
    int status = cli_read_model(call, &model);
    if (status) return status;
    c2b_result *result;
    c2b_error error;
    if (c2b_convert(model, call->options, &result, &error) || write_undisturbed(result, call->options, &error)) {
        json_t *warnings = cli_model_warnings(model);
        cli_warn(warnings);
        json_decref(warnings);
        status = cli_fail(call, &error);
    } else {
        status = report(call, result, c2b_model_summarise(model)->unit);
    }
    c2b_result_free(result);
    c2b_model_free(model);
    return status;
}

static const cli_option options[] = {
    {"output", "FILE", "a file to write: .msh Gmsh mesh, .txt GeoPDEs, .dat Bembel, .xml own format; may be repeated",
     'o', .library = true},
    {"format", "F", "gmsh, geopdes, bembel or xml, for outputs whose suffix does not decide", .library = true},
    CLI_UNITS,
    CLI_INPUT_UNITS,
    CLI_TOL,
    CLI_GAP,
    {"size", "H", "target length of an element's edge (a fortieth of the diagonal)", .library = true},
    {"per-circle", "N", "least number of element edges round a full turn (16)", .library = true},
    {"elements", "quad", "shape of the elements (quad)", .library = true},
    {"union", .help = "keep only the outer skin of bodies that cross or touch", .library = true},
    {"partial", .help = "leave out the faces that cannot be converted, with a warning for each", .library = true},
    CLI_THREADS,
    {0},
};

const cli_command cli_convert = {
    .name = "convert",
    .synopsis = "IN... -o OUT [-o OUT]... [OPTIONS]",
    .summary = "turn CAD files into watertight four-sided patches or a mesh",
    .examples = "  cad2bem convert part.step -o part.msh\n"
                "  cad2bem convert hull.igs --units m --size 0.5 -o hull.msh\n"
                "  cad2bem convert hull.igs deck.igs --tol 0.01 -o ship.txt -o ship.dat --json\n",
    .options = options,
    .run = run,
};
