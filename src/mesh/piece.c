#include "mesh/piece.h"

// A step below this share of the distance that is left gains nothing.
static const double SETTLED = 1e-4;

cb_mesh_node cb_node_in_chart(const cb_chart *chart, cb_vec2 at) {
    cb_chart_jet jet = cb_chart_evaluate(chart, at);
    return (cb_mesh_node){at, jet, chart->kind == CB_CHART_FLAT ? chart->plane.z : cb_unit(cb_cross(jet.dx, jet.dy))};
}

cb_mesh_node cb_node_on_trace(const cb_mesh_job *job, const cb_sheet *sheet, const cb_trace *trace, double t) {
    cb_mesh_node node = cb_node_in_chart(&sheet->chart, cb_flat(cb_curve_point(trace->curve, t)));
    node.jet.point = cb_curve_point(job->model->edges.items[trace->edge].curve, t);
    return node;
}

cb_mesh_node cb_node_toward(const cb_chart *chart, cb_mesh_node node, cb_vec3 target, int steps) {
    for (double share = 1; steps > 0; steps--) {
        cb_vec3 miss = cb_sub(target, node.jet.point);
        cb_vec2 step = cb_scale2(cb_chart_step(&node.jet, miss), share);
        if (cb_length2(step) <= SETTLED * cb_length(miss)) break;
        cb_mesh_node next = cb_node_in_chart(chart, cb_add2(node.at, step));
        if (cb_distance(next.jet.point, target) < cb_length(miss))
            node = next;
        else
            share /= 2;
    }
    return node;
}

cb_vec2 cb_place_amid(const cb_piece *piece, const int *nodes, const double *weights, int count) {
    const cb_chart *chart = &piece->sheet->chart;
    cb_vec2 first = piece->nodes.items[nodes[0]].at, sum = {0, 0};
    for (int i = 0; i < count; i++) {
        cb_vec2 at = piece->nodes.items[nodes[i]].at;
        sum = cb_add2(sum, cb_scale2(cb_turned(chart, at, cb_turns_between(chart, at, first)), weights[i]));
    }
    return sum;
}

cb_mesh_node cb_node_amid(const cb_piece *piece, const int *nodes, int count) {
    const cb_chart *chart = &piece->sheet->chart;
    double share = 1.0 / count, weights[4] = {share, share, share, share};
    cb_vec3 mean = {0, 0, 0};
    for (int i = 0; i < count; i++) mean = cb_add_scaled(mean, cb_piece_point(piece, nodes[i]), share);
    cb_mesh_node node = cb_node_in_chart(chart, cb_place_amid(piece, nodes, weights, count));
    return chart->kind == CB_CHART_FLAT ? node : cb_node_toward(chart, node, mean, 2);
}

cb_piece cb_piece_new(cb_arena *arena, const cb_mesh_job *job, int region, int capacity) {
    const cb_sheet *sheet = &job->sheets[region];
    cb_piece piece = {
        sheet, {CB_NEW(arena, cb_mesh_node, capacity), 0, capacity}, .rims = CB_NEW(arena, int *, sheet->trace_count)};
    for (int i = 0; i < sheet->corners.count; i++) {
        CB_PUSH(arena, piece.nodes, cb_node_in_chart(&sheet->chart, sheet->corners.items[i].at));
        piece.nodes.items[i].jet.point = job->model->vertices.items[sheet->corners.items[i].vertex];
    }
    for (int i = 0; i < sheet->trace_count; i++) {
        const cb_trace *trace = &sheet->traces[i];
        cb_doubles stops = job->stops[trace->edge];
        int *rim = piece.rims[i] = CB_NEW(arena, int, stops.count);
        rim[0] = trace->corners[!trace->forward];
        rim[stops.count - 1] = trace->corners[trace->forward];
        for (int k = 1; k + 1 < stops.count; k++) {
            rim[k] = piece.nodes.count;
            CB_PUSH(arena, piece.nodes, cb_node_on_trace(job, sheet, trace, stops.items[k]));
        }
    }
    piece.rim_count = piece.nodes.count;
    if (sheet->chart.apex) {
        cb_mesh_node tip = cb_node_in_chart(&sheet->chart, (cb_vec2){0, 0});
        tip.jet.point = cb_carrier_point(
            &sheet->chart.region->carrier,
            cb_carrier_side_middle(&sheet->chart.region->carrier, sheet->chart.axis, sheet->chart.pole_end));
        CB_PUSH(arena, piece.nodes, tip);
    }
    piece.fixed_count = piece.nodes.count;
    // A pole has no one normal, so it has no say in which way an element faces.
    for (int i = 0; sheet->chart.kind == CB_CHART_POLAR && i < piece.nodes.count; i++)
        if (cb_length2(piece.nodes.items[i].at) <= job->model->tolerances.point)
            piece.nodes.items[i].normal = (cb_vec3){0, 0, 0};
    return piece;
}

void cb_index_elements(cb_arena *arena, cb_piece *piece) {
    int *first = piece->first_around = CB_NEW(arena, int, piece->nodes.count + 1);
    piece->resting = CB_NEW(arena, bool, piece->nodes.count);
    const cb_element *elements = piece->elements.items;
    for (int i = 0; i < piece->elements.count; i++)
        for (int k = 0; k < cb_corner_count(&elements[i]); k++) first[elements[i].nodes[k]]++;
    for (int i = 0; i < piece->nodes.count; i++) first[i + 1] += first[i];
    piece->around = CB_NEW(arena, int, first[piece->nodes.count]);
    for (int i = 0; i < piece->elements.count; i++)
        for (int k = 0; k < cb_corner_count(&elements[i]); k++) piece->around[--first[elements[i].nodes[k]]] = i;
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

double cb_element_shape(const cb_piece *piece, const cb_element *element) {
    int count = cb_corner_count(element);
    cb_vec3 normal = {0, 0, 0}, sides[4];
    for (int k = 0; k < count; k++) {
        const cb_mesh_node *node = &piece->nodes.items[element->nodes[k]];
        normal = cb_add(normal, node->normal);
        sides[k] = cb_sub(cb_piece_point(piece, element->nodes[k + 1 < count ? k + 1 : 0]), node->jet.point);
    }
    double worst = 1, scale = cb_dot(normal, normal); // the signed square
    for (int k = 0; k < count; k++) {
        cb_vec3 before = sides[k ? k - 1 : count - 1];
        double area = cb_dot(cb_cross(before, sides[k]), normal);
        double squares = scale * cb_dot(before, before) * cb_dot(sides[k], sides[k]);
        worst = cb_min(worst, squares > 0 ? area * fabs(area) / squares : -1);
    }
    return copysign(sqrt(fabs(worst)), worst);
}
