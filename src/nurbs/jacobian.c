// d . (Su x Sv) is the planar Jacobian of the surface seen along d. For weighted coordinates (a, b, w) in that view it
// has the sign of the determinant of (a, b, w) and its two derivatives, a polynomial that its coefficients bound.
#include "nurbs/jacobian.h"

#include "nurbs/bernstein.h"

#include <assert.h>
#include <float.h>
#include <string.h>

// A span that needs more than this is as good as singular.
enum { DEEPEST = 40, MOST_TILES = 4000 };
// With all coordinates scaled to at most 1, each step of knot insertion or halving adds a few roundings to each, and
// the determinant has 6 terms, in which an error meets at most 4 times a difference. This bounds the product.
static const double ROUNDINGS = 128;

// Steps are each exact to a rounding, so angles between them that are above this are beyond doubt.
static const double CLEAR_SINE = 1e-6;

typedef struct proof {
    cb_normal_function *normal;
    void *data;
    bool rational;
    cb_tile_stack tiles;      // x, y, z, and w if rational
    cb_bernstein view[3];     // a, b, w
    cb_bernstein steps[2][3]; // of the view, along each axis
    cb_bernstein minor, determinant;
    cb_bernstein view_binomials, step_binomials[2], determinant_binomials;
} proof;

static void prepare(proof *work, cb_arena *arena, const cb_surface *surface) {
    int p = surface->basis[0].degree, q = surface->basis[1].degree, factors = work->rational ? 3 : 2;
    work->tiles = (cb_tile_stack){.arena = arena, .size = {p + 1, q + 1}, .part_count = factors + 1};
    for (int k = 0; k < factors; k++) {
        work->view[k] = cb_bernstein_new(arena, p + 1, q + 1);
        work->steps[0][k] = cb_bernstein_new(arena, p, q + 1);
        work->steps[1][k] = cb_bernstein_new(arena, p + 1, q);
    }
    work->step_binomials[0] = cb_bernstein_binomials(arena, p, q + 1);
    work->step_binomials[1] = cb_bernstein_binomials(arena, p + 1, q);
    work->determinant = cb_bernstein_new(arena, factors * p, factors * q);
    work->determinant_binomials = cb_bernstein_binomials(arena, factors * p, factors * q);
    if (!work->rational) return;
    work->minor = cb_bernstein_new(arena, 2 * p, 2 * q);
    work->view_binomials = cb_bernstein_binomials(arena, p + 1, q + 1);
}

// Returns the greatest magnitude before.
static double scale_each(cb_bernstein a, cb_bernstein factors) {
    double reach = 0;
    for (int i = 0; i < cb_bernstein_count(a); i++) {
        reach = cb_max(reach, fabs(a.at[i]));
        a.at[i] *= factors.at[i];
    }
    return reach;
}

static void find_minor(const proof *work, int first, int second, cb_bernstein minor) {
    memset(minor.at, 0, (size_t)cb_bernstein_count(minor) * sizeof *minor.at);
    cb_bernstein_multiply_add(minor, 1, work->steps[0][first], work->steps[1][second]);
    cb_bernstein_multiply_add(minor, -1, work->steps[0][second], work->steps[1][first]);
}

static void look_along(const proof *work, const cb_tile *tile, cb_vec3 direction) {
    cb_vec3 right = cb_perpendicular(direction), up = cb_cross(cb_unit(direction), right);
    for (int i = 0; i < cb_bernstein_count(tile->parts[0]); i++) {
        cb_vec3 point = {tile->parts[0].at[i], tile->parts[1].at[i], tile->parts[2].at[i]};
        work->view[0].at[i] = cb_dot(point, right);
        work->view[1].at[i] = cb_dot(point, up);
        if (work->rational) work->view[2].at[i] = tile->parts[3].at[i];
    }
}

