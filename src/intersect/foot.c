#include "intersect/foot.h"

#include "nurbs/kernel.h"

// The surface is evaluated no nearer to a pole than this share of the domain, where curvature would be mere rounding.
static const double POLE_GUARD = 1e-5;
// A derivative this small against the other, both over the whole domain, has vanished.
static const double VANISHED = 1e-12;
// A step longer than this share of the way to a pole goes round it.
static const double POLAR_SHARE = 0.2;
// A longer step, as a share of a period, could land on the far side.
static const double LONGEST_TURN = 0.2;
enum { MOST_STEPS = 30 };

static bool is_closed(const cb_carrier *carrier, int axis) {
    return cb_at2(carrier->period, axis) > 0;
}

static double clamped(const cb_carrier *carrier, int axis, double value, double guard) {
    if (is_closed(carrier, axis)) return value;
    double low = cb_at2(carrier->low, axis), high = cb_at2(carrier->high, axis), margin = guard * (high - low);
    return cb_clamp(value, low + carrier->pole[axis][0] * margin, high - carrier->pole[axis][1] * margin);
}

static cb_vec2 guarded(const cb_carrier *carrier, cb_vec2 uv) {
    return (cb_vec2){clamped(carrier, 0, uv.x, POLE_GUARD), clamped(carrier, 1, uv.y, POLE_GUARD)};
}

static bool take_shape(const cb_carrier *carrier, const cb_surface_jet *jet, cb_foot *foot) {
    cb_vec3 normal = cb_cross(jet->du, jet->dv);
    cb_vec2 size = cb_sub2(carrier->high, carrier->low);
    double area = cb_length(normal);
    double squares = cb_dot(jet->du, jet->du) * size.x * size.x + cb_dot(jet->dv, jet->dv) * size.y * size.y;
    if (!(area * size.x * size.y > VANISHED * squares)) return false;
    foot->point = jet->point;
    foot->normal = normal = cb_scale(normal, 1 / area);
    foot->tangents[0] = jet->du;
    foot->tangents[1] = jet->dv;
    foot->duals[0] = cb_scale(cb_cross(jet->dv, normal), 1 / area);
    foot->duals[1] = cb_scale(cb_cross(normal, jet->du), 1 / area);
    foot->second[0] = cb_dot(jet->duu, normal);
    foot->second[1] = cb_dot(jet->duv, normal);
    foot->second[2] = cb_dot(jet->dvv, normal);
    return true;
}

// Evaluates at `uv`, or as near to it as the surface has a normal. That place becomes the foot's.
static bool evaluate(const cb_carrier *carrier, cb_vec2 uv, cb_surface_jet *jet, cb_foot *foot) {
    foot->uv = guarded(carrier, uv);
    for (int attempt = 0; attempt < 3; attempt++) {
        *jet = cb_carrier_evaluate(carrier, foot->uv, 2);
        if (take_shape(carrier, jet, foot)) return true;
        cb_vec2 middle = cb_carrier_unwrap(carrier, cb_mix2(carrier->low, carrier->high, 0.47), foot->uv);
        foot->uv = cb_mix2(foot->uv, middle, POLE_GUARD * (1 + 30 * attempt));
    }
    foot->point = jet->point;
    return false;
}

static cb_vec3 in_space(const cb_foot *foot, cb_vec2 step) {
    return cb_add_scaled(cb_scale(foot->tangents[0], step.x), foot->tangents[1], step.y);
}

// Newton's step towards the foot of `target`; that of Gauss where the target is near a centre of curvature.
static cb_vec2 free_step(const cb_foot *foot, cb_vec3 target) {
    cb_vec3 miss = cb_sub(target, foot->point);
    cb_vec2 step = {cb_dot(miss, foot->duals[0]), cb_dot(miss, foot->duals[1])};
    double height = cb_dot(miss, foot->normal), across = cb_dot(foot->duals[0], foot->duals[1]);
    double uu = cb_dot(foot->duals[0], foot->duals[0]), vv = cb_dot(foot->duals[1], foot->duals[1]);
    const double *second = foot->second;
    double a = 1 - height * (uu * second[0] + across * second[1]), b = -height * (uu * second[1] + across * second[2]);
    double c = -height * (across * second[0] + vv * second[1]), d = 1 - height * (across * second[1] + vv * second[2]);
    double determinant = a * d - b * c;
    if (!(determinant > 0.05 && a + d > 0)) return step;
    return (cb_vec2){(d * step.x - b * step.y) / determinant, (a * step.y - c * step.x) / determinant};
}

