// Each operation chooses new knots, and then finds the control points for them by the Oslo algorithm.
#include "nurbs/net.h"

#include "nurbs/kernel.h"

// A span that is this small a share of the domain is rounding, and derivatives on it would be noise.
static const double SLIVER_SPAN = 1e-12;
// Exporters join pieces at a knot of full multiplicity. They may miss each other by this share of the net's size.
static const double WIDEST_JUMP = 1e-3;

static ptrdiff_t place(const cb_net *net, int a, int i, int b) {
    return a + (ptrdiff_t)net->inner * (i + (ptrdiff_t)net->basis.count * b);
}

static int point_count(const cb_net *net) {
    return net->inner * net->basis.count * net->outer;
}

cb_basis cb_basis_checked_copy(cb_arena *arena, cb_basis basis) {
    const char *fault = cb_basis_fault(&basis);
    if (fault) cb_fail(arena, C2B_ERROR_INPUT, "%s", fault);
    return cb_basis_copy(arena, basis);
}

static cb_net copy_net(cb_arena *arena, cb_net net) {
    net.basis = cb_basis_copy(arena, net.basis);
    net.points = CB_COPY(arena, cb_vec4, net.points, point_count(&net));
    return net;
}

// New point i is the blossom at knots i + 1 to i + degree, on the old span that holds new knot i, or `least` if that
// is later.
CB_WIDE static cb_net change_basis(cb_arena *arena, cb_net old, cb_basis basis, double least) {
    cb_net net = old;
    net.basis = basis;
    cb_vec4 *points = cb_alloc(arena, (size_t)basis.count * (size_t)net.inner * (size_t)net.outer, sizeof *points);
    for (int i = 0; i < basis.count; i++) {
        int span = cb_basis_span(&old.basis, cb_max(basis.knots[i], least));
        double factors[CB_MAX_ORDER];
        factors[0] = 1;
        for (int level = 1; level <= basis.degree; level++)
            cb_raise_values(old.basis.knots + span, 1, level, basis.knots[i + level], factors);
        for (int b = 0; b < net.outer; b++)
            for (int a = 0; a < net.inner; a++) {
                const cb_vec4 *first = old.points + place(&old, a, span - basis.degree, b);
                cb_vec4 *point = &points[place(&net, a, i, b)];
                cb_combine(first, net.inner, factors, basis.degree, (cb_quad *)point);
                if (!net.rational) point->w = 1;
            }
    }
    net.points = points;
    return net;
}

// The clamped basis from `from` to `to` with the knots of `old` and the rising `extra` ones, at most `degree` times
// each. It has none within `slack` of an end.
static cb_basis merge_knots(cb_arena *arena, const cb_basis *old, double from, double to, double slack,
                            const double *extra, int extra_count) {
    int degree = old->degree, filled = 0;
    int next = cb_basis_span(old, from) + 1, end = cb_max_int(cb_basis_span(old, to) + 1, next);
    double *knots = CB_NEW(arena, double, end - next + extra_count + 2 * (degree + 1));
    while (filled <= degree) knots[filled++] = from;
    for (int used = 0; next < end || used < extra_count;) {
        bool take_extra = next == end || (used < extra_count && extra[used] < old->knots[next]);
        double knot = take_extra ? extra[used++] : old->knots[next++];
        if (knot > from + slack && knot < to - slack && knot != knots[filled - degree]) knots[filled++] = knot;
    }
    for (int i = 0; i <= degree; i++) knots[filled + i] = to;
    return (cb_basis){degree, filled, knots};
}

static cb_net clamp_to(cb_arena *arena, cb_net net, double from, double to) {
    double slack = SLIVER_SPAN * (to - from);
    return change_basis(arena, net, merge_knots(arena, &net.basis, from, to, slack, NULL, 0), from + slack);
}

static bool is_tidy(const cb_basis *basis) {
    const double *knots = basis->knots;
    if (knots[0] != cb_basis_start(basis) || knots[basis->count + basis->degree] != cb_basis_end(basis)) return false;
    for (int i = 1; i < basis->count; i++)
        if (knots[i] == knots[i + basis->degree]) return false;
    return true;
}

static bool pieces_meet(const cb_net *net, int before, int after, double reach) {
    for (int b = 0; b < net->outer; b++)
        for (int a = 0; a < net->inner; a++) {
            cb_vec4 p = net->points[place(net, a, before, b)], q = net->points[place(net, a, after, b)];
            if (cb_distance(cb_unweighted(p), cb_unweighted(q)) > reach || fabs(p.w - q.w) > WIDEST_JUMP * p.w)
                return false;
        }
    return true;
}