// Fills the determinant for the direction at `uv`, and returns a bound on its rounding error.
static double find_determinant(const proof *work, const cb_tile *tile, cb_vec2 uv) {
    look_along(work, tile, work->normal(uv, work->data));
    double reach = 0;
    for (int k = 0; k < (work->rational ? 3 : 2); k++)
        for (int axis = 0; axis < 2; axis++) {
            cb_bernstein steps = cb_bernstein_steps(work->view[k], axis, work->steps[axis][k].at);
            reach = cb_max(reach, scale_each(steps, work->step_binomials[axis]));
        }
    cb_bernstein result = work->determinant;
    if (work->rational) {
        memset(result.at, 0, (size_t)cb_bernstein_count(result) * sizeof *result.at);
        for (int k = 0; k < 3; k++) {
            find_minor(work, (k + 1) % 3, (k + 2) % 3, work->minor);
            scale_each(work->view[k], work->view_binomials);
            cb_bernstein_multiply_add(result, 1, work->view[k], work->minor);
        }
    } else {
        find_minor(work, 0, 1, result);
    }
    for (int i = 0; i < cb_bernstein_count(result); i++) result.at[i] /= work->determinant_binomials.at[i];
    return ROUNDINGS * DBL_EPSILON * (work->tiles.size[0] + work->tiles.size[1] + tile->depth) * reach;
}

// NaN is not above anything.
static bool all_above(cb_bernstein a, double margin) {
    for (int i = 0; i < cb_bernstein_count(a); i++)
        if (!(a.at[i] > margin)) return false;
    return true;
}

// A corner coefficient is a value, so no halving helps if it is too low even for that corner's own direction.
static bool corner_folds(const proof *work, const cb_tile *tile, double margin, cb_vec2 *where) {
    const cb_bernstein a = work->determinant;
    int worst = 0;
    for (int corner = 1; corner < 4; corner++)
        if (a.at[cb_bernstein_corner(a, corner)] < a.at[cb_bernstein_corner(a, worst)]) worst = corner;
    if (a.at[cb_bernstein_corner(a, worst)] > margin) return false;
    *where = cb_tile_corner(tile, worst);
    margin = find_determinant(work, tile, *where);
    return !(a.at[cb_bernstein_corner(a, worst)] > margin);
}

static double variation(cb_bernstein a, int axis) {
    return cb_range_reach(cb_bernstein_step_range(a, axis)) * (a.size[axis] - 1);
}

static bool prove_span(proof *work, cb_vec2 *where) {
    for (int tried = 0; work->tiles.count > 0; tried++) {
        const cb_tile *tile = cb_tiles_top(&work->tiles);
        *where = cb_tile_place(tile, 0.5, 0.5);
        double margin = find_determinant(work, tile, *where);
        if (all_above(work->determinant, margin)) {
            work->tiles.count--;
            continue;
        }
        int axis = variation(work->determinant, 1) > variation(work->determinant, 0);
        if (tile->depth == DEEPEST || tried > MOST_TILES || corner_folds(work, tile, margin, where)) return false;
        cb_tiles_halve(&work->tiles, axis, 0);
    }
    return true;
}

// Moved to the origin and scaled, so that no weighted coordinate passes 1. `depth` is 0 to drop z.
static const cb_surface *normalise(cb_arena *arena, const cb_surface *surface, double depth) {
    int count = surface->basis[0].count * surface->basis[1].count;
    cb_vec4 *points = CB_COPY(arena, cb_vec4, surface->points, count);
    cb_vec3 origin = cb_unweighted(points[0]);
    double reach = DBL_MIN, heaviest = 0;
    for (int i = 0; i < count; i++) {
        cb_vec4 *p = &points[i];
        // The exact product matters far from the origin.
        cb_vec3 offset = surface->rational ? (cb_vec3){fma(-origin.x, p->w, p->x), fma(-origin.y, p->w, p->y),
                                                       fma(-origin.z, p->w, p->z)}
                                           : cb_sub((cb_vec3){p->x, p->y, p->z}, origin);
        *p = (cb_vec4){offset.x, offset.y, offset.z * depth, p->w};
        reach = cb_max(reach, fabs(p->x) + fabs(p->y) + fabs(p->z));
        heaviest = cb_max(heaviest, p->w);
    }
    for (int i = 0; i < count; i++)
        points[i] = (cb_vec4){points[i].x / reach, points[i].y / reach, points[i].z / reach, points[i].w / heaviest};
    cb_surface moved = {{surface->basis[0], surface->basis[1]}, points, surface->rational};
    return cb_surface_bezier_form(arena, &moved);
}

