#include "intersect/site.h"

// On a small face, what is contact for the whole model would swallow its shape.
static const double WIDEST_TOUCH = 1e-4, WIDEST_BLUR = 0.1; // of the size
// The rounding error of a coordinate after evaluation, against its size, and that of a unit normal.
static const double POINT_NOISE = 4e-15, SLOPE_NOISE = 2e-13;
// The first guess at a crossing is seldom nearer than this share of the size, so its feet need not be.
static const double FIRST_ROUGHNESS = 1e-5;
enum { CROSSING_STEPS = 10, TANGENT_STEPS = 60, RING = 12 };

cb_scales cb_scales_new(double size, double touch) {
    touch = cb_min(touch, WIDEST_TOUCH * size);
    double blur = size * cb_min(4 * sqrt(sqrt(touch / size)), WIDEST_BLUR);
    return (cb_scales){.size = size, .touch = touch, .precision = touch / 100, .blur = blur};
}

cb_vec3 cb_site_bend_along(const cb_site *site, cb_vec3 direction) {
    double cosine = cb_dot(site->feet[0].normal, site->feet[1].normal);
    return cb_sub(cb_scale(cb_foot_shape(&site->feet[0], direction), cosine), cb_foot_shape(&site->feet[1], direction));
}

cb_bend cb_site_bend(const cb_site *site) {
    cb_vec3 x = cb_perpendicular(site->feet[0].normal), y = cb_cross(site->feet[0].normal, x);
    cb_vec3 along_x = cb_site_bend_along(site, x);
    double xx = cb_dot(along_x, x), xy = cb_dot(along_x, y), yy = cb_dot(cb_site_bend_along(site, y), y);
    double mean = (xx + yy) / 2, half = (xx - yy) / 2, spread = copysign(sqrt(half * half + xy * xy), mean);
    cb_vec3 first = half * spread >= 0 ? cb_add_scaled(cb_scale(x, half + spread), y, xy)
                                       : cb_add_scaled(cb_scale(x, xy), y, spread - half);
    first = cb_dot(first, first) > 0 ? cb_unit(first) : x;
    return (cb_bend){{mean + spread, mean - spread}, {first, cb_cross(site->feet[0].normal, first)}};
}

bool cb_site_move(const cb_couple *couple, cb_vec3 point, cb_site *site) {
    cb_spend(couple->effort, 2);
    return cb_foot_move(couple->carriers[0], point, couple->scales.precision, &site->feet[0]) &&
           cb_foot_move(couple->carriers[1], site->feet[0].point, couple->scales.precision, &site->feet[1]);
}

// Newton's method: the next point lies in both tangent planes and in the given plane.
bool cb_site_find_crossing(const cb_couple *couple, cb_vec3 origin, cb_vec3 direction, cb_site *site) {
    cb_vec3 point = origin;
    double noise = POINT_NOISE * (cb_length(origin) + couple->scales.size), last = couple->scales.size;
    double precision = couple->scales.precision, rough = cb_max(precision, FIRST_ROUGHNESS * couple->scales.size);
    for (int count = 0; count < CROSSING_STEPS; count++) {
        cb_spend(couple->effort, 2);
        double heights[2];
        for (int k = 0; k < 2; k++) {
            if (!cb_foot_slide(couple->carriers[k], point, count ? precision : rough, &site->feet[k])) return false;
            heights[k] = cb_dot(cb_sub(site->feet[k].point, point), site->feet[k].normal);
        }
        double determinant = cb_dot(cb_site_course(site), direction);
        cb_vec3 step = cb_add_scaled(cb_scale(cb_cross(site->feet[1].normal, direction), heights[0]),
                                     cb_cross(direction, site->feet[0].normal), heights[1]);
        double scaled = cb_length(step), error = cb_max(site->feet[0].error, site->feet[1].error);
        if (scaled <= noise + 5 * precision * fabs(determinant)) {
            if (count || error <= precision) return true;
            continue;
        }
        if (!(scaled < last * fabs(determinant))) return false;
        last = (scaled + (count ? 0 : error)) / fabs(determinant);
        point = cb_add_scaled(point, step, 1 / determinant);
    }
    return false;
}

bool cb_site_find_valley(const cb_couple *couple, cb_vec3 origin, cb_vec3 direction, double reach, cb_site *site,
                         double *doubt) {
    const cb_scales *scales = &couple->scales;
    double least = INFINITY;
    cb_site trial = *site;
    cb_vec3 point = origin;
    for (int count = 0; count < TANGENT_STEPS && cb_distance(point, origin) <= reach; count++) {
        if (!cb_site_move(couple, point, &trial)) return false;
        cb_vec3 across = cb_unit(cb_cross(trial.feet[0].normal, direction));
        cb_vec3 along = cb_cross(across, trial.feet[0].normal), change = cb_site_bend_along(&trial, across);
        double ahead = cb_dot(cb_sub(origin, trial.feet[0].point), direction) / cb_dot(along, direction);
        double slope = cb_dot(cb_site_slope(&trial), across) + ahead * cb_dot(change, along);
        double sideways = fabs(slope) > SLOPE_NOISE ? -slope / cb_dot(change, across) : 0;
        // A slope that stops falling is noise if it cannot open a gap, as at an inflection.
        if (count > 3 && fabs(slope) >= least && least > SLOPE_NOISE) return least * *doubt <= scales->touch;
        *site = trial;
        least = fabs(slope);
        *doubt = cb_min(cb_max(least, SLOPE_NOISE) / fabs(cb_dot(change, across)), scales->blur);
        if (fabs(ahead) + fabs(sideways) <= scales->precision) return true;
        point = cb_add_scaled(cb_add_scaled(trial.feet[0].point, along, ahead), across, sideways);
    }
    return false;
}

