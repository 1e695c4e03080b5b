#include "layout/atlas.h"

#include "base/parallel.h"
#include "base/sets.h"
#include "layout/trace.h"

// As a share of the length of a trace.
static const double ROUNDING = 1e-10;

static cb_vec2 trace_end(const cb_trace *trace, int end) {
    const cb_curve *curve = trace->curve;
    return cb_flat(cb_unweighted(curve->points[end == trace->forward ? curve->basis.count - 1 : 0]));
}

// Corners come by rising vertex. Returns the nearest one of this vertex, or -1.
static int find_corner(const cb_sheet *sheet, int vertex, cb_vec2 at, double *distance) {
    const cb_trace_corner *corners = sheet->corners.items;
    int first = 0, nearest = -1;
    for (int count = sheet->corners.count; count > 1; count -= count / 2)
        if (corners[first + count / 2].vertex < vertex) first += count / 2;
    *distance = INFINITY;
    for (int i = first; i < sheet->corners.count && corners[i].vertex <= vertex; i++) {
        cb_vec2 near = cb_turned(&sheet->chart, at, cb_turns_between(&sheet->chart, at, corners[i].at));
        if (corners[i].vertex != vertex || cb_distance2(near, corners[i].at) >= *distance) continue;
        *distance = cb_distance2(near, corners[i].at);
        nearest = i;
    }
    return nearest;
}

// One vertex makes two corners where a surface that is not closed is sewn to itself.
static void join_traces(cb_arena *arena, const cb_model *model, cb_sheet *sheet, cb_trace *traces) {
    cb_ranked *starts = CB_NEW(arena, cb_ranked, sheet->trace_count);
    for (int i = 0; i < sheet->trace_count; i++)
        starts[i] = (cb_ranked){model->edges.items[traces[i].edge].vertices[!traces[i].forward], i};
    cb_sort_ranked(starts, sheet->trace_count);
    double distance;
    for (int i = 0; i < sheet->trace_count; i++) {
        cb_trace *trace = &traces[starts[i].index];
        cb_trace_corner corner = {trace_end(trace, 0), (int)starts[i].key};
        trace->corners[0] = find_corner(sheet, corner.vertex, corner.at, &distance);
        if (distance <= model->tolerances.sliver) continue;
        trace->corners[0] = sheet->corners.count;
        CB_PUSH(arena, sheet->corners, corner);
    }
    for (int i = 0; i < sheet->trace_count; i++)
        traces[i].corners[1] = find_corner(sheet, model->edges.items[traces[i].edge].vertices[traces[i].forward],
                                           trace_end(&traces[i], 1), &distance);
}

static bool is_straight(const cb_curve *curve) {
    cb_vec3 start = cb_unweighted(curve->points[0]), end = cb_unweighted(curve->points[curve->basis.count - 1]);
    for (int i = 1; i + 1 < curve->basis.count; i++) {
        cb_vec3 even = cb_mix3(start, end, cb_basis_anchor(&curve->basis, i) / cb_curve_end(curve));
        if (cb_distance(cb_unweighted(curve->points[i]), even) > ROUNDING * cb_distance(start, end)) return false;
    }
    return true;
}

typedef struct atlas {
    const cb_model *model;
    cb_sheet *sheets;
} atlas;

static void draw_sheet(cb_arena *arena, int index, void *data) {
    const atlas *self = data;
    const cb_region *region = &self->model->regions.items[index];
    cb_sheet *sheet = &self->sheets[index];
    cb_trace *traces = CB_NEW(arena, cb_trace, region->borders.count);
    *sheet = (cb_sheet){cb_chart_new(arena, region, &self->model->tolerances), traces, region->borders.count, {0}};
    for (int i = 0; i < region->borders.count; i++) {
        const cb_border *border = &region->borders.items[i];
        traces[i] = (cb_trace){.curve = cb_trace_border(arena, &sheet->chart, border, &self->model->tolerances),
                               .edge = border->edge,
                               .forward = (cb_border_start(border).t == 0) != region->reversed};
        traces[i].straight = is_straight(traces[i].curve);
    }
    join_traces(arena, self->model, sheet, traces);
}

const cb_sheet *cb_atlas_new(cb_arena *arena, const cb_model *model) {
    atlas self = {model, CB_NEW(arena, cb_sheet, model->regions.count)};
    cb_parallel(arena, model->regions.count, draw_sheet, &self);
    return self.sheets;
}
