// Tables of numbers, as the public API offers them.
#include "formats/columns.h"
#include "formats/source.h"
#include "pipeline/call.h"
#include "pipeline/options.h"

#include <cad2bem/nurbs.h>

struct c2b_table {
    cb_arena *arena;
    cb_columns columns;
};

typedef struct table_request {
    const char *path, *columns;
    char decimal_mark;
    const c2b_options *options;
    c2b_table *table;
} table_request;

static void read_table(cb_arena *arena, void *data) {
    table_request *job = data;
    if (job->decimal_mark && job->decimal_mark != '.' && job->decimal_mark != ',')
        cb_fail(arena, C2B_ERROR_USAGE, "the decimal mark is neither a point nor a comma");
    cb_check_outputs(arena, cb_output_paths(job->options), (cb_paths){&job->path, 1});
    cb_arena *text = cb_arena_child(arena);
    cb_source source = cb_source_load(text, job->path);
    c2b_table table = {arena, cb_read_columns(arena, &source, job->columns, job->decimal_mark)};
    cb_arena_free(text);
    job->table = CB_COPY(arena, c2b_table, &table, 1);
}

c2b_status c2b_table_read(const char *path, const char *columns, char decimal_mark, const c2b_options *options,
                          c2b_table **table, c2b_error *error) {
    table_request job = {path, columns, decimal_mark, cb_options_or_defaults(options), NULL};
    c2b_status status = cb_call(read_table, &job, true, error);
    *table = job.table;
    return status;
}

void c2b_table_free(c2b_table *table) {
    if (table) cb_arena_free(table->arena);
}

int c2b_table_rows(const c2b_table *table) {
    return table->columns.rows;
}

const double *c2b_table_values(const c2b_table *table) {
    return table->columns.values;
}
