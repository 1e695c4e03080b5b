#include "model/cusps.h"

#include "nurbs/approximate.h"

// The least angle of a corner. A wider one would need shorter spans to stay within the tolerance.
static const double OPENING = 1 * CB_DEGREE;
// Edges that cross by more than this at a corner are not a cusp that rounding has spoiled.
static const double WORST_CROSSING = 10 * CB_DEGREE;

// The ways into the material from the two edges differ by this much at least, unless the face is rolled up between
// them.
static const double LEAST_FACING = 0.5;

// An edge is not bent towards another that is within this many heights of the bend, if it can be helped.
static const double HEMMED_IN = 10;

// An edge seen from one of its ends.
typedef struct arm {
    const cb_border *border;
    cb_station corner;
    double length;
    cb_vec3 direction;
    const cb_carrier *carrier;
} arm;

static arm arm_of(const cb_region *region, const cb_border *border, bool at_end) {
    cb_station corner = at_end ? cb_border_end(border) : cb_border_start(border);
    cb_vec3 direction = cb_unit(cb_scale(cb_curve_evaluate(border->curve, corner.t, 1).first, corner.t > 0 ? -1 : 1));
    return (arm){border, corner, cb_curve_end(border->curve), direction, &region->carrier};
}

static cb_vec3 arm_point(const arm *self, double distance) {
    return cb_curve_point(self->border->curve, self->corner.t > 0 ? self->length - distance : distance);
}

static cb_vec3 inward(const arm *self, double distance) {
    double t = self->corner.t > 0 ? self->length - distance : distance;
    return cb_border_inward(self->border, self->carrier,
                            (cb_station){.t = t, .uv = cb_border_rough_uv(self->border, t)});
}

typedef struct bump {
    double slope, peak, end; // it rises from 0 to `peak` at first with this slope, and is gone again at `end`
} bump;

static double bump_height(bump shape, double s) {
    if (s <= shape.peak) return shape.slope * s * (1 - s / (2 * shape.peak));
    double x = cb_min(1, (s - shape.peak) / (shape.end - shape.peak));
    return shape.slope * shape.peak / 2 * (1 - x * x * (3 - 2 * x));
}

// The bump is cubic between the new knots, so its Bezier points follow from four values in each span.
static void bend(cb_arena *arena, cb_model *model, const arm *self, bump shape, cb_vec3 towards) {
    bool at_end = self->corner.t > 0;
    double first = at_end ? self->length - shape.end : shape.peak,
           second = at_end ? self->length - shape.peak : shape.end;
    cb_edge *edge = &model->edges.items[self->border->edge];
    const cb_curve *cut =
        cb_curve_insert_knots(arena, edge->curve, (const double[]){first, first, first, second, second, second}, 6);
    cb_vec3 *points = CB_NEW(arena, cb_vec3, cut->basis.count);
    for (int i = 0; i < cut->basis.count; i++) points[i] = cb_unweighted(cut->points[i]);
    for (int i = 0; i + 3 < cut->basis.count; i += 3) {
        double h[4];
        for (int k = 0; k < 4; k++) {
            double t = cb_mix(cut->basis.knots[i + 3], cut->basis.knots[i + 4], k / 3.0);
            h[k] = bump_height(shape, at_end ? self->length - t : t);
        }
        cb_thirds_to_bezier(h[0], &h[1], &h[2], h[3]);
        for (int k = 1; k < 4; k++) points[i + k] = cb_add_scaled(points[i + k], towards, h[k]);
    }
    edge->curve = cb_curve_new(arena, cut->basis, points, NULL);
    for (int i = 0; i < edge->use_count; i++)
        model->regions.items[edge->uses[i].region].borders.items[edge->uses[i].border].curve = edge->curve;
}

