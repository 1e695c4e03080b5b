#include "layout/boundary.h"

#include "base/box_tree.h"

#include <assert.h>

// A side that leaves its chord by more than this leaves no room for the corners beside it.
static const double STEEPEST = 62 * CB_DEGREE;
// Of the period, so that a loop round the chart has three sides or more.
static const double WIDEST = 0.38;
// A cut that faces a node is moved to the middle if it would be nearer than this share to an end.
static const double NEAREST_END = 0.01;
// A node within this share of the sag of a chord is as good as on it.
static const double ON_CHORD = 0.01;
enum { LEAST_SAMPLES = 8, MOST_SAMPLES = 256 };

static cb_vec2 into_period(const cb_chart *chart, cb_vec2 at) {
    return cb_turned(chart, at, cb_turns_between(chart, at, (cb_vec2){chart->period / 2, 0}));
}

static void add_trace(cb_arena *arena, cb_cells *cells, int index, cb_doubles stops) {
    const cb_chart *chart = &cells->sheet->chart;
    const cb_trace *trace = &cells->sheet->traces[index];
    int node = trace->corners[0];
    for (int i = 1; i < stops.count; i++) {
        cb_link link = {.node = node, .next = cells->links.count + 1, .twin = -1, .trace = index};
        link.from = stops.items[trace->forward ? i - 1 : stops.count - i];
        link.to = stops.items[trace->forward ? i : stops.count - 1 - i];
        cb_vec2 start = cb_flat(cb_curve_point(trace->curve, link.from)),
                end = cb_flat(cb_curve_point(trace->curve, link.to));
        node = i + 1 < stops.count ? cells->nodes.count : trace->corners[1];
        if (node == cells->nodes.count)
            CB_PUSH(arena, cells->nodes, cb_boundary_node(cells, index, link.to, into_period(chart, end)));
        assert(cells->nodes.items);
        const cb_node *from = &cells->nodes.items[link.node], *to = &cells->nodes.items[node];
        int turns = cb_turns_between(chart, to->at, end) - cb_turns_between(chart, from->at, start);
        link.course = cb_course_along(cells, &link, from, to, cb_sub2(cb_turned(chart, to->at, turns), from->at));
        CB_PUSH(arena, cells->links, link);
    }
}

cb_cells cb_boundary_new(cb_arena *arena, const cb_model *model, const cb_sheet *sheet, const cb_doubles *stops,
                         cb_temper temper) {
    cb_cells cells = {.model = model, .sheet = sheet, .temper = temper};
    int *leaving = CB_NEW(arena, int, sheet->corners.count), *firsts = CB_NEW(arena, int, sheet->trace_count + 1);
    for (int i = 0; i < sheet->trace_count; i++) {
        leaving[sheet->traces[i].corners[0]] = i;
        firsts[i + 1] = firsts[i] + stops[i].count - 1;
    }
    for (int i = 0; i < sheet->corners.count; i++) {
        const cb_trace *trace = &sheet->traces[leaving[i]];
        CB_PUSH(arena, cells.nodes,
                cb_boundary_node(&cells, leaving[i], trace->forward ? 0 : cb_curve_end(trace->curve),
                                 into_period(&sheet->chart, sheet->corners.items[i].at)));
    }
    for (int i = 0; i < sheet->trace_count; i++) {
        add_trace(arena, &cells, i, stops[i]);
        assert(cells.links.items);
        cells.links.items[cells.links.count - 1].next = firsts[leaving[sheet->traces[i].corners[1]]];
    }
    for (int i = 0; i < cells.links.count; i++) cells.links.items[cells.links.items[i].next].previous = i;
    return cells;
}

bool cb_cut_link(cb_arena *arena, const cb_cells *cells, const cb_link *link, double s, cb_cuts *cuts) {
    if (cb_min(s, 1 - s) * fabs(link->to - link->from) < cells->model->tolerances.speck) return false;
    CB_PUSH(arena, *cuts, (cb_cut){link->trace, cb_mix(link->from, link->to, s)});
    return true;
}

typedef struct bow {
    cb_arc arc;
    cb_box box;
    double sag, steepest; // from the chord
    double half_turn;     // the s at which it has done half of its turning
} bow;

static bow survey(const cb_cells *cells, const cb_link *link) {
    cb_vec2 start = cells->nodes.items[link->node].at, step = link->course.step, last = start;
    bow found = {cb_link_arc(cells, link, start), {cb_lift(start), cb_lift(start)}, .half_turn = 0.5};
    found.box = cb_box_add(found.box, cb_lift(cb_add2(start, step)));
    int spans = cb_arc_spans(&found.arc), count = cb_min_int(cb_max_int(LEAST_SAMPLES, 2 * spans), MOST_SAMPLES);
    if (!link->course.curved && spans == 1) return found;
    double turns[MOST_SAMPLES + 1] = {0};
    cb_vec3 direction = {0};
    for (int i = 0; i <= count; i++) {
        cb_vec2 at = cb_arc_point(&found.arc, (double)i / count);
        cb_vec3 tangent = cb_lift(cb_arc_tangent(&found.arc, (double)i / count));
        if (i > 0) turns[i] = turns[i - 1] + cb_angle(direction, tangent);
        found.steepest = cb_max(found.steepest, cb_angle(cb_lift(step), i ? cb_lift(cb_sub2(at, last)) : tangent));
        if (i == count) found.steepest = cb_max(found.steepest, cb_angle(cb_lift(step), tangent));
        found.sag = cb_max(found.sag, cb_segment_distance(cb_lift(start), cb_lift(cb_add2(start, step)), cb_lift(at)));
        found.box = cb_box_add(found.box, cb_lift(at));
        direction = tangent;
        last = at;
    }
    if (cb_length2(step) < found.sag) found.steepest = CB_PI;
    for (int i = 1; i <= count && found.steepest > STEEPEST; i++)
        if (turns[i - 1] < turns[count] / 2 && turns[i] >= turns[count] / 2)
            found.half_turn = (i - (turns[i] - turns[count] / 2) / (turns[i] - turns[i - 1])) / count;
    found.box = cb_box_widen(found.box, found.sag / LEAST_SAMPLES);
    return found;
}

