#include "formats/iges/conventions.h"

#include "formats/geometry/curves.h"
#include "formats/geometry/moving.h"
#include "formats/geometry/offsets.h"

// Two forms of a loop agree within this share of its size, which covers the sag of their samples.
static const double AGREEMENT = 0.02;
// A loop more than this many times as wide as its domain, or as a turn, is in other units.
static const double OVERSIZE = 1.5;
// Of the domain's size: the error of a mapped plane curve.
static const double MAPPING_ERROR = 1e-7;
// Of a curve's size: differences that come from rounding, and from approximating one curve twice.
static const double ROUNDING = 1e-8, SAME_CURVE = 1e-5;
enum { LOOP_SAMPLES = 32, PIECE_SAMPLES = 2, PROBES = 24 };

typedef CB_LIST(cb_vec3) polyline;

static polyline sample(cb_arena *arena, cb_trims trims) {
    int steps = cb_max_int(LOOP_SAMPLES / trims.count, PIECE_SAMPLES), count = (steps + 1) * trims.count;
    polyline line = {CB_NEW(arena, cb_vec3, count), 0, count};
    for (int i = 0; i < trims.count; i++) {
        const cb_curve *curve = trims.items[i].curve;
        for (int k = 0; k <= steps; k++) {
            double share = (double)(trims.items[i].reversed ? steps - k : k) / steps;
            line.items[line.count++] = cb_curve_point(curve, cb_mix(cb_curve_start(curve), cb_curve_end(curve), share));
        }
    }
    return line;
}

static cb_box box_of(polyline line) {
    cb_box box = cb_box_empty();
    for (int i = 0; i < line.count; i++) box = cb_box_add(box, line.items[i]);
    return box;
}

double cb_iges_enclosed_area(cb_arena *arena, cb_trims plane) {
    if (!plane.count) return 0;
    polyline line = sample(arena, plane);
    double area = 0;
    for (int i = 1; i + 1 < line.count; i++)
        area +=
            cb_cross2(cb_flat(cb_sub(line.items[i], line.items[0])), cb_flat(cb_sub(line.items[i + 1], line.items[0])));
    bool closed = cb_distance(line.items[0], line.items[line.count - 1]) <= AGREEMENT * cb_box_diagonal(box_of(line));
    return closed ? area / 2 : 0;
}

// The evidence of one loop.
typedef struct trial {
    const cb_iges_surface *surface;
    polyline plane, space, image;
    cb_box plane_box;
    double size; // in space
} trial;

// Candidate 0 is the standard. All candidates with u and v in their places come before those that exchange them.
static cb_affine candidate(const cb_iges_surface *surface, int index) {
    int u_count = surface->axes[0].reading_count, v_count = surface->axes[1].reading_count;
    cb_iges_reading u = surface->axes[0].readings[index % u_count],
                    v = surface->axes[1].readings[index / u_count % v_count];
    cb_vec3 along_u = {u.scale, 0, 0}, along_v = {0, v.scale, 0};
    bool exchanged = index >= u_count * v_count;
    return (cb_affine){exchanged ? along_v : along_u, exchanged ? along_u : along_v, {0, 0, 0}, {u.shift, v.shift, 0}};
}

static cb_box mapped_box(cb_affine map, cb_box box) {
    return cb_box_add(cb_box_add(cb_box_empty(), cb_map_point(map, box.low)), cb_map_point(map, box.high));
}

static bool is_oversize(const trial *test, cb_affine map) {
    cb_box box = mapped_box(map, test->plane_box);
    for (int i = 0; i < 2; i++) {
        const cb_iges_axis *axis = &test->surface->axes[i];
        double room = axis->turn > 0 ? axis->turn : axis->high - axis->low;
        if (cb_at(box.high, i) - cb_at(box.low, i) > OVERSIZE * room) return true;
    }
    return false;
}

