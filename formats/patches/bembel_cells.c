#include "formats/patches/bembel_cells.h"

// How far into a cell the inset one lies, as a share of the parameters; it makes the five of like area.
static const double INSET = 0.28;

// Cells while they are made.
typedef struct builder {
    const cb_surface **surfaces;
    cb_joint *joints;
    int *groups;
    cb_multipatch result;
} builder;

static builder builder_new(cb_arena *arena, const cb_multipatch *origin, int count) {
    builder cells = {CB_NEW(arena, const cb_surface *, count), CB_NEW(arena, cb_joint, 4 * count),
                     CB_NEW(arena, int, count), *origin};
    cells.result.count = count;
    cells.result.surfaces = cells.surfaces;
    cells.result.joints = cells.joints;
    cells.result.groups.of_patch = cells.groups;
    for (int side = 0; side < 4 * count; side++) cells.joints[side].other = -1;
    return cells;
}

static void join(const builder *cells, int a, int b, bool opposed) {
    cells->joints[a] = (cb_joint){b, opposed};
    cells->joints[b] = (cb_joint){a, opposed};
}

// `points` is kept.
static const cb_surface *new_cell(cb_arena *arena, int u_degree, int v_degree, const cb_vec4 *points, bool rational) {
    const double ends[] = {0, 1};
    cb_surface cell = {
        .basis = {cb_basis_on_breaks(arena, u_degree, ends, 2, 1), cb_basis_on_breaks(arena, v_degree, ends, 2, 1)},
        .points = points,
        .rational = rational};
    return CB_COPY(arena, cb_surface, &cell, 1);
}

// The spans of one patch.
typedef struct grid {
    const cb_surface *bezier;
    int spans[2], first_cell;
} grid;

static const cb_surface *span_as_cell(cb_arena *arena, const cb_surface *bezier, int column, int row) {
    int p = bezier->basis[0].degree, q = bezier->basis[1].degree;
    cb_vec4 *points = CB_NEW(arena, cb_vec4, (p + 1) * (q + 1));
    for (int j = 0; j <= q; j++)
        for (int i = 0; i <= p; i++)
            points[i + j * (p + 1)] = bezier->points[column * p + i + (row * q + j) * bezier->basis[0].count];
    return new_cell(arena, p, q, points, bezier->rational);
}

// The side of the k-th cell along a side of a patch.
static int cell_side(const grid *grids, int side, int k) {
    const grid *patch = &grids[side / 4];
    return 4 * (patch->first_cell + cb_along_side(patch->spans[0], patch->spans[1], side % 4, k)) + side % 4;
}

cb_multipatch cb_cut_at_knots(cb_arena *arena, const cb_multipatch *patches) {
    cb_arena *scratch = cb_arena_child(arena);
    grid *grids = CB_NEW(scratch, grid, patches->count);
    int count = 0;
    for (int i = 0; i < patches->count; i++) {
        const cb_surface *bezier = cb_surface_bezier_form(scratch, patches->surfaces[i]);
        const cb_basis *u = &bezier->basis[0], *v = &bezier->basis[1];
        grids[i] = (grid){bezier, {(u->count - 1) / u->degree, (v->count - 1) / v->degree}, count};
        count += grids[i].spans[0] * grids[i].spans[1];
    }
    builder cells = builder_new(arena, patches, count);
    for (int i = 0; i < patches->count; i++)
        for (int k = 0, columns = grids[i].spans[0]; k < columns * grids[i].spans[1]; k++) {
            int cell = grids[i].first_cell + k;
            cells.surfaces[cell] = span_as_cell(arena, grids[i].bezier, k % columns, k / columns);
            cells.groups[cell] = patches->groups.of_patch[i];
            if (k % columns) join(&cells, 4 * cell + CB_U_LOW, 4 * (cell - 1) + CB_U_HIGH, false);
            if (k / columns) join(&cells, 4 * cell + CB_V_LOW, 4 * (cell - columns) + CB_V_HIGH, false);
        }
    for (int side = 0; side < 4 * patches->count; side++) {
        cb_joint joint = patches->joints[side];
        for (int k = 0, spans = grids[side / 4].spans[cb_side_axis(side % 4)]; joint.other > side && k < spans; k++)
            join(&cells, cell_side(grids, side, k), cell_side(grids, joint.other, joint.opposed ? spans - 1 - k : k),
                 joint.opposed);
    }
    cb_arena_free(scratch);
    return cells.result;
}

static cb_vec4 mix4(cb_vec4 a, cb_vec4 b, double t) {
    return (cb_vec4){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y), a.z + t * (b.z - a.z), a.w + t * (b.w - a.w)};
}

