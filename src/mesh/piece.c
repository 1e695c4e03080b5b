#include "mesh/piece.h"

// A step below this share of the distance that is left gains nothing.
static const double SETTLED = 1e-4;
// The surface stands still where it has less than this share of the chart's area.
static const double STILL = 0.1;
// A surface counts as closing up no nearer to the rim than this share of the radius.
static const double NEAREST_CLOSURE = 3e-3;
// The steps away from there grow from the fit tolerance.
enum { STEPS_INWARD = 4, STEP_GROWTH = 3 };

static cb_mesh_node node_in_chart(const cb_chart *chart, cb_vec2 at) {
    cb_chart_jet jet = cb_chart_evaluate(chart, at);
    return (cb_mesh_node){at, jet, chart->kind == CB_CHART_FLAT ? chart->plane.z : cb_unit(cb_cross(jet.dx, jet.dy))};
}

// From the chart to the piece's plane.
static cb_mesh_node spread(const cb_piece *piece, cb_mesh_node node) {
    if (piece->spread == 0) return node;
    cb_vec2 out = cb_flat(cb_unit(cb_lift(node.at)));
    double shrink = 1 - piece->spread * cb_length2(node.at);
    cb_vec3 radial = cb_scale(cb_add_scaled(cb_scale(node.jet.dx, out.x), node.jet.dy, out.y), shrink * (shrink - 1));
    node.at = cb_scale2(node.at, 1 / shrink);
    node.jet.dx = cb_add_scaled(cb_scale(node.jet.dx, shrink), radial, out.x);
    node.jet.dy = cb_add_scaled(cb_scale(node.jet.dy, shrink), radial, out.y);
    return node;
}

cb_mesh_node cb_node_at(const cb_piece *piece, cb_vec2 at) {
    if (piece->spread > 0) at = cb_scale2(at, 1 / (1 + piece->spread * cb_length2(at)));
    return spread(piece, node_in_chart(&piece->sheet->chart, at));
}

static double area_of(const cb_mesh_node *node) {
    return cb_dot(cb_cross(node->jet.dx, node->jet.dy), node->normal);
}

// One over the radius at which the surface would close up, going by its girth at the farthest stop and half way there.
static double find_spread(const cb_mesh_job *job, const cb_sheet *sheet) {
    if (sheet->chart.kind != CB_CHART_POLAR) return 0;
    cb_vec2 farthest = {0, 0};
    for (const cb_trace *trace = sheet->traces; trace < sheet->traces + sheet->trace_count; trace++)
        for (int k = 0; k < job->stops[trace->edge].count; k++) {
            cb_vec2 at = cb_flat(cb_curve_point(trace->curve, job->stops[trace->edge].items[k]));
            if (cb_length2(at) > cb_length2(farthest)) farthest = at;
        }
    double girths[2];
    for (int i = 0; i < 2; i++) {
        cb_vec2 at = cb_scale2(farthest, i ? 1 : 0.5);
        cb_chart_jet jet = cb_chart_evaluate(&sheet->chart, at);
        girths[i] = cb_length(cb_add_scaled(cb_scale(jet.dx, -at.y), jet.dy, at.x));
    }
    if (!(girths[1] < girths[0])) return 0;
    return 1 / (cb_length2(farthest) * (1 + cb_max(girths[1] / (girths[0] - girths[1]) / 2, NEAREST_CLOSURE)));
}

// Where the surface stands still at the rim, its derivatives and normal are taken a step into the region.
static cb_mesh_node node_on_rim(const cb_mesh_job *job, const cb_piece *piece, cb_vec2 at, cb_vec2 heading,
                                cb_vec3 point) {
    const cb_chart *chart = &piece->sheet->chart;
    cb_mesh_node node = node_in_chart(chart, at);
    cb_vec2 inward = cb_flat(cb_unit((cb_vec3){-heading.y, heading.x, 0}));
    double area = area_of(&node), step = job->model->tolerances.fit;
    for (int i = 0; i < STEPS_INWARD && area < STILL; i++) {
        step *= STEP_GROWTH;
        cb_mesh_node inner = node_in_chart(chart, cb_add2(at, cb_scale2(inward, step)));
        if (area_of(&inner) <= cb_clamp(STILL, 2 * area, area / STILL)) continue;
        area = area_of(&inner);
        node = inner;
    }
    node.at = at;
    node.jet.point = point;
    return spread(piece, node);
}

cb_mesh_node cb_node_on_trace(const cb_mesh_job *job, const cb_piece *piece, const cb_trace *trace, double t) {
    cb_curve_jet jet = cb_curve_evaluate(trace->curve, t, 1);
    return node_on_rim(job, piece, cb_flat(jet.point), cb_scale2(cb_flat(jet.first), trace->forward ? 1 : -1),
                       cb_curve_point(job->model->edges.items[trace->edge].curve, t));
}

cb_mesh_node cb_node_toward(const cb_piece *piece, cb_mesh_node node, cb_vec3 target, int steps) {
    for (double share = 1; steps > 0; steps--) {
        cb_vec3 miss = cb_sub(target, node.jet.point);
        cb_vec2 step = cb_scale2(cb_chart_step(&node.jet, miss), share);
        if (cb_length2(step) <= SETTLED * cb_length(miss)) break;
        cb_mesh_node next = cb_node_at(piece, cb_add2(node.at, step));
        if (cb_distance(next.jet.point, target) < cb_length(miss))
            node = next;
        else
            share /= 2;
    }
    return node;
}