// How far the curves in space stray from the image of the plane curves; the search stops beyond `enough`. The image
// may have more, since seams are often left out in space.
static double misfit(trial *test, cb_affine map, double enough) {
    if (is_oversize(test, map)) return INFINITY;
    for (int i = 0; i < test->plane.count; i++)
        test->image.items[i] = cb_iges_surface_point(test->surface, cb_flat(cb_map_point(map, test->plane.items[i])));
    double worst = 0;
    int segments = test->image.count - 1, at = 0;
    for (int i = 0; i < test->space.count && worst <= enough; i += 1 + test->space.count / PROBES) {
        double nearest = INFINITY;
        // The next point is mostly near the segment of the last one, and only a new worst needs the whole search.
        for (int k = 0, first = at; k < segments && nearest > cb_max(worst, ROUNDING * test->size); k++) {
            int j = (first + k) % segments;
            double distance = cb_segment_distance(test->image.items[j], test->image.items[j + 1], test->space.items[i]);
            if (distance < nearest) at = j;
            nearest = cb_min(nearest, distance);
        }
        worst = cb_max(worst, nearest);
    }
    return worst;
}

static int candidate_count(const cb_iges_surface *surface) {
    return 2 * surface->axes[0].reading_count * surface->axes[1].reading_count;
}

// The standard, unless it fails and another candidate fits. A later one must be twice as good as an earlier one.
static int measure(trial *test) {
    double bound = AGREEMENT * test->size;
    if (misfit(test, candidate(test->surface, 0), bound) <= bound) return 0;
    int best = 0;
    for (int i = 1; i < candidate_count(test->surface) && bound > ROUNDING * test->size; i++) {
        double error = misfit(test, candidate(test->surface, i), bound);
        if (error > bound) continue;
        best = i;
        bound = error / 2;
    }
    return best;
}

static bool is_whole_quarters(double radians) {
    return radians > 1 && radians < 7 && fabs(remainder(radians, CB_PI / 2)) < SAME_CURVE;
}

// Without curves in space, only sizes can speak against the standard: a loop too wide for its domain, or one that
// spans just pi degrees.
static int guess(const trial *test) {
    const cb_iges_surface *surface = test->surface;
    if (!surface->whole && surface->axes[0].turn > 0) {
        cb_vec3 width = cb_sub(test->plane_box.high, test->plane_box.low);
        bool both = surface->axes[1].turn > 0;
        if (is_whole_quarters(width.x) || (both && is_whole_quarters(width.y)))
            return 1 + (both ? surface->axes[0].reading_count : 0);
    }
    for (int i = 0; i < candidate_count(surface); i++)
        if (!is_oversize(test, candidate(surface, i))) return i;
    return 0;
}

static cb_affine find_convention(cb_arena *arena, const cb_iges_surface *surface, const cb_loop *loop) {
    cb_arena *scratch = cb_arena_child(arena);
    trial test = {.surface = surface, .plane = sample(scratch, loop->plane)};
    test.plane_box = box_of(test.plane);
    if (loop->space.count) {
        test.space = sample(scratch, loop->space);
        test.size = cb_box_diagonal(box_of(test.space));
        test.image = test.plane;
        test.image.items = CB_NEW(scratch, cb_vec3, test.plane.count);
    }
    int index = loop->space.count ? measure(&test) : guess(&test);
    cb_arena_free(scratch);
    return candidate(surface, index);
}

// The map with whole turns added that bring a loop nearest to the domain.
static cb_affine turned_home(const cb_iges_surface *surface, cb_affine map, cb_box box) {
    cb_vec3 centre = cb_map_point(map, cb_box_centre(box));
    for (int i = 0; i < 2 && surface->whole; i++) {
        const cb_iges_axis *axis = &surface->axes[i];
        if (axis->turn <= 0) continue;
        double turns = round(((axis->low + axis->high) / 2 - cb_at(centre, i)) / axis->turn);
        map.origin = cb_add(map.origin, cb_lift(cb_on_axis2(i, turns * axis->turn, 0)));
    }
    return map;
}

void cb_iges_standardise(cb_arena *arena, const cb_iges_surface *surface, cb_loop *loops, int count) {
    const cb_loop *witness = NULL;
    for (int i = 0; i < count; i++)
        if (loops[i].plane.count && (!witness || (loops[i].space.count && !witness->space.count))) witness = &loops[i];
    if (!witness) return;
    cb_affine convention = find_convention(arena, surface, witness);
    for (int i = 0; i < count; i++) {
        cb_trims plane = loops[i].plane;
        if (!plane.count) continue;
        cb_box box = cb_box_empty();
        for (int k = 0; k < plane.count; k++) box = cb_box_join(box, cb_curve_box(plane.items[k].curve));
        cb_affine map = turned_home(surface, convention, box);
        // Curves that are flat already need no copy under the standard.
        if (box.low.z == 0 && box.high.z == 0) map.z.z = 1;
        loops[i].plane = cb_move_trims(arena, plane, map);
    }
}

