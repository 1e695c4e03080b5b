#include "intersect/surface_index.h"

#include <string.h>

typedef struct builder {
    cb_arena *arena;
    const cb_surface *bezier;
    cb_span_node *nodes;
    int count;
} builder;

static cb_basis span_basis(cb_arena *arena, const cb_basis *basis, int span) {
    return cb_basis_on_breaks(arena, basis->degree, basis->knots + (span + 1) * basis->degree, 2, 1);
}

static const cb_surface *cut_span(cb_arena *arena, const cb_surface *bezier, int i, int j) {
    int p = bezier->basis[0].degree, q = bezier->basis[1].degree;
    cb_vec4 *points = CB_NEW(arena, cb_vec4, (p + 1) * (q + 1));
    for (int row = 0; row <= q; row++)
        memcpy(points + row * (p + 1), bezier->points + i * p + (j * q + row) * bezier->basis[0].count,
               (size_t)(p + 1) * sizeof *points);
    cb_surface span = {
        {span_basis(arena, &bezier->basis[0], i), span_basis(arena, &bezier->basis[1], j)}, points, bezier->rational};
    return CB_COPY(arena, cb_surface, &span, 1);
}

// The node for the block of spans that starts at (i, j).
static int build(builder *self, int i, int j, int u_count, int v_count) {
    int index = self->count++;
    cb_span_node *node = &self->nodes[index];
    if (u_count == 1 && v_count == 1) {
        node->span = cut_span(self->arena, self->bezier, i, j);
        node->box = cb_surface_box(node->span);
        return index;
    }
    int u_half = u_count >= v_count ? u_count / 2 : 0, v_half = u_half ? 0 : v_count / 2;
    build(self, i, j, u_half ? u_half : u_count, v_half ? v_half : v_count);
    node->second_child = build(self, i + u_half, j + v_half, u_count - u_half, v_count - v_half);
    node->box = cb_box_join(node[1].box, self->nodes[node->second_child].box);
    return index;
}

const cb_surface_index *cb_surface_index_new(cb_arena *arena, const cb_surface *surface) {
    cb_arena *scratch = cb_arena_child(arena);
    const cb_surface *bezier = cb_surface_bezier_form(scratch, surface);
    int p = bezier->basis[0].degree, q = bezier->basis[1].degree;
    int u_count = (bezier->basis[0].count - 1) / p, v_count = (bezier->basis[1].count - 1) / q;
    builder self = {arena, bezier, CB_NEW(arena, cb_span_node, 2 * u_count * v_count - 1), 0};
    build(&self, 0, 0, u_count, v_count);
    cb_arena_free(scratch);
    cb_surface_index index = {surface, self.nodes, cb_bernstein_binomials(arena, p + 1, q + 1),
                              cb_bernstein_binomials(arena, 2 * p + 1, 2 * q + 1)};
    return CB_COPY(arena, cb_surface_index, &index, 1);
}
