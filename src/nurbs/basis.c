#include "nurbs/basis.h"

#include "nurbs/kernel.h"

const char *cb_basis_fault(const cb_basis *basis) {
    if (basis->degree < 1) return "the degree is below 1";
    if (basis->degree > CB_MAX_DEGREE) return "the degree is above 64";
    if (basis->count <= basis->degree) return "there are too few control points for the degree";
    for (int i = 0; i <= basis->count + basis->degree; i++) {
        if (!(fabs(basis->knots[i]) <= CB_LARGEST_NUMBER)) return "a knot is not a finite number";
        if (i > 0 && basis->knots[i] < basis->knots[i - 1]) return "the knots fall";
    }
    return cb_basis_start(basis) < cb_basis_end(basis) ? NULL : "the knots leave an empty domain";
}

cb_basis cb_basis_copy(cb_arena *arena, cb_basis basis) {
    basis.knots = CB_COPY(arena, double, basis.knots, basis.count + basis.degree + 1);
    return basis;
}

double cb_even_knot(int degree, int count, int index) {
    return cb_clamp((double)(index - degree) / (count - degree), 0, 1);
}

cb_basis cb_basis_even(cb_arena *arena, int degree, int count) {
    double *knots = CB_NEW(arena, double, count + degree + 1);
    for (int i = 0; i <= count + degree; i++) knots[i] = cb_even_knot(degree, count, i);
    return (cb_basis){degree, count, knots};
}

cb_basis cb_basis_on_breaks(cb_arena *arena, int degree, const double *breaks, int count, int multiplicity) {
    int functions = degree + 1 + (count - 2) * multiplicity, filled = 0;
    double *knots = CB_NEW(arena, double, functions + degree + 1);
    for (int i = 0; i < count; i++) {
        int repeats = i == 0 || i == count - 1 ? degree + 1 : multiplicity;
        for (int k = 0; k < repeats; k++) knots[filled++] = breaks[i];
    }
    return (cb_basis){degree, functions, knots};
}

cb_doubles cb_basis_breaks(cb_arena *arena, const cb_basis *basis) {
    int most = basis->count - basis->degree + 1;
    cb_doubles breaks = {CB_NEW(arena, double, most), 0, most};
    for (int i = basis->degree; i <= basis->count; i++)
        if (i == basis->degree || basis->knots[i] > basis->knots[i - 1]) breaks.items[breaks.count++] = basis->knots[i];
    return breaks;
}

int cb_basis_span(const cb_basis *basis, double t) {
    int span = cb_find_span(basis, t);
    while (basis->knots[span] == cb_basis_end(basis)) span--;
    while (basis->knots[span + 1] == cb_basis_start(basis)) span++;
    return span;
}

CB_KERNEL void span_values(int degree, const cb_basis *basis, int span, double t, int derivatives,
                           double values[][CB_MAX_ORDER]) {
    if (degree <= CB_HIGHEST_UNROLLED)
        cb_span_values(degree, basis, span, t, derivatives, values);
    else
        cb_raise_all(basis->knots + span, 1, degree, t, derivatives, values);
}

void cb_basis_values(const cb_basis *basis, int span, double t, int derivatives, double values[][CB_MAX_ORDER]) {
    CB_BY_DEGREE(span_values, basis->degree, basis, span, t, derivatives, values);
}

double cb_basis_anchor(const cb_basis *basis, int index) {
    // Summing offsets keeps the anchor exact where the knots are equal.
    const double *knots = basis->knots + index + 1;
    double sum = 0;
    for (int i = 1; i < basis->degree; i++) sum += knots[i] - knots[0];
    return knots[0] + sum / basis->degree;
}
