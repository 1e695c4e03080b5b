// The innermost loops of evaluation. They are inlined so that a constant degree unrolls them.
#ifndef CB_KERNEL_H
#define CB_KERNEL_H

#include "base/vector.h"
#include "nurbs/basis.h"

#define CB_KERNEL static inline __attribute__((always_inline))
#define CB_UNROLL _Pragma("GCC unroll 8")
enum { CB_HIGHEST_UNROLLED = 7 };

// Compiles a static function once more for processors with AVX2, and lets the loader choose. Each lane rounds as a
// single number does, so both give the same bytes.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define CB_WIDE __attribute__((target_clones("avx2", "default")))
#else
#define CB_WIDE
#endif

// A weighted point in one register. It is passed by pointer, since by value that would depend on the processor.
typedef double cb_quad __attribute__((vector_size(sizeof(cb_vec4)), aligned(sizeof(double)), may_alias));

CB_KERNEL cb_vec3 cb_quad_xyz(const cb_quad *a) {
    return (cb_vec3){(*a)[0], (*a)[1], (*a)[2]};
}

// The sum of factors[j] * points[j * stride] for j up to `degree`.
CB_KERNEL void cb_combine(const cb_vec4 *points, ptrdiff_t stride, const double *factors, int degree, cb_quad *result) {
    cb_quad sum = *(const cb_quad *)points * factors[0];
    CB_UNROLL
    for (int j = 1; j <= degree; j++) sum += *(const cb_quad *)(points + j * stride) * factors[j];
    *result = sum;
}

// cb_basis_span, for a basis whose first and last span are not empty.
CB_KERNEL int cb_find_span(const cb_basis *basis, double t) {
    int span = basis->degree;
    for (int count = basis->count - span; count > 1; count -= count / 2)
        span += basis->knots[span + count / 2] <= t ? count / 2 : 0;
    return span;
}

// In what follows `knots` points at the start of the span. `spread` is 1, or 0 on a Bezier span, where all knots on one
// side are the same and one division serves for all.

// One step of the Cox-de Boor recurrence, up to `degree`.
CB_KERNEL void cb_raise_values(const double *knots, int spread, int degree, double t, double *values) {
    double carry = 0;
    CB_UNROLL
    for (int j = 0; j < degree; j++) {
        double low = knots[(j + 1 - degree) * spread];
        double share = (t - low) / (knots[j * spread + 1] - low) * values[j];
        values[j] = j ? carry + (values[j] - share) : values[j] - share;
        carry = share;
    }
    values[degree] = carry;
}

// Derivative k + 1 of the functions of `degree`, from derivative k of those one degree lower. It may work in place.
CB_KERNEL void cb_raise_derivative(const double *knots, int spread, int degree, const double *lower,
                                   double *derivative) {
    double carry = 0;
    CB_UNROLL
    for (int j = 0; j < degree; j++) {
        double share = degree / (knots[j * spread + 1] - knots[(j + 1 - degree) * spread]) * lower[j];
        derivative[j] = carry - share;
        carry = share;
    }
    derivative[degree] = carry;
}

CB_KERNEL void cb_raise_all(const double *restrict knots, int spread, int degree, double t, int derivatives,
                            double values[restrict][CB_MAX_ORDER]) {
    values[0][0] = 1;
    CB_UNROLL
    for (int level = 1; level < degree - 1; level++) cb_raise_values(knots, spread, level, t, values[0]);
    if (derivatives > 1) cb_raise_derivative(knots, spread, degree - 1, values[0], values[2]);
    if (degree > 1) cb_raise_values(knots, spread, degree - 1, t, values[0]);
    if (derivatives > 1) cb_raise_derivative(knots, spread, degree, values[2], values[2]);
    if (derivatives > 0) cb_raise_derivative(knots, spread, degree, values[0], values[1]);
    cb_raise_values(knots, spread, degree, t, values[0]);
}

// cb_basis_values, inlined.
CB_KERNEL void cb_span_values(int degree, const cb_basis *basis, int span, double t, int derivatives,
                              double values[][CB_MAX_ORDER]) {
    const double *knots = basis->knots + span;
    if (degree > CB_HIGHEST_UNROLLED)
        cb_basis_values(basis, span, t, derivatives, values);
    else if (degree == 1 || (knots[1 - degree] == knots[0] && knots[1] == knots[degree]))
        cb_raise_all(knots, 0, degree, t, derivatives, values);
    else
        cb_raise_all(knots, 1, degree, t, derivatives, values);
}

// These call kernel(degree, ...) with a constant in place of the degree. The first is for degrees up to 3. The second
// takes any, and passes on those above CB_HIGHEST_UNROLLED as they are.
#define CB_BY_LOW_DEGREE(kernel, degree, ...) \
    ((degree) == 3 ? kernel(3, __VA_ARGS__) : (degree) == 1 ? kernel(1, __VA_ARGS__) : kernel(2, __VA_ARGS__))
#define CB_BY_DEGREE(kernel, degree, ...)                                             \
    ((degree) <= 3                    ? CB_BY_LOW_DEGREE(kernel, degree, __VA_ARGS__) \
     : (degree) > CB_HIGHEST_UNROLLED ? kernel(degree, __VA_ARGS__)                   \
     : (degree) == 7                  ? kernel(7, __VA_ARGS__)                        \
     : (degree) == 5                  ? kernel(5, __VA_ARGS__)                        \
     : (degree) == 4                  ? kernel(4, __VA_ARGS__)                        \
                                      : kernel(6, __VA_ARGS__))

#endif
