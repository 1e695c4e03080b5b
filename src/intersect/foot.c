#include "intersect/foot.h"

#include "nurbs/kernel.h"

#include <float.h>

// The surface is evaluated no nearer to a pole than this share of the domain, where curvature would be mere rounding.
static const double POLE_GUARD = 1e-5;
// A derivative this small against the other, both over the whole domain, has vanished.
static const double VANISHED = 1e-12;
// A step longer than this share of the way to a pole goes round it.
static const double POLAR_SHARE = 0.2;
// A longer step, as a share of a period, could land on the far side.
static const double LONGEST_TURN = 0.2;
// A target that is clear of the surface needs its foot only to this share of its height.
static const double HEIGHT_SHARE = 1e-3;
// Over this share of the domain, the third derivatives are of no account.
static const double LONGEST_SLIDE = 1e-5;
enum { MOST_STEPS = 30 };

CB_KERNEL bool is_closed(const cb_carrier *carrier, int axis) {
    return cb_at2(carrier->period, axis) > 0;
}

CB_KERNEL double clamped(const cb_carrier *carrier, int axis, double value, double guard) {
    if (is_closed(carrier, axis)) return value;
    double low = cb_at2(carrier->low, axis), high = cb_at2(carrier->high, axis), margin = guard * (high - low);
    return cb_clamp(value, low + carrier->pole[axis][0] * margin, high - carrier->pole[axis][1] * margin);
}

CB_KERNEL cb_vec2 guarded(const cb_carrier *carrier, cb_vec2 uv) {
    return (cb_vec2){clamped(carrier, 0, uv.x, POLE_GUARD), clamped(carrier, 1, uv.y, POLE_GUARD)};
}

CB_KERNEL double length_bound(cb_vec3 a) {
    return fabs(a.x) + fabs(a.y) + fabs(a.z);
}

CB_KERNEL bool take_shape(const cb_carrier *carrier, const cb_surface_jet *jet, cb_foot *foot) {
    cb_vec3 across = cb_cross(jet->du, jet->dv);
    cb_vec2 size = cb_sub2(carrier->high, carrier->low);
    double square = cb_dot(across, across), area = sqrt(square), inverse = 1 / square;
    double uu = cb_dot(jet->du, jet->du), vv = cb_dot(jet->dv, jet->dv);
    if (!(area * size.x * size.y > VANISHED * (uu * size.x * size.x + vv * size.y * size.y))) return false;
    cb_vec3 normal = cb_scale(across, area * inverse);
    foot->point = jet->point;
    foot->normal = normal;
    foot->tangents[0] = jet->du;
    foot->tangents[1] = jet->dv;
    foot->duals[0] = cb_scale(cb_cross(jet->dv, across), inverse);
    foot->duals[1] = cb_scale(cb_cross(across, jet->du), inverse);
    foot->second[0] = cb_dot(jet->duu, normal);
    foot->second[1] = cb_dot(jet->duv, normal);
    foot->second[2] = cb_dot(jet->dvv, normal);
    foot->origin = foot->uv;
    foot->spacings[0] = is_closed(carrier, 0) ? 0 : sqrt(square / vv);
    foot->spacings[1] = is_closed(carrier, 1) ? 0 : sqrt(square / uu);
    foot->warps[0] = length_bound(jet->duu);
    foot->warps[1] = length_bound(jet->duv);
    foot->warps[2] = length_bound(jet->dvv);
    return true;
}

CB_KERNEL bool in_domain(const cb_carrier *carrier, cb_vec2 uv) {
    return uv.x >= carrier->low.x && uv.x <= carrier->high.x && uv.y >= carrier->low.y && uv.y <= carrier->high.y;
}

CB_KERNEL cb_vec2 wrapped(const cb_carrier *carrier, cb_vec2 uv) {
    return in_domain(carrier, uv) ? uv : cb_carrier_wrap(carrier, uv);
}

// Evaluates at `uv`, or as near to it as the surface has a normal. That place becomes the foot's.
CB_KERNEL bool evaluate(const cb_carrier *carrier, cb_vec2 uv, cb_foot *foot) {
    foot->uv = guarded(carrier, uv);
    for (int attempt = 0; attempt < 3; attempt++) {
        cb_surface_jet jet = cb_surface_evaluate(carrier->surface, wrapped(carrier, foot->uv), 2);
        if (take_shape(carrier, &jet, foot)) return true;
        foot->point = jet.point;
        cb_vec2 middle = cb_carrier_unwrap(carrier, cb_mix2(carrier->low, carrier->high, 0.47), foot->uv);
        foot->uv = cb_mix2(foot->uv, middle, POLE_GUARD * (1 + 30 * attempt));
    }
    return false;
}

