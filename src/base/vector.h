// Points, directions, boxes and affine maps, passed by value.
#ifndef CB_VECTOR_H
#define CB_VECTOR_H

#include <math.h>
#include <stdbool.h>

#define CB_PI 3.14159265358979323846
#define CB_DEGREE (CB_PI / 180)

typedef struct cb_vec2 {
    double x, y;
} cb_vec2;
typedef struct cb_vec3 {
    double x, y, z;
} cb_vec3;
// A weighted point: (wx, wy, wz, w).
typedef struct cb_vec4 {
    double x, y, z, w;
} cb_vec4;
typedef struct cb_box {
    cb_vec3 low, high;
} cb_box;
// p -> x p.x + y p.y + z p.z + origin
typedef struct cb_affine {
    cb_vec3 x, y, z, origin;
} cb_affine;

// Unlike fmin and fmax these compile to one instruction.
static inline double cb_min(double a, double b) {
    return a < b ? a : b;
}
static inline double cb_max(double a, double b) {
    return a > b ? a : b;
}
static inline double cb_clamp(double x, double low, double high) {
    return cb_min(cb_max(x, low), high);
}
static inline double cb_mix(double a, double b, double t) {
    return (1 - t) * a + t * b;
}
static inline int cb_min_int(int a, int b) {
    return a < b ? a : b;
}
static inline int cb_max_int(int a, int b) {
    return a > b ? a : b;
}

static inline cb_vec2 cb_add2(cb_vec2 a, cb_vec2 b) {
    return (cb_vec2){a.x + b.x, a.y + b.y};
}
static inline cb_vec2 cb_sub2(cb_vec2 a, cb_vec2 b) {
    return (cb_vec2){a.x - b.x, a.y - b.y};
}
static inline cb_vec2 cb_scale2(cb_vec2 a, double k) {
    return (cb_vec2){a.x * k, a.y * k};
}
static inline cb_vec2 cb_mix2(cb_vec2 a, cb_vec2 b, double t) {
    return (cb_vec2){cb_mix(a.x, b.x, t), cb_mix(a.y, b.y, t)};
}
static inline double cb_dot2(cb_vec2 a, cb_vec2 b) {
    return a.x * b.x + a.y * b.y;
}
static inline double cb_cross2(cb_vec2 a, cb_vec2 b) {
    return a.x * b.y - a.y * b.x;
}
static inline double cb_length2(cb_vec2 a) {
    return sqrt(cb_dot2(a, a));
}
static inline double cb_distance2(cb_vec2 a, cb_vec2 b) {
    return cb_length2(cb_sub2(a, b));
}
// Axis 0 is x, or u; axis 1 is y, or v.
static inline double cb_at2(cb_vec2 a, int axis) {
    return axis ? a.y : a.x;
}
static inline cb_vec2 cb_on_axis2(int axis, double along, double across) {
    return axis ? (cb_vec2){across, along} : (cb_vec2){along, across};
}

