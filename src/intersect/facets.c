#include "intersect/facets.h"

#include <string.h>

// A facet is flat if the legs of its control net turn by less than this, as a chord of the unit circle: 35 degrees.
static const double FLAT_TURN = 0.6;
// A flat facet is also no longer than this many of its radii of curvature, or else than this share of the whole.
static const double LONGEST_IN_RADII = 2, SHORTEST_SHARE = 1.0 / 512;
// A leg this short against its facet, as at a pole, has no direction.
static const double VOID_LEG = 1e-4;
// Feet that differ by this share of a facet's parameters are on one layer.
static const double SAME_PLACE = 1e-3;
enum { DEEPEST = 24, MOST_PAIRS = 20000000 };

static const cb_vec4 *span_corner(const cb_spans *spans, int index, int *stride) {
    *stride = spans->counts[0] * (spans->orders[0] - 1) + 1;
    return spans->net + index % spans->counts[0] * (spans->orders[0] - 1) +
           index / spans->counts[0] * (spans->orders[1] - 1) * *stride;
}

static void take_axis(cb_arena *arena, cb_spans *spans, int axis, const cb_basis *basis) {
    cb_doubles breaks = cb_basis_breaks(arena, basis);
    spans->orders[axis] = basis->degree + 1;
    spans->counts[axis] = breaks.count - 1;
    spans->breaks[axis] = breaks.items;
}

static const cb_spans *with_boxes(cb_arena *arena, cb_spans *spans) {
    int count = spans->counts[0] * spans->counts[1];
    cb_box *boxes = CB_NEW(arena, cb_box, count);
    spans->box = cb_box_empty();
    for (int index = 0; index < count; index++) {
        int stride;
        const cb_vec4 *corner = span_corner(spans, index, &stride);
        boxes[index] = cb_box_empty();
        for (int j = 0; j < spans->orders[1]; j++)
            for (int i = 0; i < spans->orders[0]; i++)
                boxes[index] = cb_box_add(boxes[index], cb_unweighted(corner[i + j * stride]));
        spans->box = cb_box_join(spans->box, boxes[index]);
    }
    spans->boxes = boxes;
    spans->tree = cb_box_tree_new(arena, boxes, count);
    return spans;
}

const cb_spans *cb_spans_of_surface(cb_arena *arena, const cb_carrier *carrier) {
    cb_spans *spans = CB_NEW(arena, cb_spans, 1);
    spans->carrier = *carrier;
    spans->net = cb_surface_bezier_form(arena, carrier->surface)->points;
    for (int axis = 0; axis < 2; axis++) take_axis(arena, spans, axis, &carrier->surface->basis[axis]);
    return with_boxes(arena, spans);
}

const cb_spans *cb_spans_of_curve(cb_arena *arena, const cb_curve *curve) {
    static const double NO_WIDTH[2] = {0, 0};
    cb_spans *spans = CB_NEW(arena, cb_spans, 1);
    *spans = (cb_spans){.curve = curve, .orders = {0, 1}, .counts = {0, 1}, .breaks = {NULL, NO_WIDTH}};
    spans->net = cb_curve_bezier_form(arena, curve)->points;
    take_axis(arena, spans, 0, &curve->basis);
    return with_boxes(arena, spans);
}

cb_facets cb_facets_new(cb_arena *arena, const cb_spans *spans) {
    return (cb_facets){arena, spans, CB_NEW(arena, cb_facet *, spans->counts[0] * spans->counts[1]), NULL};
}

static cb_box extent_along(const cb_vec3 axes[3], const cb_facet *facet) {
    cb_box extent = cb_box_empty();
    for (int i = facet->spans->orders[0] * facet->spans->orders[1] - 1; i >= 0; i--) {
        cb_vec3 point = facet->points[i];
        extent = cb_box_add(extent, (cb_vec3){cb_dot(point, axes[0]), cb_dot(point, axes[1]), cb_dot(point, axes[2])});
    }
    return extent;
}

// Raises turns[a] to how far the legs along `axis` turn as one goes along a.
static void measure_turns(const cb_facet *facet, int axis, double turns[2]) {
    const int *orders = facet->spans->orders;
    int along = axis ? orders[0] : 1, across = axis ? 1 : orders[0];
    cb_vec3 firsts[CB_MAX_ORDER];
    memset(firsts, 0, (size_t)orders[axis] * sizeof *firsts);
    for (int row = 0; row < orders[!axis]; row++) {
        cb_vec3 first = {0, 0, 0};
        for (int i = 0; i + 1 < orders[axis]; i++) {
            const cb_vec3 *start = facet->points + i * along + row * across;
            cb_vec3 leg = cb_sub(start[along], *start);
            double length = cb_length(leg);
            if (length <= VOID_LEG * facet->size) continue;
            leg = cb_scale(leg, 1 / length);
            if (cb_dot(first, first) == 0) first = leg;
            if (cb_dot(firsts[i], firsts[i]) == 0) firsts[i] = leg;
            turns[axis] = cb_max(turns[axis], 2 - 2 * cb_dot(leg, first));
            turns[!axis] = cb_max(turns[!axis], 2 - 2 * cb_dot(leg, firsts[i]));
        }
    }
}

