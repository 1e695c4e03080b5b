#include "nurbs/carrier.h"

// A side or a gap must also be this small against the surface's own width, or a thin strip would count as closed.
static const double NEGLIGIBLE_SHARE = 0.02;
// How far inside the domain, as a share of it, a vanishing normal is looked for.
static const double INWARD_STEP = 1e-5;
// A longer step, as a share of the domain, could jump over a bend.
static const double LONGEST_STEP = 0.25;
// What rounding leaves of a rectangle's twist and skew, as a share of its sides.
static const double ROUNDING = 1e-13;
enum { MOST_STEPS = 40, MOST_HALVINGS = 12, MERIDIANS = 16 };

static cb_vec3 net_point(const cb_surface *surface, int axis, int along, int across) {
    int width = surface->basis[0].count;
    cb_vec4 point = surface->points[axis ? across + along * width : along + across * width];
    return surface->rational ? cb_unweighted(point) : (cb_vec3){point.x, point.y, point.z};
}

static double row_length(const cb_surface *surface, int axis, int across) {
    double length = 0;
    cb_vec3 last = net_point(surface, axis, 0, across);
    for (int i = 1; i < surface->basis[axis].count; i++) {
        cb_vec3 next = net_point(surface, axis, i, across);
        length += cb_distance(last, next);
        last = next;
    }
    return length;
}

static bool row_is_point(const cb_surface *surface, int axis, int across, double tolerance) {
    for (int i = 1; i < surface->basis[axis].count; i++)
        if (cb_distance(net_point(surface, axis, 0, across), net_point(surface, axis, i, across)) > tolerance)
            return false;
    return true;
}

static bool ends_meet(const cb_surface *surface, int axis, double tolerance) {
    const cb_basis *along = &surface->basis[axis], *across = &surface->basis[!axis];
    if (cb_distance(net_point(surface, axis, 0, 0), net_point(surface, axis, along->count - 1, 0)) > tolerance)
        return false;
    for (int i = 0; i < 2 * across->count - 1; i++) {
        double at = (cb_basis_anchor(across, i / 2) + cb_basis_anchor(across, (i + 1) / 2)) / 2;
        cb_vec3 start = cb_surface_point(surface, cb_on_axis2(axis, cb_basis_start(along), at));
        if (cb_distance(start, cb_surface_point(surface, cb_on_axis2(axis, cb_basis_end(along), at))) > tolerance)
            return false;
    }
    return true;
}

void cb_carrier_find_poles(cb_carrier *carrier, double tolerance) {
    for (int axis = 0; axis < 2; axis++) {
        double slack = cb_min(tolerance, NEGLIGIBLE_SHARE * cb_at2(carrier->width, axis));
        carrier->pole[!axis][0] = row_is_point(carrier->surface, axis, 0, slack);
        carrier->pole[!axis][1] = row_is_point(carrier->surface, axis, carrier->surface->basis[!axis].count - 1, slack);
    }
}

static void find_rectangle(cb_carrier *carrier) {
    const cb_surface *surface = carrier->surface;
    if (surface->basis[0].count != 2 || surface->basis[1].count != 2 || surface->rational) return;
    cb_vec3 corner = net_point(surface, 0, 0, 0), far = net_point(surface, 0, 1, 1);
    cb_vec3 u = cb_sub(net_point(surface, 0, 1, 0), corner), v = cb_sub(net_point(surface, 0, 0, 1), corner);
    double area = cb_length(u) * cb_length(v), noise = ROUNDING * (cb_length(corner) + cb_length(far));
    if (!(area > 0) || cb_distance(cb_add(corner, cb_add(u, v)), far) > noise ||
        fabs(cb_dot(u, v)) > noise * (cb_length(u) + cb_length(v)))
        return;
    carrier->flat = true;
    carrier->corner = corner;
    carrier->du = cb_scale(u, 1 / (carrier->high.x - carrier->low.x));
    carrier->dv = cb_scale(v, 1 / (carrier->high.y - carrier->low.y));
}

