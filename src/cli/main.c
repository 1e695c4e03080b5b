#include "cli/cli.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

const cli_command *const cli_commands[] = {
    &cli_convert, &cli_check,   &cli_info,   &cli_formats,   &cli_regress,
    &cli_fit,     &cli_closest, &cli_pierce, &cli_intersect, NULL,
};

static bool asks_for_help(const char *word) {
    return !strcmp(word, "--help") || !strcmp(word, "-h") || !strcmp(word, "help");
}

static int dispatch(int count, char **words) {
    if (count < 1) {
        cli_print_overview(stderr);
        return C2B_ERROR_USAGE;
    }
    if (!strcmp(words[0], "--version")) {
        printf("cad2bem %s\n", c2b_version());
        return 0;
    }
    if (!strcmp(words[0], "--manual")) {
        cli_print_manual();
        return 0;
    }
    if (asks_for_help(words[0])) {
        if (count > 1 && !asks_for_help(words[1])) return dispatch(2, (char *[]){words[1], "--help"});
        cli_print_overview(stdout);
        return 0;
    }
    cli_guess guess = {.word = words[0]};
    for (int i = 0; cli_commands[i]; i++) {
        if (!strcmp(words[0], cli_commands[i]->name)) return cli_run(cli_commands[i], count - 1, words + 1);
        cli_consider(&guess, cli_commands[i]->name);
    }
    cli_consider(&guess, "--help");
    cli_consider(&guess, "--version");
    if (guess.best)
        cli_line(stderr, "cad2bem: error: unknown command '%s'; did you mean '%s'?", words[0], guess.best);
    else
        cli_line(stderr, "cad2bem: error: unknown command '%s'; 'cad2bem --help' lists the commands", words[0]);
    return C2B_ERROR_USAGE;
}

int main(int argc, char **argv) {
    // A limit on the size of files then shows as a failed write, which leaves nothing behind.
    signal(SIGXFSZ, SIG_IGN);
    int status = dispatch(argc - 1, argv + 1);
    if (status || (!fflush(stdout) && !ferror(stdout))) return status;
    cli_line(stderr, "cad2bem: error: standard output cannot be written: %s", strerror(errno));
    return C2B_ERROR_OUTPUT;
}
