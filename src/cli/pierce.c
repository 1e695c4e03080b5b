// cad2bem pierce
#include "cli/points.h"

#include <math.h>

enum { LINE_WIDTH = 6 };

static int read_bound(const cli_call *call, const char *name, double *bound) {
    const char *text = cli_value(call, name);
    return !text || cli_parse_numbers(text, bound, 1)
               ? 0
               : cli_fail_usage(call, "--%s: expected a number, not '%s'", name, text);
}

static const char *kind_of(const c2b_place *hit) {
    return hit->t_end > hit->t ? "within" : hit->tangent ? "touches" : "crosses";
}

static json_t *hits_json(const c2b_places *places) {
    json_t *hits = json_array();
    const c2b_place *hit;
    for (int i = 0; (hit = c2b_places_at(places, i)); i++)
        hits = cli_json_append(
            hits, cli_json_place(json_pack("{ss sf sf}", "kind", kind_of(hit), "t", hit->t, "t_end", hit->t_end), hit));
    return json_pack("{so}", "hits", hits);
}

static void print_hits(const c2b_places *places, int line) {
    if (line == 0) puts("line\tkind\tt\tt_end\tx\ty\tz\tu\tv\tface");
    if (!c2b_places_at(places, 0)) printf("%d\tmisses\n", line + 1);
    const c2b_place *hit;
    for (int i = 0; (hit = c2b_places_at(places, i)); i++) {
        printf("%d\t%s\t%.12g\t%.12g\t", line + 1, kind_of(hit), hit->t, hit->t_end);
        cli_print_place(hit);
    }
}

static int answer(const cli_call *call, const c2b_target *target, const double *lines, int count, json_t **answers) {
    double from = -INFINITY, to = INFINITY;
    int status = read_bound(call, "from", &from);
    if (!status) status = read_bound(call, "to", &to);
    for (int i = 0; i < count && !status; i++, lines += LINE_WIDTH) {
        c2b_places *places;
        c2b_error error;
        if (c2b_pierce(target, lines, lines + 3, from, to, &places, &error))
            return error.status == C2B_ERROR_USAGE
                       ? cli_fail_usage(call, "line %d of %d: %s", i + 1, count, error.message)
                       : cli_fail(call, &error);
        if (call->json)
            *answers = cli_json_append(*answers, hits_json(places));
        else if (!call->quiet)
            print_hits(places, i);
        c2b_places_free(places);
    }
    return status;
}

static int run(const cli_call *call) {
    return cli_run_query(call, &(cli_query){"line", "lines", "x y z dx dy dz", LINE_WIDTH, "lines", answer});
}

static const cli_option options[] = {
    {"line", "X,Y,Z,DX,DY,DZ", .help = "the line (X,Y,Z) + t (DX,DY,DZ); may be repeated"},
    {"lines", "FILE", .help = "a file with the columns x y z dx dy dz"},
    {"from", "T", .help = "the least t; 0 makes a ray (none)"},
    {"to", "T", .help = "the greatest t (none)"},
    CLI_DECIMAL,
    CLI_TARGET_OPTIONS,
    {0},
};

const cli_command cli_pierce = {
    .name = "pierce",
    .synopsis = "IN... --line X,Y,Z,DX,DY,DZ | --lines FILE [OPTIONS]",
    .summary = "find every place where a line meets a model's faces",
    .examples = "  cad2bem pierce samples/pierced-cylinder.xml --line 0.5,0,0.8,0,1,0\n"
                "  cad2bem pierce hull.igs --lines rays.csv --from 0 --json\n",
    .options = options,
    .run = run,
};
