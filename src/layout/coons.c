#include "layout/coons.h"

#include "base/sets.h"
#include "nurbs/approximate.h"
#include "nurbs/jacobian.h"

// Knots of opposite sides that are nearer than this are one: a span between them would be all rounding.
static const double SAME_KNOT = 1e-7;
enum { NEAREST_STEPS = 8 };

cb_arc cb_arc_new(const cb_curve *curve, double from, double to, cb_vec2 start, cb_vec2 end) {
    if (!curve) return (cb_arc){NULL, from, to, .offsets = {start, end}};
    return (cb_arc){curve, from, to,
                    .offsets = {cb_sub2(start, cb_flat(cb_curve_point(curve, from))),
                                cb_sub2(end, cb_flat(cb_curve_point(curve, to)))}};
}

static cb_vec2 offset_at(const cb_arc *arc, double s) {
    return cb_add2(cb_mix2(arc->offsets[0], arc->offsets[1], s), cb_scale2(arc->bulge, 4 * s * (1 - s)));
}

cb_vec2 cb_arc_point(const cb_arc *arc, double s) {
    cb_vec2 offset = offset_at(arc, s);
    return arc->curve ? cb_add2(offset, cb_flat(cb_curve_point(arc->curve, cb_mix(arc->from, arc->to, s)))) : offset;
}

cb_vec2 cb_arc_tangent(const cb_arc *arc, double s) {
    cb_vec2 step = cb_add2(cb_sub2(arc->offsets[1], arc->offsets[0]), cb_scale2(arc->bulge, 4 - 8 * s));
    if (!arc->curve) return step;
    // Just inside, so that an end on a knot takes the arc's own span.
    double t = cb_mix(arc->from, arc->to, cb_clamp(s, SAME_KNOT, 1 - SAME_KNOT));
    return cb_add2(step, cb_scale2(cb_flat(cb_curve_evaluate(arc->curve, t, 1).first), arc->to - arc->from));
}

cb_arc cb_arc_part(const cb_arc *arc, double from, double to) {
    return (cb_arc){arc->curve,
                    cb_mix(arc->from, arc->to, from),
                    cb_mix(arc->from, arc->to, to),
                    {offset_at(arc, from), offset_at(arc, to)},
                    cb_scale2(arc->bulge, (to - from) * (to - from))};
}

int cb_arc_spans(const cb_arc *arc) {
    if (!arc->curve) return 1;
    int knots = cb_basis_span(&arc->curve->basis, arc->to) - cb_basis_span(&arc->curve->basis, arc->from);
    return 1 + (knots < 0 ? -knots : knots) / 3;
}

double cb_arc_nearest(const cb_arc *arc, cb_vec2 point) {
    double s = cb_segment_nearest(cb_lift(cb_arc_point(arc, 0)), cb_lift(cb_arc_point(arc, 1)), cb_lift(point));
    for (int i = 0; arc->curve && i < NEAREST_STEPS; i++) {
        cb_vec2 tangent = cb_arc_tangent(arc, s);
        double square = cb_dot2(tangent, tangent);
        if (square > 0) s = cb_clamp(s + cb_dot2(cb_sub2(point, cb_arc_point(arc, s)), tangent) / square, 0, 1);
    }
    return s;
}

cb_coons cb_coons_new(const cb_arc arcs[4]) {
    return (cb_coons){{[CB_V_LOW] = arcs[0],
                       [CB_U_HIGH] = arcs[1],
                       [CB_V_HIGH] = cb_arc_part(&arcs[2], 1, 0),
                       [CB_U_LOW] = cb_arc_part(&arcs[3], 1, 0)}};
}

void cb_coons_star(const cb_arc *sides, const cb_arc *spokes, int count, cb_coons *maps) {
    for (int i = 0, last = count - 1; i < count; last = i++)
        maps[i] = cb_coons_new((cb_arc[4]){cb_arc_part(&sides[i], 0, 0.5), cb_arc_part(&spokes[i], 1, 0), spokes[last],
                                           cb_arc_part(&sides[last], 0.5, 1)});
}

cb_arc cb_coons_side(const cb_coons *map, int turn) {
    const cb_arc *arc = &map->rim[cb_place_of_turn(turn)];
    return turn < 2 ? *arc : cb_arc_part(arc, 1, 0);
}

void cb_coons_grid(const cb_coons *map, const double *u, int u_count, const double *v, int v_count, cb_vec2 *points) {
    cb_vec2 corners[4];
    for (int i = 0; i < 4; i++) corners[i] = cb_arc_point(&map->rim[CB_V_LOW + i / 2], i % 2);
    for (ptrdiff_t i = 0; i < u_count; i++) {
        cb_vec2 low = cb_arc_point(&map->rim[CB_V_LOW], u[i]), high = cb_arc_point(&map->rim[CB_V_HIGH], u[i]);
        for (ptrdiff_t j = 0; j < v_count; j++) points[i + j * u_count] = cb_mix2(low, high, v[j]);
    }
    for (int j = 0; j < v_count; j++) {
        cb_vec2 low = cb_sub2(cb_arc_point(&map->rim[CB_U_LOW], v[j]), cb_mix2(corners[0], corners[2], v[j]));
        cb_vec2 high = cb_sub2(cb_arc_point(&map->rim[CB_U_HIGH], v[j]), cb_mix2(corners[1], corners[3], v[j]));
        for (int i = 0; i < u_count; i++, points++) *points = cb_add2(*points, cb_mix2(low, high, u[i]));
    }
}

cb_vec2 cb_coons_point(const cb_coons *map, cb_vec2 uv) {
    cb_vec2 point;
    cb_coons_grid(map, &uv.x, 1, &uv.y, 1, &point);
    return point;
}

