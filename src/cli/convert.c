// cad2bem convert
#include "cli/cli.h"

#include <string.h>

enum { MOST_NOTES = 20 };

typedef const char *text_list(const c2b_result *result, int index);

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

static double plain(double length, const c2b_result_summary *summary) {
    return cli_plain(length, summary->tolerance);
}

static void print_place(const char *before, const double point[3], const c2b_result_summary *summary) {
    printf("%s (%.6g, %.6g, %.6g)\n", before, plain(point[0], summary), plain(point[1], summary),
           plain(point[2], summary));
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
    print_place(", the longest through", summary->free_edge_at, summary);
}

static void print_mesh(const c2b_mesh *mesh, const c2b_result_summary *summary, const char *unit) {
    printf("mesh       %d %s%s", mesh->element_count, mesh->corner_count == 3 ? "triangle" : "quadrilateral",
           cli_plural(mesh->element_count));
    if (mesh->order > 1) printf(" of order %d", mesh->order);
    printf(", %d nodes\n", mesh->node_count);
    printf("           quality %.2g or more, least in element %d", summary->least_quality.value,
           summary->least_quality.element + 1);
    print_place(" at", summary->least_quality.at, summary);
    if (summary->patches)
        printf("           %.2g %s off the CAD surface at most\n", plain(summary->farthest_element.value, summary),
               unit);
}

static void print_measure(const char *label, double value, const char *unit, int power, const char *after) {
    // A unit without a name is a number of metres, and needs brackets under a power.
    const char *open = strchr(unit, ' ') ? "(" : "", *close = *open ? ")" : "";
    printf("%-11s%.7g %s%s%s^%d%s\n", label, value, open, unit, close, power, after);
}

static void print_hydrostatics(const c2b_hydrostatics *figures, const c2b_result_summary *summary, const char *unit) {
    print_measure("whole body", figures->volume, unit, 3, " displaced");
    print_measure("", figures->wetted_area, unit, 2, " wetted");
    print_measure("", figures->waterplane_area, unit, 2, " of waterplane");
    print_place("           centre of buoyancy at", figures->buoyancy_centre, summary);
}

static void print_summary(const c2b_result *result, const char *unit) {
    const c2b_result_summary *summary = c2b_result_summarise(result);
    const c2b_mesh *mesh = c2b_result_mesh(result);
    printf("faces      %d", summary->faces);
    if (summary->faces_left_out) printf(", and %d left out", summary->faces_left_out);
    printf("\n");
    if (summary->patches)
        printf("patches    %d, with %d Bezier span%s\n", summary->patches, summary->spans, cli_plural(summary->spans));
    if (mesh) print_mesh(mesh, summary, unit);
    printf("groups     %d\n", summary->groups);
    print_closure(summary, unit);
    print_measure("area", summary->area, unit, 2, "");
    if (summary->closed_shells)
        print_measure("volume", summary->volume, unit, 3, summary->closed ? "" : " in the closed shells");
    if (c2b_result_hydrostatics(result)) print_hydrostatics(c2b_result_hydrostatics(result), summary, unit);
    printf("deviation  %.2g %s", plain(summary->deviation, summary), unit);
    if (summary->patches) printf(" (tolerance %.2g)", summary->tolerance);
    print_place(", greatest at", summary->deviation_at, summary);
    print_repairs(result);
    if (plain(summary->widest_gap, summary) > 0) {
        printf("widest gap %.2g %s", summary->widest_gap, unit);
        print_place(", closed at", summary->widest_gap_at, summary);
    }
    for (int i = 0; i < MOST_NOTES && c2b_result_note(result, i); i++)
        cli_line(stdout, "note       %s", c2b_result_note(result, i));
    if (c2b_result_note(result, MOST_NOTES)) printf("note       and more; --json lists all\n");
    for (int i = 0; c2b_result_output(result, i); i++) cli_line(stdout, "wrote      %s", c2b_result_output(result, i));
}

