// meter LIMIT REPORT COMMAND...
// Runs the command for at most LIMIT seconds, and writes its seconds and its peak memory in bytes to the file REPORT.
// A child of Python would not do: the kernel counts the parent's memory in its peak.
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(int argc, char **argv) {
    if (argc < 4) return 1;
    double start = now();
    if (fork() == 0) {
        alarm((unsigned)strtoul(argv[1], NULL, 10));
        execvp(argv[3], argv + 3);
        _exit(1);
    }
    int status;
    if (wait(&status) < 0 || status != 0) return 1;
    double seconds = now() - start;
    struct rusage usage;
    FILE *report = getrusage(RUSAGE_CHILDREN, &usage) ? NULL : fopen(argv[2], "w");
    if (!report) return 1;
    fprintf(report, "%.6f %ld\n", seconds, 1024 * usage.ru_maxrss);
    return fclose(report) != 0;
}
