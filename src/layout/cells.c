#include "layout/cells.h"

// A side's direction in space is that of this share of it, since derivatives may vanish or be parallel at a node.
static const double SECANT = 0.01;
// A side is straight if its middle and its end tangents are within this angle of its chord.
static const double STRAIGHT = 1e-6;

static double heading_of(cb_vec2 step) {
    return atan2(step.y, step.x);
}

static double wrapped(double angle) {
    return angle - 2 * CB_PI * round(angle / (2 * CB_PI));
}

static cb_node node_at(const cb_chart *chart, cb_vec2 at, cb_vec2 inset) {
    cb_node node = {.at = at};
    cb_chart_jet jet;
    if (!cb_chart_distorts(chart, at, &jet)) return node;
    node.normal = cb_chart_normal(chart, cb_add2(at, inset));
    node.point = jet.point;
    node.reference = jet.dx;
    return node;
}

cb_node cb_inner_node(const cb_cells *cells, cb_vec2 at) {
    return node_at(&cells->sheet->chart, at, (cb_vec2){0, 0});
}

static cb_vec3 edge_tangent(const cb_cells *cells, int trace, double t, double way) {
    const cb_curve *curve = cells->model->edges.items[cells->sheet->traces[trace].edge].curve;
    return cb_scale(cb_curve_evaluate(curve, t, 1).first, way);
}

cb_node cb_boundary_node(const cb_cells *cells, int trace, double t, cb_vec2 at) {
    const cb_trace *along = &cells->sheet->traces[trace];
    cb_vec2 tangent = cb_flat(cb_unit(cb_curve_evaluate(along->curve, t, 1).first));
    // The normal is taken a little inside, since surfaces often stall or curl at their very rim.
    double inset = along->forward ? cells->sheet->chart.sliver : -cells->sheet->chart.sliver;
    cb_node node = node_at(&cells->sheet->chart, at, (cb_vec2){-tangent.y * inset, tangent.x * inset});
    node.fixed = true;
    node.reference = edge_tangent(cells, trace, t, 1);
    node.reference_heading = heading_of(tangent);
    return node;
}

// How much further round a direction is in space than its heading in the chart.
static double distortion(const cb_node *node, double heading, cb_vec3 direction) {
    if (cb_node_is_true(node)) return 0;
    double angle = atan2(cb_dot(cb_cross(node->reference, direction), node->normal),
                         cb_dot(node->reference, direction) -
                             cb_dot(node->reference, node->normal) * cb_dot(direction, node->normal));
    return wrapped(angle - heading + node->reference_heading);
}

cb_course cb_course_between(const cb_cells *cells, const cb_node *from, const cb_node *to, cb_vec2 step) {
    cb_course course = {.step = step, .heading = heading_of(step)};
    cb_vec3 ways[2] = {0};
    for (int end = 0; end < 2; end++) {
        const cb_node *node = end ? to : from;
        if (cb_node_is_true(node)) continue;
        cb_vec3 near = cb_chart_point(&cells->sheet->chart, cb_add2(node->at, cb_scale2(step, end ? -SECANT : SECANT)));
        ways[end] = cb_sub(near, node->point);
        course.lean[end] = cells->temper.truth * distortion(node, course.heading + end * CB_PI, ways[end]);
    }
    if (!cb_node_is_true(from) && !cb_node_is_true(to)) course.fine = cb_turn_fine(CB_PI - cb_angle(ways[0], ways[1]));
    return course;
}

static cb_arc arc_by_step(const cb_cells *cells, const cb_link *link, cb_vec2 start, cb_vec2 step) {
    const cb_trace *trace = link->trace < 0 ? NULL : &cells->sheet->traces[link->trace];
    return cb_arc_new(trace && !trace->straight ? trace->curve : NULL, link->from, link->to, start,
                      cb_add2(start, step));
}

cb_arc cb_link_arc(const cb_cells *cells, const cb_link *link, cb_vec2 start) {
    return arc_by_step(cells, link, start, link->course.step);
}

cb_course cb_course_along(const cb_cells *cells, const cb_link *link, const cb_node *from, const cb_node *to,
                          cb_vec2 step) {
    cb_arc arc = arc_by_step(cells, link, (cb_vec2){0, 0}, step);
    cb_course course = {.step = step, .middle = cb_arc_point(&arc, 0.5), .heading = heading_of(step)};
    course.curved = fabs(cb_cross2(step, course.middle)) > STRAIGHT * cb_dot2(step, step);
    for (int end = 0; end < 2; end++) {
        double heading = heading_of(cb_arc_tangent(&arc, end)), bend = wrapped(heading - course.heading);
        cb_vec3 away =
            edge_tangent(cells, link->trace, end ? link->to : link->from, (link->to > link->from) != end ? 1 : -1);
        course.curved |= fabs(bend) > STRAIGHT;
        course.lean[end] = bend + cells->temper.truth * distortion(end ? to : from, heading + end * CB_PI, away);
    }
    return course;
}

void cb_ring_place(const cb_cells *cells, cb_ring *ring) {
    const cb_link *links = cells->links.items;
    ring->at[0] = cells->nodes.items[links[ring->links[0]].node].at;
    for (int i = 1; i < ring->count; i++) ring->at[i] = cb_add2(ring->at[i - 1], links[ring->links[i - 1]].course.step);
}

cb_ring cb_ring_of_cell(const cb_cells *cells, int link) {
    cb_ring ring = {0};
    do {
        ring.links[ring.count++] = link;
        link = cells->links.items[link].next;
    } while (link != ring.links[0]);
    cb_ring_place(cells, &ring);
    return ring;
}

