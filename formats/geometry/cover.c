#include "formats/geometry/cover.h"

#include "formats/geometry/curves.h"
#include "formats/geometry/sweeps.h"

// For narrow faces, the margin also has this share of the boundary's size.
static const double NARROW_MARGIN = 0.01;
// A point nearer to the axis than this share of the size is on it.
static const double ON_AXIS = 1e-7;
// Stretches of a curve fit a boundary equally well within this share of its size: the error of a sampled profile.
static const double EQUAL_FIT = 2e-3;
enum { CURVE_SAMPLES = 8, SECTORS = 64, PROFILE_SAMPLES = 128, FIT_SAMPLES = 64, BISECTIONS = 60 };

static cb_vec3 point_at_share(const cb_curve *curve, double share) {
    return cb_curve_point(curve, cb_mix(cb_curve_start(curve), cb_curve_end(curve), share));
}

static void sample_trim(cb_arena *arena, cb_trim trim, cb_boundary *boundary) {
    const cb_basis *basis = &trim.curve->basis;
    int spans = basis->count - basis->degree, first = boundary->points.count;
    int steps = basis->degree == 1 ? 1 : spans > 2 * CURVE_SAMPLES ? 2 : CURVE_SAMPLES;
    for (int i = basis->degree; i < basis->count; i++)
        for (int k = 0; k < steps && basis->knots[i] < basis->knots[i + 1]; k++) {
            double t = cb_mix(basis->knots[i], basis->knots[i + 1], (double)k / steps);
            CB_PUSH(arena, boundary->points, cb_curve_point(trim.curve, t));
        }
    CB_PUSH(arena, boundary->points, cb_unweighted(trim.curve->points[basis->count - 1]));
    cb_vec3 *points = boundary->points.items;
    for (int i = first, j = boundary->points.count - 1; trim.reversed && i < j; i++, j--) {
        cb_vec3 kept = points[i];
        points[i] = points[j];
        points[j] = kept;
    }
}

// A point of the first curve that a loop runs twice. Only the start of a long loop is searched, to bound the work.
static void find_seam(cb_trims trims, cb_boundary *boundary) {
    for (int i = 0; i < cb_min_int(trims.count, SECTORS); i++)
        for (int j = i + 1; j < trims.count; j++) {
            const cb_curve *curve = trims.items[i].curve;
            if (curve != trims.items[j].curve) continue;
            boundary->has_seam = true;
            // An open seam may end on the axis, where it has no angle; a closed one starts on the other seam.
            cb_vec3 start = point_at_share(curve, 0), middle = point_at_share(curve, 0.5);
            bool closed = cb_distance(start, point_at_share(curve, 1)) < NARROW_MARGIN * cb_distance(start, middle);
            boundary->seam = closed ? start : middle;
            return;
        }
}

cb_boundary cb_sample_boundary(cb_arena *arena, const cb_loop *loops, int count) {
    cb_boundary boundary = {0};
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < loops[i].space.count; k++) sample_trim(arena, loops[i].space.items[k], &boundary);
        if (loops[i].space.count) CB_PUSH(arena, boundary.loop_ends, boundary.points.count);
    }
    if (boundary.points.count) boundary.seam = boundary.points.items[0];
    for (int i = 0; i < count; i++) find_seam(loops[i].space, &boundary);
    return boundary;
}

cb_boundary cb_move_boundary(cb_arena *arena, cb_boundary boundary, cb_affine map) {
    cb_vec3 *points = CB_NEW(arena, cb_vec3, boundary.points.count);
    for (int i = 0; i < boundary.points.count; i++) points[i] = cb_map_point(map, boundary.points.items[i]);
    boundary.points.items = points;
    boundary.points.capacity = boundary.points.count;
    boundary.seam = cb_map_point(map, boundary.seam);
    return boundary;
}

static double boundary_size(cb_arena *arena, const cb_boundary *boundary) {
    if (!boundary->points.count) cb_fail(arena, C2B_ERROR_INPUT, "the surface is endless and has no boundary");
    cb_box box = cb_box_empty();
    for (int i = 0; i < boundary->points.count; i++) box = cb_box_add(box, boundary->points.items[i]);
    return cb_box_diagonal(box);
}