// The knots of two opposite sides together.
static cb_doubles common_breaks(cb_arena *arena, const cb_arc pair[2]) {
    cb_doubles breaks = {0};
    CB_PUSH(arena, breaks, 0);
    CB_PUSH(arena, breaks, 1);
    for (const cb_arc *arc = pair; arc < pair + 2; arc++) {
        if (!arc->curve) continue;
        const cb_basis *basis = &arc->curve->basis;
        double high = cb_max(arc->from, arc->to);
        for (int i = cb_basis_span(basis, cb_min(arc->from, arc->to)) + 1; basis->knots[i] < high && i < basis->count;
             i++)
            if (basis->knots[i] > basis->knots[i - 1])
                CB_PUSH(arena, breaks, (basis->knots[i] - arc->from) / (arc->to - arc->from));
    }
    breaks.count = cb_sort_distinct(breaks.items, breaks.count, SAME_KNOT);
    breaks.items[0] = 0;
    breaks.items[breaks.count - 1] = 1;
    return breaks;
}

// Replaces values at the thirds of each span by Bezier points.
static void to_bezier(cb_vec2 *values, int count, ptrdiff_t stride) {
    for (int i = 0; i + 3 < count; i += 3, values += 3 * stride) {
        cb_thirds_to_bezier(values->x, &values[stride].x, &values[2 * stride].x, values[3 * stride].x);
        cb_thirds_to_bezier(values->y, &values[stride].y, &values[2 * stride].y, values[3 * stride].y);
    }
}

// With the parameters at which a cubic in that basis is given by `to_bezier`.
static cb_basis basis_along(cb_arena *arena, const cb_coons *map, int axis, const double **thirds) {
    cb_doubles breaks = common_breaks(arena, &map->rim[axis ? CB_U_LOW : CB_V_LOW]);
    cb_basis basis = cb_basis_on_breaks(arena, 3, breaks.items, breaks.count, 3);
    double *anchors = CB_NEW(arena, double, basis.count);
    for (int i = 0; i < basis.count; i++) anchors[i] = cb_basis_anchor(&basis, i);
    *thirds = anchors;
    return basis;
}

// The line at the middle of the other parameter.
static cb_arc middle_line(cb_arena *arena, const cb_coons *map, int axis) {
    const cb_arc *beside = &map->rim[axis ? CB_U_LOW : CB_V_LOW], *across = &map->rim[axis ? CB_V_LOW : CB_U_LOW];
    cb_vec2 start = cb_arc_point(&across[0], 0.5), end = cb_arc_point(&across[1], 0.5);
    if (!beside[0].curve && !beside[1].curve) return cb_arc_new(NULL, 0, 1, start, end);
    const double *thirds;
    cb_curve curve = {.basis = basis_along(arena, map, axis, &thirds)};
    cb_vec2 *values = CB_NEW(arena, cb_vec2, curve.basis.count);
    cb_vec4 *points = CB_NEW(arena, cb_vec4, curve.basis.count);
    for (int i = 0; i < curve.basis.count; i++)
        values[i] = cb_mix2(cb_arc_point(&beside[0], thirds[i]), cb_arc_point(&beside[1], thirds[i]), 0.5);
    to_bezier(values, curve.basis.count, 1);
    for (int i = 0; i < curve.basis.count; i++) points[i] = cb_weighted(cb_lift(values[i]), 1);
    curve.points = points;
    return cb_arc_new(CB_COPY(arena, cb_curve, &curve, 1), 0, 1, start, end);
}

void cb_coons_halve(cb_arena *arena, cb_coons maps[2]) {
    cb_coons whole = maps[1] = maps[0];
    maps[0].rim[CB_U_HIGH] = maps[1].rim[CB_U_LOW] = middle_line(arena, &whole, 1);
    for (int place = CB_V_LOW; place <= CB_V_HIGH; place++)
        for (int i = 0; i < 2; i++) maps[i].rim[place] = cb_arc_part(&whole.rim[place], i / 2.0, (i + 1) / 2.0);
}

void cb_coons_quarter(cb_arena *arena, cb_coons maps[4]) {
    cb_arc lines[2] = {middle_line(arena, maps, 1), middle_line(arena, maps, 0)}, sides[4], spokes[4];
    for (int i = 0; i < 4; i++) {
        sides[i] = cb_coons_side(maps, i);
        spokes[i] = cb_arc_part(&lines[i % 2], 0.5, i == 1 || i == 2);
    }
    cb_coons_star(sides, spokes, 4, maps);
}

// The map is bicubic between the knots of its sides, so its values give its Bezier net.
bool cb_coons_is_regular(cb_arena *arena, const cb_coons *map) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_surface net = {0};
    const double *thirds[2];
    for (int axis = 0; axis < 2; axis++) net.basis[axis] = basis_along(scratch, map, axis, &thirds[axis]);
    int width = net.basis[0].count, height = net.basis[1].count;
    cb_vec2 *values = CB_NEW(scratch, cb_vec2, (size_t)width * (size_t)height);
    cb_coons_grid(map, thirds[0], width, thirds[1], height, values);
    for (ptrdiff_t j = 0; j < height; j++) to_bezier(values + j * width, width, 1);
    for (int i = 0; i < width; i++) to_bezier(values + i, height, width);
    cb_vec4 *points = CB_NEW(scratch, cb_vec4, (size_t)width * (size_t)height);
    for (int i = 0; i < width * height; i++) points[i] = cb_weighted(cb_lift(values[i]), 1);
    net.points = points;
    bool regular = cb_prove_planar_jacobian(scratch, &net, NULL);
    cb_arena_free(scratch);
    return regular;
}
