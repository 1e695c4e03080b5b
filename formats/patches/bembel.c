// Bembel's .dat: the text of GeoPDEs, with one Bezier span to a patch.
//
// Bembel knows a side by its two corners alone, and takes cells with two common corners to share a side. So any two
// corners may be the ends of one side or of one diagonal, and of nothing else. Sides that break this rule are halved;
// then cells whose diagonals break it are inset.
#include "base/sets.h"
#include "formats/patches/bembel_cells.h"

#include <stdlib.h>

enum {
    HIGHEST_DEGREE = 20,
    MOST_HALVINGS = 3 // a closed side needs two
};
// Bembel takes corners nearer than this for one, in any unit.
static const double SAME_CORNER = 1e-9;

// A corner is 4 * cell + u + 2 * v. Those in one set are one vertex.
static int corner_of_side(int side, int end) {
    return side / 4 * 4 + cb_along_side(2, 2, side % 4, end);
}

static int net_index_of_corner(const cb_surface *cell, int corner) {
    int columns = cell->basis[0].count;
    return cb_along_side(columns, cell->basis[1].count, CB_V_LOW + corner / 2 % 2, corner % 2 * (columns - 1));
}

static cb_vec3 corner_point(const cb_multipatch *cells, int corner) {
    const cb_surface *cell = cells->surfaces[corner / 4];
    return cb_unweighted(cell->points[net_index_of_corner(cell, corner)]);
}

static cb_sets find_vertices(cb_arena *arena, const cb_multipatch *cells) {
    cb_sets vertices = cb_sets_new(arena, 4 * cells->count);
    for (int side = 0; side < 4 * cells->count; side++) {
        cb_joint joint = cells->joints[side];
        for (int end = 0; end < 2 && joint.other > side; end++)
            cb_sets_join(vertices, corner_of_side(side, end), corner_of_side(joint.other, end != joint.opposed), false);
    }
    return vertices;
}

// A side or a diagonal.
typedef struct link {
    int low, high; // vertices
    bool diagonal;
    int owner; // the side, or for a diagonal any side of its cell
} link;

static int by_ends(const void *first, const void *second) {
    const link *a = first, *b = second;
    if (a->low != b->low) return a->low - b->low;
    if (a->high != b->high) return a->high - b->high;
    return a->diagonal != b->diagonal ? a->diagonal - b->diagonal : a->owner - b->owner;
}

static link link_between(cb_sets vertices, int from, int to, bool diagonal, int owner) {
    int a = cb_sets_find(vertices, from), b = cb_sets_find(vertices, to);
    return (link){cb_min_int(a, b), cb_max_int(a, b), diagonal, owner};
}

typedef struct breaches {
    cb_ints sides, cells;
} breaches;

// Of links with the same ends, the first may stay.
static breaches find_breaches(cb_arena *arena, const cb_multipatch *cells, cb_sets vertices) {
    link *links = CB_NEW(arena, link, 6 * cells->count);
    int count = 0;
    for (int side = 0; side < 4 * cells->count; side++) {
        if (cells->joints[side].other < side)
            links[count++] = link_between(vertices, corner_of_side(side, 0), corner_of_side(side, 1), false, side);
        if (side % 4 < 2) links[count++] = link_between(vertices, side, side ^ 3, true, side);
    }
    qsort(links, (size_t)count, sizeof *links, by_ends);
    breaches found = {0};
    for (int i = 0; i < count; i++) {
        bool repeated = i > 0 && links[i].low == links[i - 1].low && links[i].high == links[i - 1].high;
        if (!repeated && links[i].low != links[i].high) continue;
        if (links[i].diagonal)
            CB_PUSH(arena, found.cells, links[i].owner / 4);
        else
            CB_PUSH(arena, found.sides, links[i].owner);
    }
    return found;
}

// A direction is 2 * cell + axis. Those that run along one side must be halved together.
static int direction_of_side(int side) {
    return side / 4 * 2 + cb_side_axis(side % 4);
}

static cb_multipatch halve_sides(cb_arena *arena, const cb_multipatch *cells, cb_ints sides) {
    cb_sets strips = cb_sets_new(arena, 2 * cells->count);
    for (int side = 0; side < 4 * cells->count; side++)
        if (cells->joints[side].other > side)
            cb_sets_join(strips, direction_of_side(side), direction_of_side(cells->joints[side].other), false);
    bool *halved = CB_NEW(arena, bool, 2 * cells->count);
    for (int i = 0; i < sides.count; i++) halved[cb_sets_find(strips, direction_of_side(sides.items[i]))] = true;
    const cb_surface **surfaces = CB_COPY(arena, const cb_surface *, cells->surfaces, cells->count);
    const double middle = 0.5;
    for (int i = 0; i < 2 * cells->count; i++)
        if (halved[cb_sets_find(strips, i)])
            surfaces[i / 2] = cb_surface_insert_knots(arena, surfaces[i / 2], i % 2, &middle, 1);
    cb_multipatch knotted = *cells;
    knotted.surfaces = surfaces;
    return cb_cut_at_knots(arena, &knotted);
}

