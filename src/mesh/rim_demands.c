#include "mesh/rim_demands.h"

#include "base/box_tree.h"

static const double SEGMENT_TURN = 24 * CB_DEGREE;
// A side may be this many times as long as the region is wide there, or as a short edge next to it.
static const double PER_WIDTH = 1.5;
static const double PER_SHORT_EDGE = 2;
// Narrows ask for no less than this share of the usual size. A sliver gets thin elements, and not countless ones.
static const double NARROWEST = 0.1;
// Two borders face each other if the cosine between their directions is below this.
static const double OPPOSED = -0.9;
enum { MOST_FIRST_SEGMENTS = 32 };

typedef struct rim_point {
    double t;
    cb_vec3 point, tangent;
} rim_point;

static const cb_edge *edge_of(const cb_mesh_job *job, const cb_trace *trace) {
    return &job->model->edges.items[trace->edge];
}

// The tangent points the way of the trace.
static rim_point point_at(const cb_mesh_job *job, const cb_trace *trace, double t) {
    cb_curve_jet jet = cb_curve_evaluate(edge_of(job, trace)->curve, t, 1);
    return (rim_point){t, jet.point, cb_scale(cb_unit(jet.first), trace->forward ? 1 : -1)};
}

// Below this the edge's curve says nothing of the true shape.
static double finest(const cb_mesh_job *job, const cb_trace *trace) {
    return cb_max(job->model->tolerances.sliver, edge_of(job, trace)->gap);
}

static void add_segments(cb_arena *arena, const cb_mesh_job *job, const cb_trace *trace, rim_point from, rim_point to,
                         cb_rim *rim) {
    rim_point middle = point_at(job, trace, (from.t + to.t) / 2);
    double turn = cb_distance(from.tangent, middle.tangent) + cb_distance(middle.tangent, to.tangent);
    if (turn > SEGMENT_TURN && to.t - from.t > finest(job, trace)) {
        add_segments(arena, job, trace, from, middle, rim);
        add_segments(arena, job, trace, middle, to, rim);
        return;
    }
    double length = cb_distance(from.point, middle.point) + cb_distance(middle.point, to.point);
    CB_PUSH(
        arena, *rim,
        (cb_rim_segment){trace,
                         {from.t, to.t},
                         {from.point, to.point},
                         {cb_flat(cb_curve_point(trace->curve, from.t)), cb_flat(cb_curve_point(trace->curve, to.t))},
                         turn > 0 ? length / turn : INFINITY});
}

cb_rim cb_rim_new(cb_arena *arena, const cb_mesh_job *job, int region) {
    const cb_sheet *sheet = &job->sheets[region];
    cb_rim rim = {0};
    for (const cb_trace *trace = sheet->traces; trace < sheet->traces + sheet->trace_count; trace++) {
        const cb_curve *curve = edge_of(job, trace)->curve;
        int count = cb_min_int(cb_max_int(1, curve->basis.count / 6), MOST_FIRST_SEGMENTS);
        rim_point from = point_at(job, trace, 0);
        for (int i = 1; i <= count; i++) {
            rim_point to = point_at(job, trace, cb_curve_end(curve) * i / count);
            add_segments(arena, job, trace, from, to, &rim);
            from = to;
        }
    }
    return rim;
}

typedef struct survey {
    cb_arena *arena, *scratch;
    const cb_mesh_job *job;
    int region;
    cb_rim rim;
    const cb_box_tree *tree;
    cb_ints near;
    cb_demands *demands;
    double sides;
    // Of the segment at hand.
    const cb_rim_segment *segment;
    cb_vec3 normal;
    double plain_size; // were there no narrows
} survey;

static double sag(const cb_rim_segment *segment) {
    double length = segment->t[1] - segment->t[0];
    return length * length / (8 * segment->radius);
}