// The nearest place in the domain to the end of `step`, in the metric of the tangent plane.
static cb_vec2 step_within_rims(const cb_carrier *carrier, const cb_foot *foot, cb_vec2 step) {
    double wanted[2] = {foot->uv.x + step.x, foot->uv.y + step.y}, next[2] = {wanted[0], wanted[1]};
    for (int round = 0; round < 3; round++) {
        int axis = round % 2;
        double kept = clamped(carrier, axis, next[axis], 0);
        if (kept == next[axis]) continue;
        next[axis] = kept;
        if (round == 2) break;
        cb_vec3 other = foot->tangents[!axis];
        next[!axis] =
            wanted[!axis] + (wanted[axis] - kept) * cb_dot(foot->tangents[axis], other) / cb_dot(other, other);
    }
    return (cb_vec2){next[0], clamped(carrier, 1, next[1], 0)};
}

static double excess(const cb_carrier *carrier, int axis, double value) {
    return fabs(value - clamped(carrier, axis, value, 0));
}

// Near a pole the parameters are polar coordinates, and a straight step must be converted to them.
static bool step_round_pole(const cb_carrier *carrier, const cb_foot *foot, cb_vec2 step, int axis, int end,
                            double precision, cb_vec2 *next) {
    double pole = cb_at2(end ? carrier->high : carrier->low, axis), sign = end ? -1 : 1;
    double radius = sign * (cb_at2(foot->uv, axis) - pole), speed = cb_length(foot->tangents[axis]);
    if (radius > (cb_at2(carrier->high, axis) - cb_at2(carrier->low, axis)) / 4) return false;
    double sideways = cb_length(foot->tangents[!axis]) / speed, angle = cb_at2(foot->uv, !axis);
    cb_vec2 flat = {radius + sign * cb_at2(step, axis), sideways * cb_at2(step, !axis)};
    if (cb_distance2(flat, (cb_vec2){radius, 0}) < POLAR_SHARE * radius) return false;
    if (cb_length2(flat) * speed > precision) {
        double per_radian = radius / sideways, turned = angle + per_radian * atan2(flat.y, flat.x);
        double other_way = turned - copysign(2 * CB_PI * per_radian, flat.y);
        if (excess(carrier, !axis, other_way) < excess(carrier, !axis, turned)) turned = other_way;
        double kept = clamped(carrier, !axis, turned, 0);
        if (kept != turned && kept == angle) return false;
        angle = kept;
    }
    *next = cb_on_axis2(axis, clamped(carrier, axis, pole + sign * cb_length2(flat), 0), angle);
    return true;
}

static cb_vec2 next_place(const cb_carrier *carrier, const cb_foot *foot, cb_vec2 step, double precision) {
    cb_vec2 next;
    for (int side = 0; side < 4; side++)
        if (carrier->pole[side / 2][side % 2] &&
            step_round_pole(carrier, foot, step, side / 2, side % 2, precision, &next))
            return next;
    for (int axis = 0; axis < 2; axis++) {
        double longest = LONGEST_TURN * cb_at2(carrier->period, axis), length = fabs(cb_at2(step, axis));
        if (longest > 0 && length > longest) step = cb_scale2(step, longest / length);
    }
    return step_within_rims(carrier, foot, step);
}

static void measure_depth(const cb_carrier *carrier, cb_vec2 step, cb_vec2 next, cb_foot *foot) {
    foot->depth = INFINITY;
    bool on_rim = false;
    for (int axis = 0; axis < 2; axis++) {
        if (is_closed(carrier, axis)) continue;
        double spacing = 1 / cb_length(foot->duals[axis]), value = cb_at2(foot->uv, axis) + cb_at2(step, axis);
        for (int end = 0; end < 2; end++) {
            if (carrier->pole[axis][end]) continue;
            double rim = cb_at2(end ? carrier->high : carrier->low, axis), depth = (value - rim) * spacing;
            on_rim |= cb_at2(next, axis) == rim;
            if ((end ? -depth : depth) >= foot->depth) continue;
            foot->depth = end ? -depth : depth;
            foot->inward = cb_scale(foot->duals[axis], end ? -spacing : spacing);
        }
    }
    if (!on_rim) return;
    // Past a corner or a pole, the way back is longer than any one rim says.
    cb_vec3 back = in_space(foot, cb_sub2(cb_sub2(next, foot->uv), step));
    double distance = cb_length(back);
    double noise = VANISHED * cb_length(in_space(foot, cb_sub2(carrier->high, carrier->low)));
    if (distance > noise && -distance < 1.01 * foot->depth - noise) {
        foot->depth = -distance;
        foot->inward = cb_scale(back, 1 / distance);
    }
}

