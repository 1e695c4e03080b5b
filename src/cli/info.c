// cad2bem info
#include "cli/cli.h"

typedef struct box {
    bool known;
    double low[3], high[3];
} box;

static void print_file(const c2b_model *model, int index) {
    const c2b_file *file = c2b_model_file(model, index);
    cli_line(stdout, "file       %s", file->path);
    printf("format     %s, in %s\n", file->format, file->unit);
    if (file->exporter) cli_line(stdout, "exporter   %s", file->exporter);
    printf("entities       read   skipped\n");
    const c2b_entity_count *count;
    for (int i = 0; (count = c2b_model_entity_count(model, index, i)); i++)
        cli_line(stdout, "%19d%10d   %s", count->read, count->skipped, count->kind);
    printf("\n");
}

static void print_model(const c2b_model *model, const box *extent) {
    const c2b_model_summary *summary = c2b_model_summarise(model);
    int unreadable = 0;
    for (int i = 0; i < summary->files; i++) {
        print_file(model, i);
        unreadable += c2b_model_file(model, i)->unreadable_faces;
    }
    printf("units      %s\n", summary->unit);
    const double *low = extent->low, *high = extent->high;
    if (extent->known)
        printf("size       %.6g x %.6g x %.6g, from (%.6g, %.6g, %.6g) to (%.6g, %.6g, %.6g)\n", high[0] - low[0],
               high[1] - low[1], high[2] - low[2], low[0], low[1], low[2], high[0], high[1], high[2]);
    printf("bodies     %d%s\n", summary->bodies, summary->bodies ? "" : " (the faces are loose)");
    const c2b_body *body;
    for (int i = 0; (body = c2b_model_body(model, i)); i++)
        cli_line(stdout, "%19d   %s: %s%d face%s", i + 1, body->name ? body->name : body->file,
                 body->solid ? "solid, " : "", body->faces, cli_plural(body->faces));
    printf("faces      %d", summary->faces);
    if (unreadable) printf(", and %d that cannot be read", unreadable);
    printf("\n");
}

static json_t *file_json(const c2b_model *model, int index) {
    json_t *entities = json_array();
    const c2b_entity_count *count;
    for (int i = 0; (count = c2b_model_entity_count(model, index, i)); i++)
        entities = cli_json_append(entities, json_pack("{so si si}", "kind", cli_json_text(count->kind), "read",
                                                       count->read, "skipped", count->skipped));
    const c2b_file *file = c2b_model_file(model, index);
    return json_pack("{so ss ss so si si si so}", "path", cli_json_text(file->path), "format", file->format, "unit",
                     file->unit, "exporter", cli_json_text(file->exporter), "bodies", file->bodies, "faces",
                     file->faces, "unreadable_faces", file->unreadable_faces, "entities", entities);
}

static json_t *model_json(const c2b_model *model, const box *extent, json_t *warnings) {
    const c2b_model_summary *summary = c2b_model_summarise(model);
    json_t *files = json_array();
    for (int i = 0; i < summary->files; i++) files = cli_json_append(files, file_json(model, i));
    json_t *bodies = json_array();
    const c2b_body *body;
    for (int i = 0; (body = c2b_model_body(model, i)); i++)
        bodies =
            cli_json_append(bodies, json_pack("{so so si sb}", "name", cli_json_text(body->name), "file",
                                              cli_json_text(body->file), "faces", body->faces, "solid", body->solid));
    json_t *corners =
        extent->known ? json_pack("{so so}", "low", cli_json_point(extent->low), "high", cli_json_point(extent->high))
                      : json_null();
    return json_pack("{ss so si si so so sO}", "unit", summary->unit, "box", corners, "bodies", summary->bodies,
                     "faces", summary->faces, "files", files, "body_list", bodies, "warnings", warnings);
}

static int run(const cli_call *call) {
    c2b_model *model;
    int status = cli_read_model(call, &model);
    if (status) return status;
    json_t *warnings = json_array();
    CLI_APPEND_TEXTS(warnings, c2b_model_warning, model);
    CLI_APPEND_TEXTS(warnings, c2b_model_unreadable_face, model);
    // What a file holds is of most interest when its geometry is broken, so that is no reason to stop.
    box extent;
    c2b_error error;
    extent.known = !c2b_model_box(model, extent.low, extent.high, &error);
    if (!extent.known) warnings = cli_json_append(warnings, cli_json_text(error.message));
    cli_warn(warnings);
    if (!warnings)
        status = cli_fail_memory(call);
    else if (call->json)
        status = cli_print_json(call, model_json(model, &extent, warnings));
    else if (!call->quiet)
        print_model(model, &extent);
    json_decref(warnings);
    c2b_model_free(model);
    return status;
}

static const cli_option options[] = {CLI_UNITS, CLI_INPUT_UNITS, CLI_ARRANGEMENT, CLI_THREADS, {0}};

const cli_command cli_info = {
    .name = "info",
    .synopsis = "IN... [OPTIONS]",
    .summary = "show the units, size, bodies and faces of a model, and the entities read and skipped",
    .examples = "  cad2bem info part.step\n"
                "  cad2bem info hull.igs --units m --json\n",
    .options = options,
    .run = run,
};
