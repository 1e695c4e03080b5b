// What the drivers for geometry share: a clock, and surfaces in a plain file. For each surface that has the number of
// its body, the two degrees and counts, both lists of knots, and x, y, z and the weight of each point, u running
// fastest.
#ifndef PLAIN_H
#define PLAIN_H

#include <stdio.h>
#include <time.h>

enum { MOST_KNOTS = 64, MOST_POINTS = 1024 };

typedef struct plain_surface {
    int body, degrees[2], counts[2], rational;
    double knots[2][MOST_KNOTS], points[MOST_POINTS][3], weights[MOST_POINTS];
} plain_surface;

static inline double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static inline int read_numbers(FILE *file, double *numbers, int count) {
    for (int i = 0; i < count; i++)
        if (fscanf(file, "%lf", &numbers[i]) != 1) return 0; // NOLINT(cert-err34-c): the benchmark wrote the file
    return 1;
}

// 0 at the end of the file.
static inline int read_surface(FILE *file, plain_surface *surface) {
    double head[5];
    if (!file || !read_numbers(file, head, 5) || head[3] * head[4] > MOST_POINTS) return 0;
    surface->body = (int)head[0];
    for (int axis = 0; axis < 2; axis++) {
        surface->degrees[axis] = (int)head[1 + axis];
        surface->counts[axis] = (int)head[3 + axis];
        int knots = surface->counts[axis] + surface->degrees[axis] + 1;
        if (knots > MOST_KNOTS || !read_numbers(file, surface->knots[axis], knots)) return 0;
    }
    surface->rational = 0;
    for (int i = 0; i < surface->counts[0] * surface->counts[1]; i++) {
        if (!read_numbers(file, surface->points[i], 3) || !read_numbers(file, &surface->weights[i], 1)) return 0;
        surface->rational |= surface->weights[i] != 1;
    }
    return 1;
}

#endif
