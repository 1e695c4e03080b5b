// cad2bem formats
#include "cli/cli.h"

#include <string.h>

static bool suffix_decides(int index) {
    const c2b_format *format = c2b_format_at(index);
    for (int i = 0; i < index; i++)
        if (!strcmp(c2b_format_at(i)->suffix, format->suffix)) return false;
    return format->written;
}

static json_t *formats_json(void) {
    json_t *formats = json_array();
    const c2b_format *format;
    for (int i = 0; (format = c2b_format_at(i)); i++)
        formats = cli_json_append(formats,
                                  json_pack("{ss ss ss ss sb sb sb}", "name", format->name, "title", format->title,
                                            "suffix", format->suffix, "content", format->content, "read", format->read,
                                            "written", format->written, "suffix_decides", suffix_decides(i)));
    return json_pack("{so}", "formats", formats);
}

static int run(const cli_call *call) {
    if (call->input_count) return cli_fail_usage(call, "'formats' takes no file");
    if (call->json) return cli_print_json(call, formats_json());
    if (call->quiet) return 0;
    printf("name          suffix  use          for        content\n");
    const c2b_format *format;
    for (int i = 0; (format = c2b_format_at(i)); i++)
        printf("%-14s%s%-4s%-13s%-11s%s\n", format->name, format->suffix,
               format->written && !suffix_decides(i) ? " *" : "",
               !format->written ? "read"
               : format->read   ? "read, write"
                                : "write",
               format->title, format->content);
    printf("\n* Give --format NAME too, since the suffix alone chooses the first format that has it.\n");
    return 0;
}

static const cli_option options[] = {{0}};

const cli_command cli_formats = {
    .name = "formats",
    .synopsis = "[OPTIONS]",
    .summary = "list the formats that are read and written",
    .examples = "  cad2bem formats\n",
    .options = options,
    .run = run,
};