cb_carrier cb_carrier_new(const cb_surface *surface, double tolerance) {
    cb_carrier carrier = {.surface = surface, .low = cb_surface_low(surface), .high = cb_surface_high(surface)};
    double period[2] = {0, 0}, width[2] = {0, 0};
    for (int axis = 0; axis < 2; axis++) {
        for (int row = 0; row < surface->basis[!axis].count; row++)
            width[axis] = cb_max(width[axis], row_length(surface, axis, row));
        if (width[axis] > tolerance && ends_meet(surface, axis, cb_min(tolerance, NEGLIGIBLE_SHARE * width[axis])))
            period[axis] = cb_at2(carrier.high, axis) - cb_at2(carrier.low, axis);
    }
    carrier.width = (cb_vec2){width[0], width[1]};
    carrier.period = (cb_vec2){period[0], period[1]};
    cb_carrier_find_poles(&carrier, tolerance);
    find_rectangle(&carrier);
    return carrier;
}

cb_carrier cb_carrier_moved(const cb_carrier *carrier, const cb_surface *surface, cb_affine map) {
    cb_carrier moved = *carrier;
    moved.surface = surface;
    moved.corner = cb_map_point(map, carrier->corner);
    moved.du = cb_map_direction(map, carrier->du);
    moved.dv = cb_map_direction(map, carrier->dv);
    return moved;
}

cb_carrier cb_carrier_restrict(cb_arena *arena, const cb_carrier *carrier, int axis, double from, double to) {
    cb_carrier part = *carrier;
    part.surface = cb_surface_restrict(arena, carrier->surface, axis, from, to);
    part.low = cb_surface_low(part.surface);
    part.high = cb_surface_high(part.surface);
    part.period = cb_on_axis2(axis, 0, cb_at2(carrier->period, !axis));
    part.pole[axis][0] &= from == cb_at2(carrier->low, axis);
    part.pole[axis][1] &= to == cb_at2(carrier->high, axis);
    part.corner = net_point(part.surface, 0, 0, 0);
    return part;
}

static double wrap(double x, double low, double high, double period) {
    if (period > 0 && (x < low || x > high)) x -= period * floor((x - low) / period);
    return cb_clamp(x, low, high);
}

cb_vec2 cb_carrier_wrap(const cb_carrier *carrier, cb_vec2 uv) {
    return (cb_vec2){wrap(uv.x, carrier->low.x, carrier->high.x, carrier->period.x),
                     wrap(uv.y, carrier->low.y, carrier->high.y, carrier->period.y)};
}

cb_vec2 cb_carrier_unwrap(const cb_carrier *carrier, cb_vec2 uv, cb_vec2 near) {
    if (carrier->period.x > 0) uv.x += carrier->period.x * round((near.x - uv.x) / carrier->period.x);
    if (carrier->period.y > 0) uv.y += carrier->period.y * round((near.y - uv.y) / carrier->period.y);
    return uv;
}

cb_vec3 cb_carrier_point(const cb_carrier *carrier, cb_vec2 uv) {
    uv = cb_carrier_wrap(carrier, uv);
    if (!carrier->flat) return cb_surface_point(carrier->surface, uv);
    uv = cb_sub2(uv, carrier->low);
    return cb_add_scaled(cb_add_scaled(carrier->corner, carrier->du, uv.x), carrier->dv, uv.y);
}

cb_surface_jet cb_carrier_evaluate(const cb_carrier *carrier, cb_vec2 uv, int derivatives) {
    if (carrier->flat) return (cb_surface_jet){cb_carrier_point(carrier, uv), carrier->du, .dv = carrier->dv};
    return cb_surface_evaluate(carrier->surface, cb_carrier_wrap(carrier, uv), derivatives);
}

static bool is_regular(const cb_carrier *carrier, const cb_surface_jet *jet, cb_vec3 normal) {
    cb_vec2 size = cb_sub2(carrier->high, carrier->low);
    double squares = cb_dot(jet->du, jet->du) * size.x * size.x + cb_dot(jet->dv, jet->dv) * size.y * size.y;
    return cb_length(normal) * size.x * size.y > INWARD_STEP * squares;
}

