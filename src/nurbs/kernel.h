// The innermost loops of evaluation. They are inlined so that a constant degree unrolls them.
#ifndef CB_KERNEL_H
#define CB_KERNEL_H

#include "base/vector.h"
#include "nurbs/basis.h"

#define CB_KERNEL static inline __attribute__((always_inline))
#define CB_UNROLL _Pragma("GCC unroll 4")

// A weighted point as two pairs, each of which fills a vector register on every common processor.
typedef double cb_pair __attribute__((vector_size(2 * sizeof(double))));
typedef struct cb_sum {
    cb_pair xy, zw;
} cb_sum;

CB_KERNEL cb_sum cb_sum_of(const cb_vec4 *point) {
    return (cb_sum){{point->x, point->y}, {point->z, point->w}};
}
CB_KERNEL cb_vec4 cb_sum_value(cb_sum a) {
    return (cb_vec4){a.xy[0], a.xy[1], a.zw[0], a.zw[1]};
}
CB_KERNEL cb_vec3 cb_sum_xyz(cb_sum a) {
    return (cb_vec3){a.xy[0], a.xy[1], a.zw[0]};
}
CB_KERNEL cb_sum cb_sum_scale(cb_sum a, double k) {
    return (cb_sum){a.xy * k, a.zw * k};
}
CB_KERNEL cb_sum cb_sum_add(cb_sum a, cb_sum b, double k) {
    return (cb_sum){a.xy + b.xy * k, a.zw + b.zw * k};
}
CB_KERNEL cb_sum cb_sum_unweighted(cb_sum a) {
    return (cb_sum){a.xy / a.zw[1], a.zw / a.zw[1]};
}
// The quotient rule: the derivative of `point` = P / w, from that of (P, w).
CB_KERNEL cb_sum cb_sum_quotient(cb_sum derivative, cb_sum point, double inverse_weight) {
    return cb_sum_scale(cb_sum_add(derivative, point, -derivative.zw[1]), inverse_weight);
}

// The sum of factors[j] * points[j * stride] for j up to `degree`.
CB_KERNEL cb_sum cb_combine(const cb_vec4 *points, ptrdiff_t stride, const double *factors, int degree) {
    cb_sum sum = cb_sum_scale(cb_sum_of(points), factors[0]);
    CB_UNROLL
    for (int j = 1; j <= degree; j++) sum = cb_sum_add(sum, cb_sum_of(points + j * stride), factors[j]);
    return sum;
}

// cb_basis_span, for a basis whose first and last span are not empty.
CB_KERNEL int cb_find_span(const cb_basis *basis, double t) {
    int span = basis->degree;
    for (int count = basis->count - span; count > 1; count -= count / 2)
        span += basis->knots[span + count / 2] <= t ? count / 2 : 0;
    return span;
}

// One step of the Cox-de Boor recurrence, up to `degree`. `knots` points at the start of the span.
CB_KERNEL void cb_raise_values(const double *knots, int degree, double t, double *values) {
    double carry = 0;
    CB_UNROLL
    for (int j = 0; j < degree; j++) {
        double low = knots[j + 1 - degree];
        double share = (t - low) / (knots[j + 1] - low) * values[j];
        values[j] = j ? carry + (values[j] - share) : values[j] - share;
        carry = share;
    }
    values[degree] = carry;
}

// Derivative k + 1 of the functions of `degree`, from derivative k of those one degree lower. It may work in place.
CB_KERNEL void cb_raise_derivative(const double *knots, int degree, const double *lower, double *derivative) {
    double carry = 0;
    CB_UNROLL
    for (int j = 0; j < degree; j++) {
        double share = degree / (knots[j + 1] - knots[j + 1 - degree]) * lower[j];
        derivative[j] = carry - share;
        carry = share;
    }
    derivative[degree] = carry;
}

CB_KERNEL void cb_span_values(int degree, const double *knots, double t, int derivatives,
                              double values[][CB_MAX_ORDER]) {
    values[0][0] = 1;
    CB_UNROLL
    for (int level = 1; level < degree - 1; level++) cb_raise_values(knots, level, t, values[0]);
    if (derivatives > 1) cb_raise_derivative(knots, degree - 1, values[0], values[2]);
    if (degree > 1) cb_raise_values(knots, degree - 1, t, values[0]);
    if (derivatives > 1) cb_raise_derivative(knots, degree, values[2], values[2]);
    if (derivatives > 0) cb_raise_derivative(knots, degree, values[0], values[1]);
    cb_raise_values(knots, degree, t, values[0]);
}

// Calls kernel(degree, ...), with a constant in place of each of the usual degrees.
#define CB_BY_DEGREE(kernel, degree, ...)     \
    ((degree) == 3   ? kernel(3, __VA_ARGS__) \
     : (degree) == 1 ? kernel(1, __VA_ARGS__) \
     : (degree) == 2 ? kernel(2, __VA_ARGS__) \
                     : kernel(degree, __VA_ARGS__))

#endif
