// The first step of every command that works on a model.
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

json_t *cli_model_warnings(const c2b_model *model) {
    json_t *warnings = json_array();
    const char *warning;
    for (int i = 0; (warning = c2b_model_warning(model, i)); i++)
        warnings = cli_json_append(warnings, cli_json_text(warning));
    return warnings;
}