// Copies each vertex and each shared side from the first cell that has it.
static void weld(cb_arena *arena, cb_multipatch *cells, cb_sets vertices) {
    const cb_surface **surfaces = CB_NEW(arena, const cb_surface *, cells->count);
    for (int i = 0; i < cells->count; i++) {
        cb_surface *cell = CB_COPY(arena, cb_surface, cells->surfaces[i], 1);
        int columns = cell->basis[0].count, rows = cell->basis[1].count;
        cb_vec4 *net = CB_COPY(arena, cb_vec4, cell->points, columns * rows);
        cell->points = net;
        surfaces[i] = cell;
        for (int corner = 4 * i; corner < 4 * i + 4; corner++) {
            int first = cb_sets_find(vertices, corner);
            const cb_surface *owner = surfaces[first / 4];
            net[net_index_of_corner(cell, corner)] = owner->points[net_index_of_corner(owner, first)];
        }
        for (int place = 0; place < 4; place++) {
            cb_joint joint = cells->joints[4 * i + place];
            if (joint.other < 0 || joint.other / 4 > i) continue;
            const cb_surface *owner = surfaces[joint.other / 4];
            for (int k = 1, last = cell->basis[cb_side_axis(place)].degree; k < last; k++)
                net[cb_along_side(columns, rows, place, k)] = owner->points[cb_along_side(
                    owner->basis[0].count, owner->basis[1].count, joint.other % 4, joint.opposed ? last - k : k)];
        }
    }
    cells->surfaces = surfaces;
}

// Bembel finds vertices by position, so it also joins what only touches. No cutting mends that.
static void warn_of_contact(cb_arena *arena, const cb_multipatch *cells, cb_sets vertices) {
    const cb_vec3 skew = cb_unit((cb_vec3){1, sqrt(2), CB_PI}); // no wall of a model is at right angles to it
    cb_ranking order = {0};
    for (int corner = 0; corner < 4 * cells->count; corner++)
        if (cb_sets_find(vertices, corner) == corner)
            CB_PUSH(arena, order, (cb_ranked){cb_dot(corner_point(cells, corner), skew), corner});
    cb_sort_ranked(order.items, order.count);
    for (int i = 0; i < order.count; i++)
        for (int k = i + 1; k < order.count && order.items[k].key - order.items[i].key < SAME_CORNER; k++) {
            int a = order.items[i].index, b = order.items[k].index;
            if (cb_distance(corner_point(cells, a), corner_point(cells, b)) < SAME_CORNER)
                cb_sets_join(vertices, a, b, false);
        }
    breaches found = find_breaches(arena, cells, vertices);
    if (!found.sides.count && !found.cells.count) return;
    cb_vec3 at =
        corner_point(cells, found.sides.count ? corner_of_side(found.sides.items[0], 0) : 4 * found.cells.items[0]);
    cb_warn(arena,
            "Bembel will fail on this model: it joins corners within %g of each other, and separate patches touch near "
            "(%.6g, %.6g, %.6g)",
            SAME_CORNER, at.x, at.y, at.z);
}

static _Noreturn void refuse(cb_arena *arena, const cb_multipatch *cells, int cell, const char *cause) {
    cb_vec3 at = corner_point(cells, 4 * cell);
    cb_fail(arena, C2B_ERROR_GEOMETRY, "%s near (%.6g, %.6g, %.6g): Bembel cannot read %s",
            cells->groups.names.items[cells->groups.of_patch[cell]], at.x, at.y, at.z, cause);
}

cb_multipatch cb_bembel_cells(cb_arena *arena, const cb_multipatch *patches) {
    cb_multipatch cells = cb_cut_at_knots(arena, patches);
    breaches found = find_breaches(arena, &cells, find_vertices(arena, &cells));
    for (int round = 0; found.sides.count; round++) {
        if (round == MOST_HALVINGS)
            refuse(arena, &cells, found.sides.items[0] / 4, "a patch that is folded into a cone");
        cells = halve_sides(arena, &cells, found.sides);
        found = find_breaches(arena, &cells, find_vertices(arena, &cells));
    }
    bool *marked = CB_NEW(arena, bool, cells.count);
    for (int i = 0; i < found.cells.count; i++) marked[found.cells.items[i]] = true;
    cells = cb_inset_cells(arena, &cells, marked);
    for (int i = 0; i < cells.count; i++)
        if (cb_max_int(cells.surfaces[i]->basis[0].degree, cells.surfaces[i]->basis[1].degree) > HIGHEST_DEGREE)
            refuse(arena, &cells, i, cb_format(arena, "a degree above %d", HIGHEST_DEGREE));
    cb_sets vertices = find_vertices(arena, &cells);
    weld(arena, &cells, vertices);
    warn_of_contact(arena, &cells, vertices);
    return cells;
}

void cb_write_bembel(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    cb_multipatch patches = cb_multipatch_of(conversion), cells = cb_bembel_cells(arena, &patches);
    cb_print_geopdes(arena, &cells, sink->stream);
}