cb_vec3 cb_carrier_frame(const cb_carrier *carrier, cb_vec2 uv, cb_vec3 *normal) {
    uv = cb_carrier_wrap(carrier, uv);
    cb_surface_jet jet = cb_carrier_evaluate(carrier, uv, 1);
    *normal = cb_cross(jet.du, jet.dv);
    if (!is_regular(carrier, &jet, *normal)) {
        cb_vec2 inside = cb_mix2(uv, cb_mix2(carrier->low, carrier->high, 0.5), 100 * INWARD_STEP);
        cb_surface_jet nearby = cb_surface_evaluate(carrier->surface, inside, 1);
        cb_vec3 other = cb_cross(nearby.du, nearby.dv);
        // A strip that is thin everywhere keeps its own normal.
        if (cb_length(other) > 2 * cb_length(*normal)) *normal = other;
    }
    *normal = cb_unit(*normal);
    return jet.point;
}

cb_vec3 cb_carrier_normal(const cb_carrier *carrier, cb_vec2 uv) {
    cb_vec3 normal;
    cb_carrier_frame(carrier, uv, &normal);
    return normal;
}

cb_vec2 cb_carrier_side_middle(const cb_carrier *carrier, int axis, int end) {
    cb_vec2 middle = cb_mix2(carrier->low, carrier->high, 0.5);
    return cb_on_axis2(axis, cb_at2(end ? carrier->high : carrier->low, axis), cb_at2(middle, !axis));
}

cb_vec3 cb_carrier_side_point(const cb_carrier *carrier, int axis, int end) {
    return cb_carrier_point(carrier, cb_carrier_side_middle(carrier, axis, end));
}

typedef struct descent {
    const cb_carrier *carrier;
    cb_vec3 target;
    cb_vec2 uv;
    cb_surface_jet jet;
    double distance;
} descent;

static cb_vec2 keep_inside(const cb_carrier *carrier, cb_vec2 uv) {
    if (carrier->period.x == 0) uv.x = cb_clamp(uv.x, carrier->low.x, carrier->high.x);
    if (carrier->period.y == 0) uv.y = cb_clamp(uv.y, carrier->low.y, carrier->high.y);
    return uv;
}

static bool move_if_nearer(descent *state, cb_vec2 uv) {
    uv = keep_inside(state->carrier, uv);
    cb_surface_jet jet = cb_carrier_evaluate(state->carrier, uv, 1);
    double distance = cb_distance(jet.point, state->target);
    if (!(distance < state->distance)) return false;
    state->uv = uv;
    state->jet = jet;
    state->distance = distance;
    return true;
}

// The part of a step along one axis, as a share of the domain, that stays inside.
static double allowed_step(const descent *state, int axis, double step) {
    const cb_carrier *carrier = state->carrier;
    if (cb_at2(carrier->period, axis) > 0) return step;
    double at = cb_at2(state->uv, axis), low = cb_at2(carrier->low, axis), high = cb_at2(carrier->high, axis);
    return cb_clamp(step, (low - at) / (high - low), (high - at) / (high - low));
}

// Gauss-Newton within the domain. If the free step leaves it, the best one ends on a side that it crossed.
static cb_vec2 newton_step(const descent *state) {
    cb_vec2 size = cb_sub2(state->carrier->high, state->carrier->low);
    cb_vec3 du = cb_scale(state->jet.du, size.x), dv = cb_scale(state->jet.dv, size.y);
    cb_vec3 miss = cb_sub(state->target, state->jet.point);
    double uu = cb_dot(du, du), uv = cb_dot(du, dv), vv = cb_dot(dv, dv), damping = 1e-14 * (uu + vv);
    if (!(damping > 0)) return (cb_vec2){0, 0};
    cb_vec2 squares = {uu + damping, vv + damping}, pull = {cb_dot(du, miss), cb_dot(dv, miss)};
    double determinant = squares.x * squares.y - uv * uv, least = INFINITY;
    const cb_vec2 free = {(squares.y * pull.x - uv * pull.y) / determinant,
                          (squares.x * pull.y - uv * pull.x) / determinant};
    cb_vec2 step = free;
    for (int axis = 0; axis < 2; axis++) {
        double held = allowed_step(state, axis, cb_at2(free, axis));
        if (held == cb_at2(free, axis)) continue;
        cb_vec2 other = cb_on_axis2(
            axis, held, allowed_step(state, !axis, (cb_at2(pull, !axis) - uv * held) / cb_at2(squares, !axis)));
        double left = cb_distance(cb_add_scaled(cb_scale(du, other.x), dv, other.y), miss);
        if (left < least) step = other;
        least = cb_min(least, left);
    }
    double longest = cb_max(fabs(step.x), fabs(step.y)), scale = longest > LONGEST_STEP ? LONGEST_STEP / longest : 1;
    return (cb_vec2){step.x * size.x * scale, step.y * size.y * scale};
}