static void scale_weights(const cb_net *net, cb_vec4 *points, int i, double factor) {
    for (int b = 0; b < net->outer; b++)
        for (int a = 0; a < net->inner; a++) *(cb_quad *)&points[place(net, a, i, b)] *= factor;
}

// An inner knot of multiplicity above the degree parts the net into pieces. This scales each piece's weights to
// agree with the piece before, after which the extra knots can go.
static cb_net join_pieces(cb_arena *arena, cb_net net) {
    const double *knots = net.basis.knots;
    double reach = WIDEST_JUMP * cb_box_diagonal(cb_points_box(net.points, point_count(&net))), factor = 1;
    cb_vec4 *points = CB_COPY(arena, cb_vec4, net.points, point_count(&net));
    net.points = points;
    for (int i = 1, before = 0; i < net.basis.count; i++) {
        double knot = knots[i];
        if (knot > knots[i - 1]) before = i - 1;
        bool starts_piece = knot == knots[i + net.basis.degree] && knot < knots[i + net.basis.degree + 1] &&
                            knot > cb_basis_start(&net.basis) && knot < cb_basis_end(&net.basis);
        if (starts_piece) factor = points[place(&net, 0, before, 0)].w / points[place(&net, 0, i, 0)].w;
        scale_weights(&net, points, i, factor);
        if (starts_piece && !pieces_meet(&net, before, i, reach))
            cb_fail(arena, C2B_ERROR_INPUT, "the geometry jumps at knot %g, which is repeated too often", knot);
    }
    return net;
}

cb_net cb_net_tidy(cb_arena *arena, cb_net net) {
    if (is_tidy(&net.basis)) return net;
    return clamp_to(arena, join_pieces(arena, net), cb_basis_start(&net.basis), cb_basis_end(&net.basis));
}

cb_net cb_net_restrict(cb_arena *arena, cb_net net, double from, double to) {
    if (!(from < to)) cb_fail(arena, C2B_ERROR_GEOMETRY, "the parameter range from %g to %g is empty", from, to);
    if (from == cb_basis_start(&net.basis) && to == cb_basis_end(&net.basis)) return copy_net(arena, net);
    return clamp_to(arena, net, from, to);
}

// The knots under the linear map that takes the domain's ends to `start` and `end`, in rising order.
static const double *map_knots(cb_arena *arena, const cb_basis *basis, double start, double end) {
    int last = basis->count + basis->degree;
    double *knots = CB_NEW(arena, double, last + 1);
    double factor = (end - start) / (cb_basis_end(basis) - cb_basis_start(basis));
    for (int i = 0; i <= last; i++) {
        double knot = i < basis->count ? start + (basis->knots[i] - cb_basis_start(basis)) * factor : end;
        knots[start < end ? i : last - i] = cb_clamp(knot, cb_min(start, end), cb_max(start, end));
    }
    return knots;
}

cb_net cb_net_reverse(cb_arena *arena, cb_net net) {
    cb_vec4 *points = CB_COPY(arena, cb_vec4, net.points, point_count(&net));
    for (int b = 0; b < net.outer; b++)
        for (int i = 0; i < net.basis.count; i++)
            for (int a = 0; a < net.inner; a++)
                points[place(&net, a, i, b)] = net.points[place(&net, a, net.basis.count - 1 - i, b)];
    net.points = points;
    net.basis.knots = map_knots(arena, &net.basis, cb_basis_end(&net.basis), cb_basis_start(&net.basis));
    return cb_net_tidy(arena, net); // rounding may have merged knots
}

cb_net cb_net_rescale(cb_arena *arena, cb_net net, double from, double to) {
    if (!(from < to)) cb_fail(arena, C2B_ERROR_GEOMETRY, "the parameter range from %g to %g is empty", from, to);
    net.basis.knots = map_knots(arena, &net.basis, from, to);
    net.points = CB_COPY(arena, cb_vec4, net.points, point_count(&net));
    return cb_net_tidy(arena, net);
}

cb_net cb_net_insert_knots(cb_arena *arena, cb_net net, const double *knots, int count) {
    double start = cb_basis_start(&net.basis);
    cb_basis basis = merge_knots(arena, &net.basis, start, cb_basis_end(&net.basis), 0, knots, count);
    return basis.count == net.basis.count ? copy_net(arena, net) : change_basis(arena, net, basis, start);
}

cb_net cb_net_bezier_form(cb_arena *arena, cb_net net) {
    int degree = net.basis.degree;
    if (degree == 1 || net.basis.count == degree + 1) return copy_net(arena, net);
    cb_doubles breaks = cb_basis_breaks(arena, &net.basis);
    if (net.basis.count == (breaks.count - 1) * degree + 1) return copy_net(arena, net);
    return change_basis(arena, net, cb_basis_on_breaks(arena, degree, breaks.items, breaks.count, degree),
                        breaks.items[0]);
}
