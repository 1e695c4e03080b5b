// What the commands that work on a model share.
#include "cli/cli.h"

int cli_read_model(const cli_call *call, c2b_model **model) {
    const cli_command *command = call->command;
    if (!call->input_count)
        return cli_fail_usage(call, "no input file; usage: cad2bem %s %s", command->name, command->synopsis);
    c2b_error error;
    cli_start_progress(call);
    c2b_status status = c2b_model_read(call->inputs, call->input_count, call->options, model, &error);
    cli_stop_progress();
    return status ? cli_fail(call, &error) : 0;
}

int cli_fail_on_model(const cli_call *call, const c2b_model *model, const c2b_error *error) {
    json_t *warnings = json_array();
    CLI_APPEND_TEXTS(warnings, c2b_model_warning, model);
    cli_warn(warnings);
    json_decref(warnings);
    return cli_fail(call, error);
}