static inline cb_vec3 cb_add(cb_vec3 a, cb_vec3 b) {
    return (cb_vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}
static inline cb_vec3 cb_sub(cb_vec3 a, cb_vec3 b) {
    return (cb_vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}
static inline cb_vec3 cb_scale(cb_vec3 a, double k) {
    return (cb_vec3){a.x * k, a.y * k, a.z * k};
}
static inline cb_vec3 cb_add_scaled(cb_vec3 a, cb_vec3 b, double k) {
    return cb_add(a, cb_scale(b, k));
}
static inline cb_vec3 cb_mix3(cb_vec3 a, cb_vec3 b, double t) {
    return cb_add_scaled(cb_scale(a, 1 - t), b, t);
}
static inline double cb_dot(cb_vec3 a, cb_vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
static inline cb_vec3 cb_cross(cb_vec3 a, cb_vec3 b) {
    return (cb_vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
static inline double cb_length(cb_vec3 a) {
    return sqrt(cb_dot(a, a));
}
static inline double cb_distance(cb_vec3 a, cb_vec3 b) {
    return cb_length(cb_sub(a, b));
}
// Zero stays zero.
static inline cb_vec3 cb_unit(cb_vec3 a) {
    double length = cb_length(a);
    return length > 0 ? cb_scale(a, 1 / length) : a;
}
static inline double cb_angle(cb_vec3 a, cb_vec3 b) {
    return atan2(cb_length(cb_cross(a, b)), cb_dot(a, b));
}
static inline double cb_at(cb_vec3 a, int axis) {
    return axis == 0 ? a.x : axis == 1 ? a.y : a.z;
}
// Some unit vector at right angles to `a`.
static inline cb_vec3 cb_perpendicular(cb_vec3 a) {
    return cb_unit(fabs(a.x) > fabs(a.z) ? (cb_vec3){-a.y, a.x, 0} : (cb_vec3){0, -a.z, a.y});
}
// Unit vectors on a golden spiral: well spread, and in no special position.
static inline cb_vec3 cb_scattered_direction(int index) {
    double z = 2 * fmod(0.31 + index * 0.7548776662466927, 1) - 1, turn = 1 + index * 2.399963229728653;
    return (cb_vec3){sqrt(1 - z * z) * cos(turn), sqrt(1 - z * z) * sin(turn), z};
}
// Where on the segment from a to b, from 0 to 1, the point is nearest.
static inline double cb_segment_nearest(cb_vec3 a, cb_vec3 b, cb_vec3 point) {
    cb_vec3 along = cb_sub(b, a);
    double square = cb_dot(along, along);
    return square > 0 ? cb_clamp(cb_dot(cb_sub(point, a), along) / square, 0, 1) : 0;
}
static inline double cb_segment_distance(cb_vec3 a, cb_vec3 b, cb_vec3 point) {
    return cb_distance(cb_mix3(a, b, cb_segment_nearest(a, b, point)), point);
}

static inline cb_vec2 cb_flat(cb_vec3 a) {
    return (cb_vec2){a.x, a.y};
}
static inline cb_vec3 cb_lift(cb_vec2 a) {
    return (cb_vec3){a.x, a.y, 0};
}
static inline cb_vec4 cb_weighted(cb_vec3 a, double w) {
    return (cb_vec4){a.x * w, a.y * w, a.z * w, w};
}
static inline cb_vec3 cb_unweighted(cb_vec4 a) {
    return (cb_vec3){a.x / a.w, a.y / a.w, a.z / a.w};
}

static inline cb_box cb_box_empty(void) {
    return (cb_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}
static inline cb_box cb_box_join(cb_box a, cb_box b) {
    return (cb_box){{cb_min(a.low.x, b.low.x), cb_min(a.low.y, b.low.y), cb_min(a.low.z, b.low.z)},
                    {cb_max(a.high.x, b.high.x), cb_max(a.high.y, b.high.y), cb_max(a.high.z, b.high.z)}};
}
static inline cb_box cb_box_add(cb_box box, cb_vec3 point) {
    return cb_box_join(box, (cb_box){point, point});
}
static inline cb_box cb_box_widen(cb_box box, double margin) {
    cb_vec3 step = {margin, margin, margin};
    return (cb_box){cb_sub(box.low, step), cb_add(box.high, step)};
}
static inline bool cb_boxes_meet(cb_box a, cb_box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y &&
           a.low.z <= b.high.z && b.low.z <= a.high.z;
}
static inline cb_vec3 cb_box_centre(cb_box box) {
    return cb_mix3(box.low, box.high, 0.5);
}
static inline double cb_box_diagonal(cb_box box) {
    return box.low.x <= box.high.x ? cb_distance(box.low, box.high) : 0;
}
static inline double cb_box_distance(cb_box box, cb_vec3 p) {
    return cb_distance(p, (cb_vec3){cb_clamp(p.x, box.low.x, box.high.x), cb_clamp(p.y, box.low.y, box.high.y),
                                    cb_clamp(p.z, box.low.z, box.high.z)});
}
static inline bool cb_line_meets_box(cb_vec3 origin, cb_vec3 direction, cb_box box) {
    double from = -INFINITY, to = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        double a = (cb_at(box.low, axis) - cb_at(origin, axis)) / cb_at(direction, axis);
        double b = (cb_at(box.high, axis) - cb_at(origin, axis)) / cb_at(direction, axis);
        from = cb_max(from, cb_min(a, b));
        to = cb_min(to, cb_max(a, b));
    }
    return from <= to;
}

static inline cb_affine cb_affine_scaling(double k) {
    return (cb_affine){{k, 0, 0}, {0, k, 0}, {0, 0, k}, {0, 0, 0}};
}
static inline cb_vec3 cb_map_direction(cb_affine map, cb_vec3 a) {
    return cb_add_scaled(cb_add_scaled(cb_scale(map.x, a.x), map.y, a.y), map.z, a.z);
}
static inline cb_vec3 cb_map_point(cb_affine map, cb_vec3 a) {
    return cb_add(cb_map_direction(map, a), map.origin);
}
// First `inner`, then `outer`.
static inline cb_affine cb_affine_compose(cb_affine outer, cb_affine inner) {
    return (cb_affine){cb_map_direction(outer, inner.x), cb_map_direction(outer, inner.y),
                       cb_map_direction(outer, inner.z), cb_map_point(outer, inner.origin)};
}
static inline double cb_affine_determinant(cb_affine map) {
    return cb_dot(map.x, cb_cross(map.y, map.z));
}

#endif
