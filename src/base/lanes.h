// Four floats in one register, which every common processor has. They serve estimates, never results or proofs.
#ifndef CB_LANES_H
#define CB_LANES_H

#include "base/vector.h"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

enum { CB_LANES = 4 };
typedef float cb_lanes __attribute__((vector_size(CB_LANES * sizeof(float))));
// What a comparison gives: -1 where it holds, else 0.
typedef int cb_lane_mask __attribute__((vector_size(CB_LANES * sizeof(int))));

static inline cb_lanes cb_lanes_of(float value) {
    return (cb_lanes){value, value, value, value};
}
static inline cb_lanes cb_lanes_where(cb_lane_mask mask, cb_lanes yes, cb_lanes no) {
    return (cb_lanes)((mask & (cb_lane_mask)yes) | (~mask & (cb_lane_mask)no));
}
static inline float cb_lanes_sum(cb_lanes a) {
    return (a[0] + a[2]) + (a[1] + a[3]);
}

#ifdef __SSE__
static inline cb_lanes cb_lanes_min(cb_lanes a, cb_lanes b) {
    return _mm_min_ps(a, b);
}
static inline cb_lanes cb_lanes_max(cb_lanes a, cb_lanes b) {
    return _mm_max_ps(a, b);
}
static inline cb_lanes cb_lanes_sqrt(cb_lanes a) {
    return _mm_sqrt_ps(a);
}
// Bit i is set if lane i is.
static inline unsigned cb_lane_bits(cb_lane_mask mask) {
    return (unsigned)_mm_movemask_ps((cb_lanes)mask);
}
#else
static inline cb_lanes cb_lanes_min(cb_lanes a, cb_lanes b) {
    return cb_lanes_where(a < b, a, b);
}
static inline cb_lanes cb_lanes_max(cb_lanes a, cb_lanes b) {
    return cb_lanes_where(a > b, a, b);
}
static inline cb_lanes cb_lanes_sqrt(cb_lanes a) {
    return (cb_lanes){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])};
}
static inline unsigned cb_lane_bits(cb_lane_mask mask) {
    return (unsigned)((mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8));
}
#endif

// In every lane.
static inline cb_lanes cb_lanes_least(cb_lanes a) {
    a = cb_lanes_min(a, (cb_lanes){a[2], a[3], a[0], a[1]});
    return cb_lanes_min(a, (cb_lanes){a[1], a[0], a[3], a[2]});
}

// Four vectors.
typedef struct cb_lanes3 {
    cb_lanes x, y, z;
} cb_lanes3;

static inline cb_lanes3 cb_lanes3_of(cb_vec3 a) {
    return (cb_lanes3){cb_lanes_of((float)a.x), cb_lanes_of((float)a.y), cb_lanes_of((float)a.z)};
}
static inline cb_lanes3 cb_lanes3_from(cb_vec3 a, cb_vec3 b, cb_vec3 c, cb_vec3 d) {
    return (cb_lanes3){{(float)a.x, (float)b.x, (float)c.x, (float)d.x},
                       {(float)a.y, (float)b.y, (float)c.y, (float)d.y},
                       {(float)a.z, (float)b.z, (float)c.z, (float)d.z}};
}
static inline void cb_lanes3_put(cb_lanes3 *all, int lane, cb_vec3 a) {
    all->x[lane] = (float)a.x;
    all->y[lane] = (float)a.y;
    all->z[lane] = (float)a.z;
}
static inline cb_lanes3 cb_lanes3_add(cb_lanes3 a, cb_lanes3 b) {
    return (cb_lanes3){a.x + b.x, a.y + b.y, a.z + b.z};
}
static inline cb_lanes3 cb_lanes3_sub(cb_lanes3 a, cb_lanes3 b) {
    return (cb_lanes3){a.x - b.x, a.y - b.y, a.z - b.z};
}
static inline cb_lanes3 cb_lanes3_scale(cb_lanes3 a, cb_lanes k) {
    return (cb_lanes3){a.x * k, a.y * k, a.z * k};
}
static inline cb_lanes cb_lanes3_dot(cb_lanes3 a, cb_lanes3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
static inline cb_lanes3 cb_lanes3_cross(cb_lanes3 a, cb_lanes3 b) {
    return (cb_lanes3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

#endif