// The span whose first control point is (i, j).
static void push_span(proof *work, const cb_surface *bezier, int i, int j) {
    const cb_basis *u = &bezier->basis[0], *v = &bezier->basis[1];
    cb_tile *tile = cb_tiles_push(&work->tiles, (cb_vec2){u->knots[i + u->degree], v->knots[j + v->degree]},
                                  (cb_vec2){u->knots[i + u->degree + 1], v->knots[j + v->degree + 1]});
    for (int l = 0, at = 0; l <= v->degree; l++)
        for (int k = 0; k <= u->degree; k++, at++) {
            cb_vec4 point = bezier->points[i + k + (j + l) * u->count];
            tile->parts[0].at[at] = point.x;
            tile->parts[1].at[at] = point.y;
            tile->parts[2].at[at] = point.z;
            if (work->rational) tile->parts[3].at[at] = point.w;
        }
}

// A block of spans, or of control points: from `first` up to `last` along each axis.
typedef struct block {
    int first[2], last[2];
} block;

// The directions in which the net's steps along an axis are seen, if they lie within a right angle of the first: `ends`
// gets those that lie furthest clockwise and counter-clockwise.
static bool bound_steps(const cb_surface *surface, block net, int axis, const cb_vec3 view[2], double depth,
                        cb_vec2 ends[2]) {
    ptrdiff_t width = surface->basis[0].count, stride = axis ? width : 1;
    cb_vec2 first = {0, 0};
    cb_range slopes = {0, 0};
    for (int j = net.first[1]; j <= net.last[1] - axis; j++)
        for (int i = net.first[0]; i <= net.last[0] - !axis; i++) {
            const cb_vec4 *from = surface->points + i + j * width, *to = from + stride;
            cb_vec3 step = {to->x - from->x, to->y - from->y, to->z - from->z};
            if (surface->rational) step = cb_sub(cb_unweighted(*to), cb_unweighted(*from));
            step.z *= depth;
            cb_vec2 seen = {cb_dot(step, view[0]), cb_dot(step, view[1])};
            if (i == net.first[0] && j == net.first[1]) first = cb_scale2(seen, 1 / cb_length2(seen));
            double along = cb_dot2(first, seen), slope = cb_cross2(first, seen) / along;
            if (!(along > CLEAR_SINE * (fabs(step.x) + fabs(step.y) + fabs(step.z)))) return false;
            slopes = (cb_range){cb_min(slopes.low, slope), cb_max(slopes.high, slope)};
        }
    ends[0] = (cb_vec2){first.x - slopes.low * first.y, first.y + slopes.low * first.x};
    ends[1] = (cb_vec2){first.x - slopes.high * first.y, first.y + slopes.high * first.x};
    return true;
}

// Each derivative is a positive sum of the net's steps along its axis. So it is enough that, seen along the direction,
// every step in v lies counter-clockwise of every step in u. The spans are given by their knots' indices.
static bool steps_keep_apart(const proof *work, const cb_surface *surface, double depth, block spans) {
    double centre[2];
    for (int axis = 0; axis < 2; axis++) {
        const cb_basis *basis = &surface->basis[axis];
        centre[axis] = cb_mix(basis->knots[spans.first[axis]], basis->knots[spans.last[axis] + 1], 0.5);
        spans.first[axis] -= basis->degree;
    }
    cb_vec3 direction = work->normal((cb_vec2){centre[0], centre[1]}, work->data), right = cb_perpendicular(direction);
    cb_vec3 view[2] = {right, cb_cross(cb_unit(direction), right)};
    cb_vec2 bounds[2][2];
    for (int axis = 0; axis < 2; axis++)
        if (!bound_steps(surface, spans, axis, view, depth, bounds[axis])) return false;
    for (int i = 0; i < 4; i++) {
        cb_vec2 u = bounds[0][i / 2], v = bounds[1][i % 2];
        if (!(cb_cross2(u, v) > CLEAR_SINE * cb_length2(u) * cb_length2(v))) return false;
    }
    return true;
}

