#include "layout/chart.h"

// A surface is flat if it is within this share of its size of a plane, and within the tolerance for derived curves.
static const double FLATNESS = 1e-4;
// An open fan round a pole leaves a gap, so that its two sides stay apart, and is no mere line.
static const double WIDEST_FAN = 1.75 * CB_PI, NARROWEST_FAN = 2 * CB_DEGREE;
// Normals round a pole that differ by more than this make it an apex.
static const double APEX_SPREAD = 20 * CB_DEGREE;
// Derivatives at a pole are taken this share of the radius away from it.
static const double BESIDE_POLE = 1e-10;
// Where the surface moves slower than this against the chart, a point says little about its place.
static const double STANDSTILL = 0.02, FAN_SLIVERS = 10;
// A point lies at most this many times as far beyond the surface in the chart as in space.
static const double LONGEST_OVERHANG = 2;
// Within this share of the chart's radius a place is on the pole, where the chart's angles are the wanted ones.
static const double ON_POLE = 1e-4;
// Likewise where the surface is this slow against the chart: it may fold there, and has no normal to measure by.
static const double STILL = 2e-3;
enum { FAN_ROWS = 4, FAN_STEPS = 12, LOCATING_STEPS = 6 };

static double outward_sign(const cb_region *region) {
    return region->reversed ? -1 : 1;
}

static bool lay_flat(cb_chart *chart, const cb_tolerances *tolerances) {
    const cb_region *region = chart->region;
    const cb_surface *surface = region->carrier.surface;
    cb_vec3 normal, origin = cb_carrier_frame(&region->carrier, chart->centre, &normal);
    double slack = cb_min(tolerances->curve / 2, FLATNESS * cb_box_diagonal(cb_surface_box(surface)));
    for (int i = 0; i < surface->basis[0].count * surface->basis[1].count; i++)
        if (fabs(cb_dot(cb_sub(cb_unweighted(surface->points[i]), origin), normal)) > slack) return false;
    if (cb_length(normal) == 0) return false;
    normal = cb_scale(normal, outward_sign(region));
    cb_vec3 x = cb_perpendicular(normal);
    chart->plane = (cb_affine){x, cb_cross(normal, x), normal, origin};
    return true;
}

// The (u,v) at a share of the way from the pole, and a share of the way round it.
static cb_vec2 fan_place(const cb_chart *chart, double out, double round) {
    const cb_carrier *carrier = &chart->region->carrier;
    return cb_on_axis2(chart->axis,
                       cb_at2(cb_mix2(carrier->low, carrier->high, chart->pole_end ? 1 - out : out), chart->axis),
                       cb_at2(cb_mix2(carrier->low, carrier->high, round), !chart->axis));
}

static double pole_distance(const cb_chart *chart, cb_vec2 uv) {
    double length = cb_stretch_length(&chart->stretches[0], cb_at2(uv, chart->axis));
    return chart->pole_end ? chart->stretches[0].length - length : length;
}

// The widest angle that a row spans from the pole, as if the surface were a cone and unrolled.
static double fan_angle(const cb_chart *chart) {
    double widest = NARROWEST_FAN;
    for (int row = 0; row < FAN_ROWS; row++) {
        double out = ldexp(1, -row), length = 0;
        cb_vec3 point = cb_carrier_point(&chart->region->carrier, fan_place(chart, out, 0));
        for (int i = 1; i <= FAN_STEPS; i++) {
            cb_vec3 next = cb_carrier_point(&chart->region->carrier, fan_place(chart, out, (double)i / FAN_STEPS));
            length += cb_distance(point, next);
            point = next;
        }
        widest = cb_max(widest, length / pole_distance(chart, fan_place(chart, out, 0)));
    }
    return cb_min(widest, WIDEST_FAN);
}

static bool pole_is_apex(const cb_chart *chart) {
    const cb_carrier *carrier = &chart->region->carrier;
    cb_vec3 first = cb_carrier_normal(carrier, fan_place(chart, 0, 0));
    for (int i = 1; i < FAN_STEPS; i++)
        if (cb_angle(first, cb_carrier_normal(carrier, fan_place(chart, 0, (double)i / FAN_STEPS))) > APEX_SPREAD)
            return true;
    return false;
}

static bool surrounds_pole(const cb_chart *chart, const cb_tolerances *tolerances) {
    const cb_region *region = chart->region;
    cb_vec3 pole = cb_carrier_point(&region->carrier, fan_place(chart, 0, 0));
    double t;
    for (int i = 0; i < region->borders.count; i++)
        if (cb_border_nearest(&region->borders.items[i], pole, &t) <= tolerances->sliver) return false;
    return cb_region_holds_pole(region, chart->axis, chart->pole_end);
}

