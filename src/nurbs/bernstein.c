#include "nurbs/bernstein.h"

#include <string.h>

cb_bernstein cb_bernstein_new(cb_arena *arena, int u_size, int v_size) {
    return (cb_bernstein){{u_size, v_size}, cb_alloc(arena, (size_t)u_size * (size_t)v_size, sizeof(double))};
}

cb_bernstein cb_bernstein_binomials(cb_arena *arena, int u_size, int v_size) {
    cb_bernstein a = cb_bernstein_new(arena, u_size, v_size);
    a.at[0] = 1;
    for (int i = 1; i < u_size; i++) a.at[i] = a.at[i - 1] * (u_size - i) / i;
    for (ptrdiff_t j = 1; j < v_size; j++) {
        double in_v = a.at[(j - 1) * u_size] * (double)(v_size - j) / (double)j;
        for (int i = 0; i < u_size; i++) a.at[i + j * u_size] = a.at[i] * in_v;
    }
    return a;
}

void cb_bernstein_multiply_add(cb_bernstein sum, double factor, cb_bernstein a, cb_bernstein b) {
    for (ptrdiff_t j = 0; j < a.size[1]; j++)
        for (int i = 0; i < a.size[0]; i++) {
            double scale = factor * a.at[i + j * a.size[0]];
            for (ptrdiff_t l = 0; l < b.size[1]; l++) {
                double *restrict to = sum.at + i + (j + l) * sum.size[0];
                const double *restrict from = b.at + l * b.size[0];
                for (int k = 0; k < b.size[0]; k++) to[k] += scale * from[k];
            }
        }
}

cb_bernstein cb_bernstein_steps(cb_bernstein a, int axis, double *steps) {
    cb_bernstein result = {{a.size[0] - (axis == 0), a.size[1] - (axis == 1)}, steps};
    int stride = cb_bernstein_stride(a, axis);
    for (ptrdiff_t j = 0; j < result.size[1]; j++) {
        const double *row = a.at + j * a.size[0];
        for (int i = 0; i < result.size[0]; i++) *steps++ = row[i + stride] - row[i];
    }
    return result;
}

cb_range cb_bernstein_range(cb_bernstein a) {
    int count = cb_bernstein_count(a);
    if (count == 0) return (cb_range){0, 0};
    cb_range range = {a.at[0], a.at[0]};
    for (int i = 1; i < count; i++) range = (cb_range){cb_min(range.low, a.at[i]), cb_max(range.high, a.at[i])};
    return range;
}

cb_range cb_bernstein_step_range(cb_bernstein a, int axis) {
    if (a.size[axis] < 2) return (cb_range){0, 0};
    cb_range range = {INFINITY, -INFINITY};
    int stride = cb_bernstein_stride(a, axis), u_size = a.size[0] - (axis == 0), v_size = a.size[1] - (axis == 1);
    for (ptrdiff_t j = 0; j < v_size; j++) {
        const double *row = a.at + j * a.size[0];
        for (int i = 0; i < u_size; i++) {
            double step = row[i + stride] - row[i];
            range = (cb_range){cb_min(range.low, step), cb_max(range.high, step)};
        }
    }
    return range;
}

// De Casteljau on `count` rows of `width` numbers, until two rows are left.
static void reduce_rows(double *rows, int count, int width, double t) {
    for (int left = count - 1; left > 1; left--)
        for (int i = 0; i < left * width; i++) rows[i] += t * (rows[i + width] - rows[i]);
}

cb_vec3 cb_bernstein_evaluate(cb_bernstein a, cb_vec2 place, double *work) {
    int width = a.size[0];
    memcpy(work, a.at, (size_t)cb_bernstein_count(a) * sizeof *work);
    reduce_rows(work, a.size[1], width, place.y);
    reduce_rows(work, width, 1, place.x);
    reduce_rows(work + width, width, 1, place.x);
    double before = cb_mix(work[0], work[1], place.x), after = cb_mix(work[width], work[width + 1], place.x);
    double u_step = cb_mix(work[1] - work[0], work[width + 1] - work[width], place.y);
    return (cb_vec3){cb_mix(before, after, place.y), (width - 1) * u_step, (a.size[1] - 1) * (after - before)};
}

cb_tile *cb_tiles_push(cb_tile_stack *stack, cb_vec2 low, cb_vec2 high) {
    if (stack->count == stack->slots.count) {
        cb_tile tile = {0};
        for (int k = 0; k < stack->part_count; k++)
            tile.parts[k] = cb_bernstein_new(stack->arena, stack->size[0], stack->size[1]);
        CB_PUSH(stack->arena, stack->slots, tile);
    }
    cb_tile *tile = &stack->slots.items[stack->count++];
    tile->low = low;
    tile->high = high;
    tile->depth = 0;
    return tile;
}

// `a` becomes its upper half.
static void halve(cb_bernstein a, int axis, double *lower) {
    ptrdiff_t along = cb_bernstein_stride(a, axis), across = cb_bernstein_stride(a, 1 - axis);
    for (int line = 0; line < a.size[1 - axis]; line++) {
        double *from = a.at + line * across, *to = lower + line * across;
        for (int level = 0; level < a.size[axis]; level++) {
            to[level * along] = from[0];
            for (int i = 0; i + level + 1 < a.size[axis]; i++)
                from[i * along] = (from[i * along] + from[(i + 1) * along]) / 2;
        }
    }
}

void cb_tiles_halve(cb_tile_stack *stack, int axis, int first) {
    cb_tile whole = *cb_tiles_top(stack);
    cb_tile *lower = cb_tiles_push(stack, whole.low, cb_tile_place(&whole, axis ? 1 : 0.5, axis ? 0.5 : 1));
    cb_tile *upper = lower - 1;
    upper->low = cb_tile_place(&whole, axis ? 0 : 0.5, axis ? 0.5 : 0);
    lower->depth = ++upper->depth;
    for (int k = 0; k < stack->part_count; k++) halve(upper->parts[k], axis, lower->parts[k].at);
    if (first == 0) return;
    whole = *upper;
    *upper = *lower;
    *lower = whole;
}
