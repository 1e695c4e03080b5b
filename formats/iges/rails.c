#include "formats/iges/rails.h"

#include "base/sets.h"
#include "formats/geometry/offsets.h"
#include "formats/geometry/sweeps.h"

#include <assert.h>

// Shares of a curve's size: a difference that is rounding, and of its domain: breaks that are the same.
static const double ROUNDING = 1e-9;
enum { STEPS_PER_SPAN = 8, NEWTON_STEPS = 6, PROBES = 29 };

// A curve on the domain 0 to 1, with a table of its length.
typedef struct rail {
    const cb_iges_curve *source;
    const cb_curve *curve;
    bool by_length, backwards;
    cb_doubles stations, lengths;
} rail;

static double speed(const cb_curve *curve, double t) {
    return cb_length(cb_curve_evaluate(curve, t, 1).first);
}

// By Gauss's rule of five points.
static double length_between(const cb_curve *curve, double from, double to) {
    static const double nodes[] = {0, 0.5384693101056831, 0.9061798459386640};
    static const double weights[] = {0.5688888888888889 / 2, 0.4786286704993665, 0.2369268850561891};
    double middle = (from + to) / 2, half = (to - from) / 2, sum = 0;
    for (int i = 0; i < CB_COUNT(nodes); i++)
        sum += weights[i] * (speed(curve, middle - half * nodes[i]) + speed(curve, middle + half * nodes[i]));
    return half * sum;
}

static rail new_rail(cb_arena *arena, const cb_iges_curve *source) {
    rail path = {.source = source, .curve = cb_iges_join(arena, source, 0, 1)};
    cb_doubles breaks = cb_basis_breaks(arena, &path.curve->basis);
    double length = 0, before = 0;
    for (int i = 0; i <= (breaks.count - 1) * STEPS_PER_SPAN; i++) {
        int span = i / STEPS_PER_SPAN, step = i % STEPS_PER_SPAN;
        double t = step ? cb_mix(breaks.items[span], breaks.items[span + 1], (double)step / STEPS_PER_SPAN)
                        : breaks.items[span];
        length += length_between(path.curve, before, t);
        CB_PUSH(arena, path.stations, t);
        CB_PUSH(arena, path.lengths, length);
        before = t;
    }
    return path;
}

static int interval_of(cb_doubles rising, double value) {
    int low = 0;
    for (int high = rising.count - 1; high - low > 1;) {
        int middle = (low + high) / 2;
        *(rising.items[middle] <= value ? &low : &high) = middle;
    }
    return low;
}

static double length_at(const rail *path, double t) {
    int i = interval_of(path->stations, t);
    return path->lengths.items[i] + length_between(path->curve, path->stations.items[i], t);
}

static double whole_length(const rail *path) {
    return path->lengths.items[path->lengths.count - 1];
}

static double parameter_at_length(const rail *path, double length) {
    int i = interval_of(path->lengths, length);
    double from = path->stations.items[i], to = path->stations.items[i + 1];
    double rest = length - path->lengths.items[i], step = path->lengths.items[i + 1] - path->lengths.items[i];
    double t = step > 0 ? cb_mix(from, to, rest / step) : from;
    for (int k = 0; k < NEWTON_STEPS; k++) {
        double slope = speed(path->curve, t);
        if (slope > 0) t = cb_clamp(t - (length_between(path->curve, from, t) - rest) / slope, from, to);
    }
    return t;
}

// Where the ruling u meets the rail.
static cb_vec3 ruling_end(double u, void *data) {
    const rail *path = data;
    double share = path->backwards ? 1 - u : u;
    return cb_curve_point(path->curve, path->by_length ? parameter_at_length(path, share * whole_length(path))
                                                       : cb_iges_warp(path->source, share));
}

// A curve whose only job is to tell cb_curve_like the breaks.
static const cb_curve *with_breaks(cb_arena *arena, cb_doubles breaks) {
    assert(breaks.count >= 2);
    double to = breaks.items[breaks.count - 1];
    int count = cb_sort_distinct(breaks.items, breaks.count, ROUNDING * fabs(to - breaks.items[0]));
    return cb_curve_new(arena, cb_basis_on_breaks(arena, 1, breaks.items, count, 1), CB_NEW(arena, cb_vec3, count),
                        NULL);
}

// The rail with u as its parameter.
static const cb_curve *paced(cb_arena *arena, rail *path) {
    cb_doubles breaks = {0};
    bool by_length = path->by_length && whole_length(path) > 0;
    for (int i = 0; i < path->stations.count; i += STEPS_PER_SPAN) {
        double share = by_length ? path->lengths.items[i] / whole_length(path) : path->stations.items[i];
        CB_PUSH(arena, breaks, path->backwards ? 1 - share : share);
    }
    return cb_curve_like(arena, with_breaks(arena, breaks), ruling_end, path);
}