static json_t *texts_json(const c2b_result *result, text_list *list) {
    json_t *texts = json_array();
    CLI_APPEND_TEXTS(texts, list, result);
    return texts;
}

static json_t *figure_json(c2b_element_figure figure) {
    return json_pack("{sf si so}", "value", figure.value, "element", figure.element + 1, "at",
                     cli_json_point(figure.at));
}

static json_t *hydrostatics_json(const c2b_hydrostatics *figures) {
    if (!figures) return json_null();
    return json_pack("{sf sf sf so}", "volume", figures->volume, "wetted_area", figures->wetted_area, "waterplane_area",
                     figures->waterplane_area, "buoyancy_centre", cli_json_point(figures->buoyancy_centre));
}

static json_t *summary_json(const c2b_result *result, const char *unit, json_t *warnings) {
    json_t *repairs = json_object(), *seconds = json_object();
    const c2b_repair *repair;
    for (int i = 0; (repair = c2b_result_repair(result, i)); i++)
        repairs = cli_json_set(repairs, repair->key, json_integer(repair->count));
    const c2b_timing *timing;
    for (int i = 0; (timing = c2b_result_timing(result, i)); i++)
        seconds = cli_json_set(seconds, timing->stage, json_real(timing->seconds));

    const c2b_result_summary *summary = c2b_result_summarise(result);
    const c2b_mesh *mesh = c2b_result_mesh(result);
    json_t *object = json_object();
    object = cli_json_set(object, "unit", cli_json_text(unit));
    object = cli_json_set(object, "faces", json_integer(summary->faces));
    object = cli_json_set(object, "faces_left_out", json_integer(summary->faces_left_out));
    object = cli_json_set(object, "patches", json_integer(summary->patches));
    object = cli_json_set(object, "spans", json_integer(summary->spans));
    object = cli_json_set(object, "nodes", mesh ? json_integer(mesh->node_count) : json_null());
    object = cli_json_set(object, "elements", mesh ? json_integer(mesh->element_count) : json_null());
    object = cli_json_set(object, "closed", json_boolean(summary->closed));
    object = cli_json_set(object, "shells", json_integer(summary->shells));
    object = cli_json_set(object, "closed_shells", json_integer(summary->closed_shells));
    object = cli_json_set(object, "free_edges", json_integer(summary->free_edges));
    object = cli_json_set(object, "free_length", json_real(summary->free_length));
    object =
        cli_json_set(object, "free_edge_at", summary->free_edges ? cli_json_point(summary->free_edge_at) : json_null());
    object = cli_json_set(object, "three_faced_edges", json_integer(summary->three_faced_edges));
    object = cli_json_set(object, "area", json_real(summary->area));
    object = cli_json_set(object, "volume", json_real(summary->volume));
    object = cli_json_set(object, "hydrostatics", hydrostatics_json(c2b_result_hydrostatics(result)));
    object = cli_json_set(object, "tolerance", json_real(summary->tolerance));
    object = cli_json_set(object, "deviation", json_real(summary->deviation));
    object = cli_json_set(object, "deviation_at", cli_json_point(summary->deviation_at));
    object = cli_json_set(object, "widest_gap", json_real(summary->widest_gap));
    object = cli_json_set(object, "widest_gap_at",
                          summary->widest_gap > 0 ? cli_json_point(summary->widest_gap_at) : json_null());
    object = cli_json_set(object, "repairs", repairs);
    object = cli_json_set(object, "least_quality", mesh ? figure_json(summary->least_quality) : json_null());
    object = cli_json_set(object, "farthest_element", mesh ? figure_json(summary->farthest_element) : json_null());
    object = cli_json_set(object, "groups", texts_json(result, c2b_result_group));
    object = cli_json_set(object, "notes", texts_json(result, c2b_result_note));
    object = cli_json_set(object, "outputs", texts_json(result, c2b_result_output));
    object = cli_json_set(object, "warnings", json_incref(warnings));
    return cli_json_set(object, "seconds", seconds);
}