cb_chart cb_chart_new(cb_arena *arena, const cb_region *region, const cb_tolerances *tolerances) {
    const cb_carrier *carrier = &region->carrier;
    cb_box domain = cb_region_domain(region);
    cb_chart chart = {.region = region,
                      .sliver = tolerances->sliver,
                      .kind = CB_CHART_FLAT,
                      .centre = cb_flat(cb_box_centre(domain))};
    if (lay_flat(&chart, tolerances)) return chart;

    chart.kind = CB_CHART_STRETCHED;
    chart.axis = cb_domain_wraps(carrier, domain, 1);
    for (int side = 0; side < 4 && chart.kind != CB_CHART_POLAR; side++)
        if (cb_region_reaches_pole(region, side / 2, side % 2)) {
            chart.kind = CB_CHART_POLAR;
            chart.axis = side / 2;
            chart.pole_end = side % 2;
        }
    for (int i = 0; i < 2; i++)
        chart.stretches[i] = cb_stretch_new(arena, carrier, domain, i != chart.axis, tolerances->speck);
    chart.scale = outward_sign(region) * (chart.axis != chart.pole_end ? -1 : 1);
    if (chart.kind == CB_CHART_POLAR) {
        bool closed = chart.stretches[1].period > 0;
        chart.scale *= (closed ? 2 * CB_PI : fan_angle(&chart)) / chart.stretches[1].length;
        chart.capped = closed && surrounds_pole(&chart, tolerances);
        chart.apex = chart.capped && pole_is_apex(&chart);
    } else if (cb_domain_wraps(carrier, domain, chart.axis)) {
        chart.period = chart.stretches[0].length;
    }
    return chart;
}

// Also the gradient in the chart of the first and the second stretch's parameter.
static cb_vec2 find_uv(const cb_chart *chart, cb_vec2 at, cb_vec2 gradients[2]) {
    double lengths[2] = {at.x, at.y / chart->scale}, parameters[2], slope;
    gradients[0] = (cb_vec2){1, 0};
    gradients[1] = (cb_vec2){0, 1 / chart->scale};
    if (chart->kind == CB_CHART_POLAR) {
        double radius = cb_length2(at);
        cb_vec2 out = radius > 0 ? cb_scale2(at, 1 / radius) : (cb_vec2){1, 0};
        radius = cb_max(radius, BESIDE_POLE * chart->stretches[0].length);
        lengths[0] = chart->pole_end ? chart->stretches[0].length - radius : radius;
        lengths[1] = atan2(out.y, out.x) / chart->scale + chart->stretches[1].length / 2;
        gradients[0] = cb_scale2(out, chart->pole_end ? -1 : 1);
        gradients[1] = cb_scale2((cb_vec2){-out.y, out.x}, 1 / (radius * chart->scale));
    }
    for (int i = 0; i < 2; i++) {
        parameters[i] = cb_stretch_parameter(&chart->stretches[i], lengths[i], &slope);
        gradients[i] = cb_scale2(gradients[i], slope);
    }
    return cb_on_axis2(chart->axis, parameters[0], parameters[1]);
}

cb_vec2 cb_chart_uv(const cb_chart *chart, cb_vec2 at) {
    cb_vec2 gradients[2];
    return find_uv(chart, at, gradients);
}

// How far (u,v) lies beyond the open ends of the domain.
static cb_vec2 overhang(const cb_chart *chart, cb_vec2 uv) {
    const cb_carrier *carrier = &chart->region->carrier;

    return (cb_vec2){carrier->period.x > 0 ? 0 : uv.x - cb_clamp(uv.x, carrier->low.x, carrier->high.x),
                     carrier->period.y > 0 ? 0 : uv.y - cb_clamp(uv.y, carrier->low.y, carrier->high.y)};
}

cb_chart_jet cb_chart_evaluate(const cb_chart *chart, cb_vec2 at) {
    if (chart->kind == CB_CHART_FLAT)
        return (cb_chart_jet){cb_map_point(chart->plane, cb_lift(at)), chart->plane.x, chart->plane.y};
    cb_vec2 gradients[2], uv = find_uv(chart, at, gradients), beyond = overhang(chart, uv);
    cb_surface_jet jet = cb_carrier_evaluate(&chart->region->carrier, uv, 1);
    cb_vec3 first = chart->axis ? jet.dv : jet.du, second = chart->axis ? jet.du : jet.dv;
    return (cb_chart_jet){cb_add_scaled(cb_add_scaled(jet.point, jet.du, beyond.x), jet.dv, beyond.y),
                          cb_add_scaled(cb_scale(first, gradients[0].x), second, gradients[1].x),
                          cb_add_scaled(cb_scale(first, gradients[0].y), second, gradients[1].y)};
}

