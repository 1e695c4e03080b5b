#include "layout/fill.h"

#include "base/sets.h"
#include "layout/triangulate.h"

// A node is smooth between these angles, and the boundary runs round the material if it turns that much beside it.
static const double LEAST_SMOOTH = 150 * CB_DEGREE, MOST_SMOOTH = 190 * CB_DEGREE, LEAST_TURN = 10 * CB_DEGREE;
// Of the radius of the largest circle that touches the boundary at the node.
static const double INSET = 0.5;
enum { SAMPLES = 8 };

static double free_radius(const cb_cells *boundary, cb_vec2 at, cb_vec2 inward, double radius) {
    const cb_chart *chart = &boundary->sheet->chart;
    for (int i = 0; i < boundary->links.count; i++) {
        const cb_link *link = &boundary->links.items[i];
        cb_vec2 start = boundary->nodes.items[link->node].at;
        start = cb_turned(chart, start, cb_turns_between(chart, start, at));
        if (cb_distance2(start, at) > 2 * (radius + cb_length2(link->course.step))) continue;
        cb_arc arc = cb_link_arc(boundary, link, start);
        for (int k = 0; k <= SAMPLES; k++) {
            cb_vec2 reach =
                cb_sub2(cb_arc_point(&arc, k < SAMPLES ? (double)k / SAMPLES : cb_arc_nearest(&arc, at)), at);
            double depth = cb_dot2(reach, inward);
            if (depth > boundary->model->tolerances.curve) radius = cb_min(radius, cb_dot2(reach, reach) / (2 * depth));
        }
    }
    return radius;
}

cb_places cb_inset_places(cb_arena *arena, const cb_cells *boundary) {
    cb_places places = {0};
    for (int i = 0; i < boundary->links.count; i++) {
        const cb_link *in = &boundary->links.items[i], *out = &boundary->links.items[in->next];
        double wedge = cb_wedge(&in->course, &out->course);
        if (wedge < LEAST_SMOOTH || wedge > MOST_SMOOTH) continue;
        cb_vec2 at = boundary->nodes.items[out->node].at;
        cb_arc before = cb_link_arc(boundary, in, at), after = cb_link_arc(boundary, out, at);
        cb_vec3 arriving = cb_unit(cb_lift(cb_arc_tangent(&before, 1))),
                leaving = cb_unit(cb_lift(cb_arc_tangent(&after, 0)));
        cb_vec2 first = in->course.step, second = out->course.step, along = cb_flat(cb_unit(cb_add(arriving, leaving)));
        if (atan2(cb_cross2(first, second), cb_dot2(first, second)) < LEAST_TURN) continue;
        cb_vec2 inward = {-along.y, along.x};
        double radius = free_radius(boundary, at, inward, 2 * cb_max(cb_length2(first), cb_length2(second)));
        CB_PUSH(arena, places, cb_add2(at, cb_scale2(inward, INSET * radius)));
    }
    if (!places.count && boundary->sheet->chart.capped && !boundary->sheet->chart.apex)
        CB_PUSH(arena, places, (cb_vec2){0, 0});
    return places;
}

static void add_inner_nodes(cb_arena *arena, cb_cells *cells, cb_places places) {
    const cb_chart *chart = &cells->sheet->chart;
    if (chart->apex) CB_PUSH(arena, cells->nodes, (cb_node){.fixed = true});
    for (int i = 0; i < places.count; i++) {
        int turns = cb_turns_between(chart, places.items[i], (cb_vec2){chart->period / 2, 0});
        CB_PUSH(arena, cells->nodes, cb_inner_node(cells, cb_turned(chart, places.items[i], turns)));
    }
}

static int triangulate(cb_arena *arena, const cb_cells *boundary, const cb_cells *cells, cb_triangle_sides *sides) {
    const cb_chart *chart = &cells->sheet->chart;
    cb_vec2 *points = CB_NEW(arena, cb_vec2, cells->nodes.count);
    for (int i = 0; i < cells->nodes.count; i++) points[i] = cells->nodes.items[i].at;
    cb_chord *chords = CB_NEW(arena, cb_chord, boundary->links.count);
    for (int i = 0; i < boundary->links.count; i++) {
        const cb_link *link = &boundary->links.items[i];
        int end = boundary->links.items[link->next].node;
        chords[i] = (cb_chord){link->node, end,
                               cb_turns_between(chart, points[end], cb_add2(points[link->node], link->course.step))};
    }
    return cb_triangulate(
        arena, &(cb_polygon){points, chords, cells->nodes.count, boundary->links.count, chart->period}, sides);
}

static void merge_pairs(cb_arena *arena, cb_cells *cells) {
    const cb_prices strict = cb_final_prices(cells);
    const cb_link *links = cells->links.items;
    cb_ranking pairs = {0};
    for (int i = 0; i < cells->links.count; i++) {
        int twin = links[i].twin;
        if (twin < i) continue;
        cb_ring quad = {.count = 4, {links[i].next, links[i].previous, links[twin].next, links[twin].previous}};
        bool distinct = true;
        for (int k = 0; k < 6; k++)
            distinct &= links[quad.links[k % 4]].node != links[quad.links[(k + 1 + k / 4) % 4]].node;
        cb_ring one = cb_ring_of_cell(cells, i), other = cb_ring_of_cell(cells, twin);
        double cost = cb_ring_cost(cells, &quad, &strict);
        if (distinct && cost < cb_ring_cost(cells, &one, &strict) + cb_ring_cost(cells, &other, &strict))
            CB_PUSH(arena, pairs, (cb_ranked){cost, i});
    }
    cb_sort_ranked(pairs.items, pairs.count);
    bool *merged = CB_NEW(arena, bool, cells->links.count / 3);
    for (int i = 0; i < pairs.count; i++) {
        int link = pairs.items[i].index, twin = links[link].twin;
        if (merged[link / 3] || merged[twin / 3]) continue;
        merged[link / 3] = merged[twin / 3] = true;
        cb_remove_link(cells, link);
    }
}

int cb_fill(cb_arena *arena, const cb_cells *boundary, cb_places places, cb_cells *cells) {
    *cells = (cb_cells){boundary->model, boundary->sheet, boundary->temper, boundary->nodes, {0}};
    cells->nodes.items = CB_COPY(arena, cb_node, boundary->nodes.items, boundary->nodes.count);
    cells->nodes.capacity = cells->nodes.count;
    add_inner_nodes(arena, cells, places);
    cb_triangle_sides sides;
    int culprit = triangulate(arena, boundary, cells, &sides);
    if (culprit >= 0) return culprit;
    for (int i = 0; i < sides.count; i++) {
        cb_triangle_side side = sides.items[i];
        const cb_node *from = &cells->nodes.items[side.line.from], *to = &cells->nodes.items[side.line.to];
        cb_link link = {.node = side.line.from, .twin = side.twin, .trace = -1};
        if (side.chord >= 0)
            link = boundary->links.items[side.chord];
        else if (side.twin < i)
            link.course = cb_course_reverse(cells->links.items[side.twin].course);
        else
            link.course = cb_course_between(
                cells, from, to, cb_sub2(cb_turned(&cells->sheet->chart, to->at, side.line.turns), from->at));
        link.next = cb_next_edge(i);
        link.previous = cb_previous_edge(i);
        CB_PUSH(arena, cells->links, link);
    }
    merge_pairs(arena, cells);
    return -1;
}