static int report(const cli_call *call, const c2b_result *result, const char *unit) {
    json_t *warnings = texts_json(result, c2b_result_warning);
    if (!warnings) return cli_fail_memory(call);
    cli_warn(warnings);
    int status = call->json ? cli_print_json(call, summary_json(result, unit, warnings)) : 0;
    if (!call->json && !call->quiet) print_summary(result, unit);
    json_decref(warnings);
    return status;
}

static c2b_status write_result(void *result, const c2b_options *given, c2b_error *error) {
    return c2b_result_write(result, given, error);
}

static int run(const cli_call *call) {
    if (call->input_count && !cli_value(call, "output") && !cli_value(call, "report"))
        return cli_fail_usage(call, "no output file; name one with -o, such as -o result.msh");
    c2b_model *model;
    int status = cli_read_model(call, &model);
    if (status) return status;
    c2b_result *result;
    c2b_error error;
    cli_start_progress(call);
    bool failed = c2b_convert(model, call->options, &result, &error) || cli_write(call, write_result, result, &error);
    cli_stop_progress();
    status = failed ? cli_fail_on_model(call, model, &error) : report(call, result, c2b_model_summarise(model)->unit);
    c2b_result_free(result);
    c2b_model_free(model);
    return status;
}

static const cli_option options[] = {
    {"output", "FILE", "a file to write, in the format of its suffix; may be repeated", 'o', .library = true},
    {"format", "F", "a name from 'cad2bem formats', where the suffix does not decide", .library = true},
    CLI_REPORT,
    CLI_UNITS,
    CLI_INPUT_UNITS,
    CLI_ARRANGEMENT,
    CLI_TOL,
    CLI_GAP,
    {"degree", "P", "degree of all patches, up to 10 (for each strip, the one that needs the fewest spans)",
     .library = true},
    {"patches", .help = "fit patches even if only meshes are written, and give their figures", .library = true},
    {"size", "[NAME=]H",
     "target length of an element's edge (a fortieth of the diagonal); with a name, for that group, face or body; may "
     "be repeated",
     .library = true},
    {"wavelength", "L", "sets the size from a wavelength, and limits every --size", .library = true},
    {"per-wavelength", "N", "element edges in that wavelength (6)", .library = true},
    {"per-circle", "N", "least number of element edges round a full turn (16)", .library = true},
    {"elements", "quad|tri", "shape of the elements (quad, or what the format needs)", .library = true},
    {"order", "N", "order of the elements, up to 10 (1)", .library = true},
    {"group-by", "G", "name, face, colour, body or model: what forms a group (name; body for FastCap)",
     .library = true},
    {"waterline", "Z", "keep what lies under this height, and put that at z = 0", .library = true},
    {"lid", .help = "also cover the waterplane", .library = true},
    {"symmetry", "x|y|xy", "keep the half with x >= 0 or y >= 0, or that quarter; may be repeated", .library = true},
    {"flip", .help = "turn the normals inward, for interior problems", .library = true},
    {"imprint", .help = "split faces where they meet, and keep all pieces, conforming", .library = true},
    {"union", .help = "keep only the outer skin of bodies that cross or touch", .library = true},
    {"retrim", .help = "put the recomputed intersections of the surfaces in place of the file's edges",
     .library = true},
    {"partial", .help = "leave out the faces that cannot be converted, with a warning for each", .library = true},
    CLI_THREADS,
    {0},
};

const cli_command cli_convert = {
    .name = "convert",
    .synopsis = "IN... -o OUT [-o OUT]... [OPTIONS]",
    .summary = "turn CAD files into watertight four-sided patches or a mesh",
    .examples = "  cad2bem convert part.step -o part.msh\n"
                "  cad2bem convert samples/flange.stp --units m --size 0.005 --format bempp -o flange.msh\n"
                "  cad2bem convert samples/buoy.igs --waterline 6 --lid -o buoy.gdf\n"
                "  cad2bem convert hull.igs deck.igs --tol 0.01 -o ship.txt -o ship.dat --json\n",
    .options = options,
    .run = run,
};
