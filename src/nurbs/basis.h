// B-spline bases.
#ifndef CB_BASIS_H
#define CB_BASIS_H

#include "base/arena.h"

// Sizes the work arrays on the stack. CAD systems stop near 25.
enum { CB_MAX_DEGREE = 64, CB_MAX_ORDER = CB_MAX_DEGREE + 1 };
// Knots, coordinates and weights beyond this count as infinite: products of a few of them must not overflow.
#define CB_LARGEST_NUMBER 1e60

typedef struct cb_basis {
    int degree, count;   // count > degree >= 1
    const double *knots; // count + degree + 1, never falling
} cb_basis;

static inline double cb_basis_start(const cb_basis *basis) {
    return basis->knots[basis->degree];
}
static inline double cb_basis_end(const cb_basis *basis) {
    return basis->knots[basis->count];
}

// Why this is no basis, or NULL. Unclamped knots are allowed.
const char *cb_basis_fault(const cb_basis *basis);
cb_basis cb_basis_copy(cb_arena *arena, cb_basis basis);
// Knot `index` of the clamped basis with even spans from 0 to 1, and that basis.
double cb_even_knot(int degree, int count, int index);
cb_basis cb_basis_even(cb_arena *arena, int degree, int count);
// The clamped basis on `count` rising breaks, each inner one `multiplicity` times.
cb_basis cb_basis_on_breaks(cb_arena *arena, int degree, const double *breaks, int count, int multiplicity);
// The distinct knots of the domain, both ends included.
cb_doubles cb_basis_breaks(cb_arena *arena, const cb_basis *basis);
// The non-empty span i with knots[i] <= t < knots[i + 1]; the first or last one for a t beyond the domain.
int cb_basis_span(const cb_basis *basis, double t);
// values[k][j] is derivative k (up to `derivatives`, at most 2) of function span - degree + j.
void cb_basis_values(const cb_basis *basis, int span, double t, int derivatives, double values[][CB_MAX_ORDER]);
// The Greville anchor of a function.
double cb_basis_anchor(const cb_basis *basis, int index);

#endif