static int choose_split(const cb_facet *facet) {
    if (facet->depth >= DEEPEST) return -1;
    double squares[2] = {0, 0};
    for (int axis = 0; axis < 2; axis++) measure_turns(facet, axis, squares);
    int bent = squares[1] > squares[0], longer = facet->lengths[1] > facet->lengths[0];
    if (squares[bent] > FLAT_TURN * FLAT_TURN) return bent;
    bool too_long = facet->lengths[longer] * sqrt(squares[!longer]) > LONGEST_IN_RADII * facet->lengths[!longer];
    return too_long && facet->size > SHORTEST_SHARE * cb_box_diagonal(facet->spans->box) ? longer : -1;
}

static void describe(cb_arena *arena, cb_facet *facet) {
    int width = facet->spans->orders[0], count = width * facet->spans->orders[1];
    cb_vec3 *points = CB_NEW(arena, cb_vec3, count);
    facet->box = cb_box_empty();
    for (int i = 0; i < count; i++) facet->box = cb_box_add(facet->box, points[i] = cb_unweighted(facet->net[i]));
    facet->points = points;
    cb_vec3 sides[2][2] = {{cb_sub(points[width - 1], points[0]), cb_sub(points[count - 1], points[count - width])},
                           {cb_sub(points[count - width], points[0]), cb_sub(points[count - 1], points[width - 1])}};
    cb_vec3 ways[2];
    for (int axis = 0; axis < 2; axis++) {
        facet->lengths[axis] = cb_max(cb_length(sides[axis][0]), cb_length(sides[axis][1]));
        ways[axis] = cb_unit(cb_add(sides[axis][0], sides[axis][1]));
    }
    cb_vec3 *axes = facet->axes, longer = ways[facet->lengths[1] > facet->lengths[0]];
    axes[0] = cb_dot(longer, longer) > 0 ? longer : (cb_vec3){1, 0, 0};
    axes[2] = cb_cross(ways[0], ways[1]);
    axes[2] = cb_length(axes[2]) > 1e-6 ? cb_unit(axes[2]) : cb_perpendicular(axes[0]);
    axes[1] = cb_cross(axes[2], axes[0]);
    facet->extent = extent_along(axes, facet);
    facet->size = cb_box_diagonal(facet->extent);
    facet->split_axis = choose_split(facet);
}

static cb_facet *root(cb_facets *facets, int index) {
    if (facets->roots[index]) return facets->roots[index];
    const cb_spans *spans = facets->spans;
    int stride, width = spans->orders[0];
    const cb_vec4 *corner = span_corner(spans, index, &stride);
    cb_vec4 *net = CB_NEW(facets->arena, cb_vec4, width * spans->orders[1]);
    for (int j = 0; j < spans->orders[1]; j++)
        memcpy(net + j * width, corner + j * stride, (size_t)width * sizeof *net);
    const double *u = spans->breaks[0] + index % spans->counts[0], *v = spans->breaks[1] + index / spans->counts[0];
    cb_facet *facet = facets->roots[index] = CB_NEW(facets->arena, cb_facet, 1);
    *facet = (cb_facet){.low = {u[0], v[0]}, .high = {u[1], v[1]}, .spans = spans, .net = net};
    describe(facets->arena, facet);
    return facet;
}

// De Casteljau's algorithm.
static cb_facet *halves(cb_arena *arena, cb_facet *facet) {
    if (facet->halves) return facet->halves;
    const int *orders = facet->spans->orders;
    int axis = cb_max_int(facet->split_axis, 0), count = orders[0] * orders[1];
    int along = axis ? orders[0] : 1, across = axis ? 1 : orders[0];
    cb_vec4 *nets[2] = {CB_NEW(arena, cb_vec4, count), CB_COPY(arena, cb_vec4, facet->net, count)};
    for (int row = 0; row < orders[!axis]; row++)
        for (int level = 0; level < orders[axis]; level++) {
            cb_vec4 *p = nets[1] + row * across;
            nets[0][row * across + level * along] = *p;
            for (int i = level + 1; i < orders[axis]; i++, p += along)
                *p = (cb_vec4){(p->x + p[along].x) / 2, (p->y + p[along].y) / 2, (p->z + p[along].z) / 2,
                               (p->w + p[along].w) / 2};
        }
    double middle = (cb_at2(facet->low, axis) + cb_at2(facet->high, axis)) / 2;
    facet->halves = CB_NEW(arena, cb_facet, 2);
    for (int k = 0; k < 2; k++) {
        cb_facet *half = &facet->halves[k];
        half->low = k ? cb_on_axis2(axis, middle, cb_at2(facet->low, !axis)) : facet->low;
        half->high = k ? facet->high : cb_on_axis2(axis, middle, cb_at2(facet->high, !axis));
        half->spans = facet->spans;
        half->net = nets[k];
        half->depth = facet->depth + 1;
        describe(arena, half);
    }
    return facet->halves;
}

