#include "patch/spacing.h"

// Of the mean speed. A fit may overshoot by this much, and then runs backwards.
static const double STALL = 0.05;

bool cb_spacing_stalls(const cb_vec3 *points, const double *t, int count) {
    double length = 0, slowest = INFINITY;
    for (int i = 1; i < count; i++) {
        double step = cb_distance(points[i - 1], points[i]);
        length += step;
        slowest = cb_min(slowest, step / (t[i] - t[i - 1]));
    }
    return slowest < STALL * length;
}

void cb_space_evenly(cb_arena *arena, const cb_vec3 *points, cb_vec2 *places, ptrdiff_t stride, const double *t,
                     int count) {
    double *reached = CB_NEW(arena, double, count);
    cb_vec2 *old = CB_NEW(arena, cb_vec2, count);
    for (int i = 0; i < count; i++) {
        old[i] = places[i * stride];
        if (i > 0) reached[i] = reached[i - 1] + cb_distance(points[(i - 1) * stride], points[i * stride]);
    }
    for (int i = 1, k = 1; i + 1 < count && reached[count - 1] > 0; i++) {
        double wanted = t[i] * reached[count - 1];
        while (reached[k] < wanted) k++;
        places[i * stride] = cb_mix2(old[k - 1], old[k], (wanted - reached[k - 1]) / (reached[k] - reached[k - 1]));
    }
}