// The spans that the net alone does not settle.
typedef struct open_spans {
    const cb_surface *surface;
    double depth;
    cb_ints spans[2]; // the knots at which the spans start
    bool *open;       // u runs fastest
    int open_count;
} open_spans;

// Looks at the halves of a block that is not settled as a whole.
static void find_open_spans(const proof *work, open_spans *self, block whole) {
    int axis = whole.last[1] - whole.first[1] > whole.last[0] - whole.first[0];
    if (whole.first[axis] == whole.last[axis]) {
        self->open[whole.first[0] + whole.first[1] * self->spans[0].count] = true;
        self->open_count++;
        return;
    }
    block halves[2] = {whole, whole};
    halves[0].last[axis] = (whole.first[axis] + whole.last[axis]) / 2;
    halves[1].first[axis] = halves[0].last[axis] + 1;
    const int *u = self->spans[0].items, *v = self->spans[1].items;
    for (const block *half = halves; half < halves + 2; half++) {
        block knots = {{u[half->first[0]], v[half->first[1]]}, {u[half->last[0]], v[half->last[1]]}};
        if (self->surface->rational || !steps_keep_apart(work, self->surface, self->depth, knots))
            find_open_spans(work, self, *half);
    }
}

static bool prove_open_spans(cb_arena *arena, const open_spans *self, proof *work, cb_vec2 *where) {
    const cb_surface *bezier = normalise(arena, self->surface, self->depth);
    work->rational = bezier->rational;
    prepare(work, arena, bezier);
    for (int j = 0, at = 0; j < self->spans[1].count; j++)
        for (int i = 0; i < self->spans[0].count; i++) {
            if (!self->open[at++]) continue;
            push_span(work, bezier, i * bezier->basis[0].degree, j * bezier->basis[1].degree);
            if (!prove_span(work, where)) return false;
        }
    return true;
}

// Then it is a blend of rational curves along either axis, and the tangents of those lie among their steps too.
static bool weights_are_separable(const cb_surface *surface) {
    const cb_vec4 *net = surface->points;
    ptrdiff_t width = surface->basis[0].count;
    for (ptrdiff_t j = 1; surface->rational && j < surface->basis[1].count; j++)
        for (ptrdiff_t i = 1; i < width; i++)
            if (net[i + j * width].w * net[0].w != net[i].w * net[j * width].w) return false;
    return true;
}

static bool prove(cb_arena *arena, const cb_surface *surface, double depth, proof work, cb_vec2 *where) {
    const cb_basis *bases = surface->basis;
    block all = {{bases[0].degree, bases[1].degree}, {bases[0].count - 1, bases[1].count - 1}};
    if (weights_are_separable(surface) && steps_keep_apart(&work, surface, depth, all)) return true;
    cb_arena *scratch = cb_arena_child(arena);
    open_spans rest = {surface, .depth = depth};
    for (int axis = 0; axis < 2; axis++)
        for (int i = all.first[axis]; i <= all.last[axis]; i++)
            if (bases[axis].knots[i] < bases[axis].knots[i + 1]) CB_PUSH(scratch, rest.spans[axis], i);
    assert(rest.spans[0].items && rest.spans[1].items);
    rest.open = CB_NEW(scratch, bool, (size_t)rest.spans[0].count *(size_t)rest.spans[1].count);
    find_open_spans(&work, &rest, (block){.last = {rest.spans[0].count - 1, rest.spans[1].count - 1}});
    cb_vec2 place = {0};
    bool proved = !rest.open_count || prove_open_spans(scratch, &rest, &work, &place);
    if (!proved && where) *where = place;
    cb_arena_free(scratch);
    return proved;
}

static cb_vec3 upward(cb_vec2 uv, void *data) {
    (void)uv, (void)data;
    return (cb_vec3){0, 0, 1};
}

bool cb_prove_planar_jacobian(cb_arena *arena, const cb_surface *map, cb_vec2 *where) {
    return prove(arena, map, 0, (proof){.normal = upward}, where);
}

bool cb_prove_surface_jacobian(cb_arena *arena, const cb_surface *surface, cb_normal_function *normal, void *data,
                               cb_vec2 *where) {
    return prove(arena, surface, 1, (proof){.normal = normal, .data = data}, where);
}
