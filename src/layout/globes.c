#include "layout/globes.h"

#include "layout/chart.h"
#include "nurbs/approximate.h"

// A body is round if half its girth is at most this many meridians, and its zigs differ from a sphere's by at most this
// factor. A flatter one takes many spans where a patch goes round its rim; a slender one has had its noses cut off.
static const double FLATTEST = 1.3, MOST_UNEVEN = 1.4;
static const double ROUNDING = 1e-9;
enum { ZIGS = 6, STEPS = 8 };

typedef struct zig {
    const cb_chart *chart; // of the first half
    double radius;         // of the equator
    int index;
    double length;
} zig;

// Seen from the centre of a cube, its edges span this angle.
static double edge_angle(void) {
    return acos(1.0 / 3);
}

static cb_vec3 cube_corner(int index) {
    double angle = 2 * CB_PI * (index % ZIGS) / ZIGS, sine = sin(edge_angle());
    return (cb_vec3){sine * cos(angle), sine * sin(angle), index % 2 ? -1.0 / 3 : 1.0 / 3};
}

static cb_vec2 zig_place(const zig *self, double share) {
    cb_vec3 way = cb_add_scaled(cb_scale(cube_corner(self->index), sin((1 - share) * edge_angle())),
                                cube_corner(self->index + 1), sin(share * edge_angle()));
    double across = cb_length2(cb_flat(way));
    return cb_scale2(cb_flat(way),
                     (self->chart->stretches[0].length / 2 - self->radius * atan2(way.z, across)) / across);
}

static cb_vec3 zig_point(double t, void *data) {
    const zig *self = data;
    return cb_chart_point(self->chart, zig_place(self, t / self->length));
}

// False if the body is not round.
static bool measure_zigs(const cb_chart *chart, double radius, zig zigs[ZIGS]) {
    if (CB_PI * radius > FLATTEST * chart->stretches[0].length) return false;
    double on_sphere = radius * edge_angle(), least = on_sphere, most = on_sphere;
    for (int i = 0; i < ZIGS; i++) {
        zig steps = {chart, radius, i, STEPS};
        zigs[i] = (zig){chart, radius, i, 0};
        for (int k = 0; k < STEPS; k++) zigs[i].length += cb_distance(zig_point(k, &steps), zig_point(k + 1, &steps));
        least = cb_min(least, zigs[i].length);
        most = cb_max(most, zigs[i].length);
    }
    return most <= MOST_UNEVEN * least;
}

static bool is_equator(const cb_model *model, const cb_edge *edge) {
    if (edge->vertices[0] >= 0 || edge->use_count != 2) return false;
    const cb_region *first = &model->regions.items[edge->uses[0].region],
                    *second = &model->regions.items[edge->uses[1].region];
    return first != second && first->borders.count == 1 && second->borders.count == 1 && first->face == second->face;
}

// Puts both halves back on the whole surface. False unless they are all of it, and smooth round its two poles.
static bool chart_halves(cb_arena *arena, const cb_model *model, const cb_edge *equator, cb_region halves[2],
                         cb_chart charts[2]) {
    cb_vec2 covered = {0, 0};
    for (int i = 0; i < 2; i++) {
        halves[i] = model->regions.items[equator->uses[i].region];
        covered = cb_add2(covered, cb_sub2(halves[i].carrier.high, halves[i].carrier.low));
        halves[i].carrier = i ? halves[0].carrier : cb_carrier_for_region(halves[0].face->surface, &model->tolerances);
        charts[i] = cb_chart_new(arena, &halves[i], &model->tolerances);
        if (!charts[i].capped || charts[i].apex) return false;
    }
    double whole = cb_at2(cb_sub2(halves[0].carrier.high, halves[0].carrier.low), charts[0].axis);
    return charts[0].pole_end != charts[1].pole_end && fabs(cb_at2(covered, charts[0].axis) - whole) < ROUNDING * whole;
}

// The first zig takes the place of the equator.
static void cut_in_zigs(cb_arena *arena, cb_model *model, int equator, const cb_region halves[2], zig zigs[ZIGS]) {
    cb_edge edge = model->edges.items[equator];
    int first_vertex = model->vertices.count;
    for (int half = 0; half < 2; half++) {
        model->regions.items[edge.uses[half].region] = halves[half];
        model->regions.items[edge.uses[half].region].borders = (cb_borders){0};
    }
    for (int i = 0; i < ZIGS; i++) {
        double ends[2] = {0, zigs[i].length};
        edge.curve = cb_curve_approximate(arena, zig_point, &zigs[i], ends, 2, model->tolerances.curve, NULL);
        for (int half = 0; half < 2; half++) {
            cb_region *region = &model->regions.items[edge.uses[half].region];
            bool back = region->reversed != half;
            cb_border border = cb_border_new(arena, &region->carrier, edge.curve, ends[back], ends[!back],
                                             cb_chart_uv(zigs[i].chart, zig_place(&zigs[i], 0.5)), &model->tolerances);
            border.edge = i ? model->edges.count : equator;
            CB_PUSH(arena, region->borders, border);
            edge.uses[half].border = i;
            edge.vertices[half] = first_vertex + (i + half) % ZIGS;
        }
        CB_PUSH(arena, model->vertices, cb_curve_point(edge.curve, 0));
        if (i)
            CB_PUSH(arena, model->edges, edge);
        else
            model->edges.items[equator] = edge;
    }
}

const cb_model *cb_recut_globes(cb_arena *arena, const cb_model *model) {
    cb_model *copy = NULL;
    for (int e = 0; e < model->edges.count; e++) {
        const cb_edge *edge = &model->edges.items[e];
        cb_region halves[2];
        cb_chart charts[2];
        zig zigs[ZIGS];
        if (!is_equator(model, edge) || !chart_halves(arena, model, edge, halves, charts) ||
            !measure_zigs(&charts[0], cb_curve_end(edge->curve) / (2 * CB_PI), zigs))
            continue;
        if (!copy) copy = cb_model_copy(arena, model);
        cut_in_zigs(arena, copy, e, halves, zigs);
    }
    return copy ? copy : model;
}
