// Polynomials in two variables by their Bezier coefficients, which bound them, and searches that halve their domain.
#ifndef CB_BERNSTEIN_H
#define CB_BERNSTEIN_H

#include "base/arena.h"
#include "base/vector.h"

// Coefficient (i, j) is at i + j * size[0]; the degrees are one less than the sizes.
typedef struct cb_bernstein {
    int size[2];
    double *at;
} cb_bernstein;

static inline int cb_bernstein_count(cb_bernstein a) {
    return a.size[0] * a.size[1];
}
static inline int cb_bernstein_stride(cb_bernstein a, int axis) {
    return axis ? a.size[0] : 1;
}
// Bit 0 of `corner` is the end in u, and bit 1 the end in v.
static inline int cb_bernstein_corner(cb_bernstein a, int corner) {
    return (corner & 1) * (a.size[0] - 1) + (corner >> 1) * (a.size[1] - 1) * a.size[0];
}

cb_bernstein cb_bernstein_new(cb_arena *arena, int u_size, int v_size);
// The products of the binomial coefficients. Multiplied by these, polynomials multiply as in the power basis.
cb_bernstein cb_bernstein_binomials(cb_arena *arena, int u_size, int v_size);
// sum += factor * a * b, all three with their binomials multiplied in.
void cb_bernstein_multiply_add(cb_bernstein sum, double factor, cb_bernstein a, cb_bernstein b);
// The derivative divided by the degree, kept in `steps`, which may be the memory of `a`.
cb_bernstein cb_bernstein_steps(cb_bernstein a, int axis, double *steps);

typedef struct cb_range {
    double low, high;
} cb_range;

static inline double cb_range_reach(cb_range range) {
    return cb_max(-range.low, range.high);
}
// Of the coefficients; zero if there are none.
cb_range cb_bernstein_range(cb_bernstein a);
// Of the differences between neighbours along an axis.
cb_range cb_bernstein_step_range(cb_bernstein a, int axis);
// The value and the two derivatives, as x, y and z, at a place in the unit square.
cb_vec3 cb_bernstein_evaluate(cb_bernstein a, cb_vec2 place, double *work);

enum { CB_MOST_PARTS = 4 };

// Up to CB_MOST_PARTS polynomials of one size on a box of parameters.
typedef struct cb_tile {
    cb_vec2 low, high;
    int depth; // how many halvings made it
    cb_bernstein parts[CB_MOST_PARTS];
} cb_tile;

static inline cb_vec2 cb_tile_place(const cb_tile *tile, double u_share, double v_share) {
    return (cb_vec2){cb_mix(tile->low.x, tile->high.x, u_share), cb_mix(tile->low.y, tile->high.y, v_share)};
}
static inline cb_vec2 cb_tile_corner(const cb_tile *tile, int corner) {
    return cb_tile_place(tile, corner & 1, corner >> 1);
}

// The tiles that a depth-first search has yet to look at. Set the first three members and leave the others zero.
typedef struct cb_tile_stack {
    cb_arena *arena;
    int size[2], part_count;
    int count;
    CB_LIST(cb_tile) slots; // those beyond `count` keep their memory for later
} cb_tile_stack;

// A new top tile, whose coefficients the caller fills. Pushing and halving move the tiles.
cb_tile *cb_tiles_push(cb_tile_stack *stack, cb_vec2 low, cb_vec2 high);
static inline cb_tile *cb_tiles_top(const cb_tile_stack *stack) {
    return &stack->slots.items[stack->count - 1];
}
// Replaces the top tile by its halves. The one at the end `first` (0 or 1) of the axis comes on top.
void cb_tiles_halve(cb_tile_stack *stack, int axis, int first);

#endif