// Newton's step towards the foot of `target`; that of Gauss where the target is near a centre of curvature.
CB_KERNEL cb_vec2 free_step(const cb_foot *foot, cb_vec3 target) {
    cb_vec3 miss = cb_sub(target, foot->point);
    cb_vec2 step = cb_foot_step(foot, miss);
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

static cb_vec2 place_by_detour(const cb_carrier *carrier, const cb_foot *foot, cb_vec2 step, double precision) {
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

// Whether the step ends in the domain, and needs no detour round a pole or a closed axis.
CB_KERNEL bool is_plain(const cb_carrier *carrier, const cb_foot *foot, cb_vec2 step, int axis) {
    double from = cb_at2(foot->uv, axis), along = cb_at2(step, axis), aside = cb_at2(step, !axis);
    double low = cb_at2(carrier->low, axis), high = cb_at2(carrier->high, axis);
    if (is_closed(carrier, axis)) return fabs(along) <= LONGEST_TURN * cb_at2(carrier->period, axis);
    if (!(from + along >= low && from + along <= high)) return false;
    if (!carrier->pole[axis][0] && !carrier->pole[axis][1]) return true;
    double radius =
        cb_min(carrier->pole[axis][0] ? from - low : INFINITY, carrier->pole[axis][1] ? high - from : INFINITY);
    const cb_vec3 *tangents = foot->tangents;
    return aside * aside * cb_dot(tangents[!axis], tangents[!axis]) <
           (POLAR_SHARE * POLAR_SHARE * radius * radius - along * along) * cb_dot(tangents[axis], tangents[axis]);
}

CB_KERNEL cb_vec2 next_place(const cb_carrier *carrier, const cb_foot *foot, cb_vec2 step, double precision) {
    if (is_plain(carrier, foot, step, 0) && is_plain(carrier, foot, step, 1)) return cb_add2(foot->uv, step);
    return place_by_detour(carrier, foot, step, precision);
}

CB_KERNEL void measure_depth(const cb_carrier *carrier, cb_vec2 step, cb_vec2 next, cb_foot *foot) {
    foot->depth = INFINITY;
    bool on_rim = false;
    CB_UNROLL
    for (int axis = 0; axis < 2; axis++) {
        if (is_closed(carrier, axis)) continue;
        double spacing = foot->spacings[axis], value = cb_at2(foot->uv, axis) + cb_at2(step, axis);
        CB_UNROLL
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
    cb_vec3 back = cb_foot_way(foot, cb_sub2(cb_sub2(next, foot->uv), step));
    double distance = cb_length(back);
    double noise = VANISHED * cb_length(cb_foot_way(foot, cb_sub2(carrier->high, carrier->low)));
    if (distance > noise && -distance < 1.01 * foot->depth - noise) {
        foot->depth = -distance;
        foot->inward = cb_scale(back, 1 / distance);
    }
}

// Moves along the paraboloid by `step`, and calls that place `next`.
static void settle(const cb_carrier *carrier, cb_vec2 step, cb_vec2 next, cb_foot *foot) {
    measure_depth(carrier, step, next, foot);
    cb_vec3 along = cb_foot_way(foot, step), tilt = cb_foot_shape(foot, along);
    foot->point = cb_add_scaled(cb_add(foot->point, along), foot->normal, cb_dot(tilt, along) / 2);
    cb_vec3 normal = cb_sub(foot->normal, tilt);
    double growth = cb_dot(normal, normal) - 1;
    foot->normal = cb_scale(normal, growth * growth < DBL_EPSILON ? 1 - growth / 2 : 1 / sqrt(1 + growth));
    foot->uv = next;
}

cb_foot cb_foot_at(const cb_carrier *carrier, cb_vec2 uv) {
    cb_foot foot = {0};
    if (evaluate(carrier, uv, &foot)) settle(carrier, cb_sub2(uv, foot.uv), uv, &foot);
    return foot;
}

CB_KERNEL bool in_one_span(const cb_carrier *carrier, cb_vec2 from, cb_vec2 step) {
    from = wrapped(carrier, from);
    CB_UNROLL
    for (int axis = 0; axis < 2; axis++) {
        const cb_basis *basis = &carrier->surface->basis[axis];
        const double *knots = basis->knots + cb_find_span(basis, cb_at2(from, axis));
        double to = cb_at2(from, axis) + cb_at2(step, axis);
        if ((to < knots[0] || to > knots[1]) && fabs(cb_at2(step, axis)) > 1e-11 * (knots[1] - knots[0])) return false;
    }
    return true;
}

// Bounds what the tangents leave out over a step from where the surface was evaluated.
CB_KERNEL double error_of_step(const cb_foot *foot, cb_vec2 step) {
    return foot->warps[0] * step.x * step.x + 2 * foot->warps[1] * fabs(step.x * step.y) +
           foot->warps[2] * step.y * step.y;
}

// Newton's method, from `uv`.
CB_WIDE static bool descend(const cb_carrier *carrier, cb_vec3 target, double precision, cb_vec2 uv, cb_foot *foot) {
    for (int count = 1;; count++) {
        if (!evaluate(carrier, uv, foot)) return false;
        cb_vec2 step = free_step(foot, target), next = next_place(carrier, foot, step, precision);
        cb_vec2 move = cb_sub2(guarded(carrier, next), foot->uv);
        double error = error_of_step(foot, move), length = cb_length(cb_foot_way(foot, move));
        double enough = precision + HEIGHT_SHARE * fabs(cb_dot(cb_sub(target, foot->point), foot->normal));
        foot->error = error < length && error <= enough && in_one_span(carrier, foot->uv, move) ? error : length;
        if (foot->error <= enough || count == MOST_STEPS) {
            settle(carrier, step, next, foot);
            return foot->error <= enough;
        }
        // A step that bends by more than its length is no longer a Newton step. Late steps break cycles.
        double share = count > MOST_STEPS / 3 ? 0.5 : 1;
        if (error > length && cb_foot_pole(carrier, foot, 4 * cb_length(cb_foot_way(foot, step))) < 0)
            share *= sqrt(length / error);
        uv = cb_mix2(foot->uv, next, share);
    }
}

CB_KERNEL bool is_bilinear(const cb_surface *surface) {
    return surface->basis[0].count == 2 && surface->basis[1].count == 2 && !surface->rational;
}

CB_KERNEL bool move(const cb_carrier *carrier, cb_vec3 target, double precision, bool may_slide, cb_foot *foot) {
    if (!(cb_dot(foot->normal, foot->normal) > 0 && foot->depth >= -precision))
        return descend(carrier, target, precision, foot->uv, foot);
    cb_vec2 step = free_step(foot, target), next = cb_add2(foot->uv, step);
    if (!is_plain(carrier, foot, step, 0) || !is_plain(carrier, foot, step, 1)) {
        next = cb_foot_pole(carrier, foot, 0) < 0 ? place_by_detour(carrier, foot, step, precision) : foot->uv;
    } else if (may_slide && foot->depth >= 0 && foot->error <= precision) {
        cb_vec2 drift = cb_sub2(next, foot->origin);
        double error = error_of_step(foot, (cb_vec2){fabs(step.x) + fabs(foot->uv.x - foot->origin.x),
                                                     fabs(step.y) + fabs(foot->uv.y - foot->origin.y)});
        // The second derivatives may vanish here and not further on.
        bool near =
            is_bilinear(carrier->surface) || (fabs(drift.x) < LONGEST_SLIDE * (carrier->high.x - carrier->low.x) &&
                                              fabs(drift.y) < LONGEST_SLIDE * (carrier->high.y - carrier->low.y) &&
                                              in_one_span(carrier, foot->origin, drift));
        if (near && error <= precision) {
            foot->error = cb_max(foot->error, error);
            settle(carrier, step, next, foot);
            return true;
        }
    }
    return descend(carrier, target, precision, next, foot);
}

bool cb_foot_move(const cb_carrier *carrier, cb_vec3 target, double precision, cb_foot *foot) {
    return move(carrier, target, precision, is_bilinear(carrier->surface), foot);
}

bool cb_foot_slide(const cb_carrier *carrier, cb_vec3 target, double precision, cb_foot *foot) {
    return move(carrier, target, precision, true, foot);
}

void cb_foot_aim(const cb_carrier *carrier, cb_vec2 uv, cb_foot *foot) {
    if (is_bilinear(carrier->surface)) return;
    foot->uv = uv;
    foot->normal = (cb_vec3){0, 0, 0};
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