static bool step_down(descent *state, double precision) {
    cb_vec2 step = newton_step(state);
    double length = cb_length(cb_add_scaled(cb_scale(state->jet.du, step.x), state->jet.dv, step.y));
    for (int halving = 0; halving < MOST_HALVINGS && length > precision; halving++) {
        if (move_if_nearer(state, cb_add2(state->uv, step))) return true;
        step = cb_scale2(step, 0.5);
        length /= 2;
    }
    return false;
}

// On a pole, or another side where a derivative vanishes, the gradient shows no way down. So look around.
// A gain below the precision does not count, or (u,v) would wander where a whole span is one point.
static bool leave_singular_side(descent *state, double precision) {
    const cb_carrier *carrier = state->carrier;
    if (is_regular(carrier, &state->jet, cb_cross(state->jet.du, state->jet.dv))) return false;
    cb_vec2 from = state->uv, size = cb_sub2(carrier->high, carrier->low),
            middle = cb_mix2(carrier->low, carrier->high, 0.5);
    int axis = cb_length(state->jet.du) * size.x < cb_length(state->jet.dv) * size.y; // across the shorter direction
    bool pole = carrier->pole[axis][cb_at2(from, axis) > cb_at2(middle, axis)], moved = false;
    double distance = state->distance;
    state->distance -= precision;
    for (int halving = 0; halving < MOST_HALVINGS && !moved; halving++) {
        double share = ldexp(1, -3 - halving);
        cb_vec2 inward = cb_mix2(from, cb_carrier_unwrap(carrier, middle, from), share);
        if (!pole) moved = move_if_nearer(state, cb_on_axis2(axis, cb_at2(from, axis), cb_at2(inward, !axis)));
        for (int i = 0; pole && i <= MERIDIANS; i++) {
            double across = cb_at2(cb_mix2(carrier->low, carrier->high, (double)i / MERIDIANS), !axis);
            moved |= move_if_nearer(state,
                                    cb_carrier_unwrap(carrier, cb_on_axis2(axis, cb_at2(inward, axis), across), from));
        }
    }
    if (!moved) state->distance = distance;
    return moved;
}

cb_vec3 cb_carrier_project(const cb_carrier *carrier, cb_vec3 point, double precision, cb_vec2 *uv) {
    if (carrier->flat) {
        cb_vec3 offset = cb_sub(point, carrier->corner);
        *uv = keep_inside(carrier,
                          (cb_vec2){carrier->low.x + cb_dot(offset, carrier->du) / cb_dot(carrier->du, carrier->du),
                                    carrier->low.y + cb_dot(offset, carrier->dv) / cb_dot(carrier->dv, carrier->dv)});
        return cb_carrier_point(carrier, *uv);
    }
    descent state = {.carrier = carrier, .target = point, .uv = keep_inside(carrier, *uv)};
    state.jet = cb_carrier_evaluate(carrier, state.uv, 1);
    state.distance = cb_distance(state.jet.point, point);
    for (int step = 0; step < MOST_STEPS && state.distance > precision; step++)
        if (!step_down(&state, precision) && !leave_singular_side(&state, precision)) break;
    *uv = state.uv;
    return state.jet.point;
}