static double margin_for(cb_vec2 range, double size) {
    return CB_COVER_MARGIN * (range.y - range.x) + NARROW_MARGIN * size;
}

static cb_vec2 range_add(cb_vec2 range, double value) {
    return (cb_vec2){cb_min(range.x, value), cb_max(range.y, value)};
}

cb_vec2 cb_boundary_extent(cb_arena *arena, const cb_boundary *boundary, cb_vec3 origin, cb_vec3 direction) {
    double size = boundary_size(arena, boundary) * cb_length(direction);
    cb_vec2 range = {INFINITY, -INFINITY};
    for (int i = 0; i < boundary->points.count; i++)
        range = range_add(range, cb_dot(cb_sub(boundary->points.items[i], origin), direction));
    double margin = margin_for(range, size);
    return (cb_vec2){range.x - margin, range.y + margin};
}

// The short way round, between angles of at most half a turn.
static double turn_between(double from, double to) {
    double turn = to - from;
    return turn > CB_PI ? turn - 2 * CB_PI : turn < -CB_PI ? turn + 2 * CB_PI : turn;
}

static int sector_of(double angle) {
    return (int)floor(angle / (2 * CB_PI) * SECTORS);
}

double cb_free_angle(const cb_boundary *boundary, const double *angles, double crowded) {
    bool taken[SECTORS] = {false};
    for (int loop = 0, i = 0; loop < boundary->loop_ends.count; loop++)
        for (int first = i; i < boundary->loop_ends.items[loop]; i++) {
            if (isnan(angles[i])) continue;
            double step = i > first && !isnan(angles[i - 1]) ? turn_between(angles[i], angles[i - 1]) : 0;
            for (int k = sector_of(angles[i] + cb_min(step, 0)); k <= sector_of(angles[i] + cb_max(step, 0)); k++)
                taken[(k % SECTORS + SECTORS) % SECTORS] = true;
        }
    int longest = 0, end = 0;
    for (int k = 0, run = 0; k < 2 * SECTORS; k++) {
        run = taken[k % SECTORS] ? 0 : run + 1;
        if (run <= longest) continue;
        longest = run;
        end = k + 1;
    }
    if (longest == 0 || longest >= SECTORS) return crowded;
    return remainder((end - longest / 2.0) * 2 * CB_PI / SECTORS, 2 * CB_PI);
}

const cb_surface *cb_cover_extrusion(cb_arena *arena, const cb_curve *curve, cb_vec3 step,
                                     const cb_boundary *boundary) {
    if (!(cb_length(step) > 0)) cb_fail(arena, C2B_ERROR_INPUT, "the extrusion has no direction");
    cb_vec3 per_step = cb_scale(step, 1 / cb_dot(step, step)), origin = cb_unweighted(curve->points[0]);
    cb_vec2 face = cb_boundary_extent(arena, boundary, origin, per_step), own = {0, 0};
    for (int i = 1; i < curve->basis.count; i++)
        own = range_add(own, cb_dot(cb_sub(cb_unweighted(curve->points[i]), origin), per_step));
    return cb_extrude(arena, curve, step, face.x - own.y, face.y - own.x);
}

// The distance from the axis as x, and the height as y.
static cb_vec3 meridian(cb_affine frame, cb_vec3 point) {
    cb_vec3 local = cb_frame_local(frame, point);
    return (cb_vec3){cb_length2(cb_flat(local)), local.z, 0};
}

static double angle_round(cb_affine frame, cb_vec3 point, double on_axis) {
    cb_vec2 flat = cb_flat(cb_frame_local(frame, point));
    return cb_length2(flat) > on_axis ? atan2(flat.y, flat.x) : NAN;
}

static double *angles_round(cb_arena *arena, cb_affine frame, const cb_boundary *boundary, double on_axis) {
    double *angles = CB_NEW(arena, double, boundary->points.count);
    for (int i = 0; i < boundary->points.count; i++) angles[i] = angle_round(frame, boundary->points.items[i], on_axis);
    return angles;
}