// The distance across the material to a border that faces this one, if it is less than `reach`.
static double width_at(survey *self, rim_point here, double reach) {
    cb_box_tree_find(self->scratch, self->tree, cb_box_widen((cb_box){here.point, here.point}, reach), &self->near);
    cb_vec3 inward = cb_cross(self->normal, here.tangent);
    for (int i = 0; i < self->near.count; i++) {
        const cb_rim_segment *other = &self->rim.items[self->near.items[i]];
        double along = cb_dot(cb_sub(other->ends[1], other->ends[0]), here.tangent);
        if (other->trace->forward ? along >= 0 : along <= 0) continue;
        double share = cb_segment_nearest(other->ends[0], other->ends[1], here.point);
        if (cb_distance(cb_mix3(other->ends[0], other->ends[1], share), here.point) - sag(other) >= reach) continue;
        rim_point there = point_at(self->job, other->trace, cb_mix(other->t[0], other->t[1], share));
        cb_vec3 step = cb_sub(there.point, here.point);
        if (cb_dot(there.tangent, here.tangent) > OPPOSED) continue;
        if (share > 0 && share < 1) step = cb_add_scaled(step, there.tangent, -cb_dot(step, there.tangent));
        if (2 * cb_dot(step, inward) > cb_length(step)) reach = cb_min(reach, cb_length(step));
    }
    return reach;
}

static void add_demands(survey *self, rim_point from, rim_point to) {
    const cb_mesh_job *job = self->job;
    const cb_trace *trace = self->segment->trace;
    rim_point middle = point_at(job, trace, (from.t + to.t) / 2);
    double size = self->plain_size, width = width_at(self, middle, size / PER_WIDTH);
    if (width < size / PER_WIDTH) {
        double least = cb_max(NARROWEST * cb_usual_size(job, self->region), finest(job, trace));
        // However narrow it is, a chord must not sag across it.
        double uncrossed = 2 * sqrt(width * self->segment->radius) / cb_stride(job);
        size = cb_min(size, cb_min(cb_max(PER_WIDTH * width, least), cb_max(uncrossed, 4 * finest(job, trace))));
    }
    // No more demands are made for a tiny target or turn, which may yet be refused.
    double longest = 2 * (size < self->plain_size ? size : cb_max(size, job->model->tolerances.diagonal / 1024));
    if (to.t - from.t > longest) {
        add_demands(self, from, middle);
        add_demands(self, middle, to);
        return;
    }
    self->sides += (to.t - from.t) / size;
    cb_box box = cb_box_add(cb_box_add((cb_box){from.point, from.point}, middle.point), to.point);
    if (size < job->largest_target) CB_PUSH(self->arena, *self->demands, (cb_demand){box, size});
}

double cb_add_rim_demands(cb_arena *arena, const cb_mesh_job *job, int region, cb_rim rim, cb_demands *demands) {
    survey self = {arena, cb_arena_child(arena), job, region, rim, .demands = demands};
    cb_box *boxes = CB_NEW(self.scratch, cb_box, rim.count);
    for (int i = 0; i < rim.count; i++) {
        const cb_vec3 *ends = rim.items[i].ends;
        boxes[i] = cb_box_widen(cb_box_add((cb_box){ends[0], ends[0]}, ends[1]), sag(&rim.items[i]));
    }
    self.tree = cb_box_tree_new(self.scratch, boxes, rim.count);
    for (self.segment = rim.items; self.segment < rim.items + rim.count; self.segment++) {
        const cb_rim_segment *segment = self.segment;
        double length = cb_curve_end(edge_of(job, segment->trace)->curve);
        double wanted = cb_min(job->turn * segment->radius, PER_SHORT_EDGE * length);
        self.plain_size = cb_min(job->targets[region], cb_max(wanted, finest(job, segment->trace)));
        self.normal = cb_chart_normal(&job->sheets[region].chart, cb_mix2(segment->places[0], segment->places[1], 0.5));
        add_demands(&self, point_at(job, segment->trace, segment->t[0]), point_at(job, segment->trace, segment->t[1]));
    }
    cb_arena_free(self.scratch);
    return self.sides;
}