static double side_of(cb_vec2 from, cb_vec2 to, cb_vec2 point) {
    return cb_cross2(cb_sub2(to, from), cb_sub2(point, from));
}

static bool opens_towards(const cb_ring *ring, int corner, cb_vec2 point) {
    cb_vec2 at = ring->at[corner], before = ring->at[(corner + ring->count - 1) % ring->count],
            after = ring->at[(corner + 1) % ring->count];
    double margin = STRAIGHT * cb_distance2(at, point);
    bool past_first = side_of(at, after, point) > margin * cb_distance2(at, after),
         short_of_second = side_of(before, at, point) > margin * cb_distance2(at, before);
    return side_of(before, at, after) > 0 ? past_first && short_of_second : past_first || short_of_second;
}

bool cb_ring_sees(const cb_ring *ring, int from, int to) {
    cb_vec2 a = ring->at[from], b = ring->at[to];
    if (!opens_towards(ring, from, b) || !opens_towards(ring, to, a)) return false;
    double margin = STRAIGHT * cb_dot2(cb_sub2(b, a), cb_sub2(b, a));
    for (int i = 0, last = ring->count - 1; i < ring->count; last = i++) {
        if (i == from || i == to || last == from || last == to) continue;
        cb_vec2 c = ring->at[last], d = ring->at[i];
        double first = side_of(a, b, c), second = side_of(a, b, d);
        if (cb_min(first, second) > margin || cb_max(first, second) < -margin) continue;
        if (cb_max(fabs(first), fabs(second)) <= margin ? cb_dot2(cb_sub2(c, a), cb_sub2(c, b)) < 0
                                                        : side_of(c, d, a) * side_of(c, d, b) <= 0)
            return false;
    }
    return true;
}

bool cb_link_leads(const cb_cells *cells, int link) {
    if (cells->links.items[link].node < 0) return false;
    int other = cells->links.items[link].next;
    while (other > link) other = cells->links.items[other].next;
    return other == link;
}

double cb_ring_cost(const cb_cells *cells, const cb_ring *ring, const cb_prices *prices) {
    const cb_course *courses[CB_MOST_SIDES];
    for (int i = 0; i < ring->count; i++) courses[i] = &cells->links.items[ring->links[i]].course;
    return cb_cell_cost(courses, ring->count, prices);
}

cb_split cb_split_plan(const cb_cells *cells, int link, double s) {
    const cb_link *whole = &cells->links.items[link];
    const cb_node *start = &cells->nodes.items[whole->node],
                  *end = &cells->nodes.items[cells->links.items[whole->next].node];
    cb_arc arc = cb_link_arc(cells, whole, start->at);
    cb_vec2 at = cb_arc_point(&arc, s), first = cb_sub2(at, start->at), second = cb_sub2(whole->course.step, first);
    cb_split split = {.halves = {*whole, *whole}};
    if (whole->trace < 0) {
        split.node = cb_inner_node(cells, at);
        split.halves[0].course = cb_course_between(cells, start, &split.node, first);
        split.halves[1].course = cb_course_between(cells, &split.node, end, second);
    } else {
        split.halves[0].to = split.halves[1].from = cb_mix(whole->from, whole->to, s);
        split.node = cb_boundary_node(cells, whole->trace, split.halves[0].to, at);
        split.halves[0].course = cb_course_along(cells, &split.halves[0], start, &split.node, first);
        split.halves[1].course = cb_course_along(cells, &split.halves[1], &split.node, end, second);
    }
    return split;
}

static void chain(cb_cells *cells, int first, int second) {
    cells->links.items[first].next = second;
    cells->links.items[second].previous = first;
}

// The second half starts at the newest node.
static int halve(cb_arena *arena, cb_cells *cells, int link, cb_link first, cb_link second) {
    int added = cells->links.count;
    second.node = cells->nodes.count - 1;
    cells->links.items[link] = first;
    CB_PUSH(arena, cells->links, second);
    chain(cells, added, second.next);
    chain(cells, link, added);
    return added;
}

int cb_split_link(cb_arena *arena, cb_cells *cells, int link, const cb_split *split) {
    CB_PUSH(arena, cells->nodes, split->node);
    int twin = cells->links.items[link].twin, added = halve(arena, cells, link, split->halves[0], split->halves[1]);
    if (twin < 0) return added;
    cb_link first = cells->links.items[twin], second = first;
    first.course = cb_course_reverse(split->halves[1].course);
    first.twin = added;
    second.course = cb_course_reverse(split->halves[0].course);
    int twin_added = halve(arena, cells, twin, first, second);
    cells->links.items[link].twin = twin_added;
    return added;
}

int cb_join_nodes(cb_arena *arena, cb_cells *cells, int from, int to, cb_course course) {
    int added = cells->links.count;
    cb_link start = cells->links.items[from], end = cells->links.items[to];
    CB_PUSH(arena, cells->links, (cb_link){course, start.node, .twin = added + 1, .trace = -1});
    CB_PUSH(arena, cells->links, (cb_link){cb_course_reverse(course), end.node, .twin = added, .trace = -1});
    chain(cells, start.previous, added);
    chain(cells, added, to);
    chain(cells, end.previous, added + 1);
    chain(cells, added + 1, from);
    return added;
}

void cb_remove_link(cb_cells *cells, int link) {
    cb_link *one = &cells->links.items[link], *other = &cells->links.items[one->twin];
    cb_link first = *one, second = *other;
    chain(cells, first.previous, second.next);
    chain(cells, second.previous, first.next);
    one->node = other->node = -1;
}