static const cb_surface *revolve_whole(cb_arena *arena, const cb_curve *curve, cb_affine frame,
                                       const cb_boundary *boundary) {
    double on_axis = ON_AXIS * cb_box_diagonal(cb_curve_box(curve)), from = 0;
    if (boundary->points.count) {
        double seam = cb_free_angle(boundary, angles_round(arena, frame, boundary, on_axis),
                                    angle_round(frame, boundary->seam, on_axis));
        from = seam - angle_round(frame, point_at_share(curve, 0.5), on_axis);
    }
    if (isnan(from)) from = 0;
    return cb_revolve(arena, curve, frame, from, from + 2 * CB_PI);
}

// Where the curve passes through the axis, between parameters at which it lies on opposite sides.
static double bisect_crossing(const cb_curve *curve, cb_affine frame, double from, double to, cb_vec2 side) {
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (from + to) / 2;
        *(cb_dot2(cb_flat(cb_frame_local(frame, cb_curve_point(curve, middle))), side) > 0 ? &from : &to) = middle;
    }
    return to;
}

// Whether no control point lies beyond the axis, seen from the curve's middle.
static bool stays_aside(const cb_curve *curve, cb_affine frame, double on_axis) {
    cb_vec2 side = cb_flat(cb_frame_local(frame, point_at_share(curve, 0.5)));
    for (int i = 0; i < curve->basis.count; i++)
        if (cb_dot2(cb_flat(cb_frame_local(frame, cb_unweighted(curve->points[i]))), side) <
            -on_axis * cb_length2(side))
            return false;
    return cb_length2(side) > on_axis;
}

// The ends of the domain, and between them each parameter at which the curve passes through the axis.
static cb_doubles axis_crossings(cb_arena *arena, const cb_curve *curve, cb_affine frame, double on_axis) {
    cb_doubles cuts = {0};
    CB_PUSH(arena, cuts, cb_curve_start(curve));
    int steps = stays_aside(curve, frame, on_axis) ? -1 : cb_max_int(PROFILE_SAMPLES, 2 * curve->basis.count);
    cb_vec2 side = {0, 0};
    double before = 0;
    for (int i = 0; i <= steps; i++) {
        double t = cb_mix(cb_curve_start(curve), cb_curve_end(curve), (double)i / steps);
        cb_vec2 here = cb_flat(cb_frame_local(frame, cb_curve_point(curve, t)));
        if (cb_length2(here) <= on_axis) continue;
        if (cb_dot2(here, side) < 0) {
            double cut = bisect_crossing(curve, frame, before, t, side);
            if (meridian(frame, cb_curve_point(curve, cut)).x <= on_axis) CB_PUSH(arena, cuts, cut);
        }
        side = here;
        before = t;
    }
    CB_PUSH(arena, cuts, cb_curve_end(curve));
    return cuts;
}

// As x, how far the boundary strays from the revolved stretch; as y, how far the stretch lies from the boundary's seam.
static cb_vec2 misfit(const cb_curve *stretch, cb_affine frame, const cb_boundary *boundary) {
    cb_vec3 points[PROFILE_SAMPLES + 1], profile[PROFILE_SAMPLES + 1];
    for (int k = 0; k <= PROFILE_SAMPLES; k++) {
        points[k] = point_at_share(stretch, (double)k / PROFILE_SAMPLES);
        profile[k] = meridian(frame, points[k]);
    }
    cb_vec2 result = {0, boundary->points.count ? INFINITY : 0};
    for (int k = 0; k < PROFILE_SAMPLES; k++)
        result.y = cb_min(result.y, cb_segment_distance(points[k], points[k + 1], boundary->seam));
    for (int i = 0; i < boundary->points.count; i += 1 + boundary->points.count / FIT_SAMPLES) {
        cb_vec3 point = meridian(frame, boundary->points.items[i]);
        double nearest = INFINITY;
        for (int k = 0; k < PROFILE_SAMPLES; k++)
            nearest = cb_min(nearest, cb_segment_distance(profile[k], profile[k + 1], point));
        result.x = cb_max(result.x, nearest);
    }
    return result;
}