// Moves along the paraboloid by `step`, and calls that place `next`.
static void settle(const cb_carrier *carrier, cb_vec2 step, cb_vec2 next, cb_foot *foot) {
    measure_depth(carrier, step, next, foot);
    cb_vec3 along = in_space(foot, step), tilt = cb_foot_shape(foot, along);
    foot->point = cb_add_scaled(cb_add(foot->point, along), foot->normal, cb_dot(tilt, along) / 2);
    foot->normal = cb_unit(cb_sub(foot->normal, tilt));
    foot->uv = next;
}

cb_foot cb_foot_at(const cb_carrier *carrier, cb_vec2 uv) {
    cb_foot foot = {0};
    cb_surface_jet jet;
    if (evaluate(carrier, uv, &jet, &foot)) settle(carrier, cb_sub2(uv, foot.uv), uv, &foot);
    return foot;
}

static bool in_one_span(const cb_carrier *carrier, cb_vec2 from, cb_vec2 step) {
    from = cb_carrier_wrap(carrier, from);
    for (int axis = 0; axis < 2; axis++) {
        const cb_basis *basis = &carrier->surface->basis[axis];
        const double *knots = basis->knots + cb_find_span(basis, cb_at2(from, axis));
        double to = cb_at2(from, axis) + cb_at2(step, axis);
        if ((to < knots[0] || to > knots[1]) && fabs(cb_at2(step, axis)) > 1e-11 * (knots[1] - knots[0])) return false;
    }
    return true;
}

bool cb_foot_move(const cb_carrier *carrier, cb_vec3 target, double precision, cb_foot *foot) {
    cb_vec2 uv = foot->uv;
    if (cb_dot(foot->normal, foot->normal) > 0 && foot->depth >= -precision && cb_foot_pole(carrier, foot, 0) < 0)
        uv = next_place(carrier, foot, free_step(foot, target), precision);
    for (int count = 1;; count++) {
        cb_surface_jet jet;
        if (!evaluate(carrier, uv, &jet, foot)) return false;
        cb_vec2 step = free_step(foot, target), next = next_place(carrier, foot, step, precision);
        cb_vec2 move = cb_sub2(guarded(carrier, next), foot->uv);
        cb_vec3 bend = cb_add_scaled(cb_scale(jet.duu, move.x * move.x), jet.duv, 2 * move.x * move.y);
        double error = cb_length(cb_add_scaled(bend, jet.dvv, move.y * move.y));
        double length = cb_length(in_space(foot, move));
        bool settled = length <= precision || (error <= precision && in_one_span(carrier, foot->uv, move));
        if (settled || count == MOST_STEPS) {
            settle(carrier, step, next, foot);
            return settled;
        }
        // A step that bends by more than its length is no longer a Newton step. Late steps break cycles.
        double share = count > MOST_STEPS / 3 ? 0.5 : 1;
        bool polar = cb_foot_pole(carrier, foot, 4 * cb_length(in_space(foot, step))) >= 0;
        uv = cb_mix2(foot->uv, next, error > length && !polar ? share * sqrt(length / error) : share);
    }
}

int cb_foot_pole(const cb_carrier *carrier, const cb_foot *foot, double distance) {
    for (int side = 0; side < 4; side++) {
        int axis = side / 2;
        if (!carrier->pole[axis][side % 2]) continue;
        double radius = fabs(cb_at2(foot->uv, axis) - cb_at2(side % 2 ? carrier->high : carrier->low, axis));
        if (radius * cb_length(foot->tangents[axis]) <= distance) return axis;
    }
    return -1;
}