// Newton's method on the slope. A direction in which it would go far is one along which the contact runs.
bool cb_site_find_contact(const cb_couple *couple, cb_site *site) {
    const cb_scales *scales = &couple->scales;
    cb_vec3 start = site->feet[0].point;
    for (int count = 0; count < TANGENT_STEPS; count++) {
        cb_bend bend = cb_site_bend(site);
        cb_vec3 step = {0, 0, 0};
        for (int k = 0; k < 2; k++) {
            double slope = cb_dot(cb_site_slope(site), bend.directions[k]);
            if (fabs(slope) > SLOPE_NOISE && fabs(slope) < scales->blur * fabs(bend.values[k]))
                step = cb_add_scaled(step, bend.directions[k], -slope / bend.values[k]);
        }
        cb_vec3 next = cb_add(site->feet[0].point, step);
        if (cb_length(step) <= scales->precision || cb_distance(next, start) > scales->blur) break;
        cb_site trial = *site;
        if (!cb_site_move(couple, next, &trial)) break;
        double before = cb_length(cb_site_slope(site));
        if (cb_length(cb_site_slope(&trial)) > before && before * scales->blur <= scales->touch) break;
        *site = trial;
    }
    return fabs(cb_site_gap(site)) <= scales->touch &&
           cb_length(cb_site_slope(site)) * scales->blur <= CB_CONTACT_ZONE * scales->touch;
}

bool cb_site_merges_with(const cb_couple *couple, const cb_site *site, cb_vec3 point) {
    double zone = CB_CONTACT_ZONE * couple->scales.touch, distance = cb_distance(cb_site_point(site), point);
    if (distance <= zone) return true;
    if (distance > couple->scales.blur || distance * cb_length(cb_site_slope(site)) > zone) return false;
    cb_site between = *site;
    for (int i = 1; i <= 4; i++)
        if (!cb_site_move(couple, cb_mix3(cb_site_point(site), point, i / 4.0), &between) ||
            fabs(cb_site_gap(&between)) > zone || cb_distance(between.feet[0].point, between.feet[1].point) > zone)
            return false;
    // A point on the far side of a thin tube is near, but the feet do not get there.
    return cb_distance(between.feet[0].point, point) <= zone + distance / 2;
}

// Whether place `index` of a ring round the site is within both surfaces. `flat` is set if they coincide there.
static bool probe_ring(const cb_couple *couple, const cb_site *site, const cb_bend *bend, double radius, int index,
                       bool *flat, cb_site *inside) {
    double angle = 2 * CB_PI * (index + 0.5) / RING, touch = couple->scales.touch;
    cb_vec3 way = cb_add_scaled(cb_scale(bend->directions[0], cos(angle)), bend->directions[1], sin(angle));
    cb_site trial = *site;
    if (!cb_site_move(couple, cb_add_scaled(site->feet[0].point, way, radius), &trial) ||
        cb_site_depth(&trial) <= 2 * touch)
        return false;
    *flat = fabs(cb_site_gap(&trial)) <= touch && cb_length(cb_site_slope(&trial)) * radius <= 2 * touch;
    if (*flat) *inside = trial;
    return true;
}

// An area shows as neighbouring flat places on a ring; a curve of contact meets the ring in single ones.
cb_overlap cb_site_overlap(const cb_couple *couple, const cb_site *site, cb_site *inside) {
    const cb_scales *scales = &couple->scales;
    if (cb_length(cb_site_slope(site)) * scales->blur > CB_CONTACT_ZONE * scales->touch) return CB_NO_OVERLAP;
    cb_bend bend = cb_site_bend(site);
    bool unbent = fabs(bend.values[0]) * scales->blur * scales->blur <= CB_CONTACT_ZONE * scales->touch;
    for (int level = 1;; level += 2) {
        double radius = ldexp(scales->blur, -level);
        bool flat[RING] = {false};
        int inner = 0, flats = 0;
        for (int k = 0; k < RING; k++) {
            // Of three neighbours, one is among the first third of the probes.
            if (k == RING / 3 && !unbent && !flats) return CB_NO_OVERLAP;
            int i = 3 * k % RING + 3 * k / RING;
            inner += probe_ring(couple, site, &bend, radius, i, &flat[i], inside);
            flats += flat[i];
        }
        for (int i = 0; i < RING; i++)
            if (flat[i] && (unbent ? inner == 1 || flat[(i + 1) % RING] : flat[(i + 1) % RING] && flat[(i + 2) % RING]))
                return flats == inner ? CB_FULL_OVERLAP : CB_FADING_OVERLAP;
        // Only a strip that is narrower than the ring needs a smaller one.
        if (inner > 0 || !unbent || radius < CB_CONTACT_ZONE * scales->touch) return CB_NO_OVERLAP;
    }
}
