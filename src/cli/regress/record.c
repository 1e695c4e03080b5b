// The figures and sample points of a conversion: taking, storing and comparing them.
#include "cli/regress/regress.h"

#include <cad2bem/nurbs.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TITLE "cad2bem baseline"
enum { VERSION = 1 };

enum {
    FACES,
    PATCHES,
    SPANS,
    SHELLS,
    CLOSED_SHELLS,
    FREE_EDGES,
    ELEMENTS,
    NODES,
    FREE_LENGTH,
    AREA,
    VOLUME,
    TOLERANCE,
    DEVIATION,
    QUALITY
};
static const char *const names[CLI_FIGURES] = {"faces",      "patches",   "spans",     "shells",      "closed_shells",
                                               "free_edges", "elements",  "nodes",     "free_length", "area",
                                               "volume",     "tolerance", "deviation", "quality"};

// A measure may change by this share, as much as the default fit leaves open.
static const double MEASURE_SLACK = 1e-4;
static const double DEVIATION_SLACK = 0.25; // of the tolerance
static const double QUALITY_SLACK = 0.02;

static bool add_point(cli_record *record, const double point[3]) {
    size_t count = (size_t)record->point_count;
    // The room doubles whenever the count reaches a power of two.
    double *points =
        count & (count - 1) ? record->points : realloc(record->points, (count ? 2 * count : 1) * 3 * sizeof *points);
    if (!points) return false;
    memcpy(points + 3 * count, point, 3 * sizeof *point);
    record->points = points;
    record->point_count++;
    return true;
}

static c2b_surface *surface_of(const c2b_patch *patch) {
    size_t count = (size_t)patch->count[0] * (size_t)patch->count[1];
    double *points = calloc(count, 4 * sizeof *points);
    if (!points) return NULL;
    double *weights = points + 3 * count;
    for (size_t i = 0; i < count; i++) {
        weights[i] = patch->points[4 * i + 3];
        for (size_t axis = 0; axis < 3; axis++) points[3 * i + axis] = patch->points[4 * i + axis] / weights[i];
    }
    const c2b_basis bases[2] = {{patch->degree[0], patch->count[0], patch->knots[0]},
                                {patch->degree[1], patch->count[1], patch->knots[1]}};
    c2b_surface *surface;
    c2b_surface_new(bases, points, weights, &surface, NULL);
    free(points);
    return surface;
}

// The centre, and the middle of each side at which a group ends; so every hole has points round its rim.
static bool sample_patch(const c2b_result *result, int index, cli_record *record) {
    static const double places[5][2] = {{0, 0.5}, {1, 0.5}, {0.5, 0}, {0.5, 1}, {0.5, 0.5}};
    const c2b_patch *patch = c2b_result_patch(result, index);
    c2b_surface *surface = surface_of(patch);
    bool sound = surface;
    for (int k = 0; k < 5 && sound; k++) {
        const c2b_patch *other = k < 4 ? c2b_result_patch(result, patch->neighbour[k]) : NULL;
        if (other && other->group <= patch->group) continue;
        double point[3];
        c2b_surface_evaluate(surface, places[k][0], places[k][1], 0, point);
        sound = add_point(record, point);
    }
    c2b_surface_free(surface);
    return sound;
}

bool cli_take_record(const c2b_model *model, const c2b_result *result, cli_record *record) {
    const c2b_result_summary *is = c2b_result_summarise(result);
    const c2b_mesh *mesh = c2b_result_mesh(result);
    *record = (cli_record){.figures = {is->faces, is->patches, is->spans, is->shells, is->closed_shells, is->free_edges,
                                       mesh->element_count, mesh->node_count, is->free_length, is->area, is->volume,
                                       is->tolerance, is->deviation, is->least_quality.value}};
    snprintf(record->unit, sizeof record->unit, "%s", c2b_model_summarise(model)->unit);
    for (int i = 0; i < is->patches; i++)
        if (!sample_patch(result, i, record)) return false;
    return true;
}

void cli_print_record(FILE *stream, const void *record) {
    const cli_record *self = record;
    fprintf(stream, TITLE " %d\nunit %s\n", VERSION, self->unit);
    for (int i = 0; i < CLI_FIGURES; i++)
        fprintf(stream, "%s %.*g\n", names[i], i < FREE_LENGTH ? 10 : i < DEVIATION ? 8 : 3, self->figures[i]);
    // To a hundredth of the tolerance, so that rounding seldom shows in a diff.
    int decimals = (int)fmax(0, 2 - floor(log10(self->figures[TOLERANCE])));
    double scale = pow(10, decimals);
    fprintf(stream, "points %d\n", self->point_count);
    for (size_t i = 0; i < 3 * (size_t)self->point_count; i++)
        fprintf(stream, "%.*f%c", decimals, round(self->points[i] * scale) / scale + 0.0, i % 3 < 2 ? ' ' : '\n');
}