// Where a point between the arc and its chord faces the arc, or -1.
static double facing(const bow *self, cb_vec2 start, cb_vec2 step, cb_vec2 point) {
    if (cb_segment_distance(cb_lift(start), cb_lift(cb_add2(start, step)), cb_lift(point)) > 2 * self->sag) return -1;
    double s = cb_arc_nearest(&self->arc, point);
    if (s <= 0 || s >= 1) return -1;
    double of_arc = cb_cross2(cb_arc_tangent(&self->arc, s), cb_sub2(point, cb_arc_point(&self->arc, s)));
    double of_chord = cb_cross2(step, cb_sub2(point, start)) / cb_length2(step);
    if (of_arc * of_chord > 0 && fabs(of_chord) > ON_CHORD * self->sag) return -1;
    return cb_min(s, 1 - s) < NEAREST_END ? 0.5 : s;
}

static bool chords_cross(cb_vec2 a, cb_vec2 a_step, cb_vec2 b, cb_vec2 b_step) {
    cb_vec2 gap = cb_sub2(b, a);
    return cb_cross2(a_step, gap) * cb_cross2(a_step, cb_add2(gap, b_step)) < 0 &&
           cb_cross2(b_step, gap) * cb_cross2(b_step, cb_sub2(gap, a_step)) < 0;
}

// Where link i must be cut because of link k, moved by whole periods; or -1. Of two, the one that sags more gives way.
static double conflict(const cb_cells *cells, const bow *bows, int i, int k, int turns) {
    const cb_link *links = cells->links.items, *own = &links[i], *other = &links[k];
    cb_vec2 start = cells->nodes.items[own->node].at, step = own->course.step;
    cb_vec2 there = cb_turned(&cells->sheet->chart, cells->nodes.items[other->node].at, turns);
    int own_end = links[own->next].node, other_end = links[other->next].node;
    bool shares_start = other->node == own->node || other->node == own_end;
    bool shares_end = other_end == own->node || other_end == own_end;
    double s = shares_start ? -1 : facing(&bows[i], start, step, there);
    if (s >= 0 || bows[i].sag < bows[k].sag || i == k) return s;
    if (shares_start || shares_end) return shares_start && shares_end ? 0.5 : -1;
    if (!chords_cross(start, step, there, other->course.step)) return -1;
    // A node between the arc and its chord shows a better place.
    return facing(&bows[i], start, step, cb_add2(there, other->course.step)) >= 0 ? -1 : 0.5;
}

void cb_untangle(cb_arena *arena, const cb_cells *boundary, cb_cuts *cuts) {
    const cb_chart *chart = &boundary->sheet->chart;
    int count = boundary->links.count, before = cuts->count;
    bow *bows = CB_NEW(arena, bow, count);
    cb_box *boxes = CB_NEW(arena, cb_box, count);
    for (int i = 0; i < count; i++) {
        const cb_link *link = &boundary->links.items[i];
        bows[i] = survey(boundary, link);
        boxes[i] = bows[i].box;
        if (chart->period > 0 && fabs(link->course.step.x) > WIDEST * chart->period)
            cb_cut_link(arena, boundary, link, 0.5, cuts);
        else if (bows[i].steepest > STEEPEST)
            cb_cut_link(arena, boundary, link, bows[i].half_turn, cuts);
    }
    if (cuts->count > before) return;

    const cb_box_tree *tree = cb_box_tree_new(arena, boxes, count);
    cb_ints near = {0};
    int reach = chart->period > 0;
    for (int i = 0; i < count; i++) {
        double best = -1;
        for (int turns = -reach; turns <= reach && bows[i].sag > 0; turns++) {
            cb_vec3 shift = {-turns * chart->period, 0, 0};
            cb_box_tree_find(arena, tree, (cb_box){cb_add(boxes[i].low, shift), cb_add(boxes[i].high, shift)}, &near);
            for (int k = 0; k < near.count; k++) {
                double s = conflict(boundary, bows, i, near.items[k], turns);
                if (s >= 0 && fabs(s - 0.5) < fabs(best - 0.5)) best = s;
            }
        }
        if (best >= 0) cb_cut_link(arena, boundary, &boundary->links.items[i], best, cuts);
    }
}
