#include "support/pipeline.h"

#include <check.h>
#include <string.h>

static void release_options(void *options) {
    c2b_options_free(options);
}

static void release_result(void *result) {
    c2b_result_free(result);
}

static const c2b_options *parse_options(cb_arena *arena, const char *list) {
    c2b_options *options = c2b_options_new();
    ck_assert_ptr_nonnull(options);
    cb_arena_defer(arena, release_options, options);
    char *rest, *words = cb_format(arena, "%s", list ? list : "");
    for (char *name = strtok_r(words, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        char *value = strchr(name, '=');
        if (value) *value++ = '\0';
        c2b_error error;
        ck_assert_msg(c2b_options_set(options, name, value, &error) == C2B_OK, "%s", error.message);
    }
    return options;
}

converted try_to_convert_text(cb_arena *arena, const char *text, const char *list) {
    const c2b_options *options = parse_options(arena, list);
    c2b_error error = {0};
    c2b_model *model;
    c2b_result *result = NULL;
    c2b_status status = c2b_model_read_memory(text, strlen(text), "text", options, &model, &error);
    if (!status) status = c2b_convert(model, options, &result, &error);
    if (!status && list && strstr(list, "output=")) status = c2b_result_write(result, options, &error);
    c2b_model_free(model);
    cb_arena_defer(arena, release_result, result);

    converted outcome = {status, cb_format(arena, "%s", error.message), .warnings = ""};
    if (status) return outcome;
    outcome.result = result;
    outcome.summary = *c2b_result_summarise(result);
    for (int i = 0; c2b_result_warning(result, i); i++)
        outcome.warnings = cb_format(arena, "%s%s\n", outcome.warnings, c2b_result_warning(result, i));
    return outcome;
}

converted convert_text(cb_arena *arena, const char *text, const char *list) {
    converted outcome = try_to_convert_text(arena, text, list);
    ck_assert_msg(outcome.status == C2B_OK, "%s", outcome.message);
    return outcome;
}
