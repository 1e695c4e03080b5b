// Time, for measuring how long something takes.
#ifndef CB_CLOCK_H
#define CB_CLOCK_H

#include <time.h>

// In seconds, from no particular start.
static inline double cb_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