// Whether `curve`, run at the pace of `leader`, meets each ruling where the rail does.
static bool keeps_pace(rail *path, const cb_curve *curve, const cb_iges_curve *leader) {
    for (int i = 1; i < PROBES; i++) {
        double u = (double)i / PROBES;
        cb_vec3 point = cb_curve_point(curve, cb_iges_warp(leader, u));
        if (cb_distance(point, ruling_end(u, path)) > ROUNDING * (whole_length(path) + cb_length(point))) return false;
    }
    return true;
}

const cb_surface *cb_iges_ruled(cb_iges_record *record, const cb_iges_curve **leader, bool *warped) {
    cb_arena *arena = record->file->arena;
    rail rails[2];
    for (int i = 0; i < 2; i++) {
        rails[i] = new_rail(arena, cb_iges_read_curve(record, cb_iges_pointer(record)));
        rails[i].by_length = record->entity->form == 0;
    }
    rails[1].backwards = cb_iges_integer(record) == 1;
    cb_iges_skip(record, 1);
    const cb_curve *second = rails[1].backwards ? cb_curve_reverse(arena, rails[1].curve) : rails[1].curve;
    *leader = rails[whole_length(&rails[0]) > 0 ? 0 : 1].source;
    *warped = keeps_pace(&rails[0], rails[0].curve, *leader) && keeps_pace(&rails[1], second, *leader);
    if (*warped) return cb_ruled(arena, rails[0].curve, second);
    return cb_ruled(arena, paced(arena, &rails[0]), paced(arena, &rails[1]));
}

enum { CONSTANT = 1, LINEAR = 2, BY_FUNCTION = 3 };

typedef struct offset {
    rail base, function;
    int law, coordinate;
    cb_vec2 first, second; // x: an arc length or a parameter; y: the distance there
    cb_vec3 normal;
} offset;

static double nurbs_parameter(const rail *path, double t) {
    return cb_iges_warp(path->source, cb_clamp((t - path->source->start) / path->source->range, 0, 1));
}

static cb_vec3 offset_point(double t, void *data) {
    const offset *job = data;
    double own = nurbs_parameter(&job->base, t), along = job->base.by_length ? length_at(&job->base, own) : t;
    double distance = job->first.y;
    if (job->law == LINEAR)
        distance = cb_mix(job->first.y, job->second.y, (along - job->first.x) / (job->second.x - job->first.x));
    if (job->law == BY_FUNCTION)
        distance = cb_at(cb_curve_point(job->function.curve, nurbs_parameter(&job->function, along)), job->coordinate);
    return cb_add_scaled(cb_curve_point(job->base.curve, own), cb_offset_direction(job->base.curve, own, job->normal),
                         distance);
}

static offset read_offset(cb_iges_record *record) {
    cb_arena *arena = record->file->arena;
    offset job = {.base = new_rail(arena, cb_iges_read_curve(record, cb_iges_pointer(record)))};
    job.law = cb_iges_integer(record);
    if (job.law == BY_FUNCTION)
        job.function = new_rail(arena, cb_iges_read_curve(record, cb_iges_pointer(record)));
    else
        cb_iges_skip(record, 1);
    job.coordinate = cb_iges_integer(record) - 1;
    job.base.by_length = cb_iges_integer(record) == 1 && job.law != CONSTANT;
    job.first.y = cb_iges_real(record);
    job.first.x = cb_iges_real(record);
    job.second.y = cb_iges_real(record);
    job.second.x = cb_iges_real(record);
    job.normal = cb_iges_vector(record);
    if (job.law < CONSTANT || job.law > BY_FUNCTION || (job.law == LINEAR && job.first.x == job.second.x) ||
        (job.law == BY_FUNCTION && (job.coordinate < 0 || job.coordinate > 2)))
        cb_iges_fail(record, "it does not say how far the offset is");
    if (!(cb_length(job.normal) > 0)) cb_iges_fail(record, "its normal has no direction");
    return job;
}

const cb_iges_curve *cb_iges_offset_curve(cb_iges_record *record) {
    cb_arena *arena = record->file->arena;
    offset job = read_offset(record);
    double start = job.base.source->start, end = start + job.base.source->range;
    double from = cb_clamp(cb_iges_real(record), start, end), to = cb_clamp(cb_iges_real(record), start, end);
    if (from >= to) {
        from = start;
        to = end;
    }
    cb_doubles breaks = {0};
    for (int i = 0; i < job.base.stations.count; i += STEPS_PER_SPAN)
        CB_PUSH(arena, breaks, cb_clamp(cb_mix(start, end, job.base.stations.items[i]), from, to));
    return cb_iges_single(arena, cb_curve_like(arena, with_breaks(arena, breaks), offset_point, &job),
                          CB_IGES_OWN_PACE);
}