typedef struct mapping {
    const cb_iges_surface *surface;
    const cb_curve *curve;
} mapping;

static cb_vec3 nurbs_plane_point(double t, void *data) {
    const mapping *job = data;
    return cb_lift(cb_iges_nurbs_uv(job->surface, cb_flat(cb_curve_point(job->curve, t))));
}

// Whether the curve goes from end to end along a line of constant u or v.
static bool is_isoparametric(const cb_curve *curve) {
    cb_box box = cb_curve_box(curve);
    cb_vec3 width = cb_sub(box.high, box.low);
    double chord = cb_distance(cb_unweighted(curve->points[0]), cb_unweighted(curve->points[curve->basis.count - 1]));
    return cb_min(width.x, width.y) <= ROUNDING * chord && cb_max(width.x, width.y) <= (1 + ROUNDING) * chord;
}

static const cb_curve *unwarp(cb_arena *arena, mapping job) {
    if (is_isoparametric(job.curve))
        return cb_line(arena, nurbs_plane_point(cb_curve_start(job.curve), &job),
                       nurbs_plane_point(cb_curve_end(job.curve), &job));
    const cb_iges_axis *axes = job.surface->axes;
    double tolerance = MAPPING_ERROR * cb_min(axes[0].high - axes[0].low, axes[1].high - axes[1].low);
    cb_doubles breaks = cb_basis_breaks(arena, &job.curve->basis);
    return cb_curve_approximate(arena, nurbs_plane_point, &job, breaks.items, breaks.count, tolerance, NULL);
}

cb_trims cb_iges_to_nurbs_plane(cb_arena *arena, const cb_iges_surface *surface, cb_trims plane) {
    if (!surface->axes[0].warp && !surface->axes[1].warp) return plane;
    cb_trims mapped = {CB_COPY(arena, cb_trim, plane.items, plane.count), plane.count, plane.count};
    for (int i = 0; i < plane.count; i++)
        mapped.items[i].curve = unwarp(arena, (mapping){surface, plane.items[i].curve});
    return mapped;
}

static cb_vec3 space_point(double t, void *data) {
    const mapping *job = data;
    return cb_iges_surface_point(job->surface, cb_flat(cb_curve_point(job->curve, t)));
}

static bool is_run_back(cb_trim first, cb_trim second, double slack) {
    for (int k = 0; k <= 4; k++) {
        cb_vec3 points[2];
        for (int i = 0; i < 2; i++) {
            cb_trim trim = i ? second : first;
            double share = trim.reversed == (i == 0) ? 1 - k / 4.0 : k / 4.0;
            points[i] = cb_curve_point(trim.curve, cb_mix(cb_curve_start(trim.curve), cb_curve_end(trim.curve), share));
        }
        if (cb_distance(points[0], points[1]) > slack) return false;
    }
    return true;
}

// Sides along a pole are left out, and the two sides of a seam get one curve.
cb_trims cb_iges_to_space(cb_arena *arena, const cb_iges_surface *surface, cb_trims plane) {
    const cb_analytic *shape = &surface->shape;
    double slack = MAPPING_ERROR * (fabs(shape->radius) + shape->tube) * cb_length(surface->placement.x);
    cb_trims space = {0};
    for (int i = 0; i < plane.count; i++) {
        cb_trim trim = plane.items[i];
        mapping job = {surface, trim.curve};
        cb_box box = cb_box_empty();
        for (int k = 0; k < LOOP_SAMPLES; k++) {
            double t = cb_mix(cb_curve_start(trim.curve), cb_curve_end(trim.curve), k / (LOOP_SAMPLES - 1.0));
            box = cb_box_add(box, space_point(t, &job));
        }
        if (cb_box_diagonal(box) <= slack) continue;
        trim.curve = cb_curve_like(arena, trim.curve, space_point, &job);
        for (int k = cb_max_int(space.count - LOOP_SAMPLES, 0); k < space.count; k++)
            if (is_run_back(space.items[k], trim, SAME_CURVE * cb_box_diagonal(box))) {
                trim = (cb_trim){space.items[k].curve, !space.items[k].reversed, 0};
                break;
            }
        CB_PUSH(arena, space, trim);
    }
    return space;
}
