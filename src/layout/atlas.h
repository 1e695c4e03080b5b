// The chart of every region, with its borders drawn in it.
#ifndef CB_ATLAS_H
#define CB_ATLAS_H

#include "layout/chart.h"
#include "model/model.h"

// A border in the chart. The region lies to its left as it runs from its first corner to its second.
typedef struct cb_trace {
    const cb_curve *curve; // cubic, on the parameter of the edge
    int edge;
    bool forward;   // it runs the way of the edge
    bool straight;  // and run at an even speed, to rounding
    int corners[2]; // -1 if no border goes on from there
} cb_trace;

// Where borders meet. The traces end there only nearly, and up to whole periods.
typedef struct cb_trace_corner {
    cb_vec2 at;
    int vertex;
} cb_trace_corner;

typedef struct cb_sheet {
    cb_chart chart;
    const cb_trace *traces; // one for each border
    int trace_count;
    CB_LIST(cb_trace_corner) corners;
} cb_sheet;

// One sheet for each region. Every edge of the model must have vertices.
const cb_sheet *cb_atlas_new(cb_arena *arena, const cb_model *model);

// The whole periods by which `at` must move to come nearest to `near`.
static inline int cb_turns_between(const cb_chart *chart, cb_vec2 at, cb_vec2 near) {
    return chart->period > 0 ? (int)lround((near.x - at.x) / chart->period) : 0;
}
static inline cb_vec2 cb_turned(const cb_chart *chart, cb_vec2 at, int turns) {
    return (cb_vec2){at.x + turns * chart->period, at.y};
}

#endif
