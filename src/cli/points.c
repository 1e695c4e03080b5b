#include "cli/points.h"

#include <assert.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { WIDEST_ROW = 6 };

int cli_read_table(const cli_call *call, const char *path, const char *columns, c2b_table **table) {
    const char *decimal = cli_value(call, "decimal");
    char mark = 0;
    if (decimal && !strcmp(decimal, "point")) mark = '.';
    if (decimal && !strcmp(decimal, "comma")) mark = ',';
    if (decimal && !mark) return cli_fail_usage(call, "--decimal: expected point or comma, not '%s'", decimal);
    c2b_error error;
    return c2b_table_read(path, columns, mark, call->options, table, &error) ? cli_fail(call, &error) : 0;
}

typedef struct rows {
    double *values;
    int count;
} rows;

static int append(const cli_call *call, rows *all, const double *values, int count, int width) {
    size_t row = (size_t)width * sizeof *values;
    assert(count > 0 && width > 0);
    double *larger = count <= INT_MAX - all->count ? realloc(all->values, (size_t)(all->count + count) * row) : NULL;
    if (!larger) return cli_fail_memory(call);
    memcpy(larger + (size_t)all->count * (size_t)width, values, (size_t)count * row);
    *all = (rows){larger, all->count + count};
    return 0;
}

static int take_setting(const cli_call *call, const cli_query *query, cli_setting setting, rows *all) {
    if (!strcmp(setting.option->name, query->row_option)) {
        double row[WIDEST_ROW];
        if (cli_parse_numbers(setting.value, row, query->width) == query->width)
            return append(call, all, row, 1, query->width);
        return cli_fail_usage(call, "--%s: expected %s, not '%s'", query->row_option, setting.option->value,
                              setting.value);
    }
    if (strcmp(setting.option->name, query->file_option)) return 0;
    c2b_table *table = NULL;
    int status = cli_read_table(call, setting.value, query->columns, &table);
    if (!status) status = append(call, all, c2b_table_values(table), c2b_table_rows(table), query->width);
    c2b_table_free(table);
    return status;
}

static int answer_all(const cli_call *call, const cli_query *query, const c2b_model *model, rows all) {
    c2b_target *target;
    c2b_error error;
    if (c2b_target_of_model(model, call->options, &target, &error)) return cli_fail_on_model(call, model, &error);
    json_t *warnings = json_array(), *answers = json_array();
    CLI_APPEND_TEXTS(warnings, c2b_target_warning, target);
    cli_warn(warnings);
    int status = query->answer(call, target, all.values, all.count, &answers);
    if (!status && call->json)
        status = cli_print_json(call, json_pack("{ss sO sO}", "unit", c2b_model_summarise(model)->unit, query->key,
                                                answers, "warnings", warnings));
    json_decref(answers);
    json_decref(warnings);
    c2b_target_free(target);
    return status;
}

int cli_run_query(const cli_call *call, const cli_query *query) {
    rows all = {0};
    int status = 0;
    for (int i = 0; i < call->setting_count && !status; i++)
        status = take_setting(call, query, call->settings[i], &all);
    if (!status && !all.count)
        status = cli_fail_usage(call, "give --%s or --%s; usage: cad2bem %s %s", query->row_option, query->file_option,
                                call->command->name, call->command->synopsis);
    c2b_model *model = NULL;
    if (!status) status = cli_read_model(call, &model);
    if (!status) status = answer_all(call, query, model, all);
    c2b_model_free(model);
    free(all.values);
    return status;
}

json_t *cli_json_place(json_t *object, const c2b_place *place) {
    json_t *keys = json_pack("{so s[ff] si so so so}", "point", cli_json_point(place->point), "uv", place->uv[0],
                             place->uv[1], "face", place->face + 1, "file", cli_json_text(place->file), "entity",
                             cli_json_text(place->entity), "name", cli_json_text(place->name));
    if (!json_object_update_new(object, keys)) return object;
    json_decref(object);
    return NULL;
}

void cli_print_place(const c2b_place *place) {
    printf("%.12g\t%.12g\t%.12g\t%.12g\t%.12g\t", place->point[0], place->point[1], place->point[2], place->uv[0],
           place->uv[1]);
    cli_line(stdout, "%s: %s%s%s", place->file, place->entity, place->name ? ": " : "", place->name ? place->name : "");
}
