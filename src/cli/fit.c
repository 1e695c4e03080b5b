// cad2bem fit
#include "cli/points.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_DEGREE = 3 };

typedef enum spacing { BY_CHORD, EVEN, GIVEN } spacing;

typedef struct fit {
    int dimension; // 1 for a curve, 2 for a surface
    bool scattered;
    spacing spacing;
    int grid[2]; // the points along each axis, unless they are scattered
    c2b_basis asked[2];
    int count;
    double *points, *parameters[2], *residuals;
    c2b_curve *curve;
    c2b_surface *surface;
} fit;

// "4,3" or "4x3"; one number stands for both. Leaves the pair if the option is absent.
static int read_pair(const cli_call *call, const char *name, int dimension, int pair[2]) {
    const char *text = cli_value(call, name), *at = text;
    for (int i = 0; text && i < dimension; i++) {
        char *end;
        long value = strtol(at, &end, 10);
        if (value < 1 || value > INT_MAX) break;
        pair[i] = pair[1] = (int)value;
        if (!*end) return 0;
        if (*end != ',' && *end != 'x') break;
        at = end + 1;
    }
    if (!text) return 0;
    return cli_fail_usage(call, "--%s: expected %s above 0, not '%s'", name,
                          dimension == 1 ? "for a curve one whole number" : "one or two whole numbers, as 4,3,", text);
}

static int read_settings(const cli_call *call, fit *job) {
    if (call->input_count != 1)
        return cli_fail_usage(call, "give one file of points; usage: cad2bem fit %s", call->command->synopsis);
    const char *name = cli_value(call, "parameters");
    job->scattered = cli_value(call, "scattered");
    job->dimension = job->scattered || cli_value(call, "grid") ? 2 : 1;
    job->spacing = job->scattered || (name && !strcmp(name, "given")) ? GIVEN
                   : name && !strcmp(name, "even")                    ? EVEN
                                                                      : BY_CHORD;
    if (name && job->spacing == BY_CHORD && strcmp(name, "chord"))
        return cli_fail_usage(call, "--parameters: expected chord, even or given, not '%s'", name);
    if (job->scattered && (cli_value(call, "grid") || (name && strcmp(name, "given"))))
        return cli_fail_usage(call, "--scattered points bring their own parameters, and have no --grid");
    if (!job->scattered && job->dimension == 2 && job->spacing == GIVEN)
        return cli_fail_usage(call, "a surface with given parameters is fitted with --scattered, not --grid");
    int degree[2] = {0, 0}, net[2] = {0, 0};
    int status = read_pair(call, "grid", 2, job->grid);
    if (!status) status = read_pair(call, "degree", job->dimension, degree);
    if (!status) status = read_pair(call, "net", job->dimension, net);
    for (int axis = 0; axis < 2; axis++) job->asked[axis] = (c2b_basis){degree[axis], net[axis], NULL};
    return status;
}

static c2b_status write_fit(void *data, const c2b_options *given, c2b_error *error) {
    const fit *job = data;
    return job->curve ? c2b_curve_write(job->curve, given, error) : c2b_surface_write(job->surface, given, error);
}

static c2b_status solve(const cli_call *call, fit *job, c2b_error *error) {
    for (int axis = 0; axis < job->dimension; axis++) {
        int room = job->asked[axis].count ? job->asked[axis].count : job->scattered ? INT_MAX : job->grid[axis];
        if (!job->asked[axis].degree)
            job->asked[axis].degree = room > USUAL_DEGREE ? USUAL_DEGREE : room > 1 ? room - 1 : 1;
    }
    const double *u = job->parameters[0], *v = job->parameters[1];
    c2b_status status;
    if (job->dimension == 1)
        status = c2b_fit_curve(job->asked, job->points, job->count, u, job->residuals, &job->curve, error);
    else if (job->scattered)
        status = c2b_fit_scattered(job->asked, job->points, job->count, u, v, job->residuals, &job->surface, error);
    else
        status = c2b_fit_grid(job->asked, job->points, job->grid, u, v, job->residuals, &job->surface, error);
    return status ? status : cli_write(call, write_fit, job, error);
}

typedef struct outcome {
    const c2b_basis *basis;
    const double *net; // four numbers a point, the last of which is 1
    int net_count, worst;
    double mean_square;
} outcome;

static outcome outcome_of(const fit *job) {
    outcome result = {.basis = job->curve ? c2b_curve_basis(job->curve) : c2b_surface_basis(job->surface),
                      .net = job->curve ? c2b_curve_points(job->curve) : c2b_surface_points(job->surface)};
    result.net_count = result.basis[0].count * (job->curve ? 1 : result.basis[1].count);
    for (int i = 0; i < job->count; i++) {
        if (job->residuals[i] > job->residuals[result.worst]) result.worst = i;
        result.mean_square += job->residuals[i] * job->residuals[i] / job->count;
    }
    return result;
}

static json_t *numbers_json(const double *values, int count) {
    json_t *array = json_array();
    for (int i = 0; i < count; i++) array = cli_json_append(array, json_real(values[i]));
    return array;
}

