// Whichever allocation of the library fails, the call says so, leaks nothing, and leaves the old files as they were.
// This program has its own build of the arenas, in which each allocation is a block from malloc.
#include "pipeline/failing_heap.h"
#include "support/files.h"
#include "support/harness.h"
#include "support/prisms.h"

#include <cad2bem/check.h>
#include <cad2bem/intersect.h>
#include <string.h>
#include <zlib.h>

#define SAMPLE(name) SOURCE_DIR "/samples/" name

typedef struct job job;
typedef c2b_status model_call(const job *self, const c2b_model *model, const c2b_options *options);

struct job {
    const char *input; // a path, or the text itself
    model_call *call;  // NULL to stop after reading
    const char *settings[6][2];
    bool writes; // and only the allocations of the writing are failed
};

static c2b_status convert(const job *self, const c2b_model *model, const c2b_options *options) {
    c2b_result *result;
    c2b_status status = c2b_convert(model, options, &result, NULL);
    spare_allocations(false);
    if (!status && self->writes) status = c2b_result_write(result, options, NULL);
    c2b_result_free(result);
    return status;
}

static c2b_status check(const job *self, const c2b_model *model, const c2b_options *options) {
    c2b_check *found;
    c2b_status status = c2b_check_model(model, options, &found, NULL);
    spare_allocations(false);
    if (!status && self->writes) status = c2b_check_write(found, options, NULL);
    c2b_check_free(found);
    return status;
}

static c2b_status intersect(const job *self, const c2b_model *model, const c2b_options *options) {
    c2b_intersection *found;
    c2b_status status = c2b_intersect_model(model, options, &found, NULL);
    spare_allocations(false);
    if (!status && self->writes) status = c2b_intersection_write(found, options, NULL);
    c2b_intersection_free(found);
    return status;
}

static c2b_status query(const job *self, const c2b_model *model, const c2b_options *options) {
    (void)self;
    const double point[3] = {0.5, 0.4, 0.3}, direction[3] = {0, 1, 0.1};
    double low[3], high[3];
    c2b_target *target = NULL;
    c2b_places *closest = NULL, *hits = NULL;
    c2b_status status = c2b_model_box(model, low, high, NULL);
    if (!status) status = c2b_target_of_model(model, options, &target, NULL);
    if (!status) status = c2b_closest(target, point, 1, &closest, NULL);
    if (!status) status = c2b_pierce(target, point, direction, -INFINITY, INFINITY, &hits, NULL);
    c2b_places_free(hits);
    c2b_places_free(closest);
    c2b_target_free(target);
    return status;
}

static c2b_status run_job(const void *data) {
    const job *self = data;
    spare_allocations(self->writes);
    c2b_options *options = c2b_options_new();
    c2b_model *model = NULL;
    c2b_status status = options ? c2b_options_set(options, "threads", "1", NULL) : C2B_ERROR_MEMORY;
    for (int i = 0; i < CB_COUNT(self->settings) && self->settings[i][0] && !status; i++)
        status = c2b_options_set(options, self->settings[i][0], self->settings[i][1], NULL);
    if (!status)
        status = *self->input == '<'
                     ? c2b_model_read_memory(self->input, strlen(self->input), NULL, options, &model, NULL)
                     : c2b_model_read(&self->input, 1, options, &model, NULL);
    if (!status && self->call) status = self->call(self, model, options);
    c2b_model_free(model);
    c2b_options_free(options);
    return status;
}

#define SHEET(points) "<face><surface degree='1 1'><points>" points "</points></surface></face>"
#define CROSS \
    "<cad2bem version='1' unit='m'>" SHEET("0 0 0 2 0 0 0 2 0 2 2 0") SHEET("1 0 -1 1 2 -1 1 0 1 1 2 1") "</cad2bem>"

