// cad2bem closest
#include "cli/points.h"

static int answer(const cli_call *call, const c2b_target *target, const double *points, int count, json_t **answers) {
    c2b_places *places;
    c2b_error error;
    if (c2b_closest(target, points, count, &places, &error)) return cli_fail(call, &error);
    if (!call->json && !call->quiet) puts("point\tdistance\tx\ty\tz\tu\tv\tface");
    for (int i = 0; i < count; i++) {
        const c2b_place *place = c2b_places_at(places, i);
        if (call->json) {
            *answers = cli_json_append(*answers, cli_json_place(json_pack("{sf}", "distance", place->distance), place));
        } else if (!call->quiet) {
            printf("%d\t%.12g\t", i + 1, place->distance);
            cli_print_place(place);
        }
    }
    c2b_places_free(places);
    return 0;
}

static int run(const cli_call *call) {
    return cli_run_query(call, &(cli_query){"point", "points", "x y z", 3, "closest", answer});
}

static const cli_option options[] = {
    {"point", "X,Y,Z", .help = "a point; may be repeated"},
    {"points", "FILE", .help = "a file with the columns x y z"},
    CLI_DECIMAL,
    CLI_TARGET_OPTIONS,
    {0},
};

const cli_command cli_closest = {
    .name = "closest",
    .synopsis = "IN... --point X,Y,Z | --points FILE [OPTIONS]",
    .summary = "find the place on a model's faces that is closest to each point",
    .examples = "  cad2bem closest samples/pierced-cylinder.xml --point 0.1,2,2\n"
                "  cad2bem closest hull.igs --points survey.csv --units m --json\n",
    .options = options,
    .run = run,
};
