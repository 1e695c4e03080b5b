// The option parser.
#include "cli/cli.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 40 };

static const cli_option common_options[] = {
    {"json", .help = "print the result as one JSON object"},
    {"quiet", .help = "print only warnings and errors", .letter = 'q'},
    {"help", .help = "print this help", .letter = 'h'},
    {0},
};

const cli_option *cli_option_at(const cli_command *command, int index) {
    int own = 0;
    while (command->options[own].name) own++;
    const cli_option *option = index < own ? &command->options[index] : &common_options[index - own];
    return option->name ? option : NULL;
}

static int least(int a, int b) {
    return a < b ? a : b;
}

// The fewest letters to add, drop, change or exchange with their neighbour.
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
    int cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (int i = 0; i <= a_length; i++)
        for (int j = 0; j <= b_length; j++) {
            cost[i][j] = i + j;
            if (!i || !j) continue;
            int change = cost[i - 1][j - 1] + (tolower((unsigned char)a[i - 1]) != b[j - 1]);
            cost[i][j] = least(change, 1 + least(cost[i - 1][j], cost[i][j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[a_length][b_length];
}

void cli_consider(cli_guess *guess, const char *name) {
    int typed = least((int)strcspn(guess->word, "="), LONGEST_NAME), length = least((int)strlen(name), LONGEST_NAME);
    int distance = edit_distance(guess->word, typed, name, length), shorter = least(typed, length);
    bool same_start = shorter >= 3 && !strncmp(guess->word, name, (size_t)shorter);
    if ((same_start || distance <= (length + 2) / 3) && (!guess->best || distance < guess->distance)) {
        guess->best = name;
        guess->distance = distance;
    }
}

static bool is_option(const char *word) {
    return word[0] == '-' && word[1] && word[1] != '.' && !isdigit((unsigned char)word[1]);
}

static bool names_option(const char *word, const cli_option *option) {
    if (word[1] != '-') return word[1] == option->letter && !word[2];
    size_t length = strcspn(word + 2, "=");
    return length == strlen(option->name) && !strncmp(word + 2, option->name, length);
}

static const cli_option *find_option(const cli_command *command, const char *word) {
    const cli_option *option;
    for (int i = 0; (option = cli_option_at(command, i)); i++)
        if (names_option(word, option)) break;
    return option;
}

static int reject_option(const cli_call *call, const char *word) {
    cli_guess guess = {.word = word + strspn(word, "-")};
    const cli_option *option;
    for (int i = 0; (option = cli_option_at(call->command, i)); i++) cli_consider(&guess, option->name);
    if (guess.best) return cli_fail_usage(call, "unknown option '%s'; did you mean '--%s'?", word, guess.best);
    return cli_fail_usage(call, "unknown option '%s'; 'cad2bem %s --help' lists the options", word,
                          call->command->name);
}

// Takes the option at words[*at], and moves `at` to its value if that is the next word.
static int take_option(cli_call *call, int count, char **words, int *at) {
    const char *word = words[*at];
    const cli_option *option = find_option(call->command, word);
    if (!option) return reject_option(call, word);
    const char *equals = strchr(word, '='), *value = equals ? equals + 1 : "";
    if (equals && !option->value) return cli_fail_usage(call, "--%s takes no value", option->name);
    if (!equals && option->value) {
        if (*at + 1 == count || !strncmp(words[*at + 1], "--", 2))
            return cli_fail_usage(call, "%s needs a value: %s", word, option->help);
        value = words[++*at];
    }
    call->settings[call->setting_count++] = (cli_setting){option, value};
    c2b_error error;
    if (option->library && c2b_options_set(call->options, option->name, option->value ? value : NULL, &error))
        return cli_fail(call, &error);
    return 0;
}

static int parse(cli_call *call, int count, char **words) {
    int options_end = 0;
    // The common options come first, since they decide how an error is told.
    for (; options_end < count && strcmp(words[options_end], "--"); options_end++) {
        const char *word = words[options_end];
        call->json |= !strcmp(word, "--json");
        call->help |= !strcmp(word, "--help") || !strcmp(word, "-h");
    }
    for (int i = 0; i < count && !call->help; i++) {
        if (i < options_end && is_option(words[i])) {
            int status = take_option(call, options_end, words, &i);
            if (status) return status;
        } else if (i != options_end) {
            call->inputs[call->input_count++] = words[i];
        }
    }
    call->quiet = cli_value(call, "quiet");
    return 0;
}

const char *cli_value(const cli_call *call, const char *name) {
    for (int i = call->setting_count - 1; i >= 0; i--)
        if (!strcmp(call->settings[i].option->name, name)) return call->settings[i].value;
    return NULL;
}

int cli_parse_numbers(const char *text, double *values, int most) {
    for (int count = 0; count < most; text++) {
        char *end;
        values[count] = strtod(text, &end);
        if (end == text || isnan(values[count++])) break;
        text = end + strspn(end, " ");
        if (!*text) return count;
        if (*text != ',') break;
    }
    return 0;
}

int cli_run(const cli_command *command, int count, char **words) {
    cli_call call = {.command = command,
                     .inputs = calloc((size_t)count + 1, sizeof *call.inputs),
                     .settings = calloc((size_t)count + 1, sizeof *call.settings),
                     .options = c2b_options_new()};
    int status = call.inputs && call.settings && call.options ? parse(&call, count, words) : cli_fail_memory(&call);
    if (!status && call.help) cli_print_help(command);
    if (!status && !call.help) status = command->run(&call);
    free(call.inputs);
    free(call.settings);
    c2b_options_free(call.options);
    return status;
}
