// What the user sees of long work, and what Ctrl-C does to it.
#include "cli/cli.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#define WIPE_LINE "\r\033[K"

// Signal handlers share these.
static _Atomic(const char *) current_stage = "read";
static atomic_int seconds, interruption;
static atomic_bool ticking, shown;

static void put(const char *text) {
    // A terminal that has gone needs no progress.
    if (write(STDERR_FILENO, text, strlen(text)) < 0) ticking = false;
}

static void tick(int number) {
    (void)number;
    if (!ticking) return;
    int saved = errno;
    char digits[16] = {0}, *first = digits + sizeof digits - 1;
    for (int rest = ++seconds; rest; rest /= 10) *--first = (char)('0' + rest % 10);
    shown = true;
    const char *const parts[] = {WIPE_LINE, "cad2bem: ", current_stage, ", ", first, " s"};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) put(parts[i]);
    errno = saved;
}

static bool note_stage(const char *stage, void *data) {
    (void)data;
    current_stage = stage;
    return !interruption;
}

static void handle(int number, void (*handler)(int), int flags, struct sigaction *before) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = flags};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, before);
}

void cli_start_progress(const cli_call *call) {
    c2b_options_set_progress(call->options, note_stage, NULL);
    if (call->quiet || !isatty(STDERR_FILENO)) return;
    ticking = true;
    handle(SIGALRM, tick, SA_RESTART, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_interval.tv_sec = 1, .it_value.tv_sec = 1}, NULL);
}

void cli_stop_progress(void) {
    if (atomic_exchange(&ticking, false)) setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    if (atomic_exchange(&shown, false)) put(WIPE_LINE);
}

static void postpone(int number) {
    interruption = number;
}

c2b_status cli_write(const cli_call *call, cli_writer *writer, void *source, c2b_error *error) {
    enum { SIGNALS = 4 };
    const int numbers[SIGNALS] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    struct sigaction before[SIGNALS];
    for (int i = 0; i < SIGNALS; i++) {
        sigaction(numbers[i], NULL, &before[i]);
        if (before[i].sa_handler != SIG_IGN) handle(numbers[i], postpone, 0, NULL);
    }
    c2b_status status = writer(source, call->options, error);
    for (int i = 0; i < SIGNALS; i++) sigaction(numbers[i], &before[i], NULL);
    if (interruption) {
        cli_stop_progress();
        raise(interruption);
    }
    return status;
}