cb_vec2 cb_place_amid(const cb_piece *piece, const int *nodes, const double *weights, int count) {
    cb_vec2 sum = piece->nodes.items[nodes[0]].at;
    for (int i = 1; i < count; i++)
        sum = cb_add2(sum, cb_scale2(cb_step_between(piece, nodes[0], nodes[i]), weights[i]));
    return sum;
}

cb_mesh_node cb_node_amid(const cb_piece *piece, const int *nodes, int count) {
    const cb_chart *chart = &piece->sheet->chart;
    double share = 1.0 / count, weights[4] = {share, share, share, share};
    cb_vec3 mean = {0, 0, 0};
    for (int i = 0; i < count; i++) mean = cb_add_scaled(mean, cb_piece_point(piece, nodes[i]), share);
    cb_mesh_node node = cb_node_at(piece, cb_place_amid(piece, nodes, weights, count));
    return chart->kind == CB_CHART_FLAT ? node : cb_node_toward(piece, node, mean, 2);
}

cb_piece cb_piece_new(cb_arena *arena, const cb_mesh_job *job, int region, int capacity) {
    const cb_sheet *sheet = &job->sheets[region];
    cb_piece piece = {sheet,
                      {CB_NEW(arena, cb_mesh_node, capacity), 0, capacity},
                      .spread = find_spread(job, sheet),
                      .pole = -1,
                      .rims = CB_NEW(arena, int *, sheet->trace_count)};
    cb_vec2 *headings = CB_NEW(arena, cb_vec2, sheet->corners.count);
    for (int i = 0; i < 2 * sheet->trace_count; i++) {
        const cb_trace *trace = &sheet->traces[i / 2];
        cb_vec3 tangent = cb_unit(cb_curve_evaluate(trace->curve, i % 2 ? cb_curve_end(trace->curve) : 0, 1).first);
        cb_vec2 *heading = &headings[trace->corners[i % 2 == trace->forward]];
        *heading = cb_add2(*heading, cb_scale2(cb_flat(tangent), trace->forward ? 1 : -1));
    }
    for (int i = 0; i < sheet->corners.count; i++) {
        cb_trace_corner corner = sheet->corners.items[i];
        CB_PUSH(arena, piece.nodes,
                node_on_rim(job, &piece, corner.at, headings[i], job->model->vertices.items[corner.vertex]));
    }
    for (int i = 0; i < sheet->trace_count; i++) {
        const cb_trace *trace = &sheet->traces[i];
        cb_doubles stops = job->stops[trace->edge];
        int *rim = piece.rims[i] = CB_NEW(arena, int, stops.count);
        rim[0] = trace->corners[!trace->forward];
        rim[stops.count - 1] = trace->corners[trace->forward];
        for (int k = 1; k + 1 < stops.count; k++) {
            rim[k] = piece.nodes.count;
            CB_PUSH(arena, piece.nodes, cb_node_on_trace(job, &piece, trace, stops.items[k]));
        }
    }
    piece.rim_count = piece.nodes.count;
    if (sheet->chart.apex) {
        cb_mesh_node tip = node_in_chart(&sheet->chart, (cb_vec2){0, 0});
        tip.jet.point = cb_carrier_point(
            &sheet->chart.region->carrier,
            cb_carrier_side_middle(&sheet->chart.region->carrier, sheet->chart.axis, sheet->chart.pole_end));
        CB_PUSH(arena, piece.nodes, tip);
    }
    piece.fixed_count = piece.nodes.count;
    for (int i = 0; sheet->chart.kind == CB_CHART_POLAR && i < piece.nodes.count; i++)
        if (cb_length2(piece.nodes.items[i].at) <= job->model->tolerances.point) piece.pole = i;
    if (piece.pole >= 0) piece.nodes.items[piece.pole].normal = (cb_vec3){0, 0, 0};
    return piece;
}

void cb_index_elements(cb_arena *arena, cb_piece *piece) {
    int *first = piece->first_around = CB_NEW(arena, int, piece->nodes.count + 1);
    piece->resting = CB_NEW(arena, bool, piece->nodes.count);
    const cb_element *elements = piece->elements.items;
    for (int i = 0; i < piece->elements.count; i++)
        for (int k = 0; k < cb_corner_count(&elements[i]); k++) first[elements[i].nodes[k]]++;
    for (int i = 0; i < piece->nodes.count; i++) first[i + 1] += first[i];
    piece->around = CB_NEW(arena, cb_corner_id, first[piece->nodes.count]);
    for (int i = 0; i < piece->elements.count; i++)
        for (int k = 0; k < cb_corner_count(&elements[i]); k++)
            piece->around[--first[elements[i].nodes[k]]] = (cb_corner_id)(4 * i + k);
}

cb_piece cb_piece_copy(cb_arena *arena, const cb_mesh_job *job, const cb_piece *piece) {
    cb_piece copy = *piece;
    copy.nodes.items = CB_COPY(arena, cb_mesh_node, piece->nodes.items, piece->nodes.count);
    copy.nodes.capacity = copy.nodes.count;
    copy.elements.items = CB_COPY(arena, cb_element, piece->elements.items, piece->elements.count);
    copy.elements.capacity = copy.elements.count;
    copy.rims = CB_NEW(arena, int *, piece->sheet->trace_count);
    for (int i = 0; i < piece->sheet->trace_count; i++)
        copy.rims[i] = CB_COPY(arena, int, piece->rims[i], job->stops[piece->sheet->traces[i].edge].count);
    cb_index_elements(arena, &copy);
    return copy;
}
