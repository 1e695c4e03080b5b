// The help and the manual page, both made from the commands' tables.
#include "cli/cli.h"

#include <ctype.h>
#include <string.h>

#define PURPOSE "turn IGES, STEP and XML models into input for boundary-element solvers"

static const char *const exit_statuses[] = {"done",
                                            "a check or a regression run found something",
                                            "wrong usage",
                                            "an input cannot be read",
                                            "the geometry cannot be converted",
                                            "an output cannot be written"};
enum { STATUSES = sizeof exit_statuses / sizeof *exit_statuses };

void cli_print_overview(FILE *stream) {
    fputs("cad2bem: " PURPOSE "\n\nUsage: cad2bem COMMAND [ARGUMENTS]\n\nCommands:\n", stream);
    for (int i = 0; cli_commands[i]; i++)
        fprintf(stream, "  %-11s%s\n", cli_commands[i]->name, cli_commands[i]->summary);
    fputs("\nExamples:\n"
          "  cad2bem convert part.step -o part.msh\n"
          "  cad2bem info hull.igs\n"
          "  cad2bem convert --help\n"
          "  cad2bem --version\n\nExit status:\n",
          stream);
    for (int i = 0; i < STATUSES; i++) fprintf(stream, "  %d  %s\n", i, exit_statuses[i]);
}

enum { HELP_COLUMN = 27, HELP_WIDTH = 100 };

// From `column` on, with further lines indented as the first.
static void print_wrapped(const char *text, int column) {
    for (; *text; text += strspn(text, " ")) {
        int length = (int)strcspn(text, " ");
        if (column + 1 + length > HELP_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column += printf("%*s%.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 1, "", length, text);
        text += length;
    }
    putchar('\n');
}

void cli_print_help(const cli_command *command) {
    printf("Usage: cad2bem %s %s\n\n%c%s.\n\nOptions, with their defaults in brackets:\n", command->name,
           command->synopsis, toupper((unsigned char)command->summary[0]), command->summary + 1);
    const cli_option *option;
    for (int i = 0; (option = cli_option_at(command, i)); i++) {
        int width = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
        width += printf("--%s %s", option->name, option->value ? option->value : "");
        print_wrapped(option->help, width);
    }
    printf("\nExamples:\n%s", command->examples);
}

// As roff's text, in which a dash must stay one that can be typed.
static void put_roff(const char *before, const char *text, const char *after) {
    fputs(before, stdout);
    for (; *text; text++)
        if (*text == '\'')
            fputs("\\(aq", stdout);
        else
            printf("%s%c", *text == '-' ? "\\" : "", *text);
    fputs(after, stdout);
}

static void print_manual_section(const cli_command *command) {
    printf(".SS cad2bem %s", command->name);
    put_roff(" ", command->synopsis, "\n");
    putchar(toupper((unsigned char)command->summary[0]));
    put_roff("", command->summary + 1, ".\n");
    const cli_option *option;
    for (int i = 0; (option = cli_option_at(command, i)); i++) {
        fputs(".TP\n", stdout);
        if (option->letter) printf("\\fB\\-%c\\fR, ", option->letter);
        put_roff("\\fB\\-\\-", option->name, "\\fR");
        put_roff(" \\fI", option->value ? option->value : "", "\\fR\n");
        put_roff("", option->help, "\n");
    }
    put_roff(".PP\n.EX\n", command->examples, ".EE\n");
}

void cli_print_manual(void) {
    printf(".TH CAD2BEM 1 \"\" \"cad2bem %s\"\n.SH NAME\ncad2bem \\- " PURPOSE "\n"
           ".SH SYNOPSIS\n\\fBcad2bem\\fR \\fICOMMAND\\fR [\\fIARGUMENTS\\fR]\n"
           ".SH DESCRIPTION\nSews the trimmed faces of CAD files into watertight, conforming, outward, four-sided "
           "patches or "
           "a mesh. Results go to standard output, and warnings, errors and progress to standard error. "
           "The default of an option is in brackets.\n.SH COMMANDS\n",
           c2b_version());
    for (int i = 0; cli_commands[i]; i++) print_manual_section(cli_commands[i]);
    puts(".SH EXIT STATUS");
    for (int i = 0; i < STATUSES; i++) printf(".TP\n%d\n%s\n", i, exit_statuses[i]);
    puts(".SH SEE ALSO\nThe manual, which is installed in \\fIshare/doc/cad2bem\\fR.");
}