static const job jobs[] = {
    {.input = SAMPLE("bracket.igs")},
    {.input = SAMPLE("buoy.igs")},
    {SAMPLE("assembly.stp"), .settings = {{"body", "pin"}, {"turn", "x,30"}, {"add-mirror", "y"}}},
    {.input = SAMPLE("saddle.xml")},
    {.input = "packed.gz"},
    {SAMPLE("cone.stp"), convert, .settings = {{"tol", "1"}}},
    {SAMPLE("cone.stp"), convert, .settings = {{"elements", "quad"}, {"size", "100"}, {"per-circle", "4"}}},
    {"plate.xml", convert,
     .settings = {{"patches"}, {"elements", "tri"}, {"size", "9"}, {"per-circle", "4"}, {"order", "2"}}},
    {SAMPLE("cube.igs"), convert, .settings = {{"waterline", "5"}, {"lid"}, {"retrim"}, {"group-by", "body"}}},
    {SAMPLE("pierced-cylinder.xml"), convert, .settings = {{"union"}, {"tol", "0.01"}}},
    {CROSS, convert, .settings = {{"imprint"}}},
    {CROSS, .call = check},
    {CROSS, convert, .settings = {{"threads", "2"}, {"elements", "tri"}, {"size", "9"}}},
    {SAMPLE("pierced-cylinder.xml"), .call = intersect},
    {SAMPLE("pierced-cylinder.xml"), .call = query},
};

ARENA_TEST(reading_and_computing) {
    enter_new_folder(arena);
    scene plate = {arena, {.unit = 1}};
    const cb_loop loops[] = {rectangle_loop(arena, (cb_vec2){-2, -2}, (cb_vec2){2, 2}),
                             circle_loop(arena, (cb_vec2){0, 0}, 1)};
    add_plate(&plate, loops, CB_COUNT(loops), 0);
    put_file("plate.xml", scene_text(&plate, 0));
    gzFile packed = gzopen("packed.gz", "w");
    ck_assert_int_gt(gzputs(packed, get_file(arena, SAMPLE("cone.stp"))), 0);
    ck_assert_int_eq(gzclose(packed), Z_OK);
    fail_each_allocation(arena, run_job, &jobs[index], NULL);
}

static c2b_status fit_points(const void *path) {
    const c2b_basis bases[2] = {{.degree = 2}, {.degree = 2, .count = 3}};
    c2b_table *table;
    c2b_surface *surface = NULL, *refined = NULL;
    c2b_status status = c2b_table_read(path, "x y z", 0, NULL, &table, NULL);
    if (!status) status = c2b_fit_grid(bases, c2b_table_values(table), (int[]){3, 4}, NULL, NULL, NULL, &surface, NULL);
    if (!status) status = c2b_surface_insert_knots(surface, 0, &(double){0.3}, 1, &refined, NULL);
    c2b_surface_free(refined);
    c2b_surface_free(surface);
    c2b_table_free(table);
    return status;
}

ARENA_TEST(fitting) {
    fail_each_allocation(arena, fit_points, SAMPLE("points/grid.csv"), NULL);
}

ARENA_TEST(writing_each_format) {
    enter_new_folder(arena);
    const c2b_format *format = c2b_format_at(index);
    if (!format->written) return;
    const char *path = cb_format(arena, "a%s", format->suffix);
    job writing = {CROSS, convert, {{"output", path}, {"format", format->name}, {"size", "1e7"}}, true};
    fail_each_allocation(arena, run_job, &writing, path);
}

// The first setting names the file that is there before.
static const job writings[] = {
    {SAMPLE("cube.igs"), convert, {{"output", "a.pnl"}, {"waterline", "0.005"}, {"lid"}, {"size", "9"}}, true},
    {CROSS, convert, {{"report", "a.html"}, {"output", "a.txt"}, {"output", "a.msh"}, {"size", "9"}}, true},
    {"<cad2bem version='1' unit='m'>" SHEET("0 0 0 99 0 0 0 1 0 99 1 0") "</cad2bem>",
     check,
     {{"report", "a.html"}},
     true},
    {CROSS, intersect, {{"output", "a.igs"}, {"output", "a.vtu"}}, true},
};

ARENA_TEST(writing_several_files_and_reports) {
    enter_new_folder(arena);
    fail_each_allocation(arena, run_job, &writings[index], writings[index].settings[0][1]);
}

void add_tests(TCase *tests) {
    int formats = 0;
    while (c2b_format_at(formats)) formats++;
    tcase_add_loop_test(tests, reading_and_computing, 0, CB_COUNT(jobs));
    tcase_add_test(tests, fitting);
    tcase_add_loop_test(tests, writing_each_format, 0, formats);
    tcase_add_loop_test(tests, writing_several_files_and_reports, 0, CB_COUNT(writings));
}
