// What a program that embeds the library relies on: any stage may be cancelled, and threads do not disturb each other.
#include "support/files.h"
#include "support/harness.h"

#include <cad2bem/cad2bem.h>
#include <pthread.h>
#include <string.h>

typedef struct job {
    const char *input, *outputs[4];
    int stages_left; // before it is cancelled; negative for never
    double area;
    c2b_error error;
} job;

static bool count_down(const char *stage, void *data) {
    (void)stage;
    return ((job *)data)->stages_left-- != 0;
}

static void *convert(void *data) {
    job *self = data;
    c2b_options *options = c2b_options_new();
    c2b_model *model = NULL;
    c2b_result *result = NULL;
    c2b_error *error = &self->error;
    *error = (c2b_error){.status = options ? C2B_OK : C2B_ERROR_MEMORY};
    if (!options) return NULL;
    c2b_options_set_progress(options, count_down, self);
    for (int i = 0; i < CB_COUNT(self->outputs) && self->outputs[i] && !error->status; i++)
        c2b_options_set(options, "output", self->outputs[i], error);
    if (!error->status && !c2b_options_set(options, "threads", "2", error) &&
        !c2b_options_set(options, "size", "20", error) && !c2b_model_read(&self->input, 1, options, &model, error) &&
        !c2b_convert(model, options, &result, error) && !c2b_result_write(result, options, error))
        self->area = c2b_result_summarise(result)->area;
    c2b_model_free(model);
    c2b_options_free(options);
    c2b_result_free(result);
    return NULL;
}

static const char *const inputs[] = {SOURCE_DIR "/samples/cube.igs", SOURCE_DIR "/samples/cone.stp",
                                     SOURCE_DIR "/samples/pierced-cylinder.xml"};

ARENA_TEST(cancelling_at_any_stage_leaves_the_old_file) {
    enter_new_folder(arena);
    put_file("a.msh", "old");
    int stages = 0;
    for (;; stages++) {
        job trial = {inputs[0], {"a.msh", "a.txt"}, .stages_left = stages};
        convert(&trial);
        if (!trial.error.status) break;
        ck_assert_int_eq(trial.error.status, C2B_ERROR_CANCELLED);
        ck_assert_str_eq(folder_listing(arena), "a.msh");
        ck_assert_str_eq(get_file(arena, "a.msh"), "old");
    }
    ck_assert_int_ge(stages, 9);
}

ARENA_TEST(threads_with_separate_models_write_what_one_alone_does) {
    enum { THREADS = 2 * CB_COUNT(inputs) };
    enter_new_folder(arena);
    job jobs[THREADS];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        jobs[i] =
            (job){inputs[i / 2], {cb_format(arena, "%d.xml", i), cb_format(arena, "%d.msh", i)}, .stages_left = -1};
        ck_assert_int_eq(pthread_create(&threads[i], NULL, convert, &jobs[i]), 0);
    }
    for (int i = 0; i < THREADS; i++) ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
    for (int i = 0; i < THREADS; i++) {
        job alone = {jobs[i].input, {"a.xml", "a.msh"}, .stages_left = -1};
        convert(&alone);
        ck_assert(alone.area > 0 && jobs[i].area == alone.area);
        for (int k = 0; k < 2; k++)
            ck_assert(!strcmp(get_file(arena, jobs[i].outputs[k]), get_file(arena, alone.outputs[k])));
    }
}

ARENA_TEST(a_unit_that_the_model_was_not_read_in_is_refused) {
    enter_new_folder(arena);
    c2b_options *options = c2b_options_new();
    c2b_model *model;
    c2b_result *result;
    ck_assert_int_eq(c2b_model_read(inputs, 1, NULL, &model, NULL), C2B_OK);
    ck_assert_int_eq(c2b_options_set(options, "units", "m", NULL), C2B_OK);
    ck_assert_int_eq(c2b_convert(model, options, &result, NULL), C2B_ERROR_USAGE);
    ck_assert_int_eq(c2b_convert(model, NULL, &result, NULL), C2B_OK);
    ck_assert_int_eq(c2b_options_set(options, "output", "a.txt", NULL), C2B_OK);
    ck_assert_int_eq(c2b_result_write(result, options, NULL), C2B_ERROR_USAGE);
    ck_assert_str_eq(folder_listing(arena), "");
    c2b_result_free(result);
    c2b_model_free(model);
    c2b_options_free(options);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_unit_that_the_model_was_not_read_in_is_refused);
    tcase_add_test(tests, cancelling_at_any_stage_leaves_the_old_file);
    tcase_add_test(tests, threads_with_separate_models_write_what_one_alone_does);
}