const cb_surface *cb_cover_revolution(cb_arena *arena, const cb_curve *curve, cb_affine frame,
                                      const cb_boundary *boundary) {
    double size = cb_box_diagonal(cb_curve_box(curve));
    cb_doubles cuts = axis_crossings(arena, curve, frame, ON_AXIS * size);
    int count = cuts.count - 1;
    if (count == 1) return revolve_whole(arena, curve, frame, boundary);
    const cb_curve **stretches = CB_NEW(arena, const cb_curve *, count);
    for (int i = 0; i < count; i++) stretches[i] = cb_curve_restrict(arena, curve, cuts.items[i], cuts.items[i + 1]);
    cb_vec3 start = point_at_share(curve, 0);
    if (cb_distance(start, point_at_share(curve, 1)) <= ON_AXIS * size && meridian(frame, start).x > ON_AXIS * size) {
        count--;
        stretches[0] = cb_join_curves(arena, (const cb_curve *[]){stretches[count], stretches[0]}, 2);
    }
    const cb_curve *best = stretches[0];
    cb_vec2 least = misfit(best, frame, boundary);
    for (int i = 1; i < count; i++) {
        cb_vec2 gain = cb_sub2(least, misfit(stretches[i], frame, boundary));
        if ((fabs(gain.x) > EQUAL_FIT * size ? gain.x : gain.y) <= EQUAL_FIT * size) continue;
        best = stretches[i];
        least = cb_sub2(least, gain);
    }
    return revolve_whole(arena, best, frame, boundary);
}

// Whether the loops together go round the axis an odd number of times.
static bool encloses_axis(const cb_boundary *boundary, const double *angles) {
    double total = 0;
    for (int loop = 0, i = 0; loop < boundary->loop_ends.count; loop++)
        for (int end = boundary->loop_ends.items[loop], before = end - 1; i < end; before = i++) {
            double step = turn_between(angles[before], angles[i]);
            if (!isnan(step)) total += step;
        }
    return lround(total / (2 * CB_PI)) % 2 != 0;
}

const cb_surface *cb_cover_revolved_line(cb_arena *arena, cb_vec3 origin, cb_vec3 direction, cb_affine frame,
                                         const cb_boundary *boundary) {
    double size = boundary_size(arena, boundary);
    direction = cb_unit(direction);
    cb_vec3 start = cb_frame_local(frame, origin);
    cb_vec2 outward = {cb_dot(direction, frame.x), cb_dot(direction, frame.y)};
    double rise = cb_dot(direction, frame.z), spread = cb_length2(outward);
    // The line is nearest to the axis at the parameter `waist`, where the two are `gap` apart.
    bool parallel = spread < ON_AXIS * ON_AXIS;
    double waist = parallel ? 0 : -cb_dot2(cb_flat(start), outward) / (spread * spread);
    double gap = parallel ? INFINITY : fabs(cb_cross2(cb_flat(start), outward)) / spread;
    cb_vec2 range = {INFINITY, -INFINITY};
    for (int i = 0; i < boundary->points.count; i++) {
        cb_vec3 point = meridian(frame, boundary->points.items[i]);
        double t = fabs(rise) > ON_AXIS ? (point.y - start.z) / rise : waist > 0 ? 0 : INFINITY;
        // The height says little about a flat line, except on which side of the waist the point lies.
        if (spread > fabs(rise))
            t = waist + copysign(sqrt(cb_max(point.x * point.x - gap * gap, 0)) / spread, t - waist);
        range = range_add(range, t);
    }
    double margin = margin_for(range, size);
    range = (cb_vec2){range.x - margin, range.y + margin};
    bool pointed = gap <= ON_AXIS * size;
    if (pointed || (!parallel && fabs(rise) <= ON_AXIS)) {
        bool above = range.x + range.y > 2 * waist;
        bool near = (above ? range.x - waist : waist - range.y) < margin;
        if (near || (pointed && encloses_axis(boundary, angles_round(arena, frame, boundary, ON_AXIS * size))))
            *(above ? &range.x : &range.y) = waist;
    }
    return revolve_whole(arena, cb_line_part(arena, origin, direction, range.x, range.y), frame, boundary);
}