enum { LONGEST_LINE = 256 };

// What follows `start` in the next line, or NULL.
static const char *next_line(FILE *stream, const char *start, char line[LONGEST_LINE]) {
    if (!fgets(line, LONGEST_LINE, stream)) return NULL;
    const char *text = cli_trim_line(line);
    return strncmp(text, start, strlen(start)) ? NULL : text + strlen(start);
}

static bool next_numbers(FILE *stream, const char *start, double *values, int count) {
    char line[LONGEST_LINE], *end;
    const char *text = next_line(stream, start, line);
    for (int i = 0; text && i < count; i++, text = end) {
        values[i] = strtod(text, &end);
        if (end == text || !isfinite(values[i])) return false;
    }
    return text && !*text;
}

const char *cli_read_record(FILE *stream, cli_record *record, bool *later) {
    static const char damaged[] = "the baseline is damaged";
    char line[LONGEST_LINE];
    double version, count, point[3];
    if (!next_numbers(stream, TITLE, &version, 1) || version < VERSION) return damaged;
    *later = version > VERSION;
    if (*later) return "the baseline is in a later version of its format; use a newer cad2bem, or delete it";
    const char *unit = next_line(stream, "unit ", line);
    if (!unit) return damaged;
    snprintf(record->unit, sizeof record->unit, "%.*s", CLI_LONGEST_UNIT, unit);
    for (int i = 0; i < CLI_FIGURES; i++)
        if (!next_numbers(stream, names[i], &record->figures[i], 1)) return damaged;
    if (!next_numbers(stream, "points", &count, 1) || count < 1) return damaged;
    while (record->point_count < count) {
        if (!next_numbers(stream, "", point, 3)) return damaged;
        if (!add_point(record, point)) return "out of memory";
    }
    // More would go unchecked, as after a merge that kept both sides.
    return fscanf(stream, " %c", line) == 1 ? damaged : NULL;
}

static double slack_of(int figure, const double *stored) {
    if (figure < FREE_LENGTH) return 0;
    if (figure == DEVIATION) return DEVIATION_SLACK * stored[TOLERANCE];
    return figure == QUALITY ? QUALITY_SLACK : MEASURE_SLACK * fabs(stored[figure]);
}

// Whether a stored point is no longer on the patches. The layout may have changed without that.
static bool compare_shapes(FILE *report, const cli_record *stored, const cli_record *fresh, const c2b_result *result) {
    c2b_target *target;
    c2b_places *places = NULL;
    c2b_error error;
    bool failed = c2b_target_of_result(result, &target, &error) ||
                  c2b_closest(target, stored->points, stored->point_count, &places, &error);
    if (failed) fprintf(report, "shape: %s\n", error.message);
    double farthest = fmax(stored->figures[TOLERANCE], stored->figures[DEVIATION] + fresh->figures[DEVIATION]);
    const double *moved = NULL;
    for (int i = 0; !failed && i < stored->point_count; i++) {
        if (c2b_places_at(places, i)->distance <= farthest) continue;
        farthest = c2b_places_at(places, i)->distance;
        moved = stored->points + 3 * (size_t)i;
    }
    if (moved)
        fprintf(report, "shape moved by %.3g %s at (%.6g, %.6g, %.6g)\n", farthest, fresh->unit, moved[0], moved[1],
                moved[2]);
    c2b_places_free(places);
    c2b_target_free(target);
    return failed || moved;
}

bool cli_compare_records(FILE *report, const cli_record *stored, const cli_record *fresh, const c2b_result *result) {
    if (strcmp(stored->unit, fresh->unit)) {
        fprintf(report, "unit %s -> %s\n", stored->unit, fresh->unit);
        return true;
    }
    bool differ = compare_shapes(report, stored, fresh, result);
    for (int i = 0; i < CLI_FIGURES; i++) {
        if (fabs(fresh->figures[i] - stored->figures[i]) <= slack_of(i, stored->figures)) continue;
        fprintf(report, "%s %.8g -> %.8g\n", names[i], stored->figures[i], fresh->figures[i]);
        differ = true;
    }
    return differ;
}