cb_vec3 cb_chart_point(const cb_chart *chart, cb_vec2 at) {
    if (chart->kind != CB_CHART_FLAT) {
        cb_vec2 uv = cb_chart_uv(chart, at), beyond = overhang(chart, uv);
        if (beyond.x == 0 && beyond.y == 0) return cb_carrier_point(&chart->region->carrier, uv);
    }
    return cb_chart_evaluate(chart, at).point;
}

bool cb_chart_distorts(const cb_chart *chart, cb_vec2 at, cb_chart_jet *jet) {
    if (chart->kind == CB_CHART_FLAT ||
        (chart->kind == CB_CHART_POLAR && cb_length2(at) <= ON_POLE * chart->stretches[0].length))
        return false;
    *jet = cb_chart_evaluate(chart, at);
    return cb_min(cb_length(jet->dx), cb_length(jet->dy)) >= STILL;
}

cb_vec3 cb_chart_normal(const cb_chart *chart, cb_vec2 at) {
    if (chart->kind == CB_CHART_FLAT) return chart->plane.z;
    return cb_scale(cb_carrier_normal(&chart->region->carrier, cb_chart_uv(chart, at)), outward_sign(chart->region));
}

static cb_vec2 damped_step(const cb_chart_jet *jet, cb_vec3 step, double damping) {
    double xx = cb_dot(jet->dx, jet->dx), xy = cb_dot(jet->dx, jet->dy), yy = cb_dot(jet->dy, jet->dy);
    double determinant = (xx + damping) * (yy + damping) - xy * xy;
    if (!(determinant > 0)) return (cb_vec2){0, 0};
    double x = cb_dot(jet->dx, step), y = cb_dot(jet->dy, step);
    return (cb_vec2){((yy + damping) * x - xy * y) / determinant, ((xx + damping) * y - xy * x) / determinant};
}

cb_vec2 cb_chart_step(const cb_chart_jet *jet, cb_vec3 step) {
    return damped_step(jet, step, 1e-10);
}

static cb_vec2 place_of_uv(const cb_chart *chart, cb_vec2 given) {
    cb_vec2 uv = cb_carrier_unwrap(&chart->region->carrier, given, chart->centre);
    double second = cb_stretch_length(&chart->stretches[1], cb_at2(uv, !chart->axis));
    if (chart->kind == CB_CHART_STRETCHED)
        return (cb_vec2){cb_stretch_length(&chart->stretches[0], cb_at2(chart->period > 0 ? given : uv, chart->axis)),
                         second * chart->scale};
    double angle = (second - chart->stretches[1].length / 2) * chart->scale;
    return cb_scale2((cb_vec2){cos(angle), sin(angle)}, pole_distance(chart, uv));
}

// Damped steps lead to the nearest point, also beyond the surface, but hardly move where the surface stands still.
cb_vec2 cb_chart_locate(const cb_chart *chart, cb_vec3 point, cb_vec2 near, double precision) {
    if (chart->kind == CB_CHART_FLAT) {
        cb_vec3 offset = cb_sub(point, chart->plane.origin);
        return (cb_vec2){cb_dot(offset, chart->plane.x), cb_dot(offset, chart->plane.y)};
    }
    cb_vec2 at = place_of_uv(chart, near);
    double slow = STANDSTILL;
    if (chart->kind == CB_CHART_POLAR) // where the fan is hardly wider than sewing moves edges, those say little too
        slow = cb_clamp(
            FAN_SLIVERS * chart->sliver / (cb_length2(at) * fabs(chart->scale) * chart->stretches[1].length), slow, 1);
    for (int i = 1;; i++) {
        cb_chart_jet jet = cb_chart_evaluate(chart, at);
        cb_vec3 miss = cb_sub(point, jet.point);
        cb_vec2 step = damped_step(&jet, miss, slow * slow), next = cb_add2(at, step);
        cb_vec2 uv = cb_chart_uv(chart, next), beyond = overhang(chart, uv);
        if (beyond.x != 0 || beyond.y != 0) next = place_of_uv(chart, cb_sub2(uv, beyond));
        if (i == LOCATING_STEPS || cb_distance2(at, next) <= precision) {
            cb_vec2 rest = cb_sub2(cb_add2(at, step), next);
            double length = cb_length2(rest), longest = LONGEST_OVERHANG * cb_length(miss);
            return cb_add2(next, length > longest ? cb_scale2(rest, longest / length) : rest);
        }
        at = next;
    }
}