// One step of de Casteljau's algorithm along u, with a parameter that runs from `from` to `to` with v. So the net, in
// rows of `width`, loses one of its `columns` and its `degree` in v rises by one.
static void blossom_step(cb_vec4 *net, int width, int columns, int degree, double from, double to) {
    for (int i = 0; i + 1 < columns; i++)
        for (int j = degree + 1; j >= 0; j--) {
            const cb_vec4 *same = &net[i + cb_min_int(j, degree) * width],
                          *below = &net[i + cb_max_int(j - 1, 0) * width];
            net[i + j * width] = mix4(mix4(same[0], same[1], from), mix4(below[0], below[1], to), j / (degree + 1.0));
        }
}

// The cell over the trapezoid (0, 0), (1, 0), (1 - INSET, INSET), (INSET, INSET). At each v it is a part of a curve in
// u, whose control point i is the blossom at the part's start, p - i times, and its end, i times.
static const cb_surface *trapezoid(cb_arena *arena, const cb_surface *cell) {
    const cb_surface *band = cb_surface_restrict(arena, cell, 1, 0, INSET);
    int p = cell->basis[0].degree, q = cell->basis[1].degree, width = p + 1;
    cb_vec4 *points = CB_NEW(arena, cb_vec4, width * (p + q + 1)), *net = CB_NEW(arena, cb_vec4, width * (p + q + 1));
    for (int i = 0; i <= p; i++) {
        for (int k = 0; k < width * (q + 1); k++) net[k] = band->points[k];
        for (int step = 0; step < p; step++)
            blossom_step(net, width, width - step, q + step, step < i, step < i ? 1 - INSET : INSET);
        for (int j = 0; j <= p + q; j++) points[i + j * width] = net[j * width];
    }
    return new_cell(arena, p, p + q, points, cell->rational);
}

// Counter-clockwise. Along the last two, that is against the parameter.
static const int places_in_turn[4] = {CB_V_LOW, CB_U_HIGH, CB_V_HIGH, CB_U_LOW};

static bool runs_clockwise(int place) {
    return place == CB_V_HIGH || place == CB_U_LOW;
}

// Makes the trapezoid along each place at `first` + place, and the inner cell after them.
static void inset_cell(cb_arena *arena, const builder *cells, const cb_surface *cell, int first) {
    const cb_surface *inner = cell;
    for (int axis = 0; axis < 2; axis++) inner = cb_surface_restrict(arena, inner, axis, INSET, 1 - INSET);
    cells->surfaces[first + 4] = span_as_cell(arena, inner, 0, 0);
    for (int turn = 0; turn < 4; turn++) {
        int place = places_in_turn[turn], own = first + place, next = first + places_in_turn[(turn + 1) % 4];
        cells->surfaces[own] = trapezoid(arena, cell);
        join(cells, 4 * own + CB_U_HIGH, 4 * next + CB_U_LOW, false);
        join(cells, 4 * own + CB_V_HIGH, 4 * (first + 4) + place, runs_clockwise(place));
        cell = cb_surface_transpose(arena, cb_surface_reverse(arena, cell, 0));
    }
}

cb_multipatch cb_inset_cells(cb_arena *arena, const cb_multipatch *cells, const bool *marked) {
    int *first = CB_NEW(arena, int, cells->count + 1);
    for (int i = 0; i < cells->count; i++) first[i + 1] = first[i] + (marked[i] ? 5 : 1);
    builder inset = builder_new(arena, cells, first[cells->count]);
    cb_joint *moved = CB_NEW(arena, cb_joint, 4 * cells->count); // what each side has become
    for (int i = 0; i < cells->count; i++) {
        inset.surfaces[first[i]] = cells->surfaces[i];
        if (marked[i]) inset_cell(arena, &inset, cells->surfaces[i], first[i]);
        for (int k = first[i]; k < first[i + 1]; k++) inset.groups[k] = cells->groups.of_patch[i];
        for (int place = 0; place < 4; place++)
            moved[4 * i + place] = marked[i] ? (cb_joint){4 * (first[i] + place) + CB_V_LOW, runs_clockwise(place)}
                                             : (cb_joint){4 * first[i] + place, false};
    }
    for (int side = 0; side < 4 * cells->count; side++) {
        cb_joint joint = cells->joints[side];
        if (joint.other > side)
            join(&inset, moved[side].other, moved[joint.other].other,
                 joint.opposed != (moved[side].opposed != moved[joint.other].opposed));
    }
    return inset.result;
}