static json_t *fit_json(const fit *job, outcome result) {
    json_t *bases = json_array(), *net = json_array();
    for (int axis = 0; axis < job->dimension; axis++) {
        c2b_basis basis = result.basis[axis];
        bases = cli_json_append(bases, json_pack("{si si so}", "degree", basis.degree, "count", basis.count, "knots",
                                                 numbers_json(basis.knots, basis.count + basis.degree + 1)));
    }
    for (int i = 0; i < result.net_count; i++) net = cli_json_append(net, cli_json_point(result.net + 4 * i));
    return json_pack("{si sf sf so so so}", "points", job->count, "max_residual", job->residuals[result.worst],
                     "rms_residual", sqrt(result.mean_square), "bases", bases, "control_points", net, "residuals",
                     numbers_json(job->residuals, job->count));
}

static void print_fit(const fit *job, outcome result, bool in_full) {
    printf("points     %d\n", job->count);
    if (job->curve)
        printf("curve      degree %d, %d control points\n", result.basis->degree, result.net_count);
    else
        printf("surface    degree %d x %d, %d x %d control points\n", result.basis[0].degree, result.basis[1].degree,
               result.basis[0].count, result.basis[1].count);
    printf("residual   at most %.6g, at point %d; root mean square %.6g\n", job->residuals[result.worst],
           result.worst + 1, sqrt(result.mean_square));
    if (!in_full) return;
    for (int axis = 0; axis < job->dimension; axis++) {
        printf("knots %c   ", job->curve ? ' ' : "uv"[axis]);
        for (int i = 0; i <= result.basis[axis].count + result.basis[axis].degree; i++)
            printf(" %.12g", result.basis[axis].knots[i]);
        printf("\n");
    }
    printf("control points\n");
    for (int i = 0; i < result.net_count; i++)
        printf("  %.12g %.12g %.12g\n", result.net[4 * i], result.net[4 * i + 1], result.net[4 * i + 2]);
}

static int fit_table(const cli_call *call, fit *job, const c2b_table *table) {
    size_t count = (size_t)c2b_table_rows(table), width = 3 + (size_t)(job->spacing == GIVEN ? job->dimension : 0);
    job->count = (int)count;
    if (job->dimension == 1) job->grid[0] = job->count;
    if (job->dimension == 2 && !job->scattered && (double)job->grid[0] * job->grid[1] != job->count)
        return cli_fail_usage(call, "%s has %d points, which is no --grid of %d by %d", call->inputs[0], job->count,
                              job->grid[0], job->grid[1]);
    job->points = calloc(count, 6 * sizeof(double)); // with the residuals and both parameters behind them
    if (!job->points) return cli_fail_memory(call);
    job->residuals = job->points + 3 * count;
    const double *values = c2b_table_values(table);
    for (size_t i = 0; i < count; i++) memcpy(job->points + 3 * i, values + width * i, 3 * sizeof *values);
    for (size_t axis = 0; axis < (size_t)job->dimension && job->spacing != BY_CHORD; axis++) {
        double *parameters = job->parameters[axis] = job->points + (4 + axis) * count;
        for (size_t i = 0; i < count; i++)
            parameters[i] =
                job->spacing == GIVEN ? values[width * i + 3 + axis] : (double)i / fmax(1, job->grid[axis] - 1);
    }
    c2b_error error;
    if (solve(call, job, &error)) return cli_fail(call, &error);
    if (call->json) return cli_print_json(call, fit_json(job, outcome_of(job)));
    if (!call->quiet) print_fit(job, outcome_of(job), !cli_value(call, "output"));
    return 0;
}

static int run(const cli_call *call) {
    fit job = {0};
    c2b_table *table = NULL;
    int status = read_settings(call, &job);
    const char *columns = job.scattered ? "x y z u v" : job.spacing == GIVEN ? "x y z u" : "x y z";
    if (!status) status = cli_read_table(call, call->inputs[0], columns, &table);
    if (!status) status = fit_table(call, &job, table);
    c2b_curve_free(job.curve);
    c2b_surface_free(job.surface);
    c2b_table_free(table);
    free(job.points);
    return status;
}

static const cli_option options[] = {
    {"grid", "N,M", .help = "fit a surface: the points are M rows of N"},
    {"scattered", .help = "fit a surface: the columns are x y z u v"},
    {"degree", "P[,Q]", .help = "the degree in u, and in v (3, or less for few points)"},
    {"net", "N[,M]", .help = "the control points in u, and in v (one for each point; one span if scattered)"},
    {"parameters", "P", .help = "chord, even, or given in a fourth column u (chord)"},
    {"output", "FILE", "an .xml file to write", 'o', true},
    {"units", "U", "the points' unit, which that file states: mm, cm, m, in, ft or um (m)", .library = true},
    CLI_DECIMAL,
    {0},
};

const cli_command cli_fit = {
    .name = "fit",
    .synopsis = "POINTS [OPTIONS]",
    .summary = "fit a B-spline curve or surface through points, exactly or by least squares",
    .examples = "  cad2bem fit samples/points/curve.csv\n"
                "  cad2bem fit samples/points/curve.csv --degree 2 --net 3\n"
                "  cad2bem fit samples/points/grid.csv --grid 3,4 -o surface.xml\n",
    .options = options,
    .run = run,
};