// Whether another edge of the vertex runs close beside the arm, on the side to which it would be bent.
// `ends` has 2 * edge + end for each of them.
static bool is_hemmed_in(const cb_model *model, cb_ints ends, const arm *self, bump shape, cb_vec3 towards) {
    for (int i = 0; i < ends.count; i++) {
        const cb_curve *other = model->edges.items[ends.items[i] / 2].curve;
        double length = cb_curve_end(other), distance = cb_min(shape.peak, length / 2);
        cb_vec3 apart =
            cb_sub(cb_curve_point(other, ends.items[i] % 2 ? length - distance : distance), arm_point(self, distance));
        if (other != self->border->curve && cb_dot(apart, towards) > 0 &&
            cb_length(apart) < HEMMED_IN * bump_height(shape, distance))
            return true;
    }
    return false;
}

// Returns whether it was one.
static bool open_if_cusp(cb_arena *arena, cb_model *model, cb_ints ends, const arm *in, const arm *out) {
    if (cb_dot(in->direction, out->direction) < cos(WORST_CROSSING)) return false;
    // Further out the arms show which way they part, and whether the material is the thin wedge between them.
    double height = model->tolerances.sliver, longest = 0.45 * cb_min(in->length, out->length),
           reach = cb_min(longest, 20 * height);
    while (reach < longest && cb_distance(arm_point(in, reach), arm_point(out, reach)) < 10 * height)
        reach = cb_min(longest, 1.5 * reach);
    // The normals at the corner itself may be anything, as at a pole.
    cb_vec3 across = cb_sub(inward(out, reach), inward(in, reach));
    cb_vec3 left = cb_unit(cb_add_scaled(across, out->direction, -cb_dot(across, out->direction)));
    if (cb_length(across) < LEAST_FACING || cb_dot(left, cb_sub(arm_point(in, reach), arm_point(out, reach))) < 0)
        return false;
    cb_vec3 parting = cb_sub(in->direction, out->direction);
    double angle = cb_dot(parting, left);
    if (angle > 0 && cb_length(parting) >= OPENING) return false;

    bump shape = {.slope = OPENING - angle / 2, .end = cb_min(longest, 2 * reach)};
    shape.peak = cb_min(2 * height / shape.slope, shape.end / 2);
    bool in_stays = is_hemmed_in(model, ends, in, shape, left),
         out_stays = is_hemmed_in(model, ends, out, shape, cb_scale(left, -1));
    if (in_stays != out_stays) shape = (bump){2 * shape.slope, shape.peak / 2, shape.end};
    if (!in_stays || out_stays) bend(arena, model, in, shape, left);
    if (!out_stays || in_stays) bend(arena, model, out, shape, cb_scale(left, -1));
    return true;
}

void cb_open_cusps(cb_arena *arena, cb_model *model) {
    cb_arena *scratch = cb_arena_child(arena);
    CB_LIST(cb_use) *leaving = cb_alloc(scratch, (size_t)model->vertices.count, sizeof *leaving);
    cb_ints *ends = CB_NEW(scratch, cb_ints, model->vertices.count);
    for (int end = 0; end < 2 * model->edges.count; end++) {
        int vertex = model->edges.items[end / 2].vertices[end % 2];
        if (vertex >= 0) CB_PUSH(scratch, ends[vertex], end);
    }
    for (int r = 0; r < model->regions.count; r++)
        for (int i = 0; i < model->regions.items[r].borders.count; i++) {
            int vertex = cb_border_vertex(model, &model->regions.items[r].borders.items[i], false);
            if (vertex >= 0) CB_PUSH(scratch, leaving[vertex], (cb_use){r, i});
        }
    for (int r = 0; r < model->regions.count; r++) {
        const cb_region *region = &model->regions.items[r];
        for (int i = 0; i < region->borders.count; i++) {
            const cb_border *arriving = &region->borders.items[i];
            int vertex = cb_border_vertex(model, arriving, true);
            for (int k = 0; vertex >= 0 && k < leaving[vertex].count; k++) {
                if (leaving[vertex].items[k].region != r) continue;
                const cb_border *next = &region->borders.items[leaving[vertex].items[k].border];
                if (next->edge == arriving->edge && next != arriving) continue;
                arm in = arm_of(region, arriving, true), out = arm_of(region, next, false);
                if (open_if_cusp(arena, model, ends[vertex], &in, &out))
                    model->repairs.cusps_opened += 1 + region->copies;
            }
        }
    }
    cb_arena_free(scratch);
}