typedef struct search {
    cb_facets *owners[2];
    cb_box within;
    double margin;
    cb_facet_visitor *visit;
    void *data;
    int pairs;
} search;

static bool may_meet(const search *state, const cb_facet *a, const cb_facet *b) {
    return cb_boxes_meet(cb_box_widen(a->box, state->margin), b->box) && cb_boxes_meet(a->box, state->within) &&
           cb_boxes_meet(b->box, state->within) &&
           cb_boxes_meet(cb_box_widen(b->extent, state->margin), extent_along(b->axes, a)) &&
           cb_boxes_meet(cb_box_widen(a->extent, state->margin), extent_along(a->axes, b));
}

static void descend(search *state, cb_facet *a, cb_facet *b) {
    cb_spend(state->owners[1]->effort, 1);
    if (++state->pairs > MOST_PAIRS || !may_meet(state, a, b)) return;
    bool long_curve =
        a->spans->curve && b->split_axis < 0 && a->size > 2 * b->size && a->depth < DEEPEST && b->size > state->margin;
    if (long_curve || (a->split_axis >= 0 && (b->split_axis < 0 || a->size > b->size))) {
        for (int k = 0; k < 2; k++) descend(state, halves(state->owners[0]->arena, a) + k, b);
    } else if (b->split_axis >= 0) {
        for (int k = 0; k < 2; k++) descend(state, a, halves(state->owners[1]->arena, b) + k);
    } else {
        state->visit(a, b, state->data);
    }
}

bool cb_facets_meet(cb_facets *first, cb_facets *second, cb_box within, double margin, cb_facet_visitor *visit,
                    void *data) {
    search state = {{first, second}, cb_box_widen(within, margin), margin, visit, data, 0};
    cb_ints near = {0}, partners = {0};
    cb_box_tree_find(first->arena, first->spans->tree, cb_box_widen(second->spans->box, margin), &near);
    for (int i = 0; i < near.count; i++) {
        cb_box box = first->spans->boxes[near.items[i]];
        if (!cb_boxes_meet(box, state.within)) continue;
        cb_box_tree_find(first->arena, second->spans->tree, cb_box_widen(box, margin), &partners);
        for (int j = 0; j < partners.count; j++)
            descend(&state, root(first, near.items[i]), root(second, partners.items[j]));
    }
    return state.pairs <= MOST_PAIRS;
}

const cb_foot *cb_facet_centre(cb_facets *owner, cb_facet *facet) {
    if (!facet->centre) {
        cb_foot foot = cb_foot_at(&owner->spans->carrier, cb_mix2(facet->low, facet->high, 0.5));
        facet->centre = CB_COPY(owner->arena, cb_foot, &foot, 1);
    }
    return facet->centre;
}

// Whether one of the feet so far is within `reach` of `uv` in both parameters.
static bool has_visit_near(const cb_facet *facet, const cb_carrier *carrier, cb_vec2 uv, cb_vec2 reach) {
    for (int i = 0; i < cb_min_int(facet->visit_count, CB_COUNT(facet->visits)); i++) {
        cb_vec2 way = {fabs(facet->visits[i].x - uv.x), fabs(facet->visits[i].y - uv.y)};
        if (cb_min(way.x, fabs(way.x - carrier->period.x)) <= reach.x &&
            cb_min(way.y, fabs(way.y - carrier->period.y)) <= reach.y)
            return true;
    }
    return false;
}

bool cb_facet_has_visited(const cb_facet *facet, const cb_facet *under) {
    return has_visit_near(facet, &under->spans->carrier, cb_mix2(under->low, under->high, 0.5),
                          cb_scale2(cb_sub2(under->high, under->low), 0.5 + SAME_PLACE));
}

bool cb_facet_first_visit(cb_facet *facet, const cb_facet *under, const cb_foot *foot) {
    const cb_carrier *carrier = &under->spans->carrier;
    cb_vec2 uv = cb_carrier_wrap(carrier, foot->uv);
    if (has_visit_near(facet, carrier, uv, cb_scale2(cb_sub2(under->high, under->low), SAME_PLACE))) return false;
    facet->visits[facet->visit_count++ % CB_COUNT(facet->visits)] = uv;
    return true;
}
